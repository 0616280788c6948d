package dev.secant.formula.internal;

import dev.secant.linalg.internal.simd.VectorLoop;
import java.util.Arrays;

/** Synthetic data on which a program's vector loops run until they are compiled. */
final class WarmUp {
  /** C2 waits for 5000 calls of a method. Those with no uses count too, and cost almost nothing. */
  private static final int EMPTY_CALLS = 30;

  private final double[][] inputs;
  private final double[][] outputs;
  private final int[] offsets;
  private final double[] scratch;

  private WarmUp(Program program, int rows) {
    inputs = new double[program.inputs()][VectorLoop.PROBE];
    for (int j = 0; j < inputs.length; j++) {
      Arrays.fill(inputs[j], 1.0 / (j + 2));
    }
    outputs = new double[program.outputs().size()][VectorLoop.PROBE];
    offsets = new int[Math.max(inputs.length, outputs.length)];
    scratch = new double[program.registers() + rows];
    Arrays.fill(scratch, 0.75);
  }

  /** The switch to a program's vector loops. */
  static VectorLoop of(Program program, LoopPlan vector) {
    WarmUp data = new WarmUp(program, vector.scratch(VectorLoop.PROBE));
    return VectorLoop.generated(count -> data.run(vector, count));
  }

  private void run(LoopPlan plan, int count) {
    plan.run(inputs, offsets, outputs, offsets, scratch, 0, count);
    for (int call = 0; count == 0 && call < EMPTY_CALLS; call++) {
      plan.runStages(inputs, offsets, outputs, offsets, scratch, 0, 0);
    }
  }
}
