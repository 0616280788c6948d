package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import dev.secant.linalg.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Expressions compiled to bytecode, with the loop over their uses inside. Inputs vary from use to
 * use, and uniforms do not. A kernel is thread-safe and allocates nothing per call, and its results
 * do not depend on how uses are grouped into calls. Names and numbers never reach the bytecode. An
 * output that is not finite is replaced by its limit if it has one; see {@link Limits}.
 */
public final class Kernel {
  private final Code code;
  private final int uniforms;
  private final double[] literals;

  /** False where no use can meet 0 × ∞, as in a polynomial or in sqrt(1 + x^2). */
  private final boolean checked;

  private Kernel(Code code, int uniforms, double[] literals, boolean checked) {
    this.checked = checked;
    this.code = code;
    this.uniforms = uniforms;
    this.literals = literals;
  }

  /** Compiles the outputs, or reuses the code of expressions that have the same structure. */
  public static Kernel compile(
      List<? extends Expression> outputs, List<String> inputs, List<String> uniforms) {
    List<Double> literals = new ArrayList<>();
    List<Node> roots = Algebra.lower(Node.all(outputs));
    Program program = Program.of(roots, inputs, uniforms, literals);
    return new Kernel(
        Code.of(program),
        uniforms.size(),
        literals.stream().mapToDouble(x -> x).toArray(),
        !inputs.isEmpty() && mayBeSingular(roots, inputs));
  }

  private static boolean mayBeSingular(List<Node> roots, List<String> inputs) {
    Map<Node, Signs> signs = Signs.of(roots);
    Set<Node> varying = Graphs.dependents(Graphs.order(roots), inputs);
    return varying.stream()
        .anyMatch(
            node ->
                switch (node.operation()) {
                  case DIVIDE ->
                      varying.contains(node.last()) && signs.get(node.last()) != Signs.POSITIVE;
                  case NAME, SIN, COS -> false;
                  default -> !Arithmetic.hasVectorForm(node.operation());
                });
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
    if (checked && !areFinite(outputs, outputOffsets, count)) {
      Limits limits = new Limits(code.program(), uniforms, scratch);
      double[] use = new double[code.program().inputs()];
      for (int i = 0; i < count; i++) {
        if (!isFinite(outputs, outputOffsets, i)) {
          for (int j = 0; j < use.length; j++) {
            use[j] = inputs[j][inputOffsets[j] + i];
          }
          double[] results = limits.outputs(use);
          for (int k = 0; k < results.length; k++) {
            if (!Double.isFinite(outputs[k][outputOffsets[k] + i])) {
              outputs[k][outputOffsets[k] + i] = results[k];
            }
          }
        }
      }
    }
  }

  /** A quick test by their sum, which may also overflow. */
  private boolean areFinite(double[][] outputs, int[] offsets, int count) {
    double sum = 0;
    for (int k = 0; k < code.program().outputs().size(); k++) {
      sum += sum(outputs[k], offsets[k], offsets[k] + count);
    }
    return Double.isFinite(sum);
  }

  /** Four partial sums, so that no addition waits for the one before. */
  private static double sum(double[] row, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 7; i += 8) {
      a += row[i] + row[i + 1];
      b += row[i + 2] + row[i + 3];
      c += row[i + 4] + row[i + 5];
      d += row[i + 6] + row[i + 7];
    }
    for (; i < to; i++) {
      a += row[i];
    }
    return a + b + c + d;
  }

  private boolean isFinite(double[][] outputs, int[] offsets, int use) {
    for (int k = 0; k < code.program().outputs().size(); k++) {
      if (!Double.isFinite(outputs[k][offsets[k] + use])) {
        return false;
      }
    }
    return true;
  }

  /** Overwrites the outputs of a kernel that has no inputs. */
  public void evaluate(double[] uniformValues, double[] outputs) {
    double[] registers = code.registers(uniformValues, uniforms, literals, 0);
    code.copyOutputs(registers, outputs);
    int count = code.program().outputs().size();
    for (int k = 0; k < count; k++) {
      if (!Double.isFinite(outputs[k])) {
        double[] results = new Limits(code.program(), uniforms, registers).outputs(new double[0]);
        System.arraycopy(results, 0, outputs, 0, count);
        return;
      }
    }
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
