package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import dev.secant.linalg.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Expressions compiled to bytecode, with the loop over their uses inside. Inputs vary from use to
 * use, and uniforms do not. A kernel is thread-safe and allocates nothing per call, and its results
 * do not depend on how uses are grouped into calls. Names and numbers never reach the bytecode. An
 * output that is not finite is replaced by its limit if it has one; see {@link Limits}.
 */
public final class Kernel {
  private static final double[] ZEROS = new double[1024];
  private static final ThreadLocal<CheckedOutputs> CHECKED =
      ThreadLocal.withInitial(CheckedOutputs::new);

  private final Program program;
  private final int uniforms;
  private final double[] literals;

  /** The program's code. If it is checked, it has one more output, which comes first. */
  private final Code code;

  /** False where no use can meet 0 × ∞, as in a polynomial or in sqrt(1 + x^2). */
  private final boolean checked;

  private Kernel(
      List<Node> roots,
      List<String> inputs,
      List<String> uniformNames,
      boolean series,
      boolean limits) {
    List<Double> numbers = new ArrayList<>();
    program = Program.of(roots, inputs, uniformNames, numbers);
    uniforms = uniformNames.size();
    literals = numbers.stream().mapToDouble(x -> x).toArray();
    checked = limits && !inputs.isEmpty() && mayBeSingular(roots, inputs);
    code =
        Code.of(
            (checked
                    ? Program.of(withCheck(roots), inputs, uniformNames, new ArrayList<>())
                    : program)
                .withSeries(series));
  }

  /** Compiles the outputs, or reuses the code of expressions that have the same structure. */
  public static Kernel compile(
      List<? extends Expression> outputs, List<String> inputs, List<String> uniforms) {
    return new Kernel(Algebra.lower(Node.all(outputs)), inputs, uniforms, false, true);
  }

  /**
   * The same with vectorised series for exp and log, whose last bit may differ from {@link Math}'s.
   */
  public static Kernel compileWithSeries(
      List<? extends Expression> outputs, List<String> inputs, List<String> uniforms) {
    return new Kernel(Algebra.lower(Node.all(outputs)), inputs, uniforms, true, true);
  }

  /**
   * The same for outputs that are summed over many uses. It does not check its outputs, so the
   * caller uses {@link #takeLimits} when a sum is not finite.
   */
  public static Kernel compileForSums(
      List<? extends Expression> outputs, List<String> inputs, List<String> uniforms) {
    return new Kernel(Algebra.lower(Node.all(outputs)), inputs, uniforms, true, false);
  }

  /**
   * Puts s - s before the roots, where s is their sum. It is 0 unless one of them is not finite or
   * the sum overflows, and costs far less than reading the outputs again. The nodes, and so the
   * literals, keep their order.
   */
  private static List<Node> withCheck(List<Node> roots) {
    Node sum =
        roots.stream()
            .map(root -> root.operation() == Operation.NEGATE ? root.first() : root)
            .distinct()
            .reduce((a, b) -> Node.of(Operation.ADD, a, b))
            .orElseThrow();
    return Stream.concat(Stream.of(Node.of(Operation.SUBTRACT, sum, sum)), roots.stream()).toList();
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
    runWhileFinite(inputs, inputOffsets, uniformValues, outputs, outputOffsets, count, -1);
  }

  /**
   * As {@link #run}, but seeks no more limits, which is slow, once a use has no finite value for
   * one output. Returns false if it gave up in that way.
   *
   * @param essential the index of that output, or −1 to go through all the uses
   */
  public boolean runWhileFinite(
      double[][] inputs,
      int[] inputOffsets,
      double[] uniformValues,
      double[][] outputs,
      int[] outputOffsets,
      int count,
      int essential) {
    if (!checked) {
      loop(inputs, inputOffsets, uniformValues, outputs, outputOffsets, count);
      return true;
    }
    CheckedOutputs all = CHECKED.get();
    int width = program.outputs().size();
    all.hold(outputs, outputOffsets, width, count);
    loop(inputs, inputOffsets, uniformValues, all.rows, all.offsets, count);
    Arrays.fill(all.rows, 1, width + 1, ZEROS);
    return all.areFinite(count)
        || takeLimits(
            inputs, inputOffsets, uniformValues, outputs, outputOffsets, count, essential);
  }

  /** The part of {@link #runWhileFinite} that replaces outputs which are not finite. */
  public boolean takeLimits(
      double[][] inputs,
      int[] inputOffsets,
      double[] uniformValues,
      double[][] outputs,
      int[] outputOffsets,
      int count,
      int essential) {
    var limits =
        new Limits(program, uniforms, code.registers(uniformValues, uniforms, literals, 0));
    double[] use = new double[program.inputs()];
    int width = program.outputs().size();
    for (int i = 0; i < count; i++) {
      double[] results = null;
      for (int k = 0; k < width; k++) {
        if (Double.isFinite(outputs[k][outputOffsets[k] + i])) {
          continue;
        }
        if (results == null) {
          for (int j = 0; j < use.length; j++) {
            use[j] = inputs[j][inputOffsets[j] + i];
          }
          results = limits.outputs(use);
        }
        outputs[k][outputOffsets[k] + i] = results[k];
      }
      if (essential >= 0 && !Double.isFinite(outputs[essential][outputOffsets[essential] + i])) {
        return false;
      }
    }
    return true;
  }

  /** Announces uses to come, so that the vector loops are compiled by then if that will pay. */
  public void expect(long uses) {
    code.expect(uses);
  }

  private void loop(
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

  /** One thread's row for the check, followed during a call by the caller's outputs. */
  private static final class CheckedOutputs {
    double[][] rows = {{}};
    int[] offsets = {0};

    void hold(double[][] outputs, int[] outputOffsets, int width, int count) {
      if (rows.length <= width) {
        rows = Arrays.copyOf(rows, width + 1);
        offsets = new int[width + 1];
      }
      if (rows[0].length < count) {
        rows[0] = new double[count];
      }
      System.arraycopy(outputs, 0, rows, 1, width);
      System.arraycopy(outputOffsets, 0, offsets, 1, width);
    }

    /** The JVM compares arrays with vector instructions. */
    boolean areFinite(int count) {
      for (int from = 0; from < count; from += ZEROS.length) {
        int length = Math.min(ZEROS.length, count - from);
        if (!Arrays.equals(rows[0], from, from + length, ZEROS, 0, length)) {
          return false;
        }
      }
      return true;
    }
  }

  /** Overwrites the outputs of a kernel that has no inputs. */
  public void evaluate(double[] uniformValues, double[] outputs) {
    double[] registers = code.registers(uniformValues, uniforms, literals, 0);
    code.copyOutputs(registers, outputs);
    int count = program.outputs().size();
    for (int k = 0; k < count; k++) {
      if (!Double.isFinite(outputs[k])) {
        double[] results = new Limits(program, uniforms, registers).outputs(new double[0]);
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
