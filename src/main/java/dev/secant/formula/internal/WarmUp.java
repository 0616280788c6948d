package dev.secant.formula.internal;

import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Gets vector loops compiled before anyone waits for them. Until C2 has compiled it, which takes up
 * to a second, a vector loop is a hundred times slower than a scalar one. So a background thread
 * runs it on made-up data and hands it over once it is the faster. Both give the same bits, so the
 * moment of the switch changes no result.
 */
final class WarmUp {
  private static final int PROBE_USES = 128;
  private static final long BURST_NANOSECONDS = 2_000_000;

  /** A loop that has not won after so many bursts never will, as on a JVM without C2. */
  private static final int MOST_BURSTS = 600;

  private static final ScheduledExecutorService THREAD =
      Executors.newSingleThreadScheduledExecutor(WarmUp::daemon);

  private final Plan scalar;
  private final Plan vector;
  private final double[][] inputs;
  private final double[][] outputs;
  private final int[] offsets;
  private final double[] scratch;
  private long scalarTime = Long.MAX_VALUE;

  private WarmUp(Program program, Plan scalar) {
    this.scalar = scalar;
    vector = new Plan(program, true);
    inputs = new double[program.inputs()][PROBE_USES];
    for (int j = 0; j < inputs.length; j++) {
      Arrays.fill(inputs[j], 1.0 / (j + 2));
    }
    outputs = new double[program.outputs().size()][PROBE_USES];
    offsets = new int[Math.max(inputs.length, outputs.length)];
    scratch =
        new double
            [program.registers()
                + Math.max(scalar.scratch(PROBE_USES), vector.scratch(PROBE_USES))];
    Arrays.fill(scratch, 0.75);
  }

  static void start(Program program, Plan scalar, Consumer<Plan> whenFaster) {
    THREAD.execute(() -> new WarmUp(program, scalar).race(0, whenFaster));
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "secant-warm-up");
    thread.setDaemon(true);
    return thread;
  }

  /** One burst. Later ones wait longer, for the compiler, and let other loops have their turn. */
  private void race(int burst, Consumer<Plan> whenFaster) {
    // Many short calls reach the compiler's thresholds with the least work.
    long end = System.nanoTime() + BURST_NANOSECONDS;
    for (int call = 0; System.nanoTime() - end < 0; call++) {
      time(vector, (1 + call % 2) * Kernel.LANES);
    }
    scalarTime = Math.min(scalarTime, Math.min(time(scalar, PROBE_USES), time(scalar, PROBE_USES)));
    if (time(vector, PROBE_USES) < scalarTime) {
      whenFaster.accept(vector);
    } else if (burst < MOST_BURSTS) {
      long pause = BURST_NANOSECONDS * (1 + burst * burst / 5000);
      THREAD.schedule(() -> race(burst + 1, whenFaster), pause, TimeUnit.NANOSECONDS);
    }
  }

  private long time(Plan plan, int count) {
    long start = System.nanoTime();
    plan.run(inputs, offsets, outputs, offsets, scratch, 0, count);
    return System.nanoTime() - start;
  }
}
