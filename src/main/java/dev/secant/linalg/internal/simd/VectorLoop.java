package dev.secant.linalg.internal.simd;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/**
 * The switch from a plain loop to its form on the Vector API. Until C2 has compiled it, a vector
 * loop allocates every vector and is a hundred times slower. So once the plain loop has had some
 * work, a background thread runs the vector form on dummy data until it is as fast. Both forms must
 * give the same bits, so that the moment of the switch changes no result.
 */
public final class VectorLoop {
  /** The most entries that a probe is asked to work on. */
  public static final int PROBE = 256;

  /** Some milliseconds of a plain loop. Less would not repay the compiler's time. */
  private static final long ENTRIES_BEFORE_WARMING = 16_000_000;

  private static final int CALLS_IN_A_BURST = 250;

  /** C2 wants 5000 calls. Later bursts are spaced out, as every uncompiled call allocates. */
  private static final int EAGER_BURSTS = 24;

  /** After this many bursts the plain form is kept, as it must be on a JVM without C2. */
  private static final int MOST_BURSTS = 300;

  /** The vector form counts as compiled once it takes at most this multiple of the plain time. */
  private static final double COMPILED_TIME_RATIO = 1.25;

  private static final ScheduledExecutorService THREAD =
      Executors.newSingleThreadScheduledExecutor(VectorLoop::daemon);

  private final IntConsumer vector;
  private final IntConsumer plain;
  private long plainTime = Long.MAX_VALUE;

  // Without synchronisation: a lost count or a late read only delays the switch.
  private long entries;
  private boolean ready;
  private boolean warming;

  /**
   * Takes the two forms, each as a probe that works on a given number of entries of its own arrays.
   */
  public VectorLoop(IntConsumer vector, IntConsumer plain) {
    this.vector = vector;
    this.plain = plain;
  }

  /** Whether to use the vector form for this many entries. */
  public boolean isReady(long count) {
    if (!ready && !warming && (entries += count) > ENTRIES_BEFORE_WARMING) {
      warmUp(() -> ready = true);
    }
    return ready;
  }

  /** Uses the vector form from now on, compiled or not. */
  public void switchNow() {
    ready = true;
  }

  /** Starts the background work, once, and runs an action when the vector form is ready. */
  public synchronized void warmUp(Runnable whenReady) {
    if (!warming && Kernels.VECTORIZED) {
      THREAD.execute(() -> burst(0, whenReady));
    }
    warming = true;
  }

  private void burst(int number, Runnable whenReady) {
    // Short calls reach the compiler's thresholds with the least work.
    for (int call = 0; call < CALLS_IN_A_BURST; call++) {
      vector.accept(call % 3 * Kernels.LANES);
    }
    plainTime = Math.min(plainTime, Math.min(time(plain), time(plain)));
    if (time(vector) < COMPILED_TIME_RATIO * plainTime) {
      whenReady.run();
    } else if (number < MOST_BURSTS) {
      long pause = number < EAGER_BURSTS ? 1 : number / 2;
      THREAD.schedule(() -> burst(number + 1, whenReady), pause, TimeUnit.MILLISECONDS);
    }
  }

  private static long time(IntConsumer probe) {
    long began = System.nanoTime();
    probe.accept(PROBE);
    return System.nanoTime() - began;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "secant-warm-up");
    thread.setDaemon(true);
    return thread;
  }
}
