package dev.secant.formula.internal;

import dev.secant.linalg.internal.simd.VectorLoop;
import java.util.Arrays;
import java.util.function.Consumer;

/** Synthetic data on which a program's vector loops run until they are compiled. */
final class WarmUp {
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

  /** Hands over the vector loops once they are as fast as the scalar ones. */
  static void start(Program program, LoopPlan scalar, Consumer<LoopPlan> whenReady) {
    LoopPlan vector = new LoopPlan(program, true);
    int rows = Math.max(scalar.scratch(VectorLoop.PROBE), vector.scratch(VectorLoop.PROBE));
    WarmUp data = new WarmUp(program, rows);
    new VectorLoop(count -> data.run(vector, count), count -> data.run(scalar, count))
        .warmUp(() -> whenReady.accept(vector));
  }

  private void run(LoopPlan plan, int count) {
    plan.run(inputs, offsets, outputs, offsets, scratch, 0, count);
  }
}
