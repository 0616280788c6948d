package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import dev.secant.linalg.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.List;

/**
 * Expressions compiled to bytecode, with the loop over their uses inside. Inputs vary from use to
 * use, and uniforms do not. A kernel is thread-safe and allocates nothing per call, and its results
 * do not depend on how uses are grouped into calls. Names and numbers never reach the bytecode.
 */
public final class Kernel {
  private final Code code;
  private final int uniforms;
  private final double[] literals;

  private Kernel(Code code, int uniforms, double[] literals) {
    this.code = code;
    this.uniforms = uniforms;
    this.literals = literals;
  }

  /** Compiles the outputs, or reuses the code of expressions that have the same structure. */
  public static Kernel compile(
      List<? extends Expression> outputs, List<String> inputs, List<String> uniforms) {
    List<Double> literals = new ArrayList<>();
    Program program = Program.of(Algebra.lower(Node.all(outputs)), inputs, uniforms, literals);
    return new Kernel(
        Code.of(program), uniforms.size(), literals.stream().mapToDouble(x -> x).toArray());
  }

  /**
   * For each i below count, overwrites {@code outputs[k][outputOffsets[k] + i]} with expression k
   * of the {@code inputs[j][inputOffsets[j] + i]}. An output may overlap an input only at the same
   * offset, and only if no other output depends on that input.
   */
  public void run(
      double[][] inputs,
      int[] inputOffsets,
      double[] uniformValues,
      double[][] outputs,
      int[] outputOffsets,
      int count) {
    LoopPlan scalar = code.scalar();
    LoopPlan vector = code.vector(count);
    int body = vector == null ? 0 : count - count % Kernels.LANES;
    int rows = Math.max(vector == null ? 0 : vector.scratch(body), scalar.scratch(count - body));
    double[] scratch = code.registers(uniformValues, uniforms, literals, rows);
    if (vector != null) {
      vector.run(inputs, inputOffsets, outputs, outputOffsets, scratch, 0, body);
    }
    scalar.run(inputs, inputOffsets, outputs, outputOffsets, scratch, body, count);
  }

  /** Overwrites the outputs of a kernel that has no inputs. */
  public void evaluate(double[] uniformValues, double[] outputs) {
    code.copyOutputs(code.registers(uniformValues, uniforms, literals, 0), outputs);
  }

  /** Whether two kernels run the same bytecode. */
  boolean sharesCodeWith(Kernel other) {
    return code.equals(other.code);
  }

  /** Makes the next calls use vector loops, where there are any, without waiting for heavy use. */
  void vectorizeNow() {
    code.vectorizeNow();
  }
}
