package dev.secant.linalg.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/**
 * The switch from a plain loop to its form on the Vector API. Until C2 has compiled it, a vector
 * loop allocates every vector and is a hundred times slower. So once the plain loop has had some
 * work, a background thread runs the vector form on dummy data until it allocates no more. Both
 * forms must give the same bits, so that the moment of the switch changes no result.
 */
public final class VectorLoop {
  /** The most entries that a probe is asked to work on. */
  public static final int PROBE = 256;

  /** Some milliseconds of a plain loop. Less would not repay the compiler's time. */
  private static final long ENTRIES_BEFORE_WARMING = 16_000_000;

  private static final int CALLS_IN_A_BURST = 250;

  /** HotSpot drops a method from its compiler's queue if it has not been called for 50 ms. */
  private static final int LONGEST_PAUSE_MILLIS = 30;

  /** After this many bursts the plain form is kept, as it must be on a JVM without C2. */
  private static final int MOST_BURSTS = 300;

  private static final boolean AVAILABLE =
      Kernels.VECTORIZED && ModuleLayer.boot().findModule("jdk.management").isPresent();

  private final IntConsumer probe;
  private final boolean shortCalls;
  private int bursts;

  // Without synchronisation: a lost count or a late read only delays the switch.
  private long entries;
  private boolean ready;
  private boolean warming;

  /**
   * Takes the vector form, as a probe that works on a given number of entries of its own arrays.
   * Long calls bring the loop to C2 before the probe. A probe that got there first would inline the
   * loop, and stop allocating while other callers still do.
   */
  public VectorLoop(IntConsumer probe) {
    this(probe, false);
  }

  private VectorLoop(IntConsumer probe, boolean shortCalls) {
    this.probe = probe;
    this.shortCalls = shortCalls;
  }

  /**
   * The same for generated code, which the probe reaches through the solvers' own call site. Short
   * calls get it to the compiler's thresholds with the least work.
   */
  public static VectorLoop generated(IntConsumer probe) {
    return new VectorLoop(probe, true);
  }

  /** Whether to use the vector form for this many entries. */
  public boolean isReady(long count) {
    if (!ready && !warming && (entries += count) > ENTRIES_BEFORE_WARMING) {
      compileInBackground();
    }
    return ready;
  }

  /** Whether the vector form is in use. Asking does not count as work. */
  public boolean isReady() {
    return ready;
  }

  /** Uses the vector form from now on, compiled or not. */
  public void switchNow() {
    ready = true;
  }

  /** Starts the background work, once. */
  public synchronized void compileInBackground() {
    if (!warming && AVAILABLE) {
      Background.THREAD.execute(this::continueInBackground);
    }
    warming = true;
  }

  private void continueInBackground() {
    long pause = burst();
    if (pause > 0) {
      Background.THREAD.schedule(this::continueInBackground, pause, TimeUnit.MILLISECONDS);
    }
  }

  /** Does that work on this thread instead, until it is done or {@code stop} is true. */
  void compile(BooleanSupplier stop) {
    for (long pause = 1; AVAILABLE && pause > 0 && !stop.getAsBoolean(); ) {
      pause = burst();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
    }
  }

  /** Returns the milliseconds until the next burst of calls, or 0 if none is to follow. */
  private long burst() {
    synchronized (probe) {
      if (ready || bursts++ >= MOST_BURSTS) {
        return 0;
      }
      long began = System.nanoTime();
      for (int call = 0; call < CALLS_IN_A_BURST; call++) {
        probe.accept(call % 4 == 0 || shortCalls ? call % 3 * Kernels.LANES : PROBE);
      }
      if (Allocation.bytes(probe) < PROBE * Double.BYTES) {
        ready = true;
        return 0;
      }
      // The compiler needs the processor more than further calls do.
      long millis = TimeUnit.NANOSECONDS.toMillis(2 * (System.nanoTime() - began));
      return Math.min(1 + Math.max(millis, bursts / 16), LONGEST_PAUSE_MILLIS);
    }
  }

  /** Times would not show which code runs: a plain loop to compare with may be uncompiled too. */
  private static final class Allocation {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    static long bytes(IntConsumer probe) {
      if (!THREADS.isThreadAllocatedMemoryEnabled()) {
        return Long.MAX_VALUE;
      }
      long before = THREADS.getCurrentThreadAllocatedBytes();
      probe.accept(PROBE);
      return before < 0 ? Long.MAX_VALUE : THREADS.getCurrentThreadAllocatedBytes() - before;
    }
  }

  private static final class Background {
    static final ScheduledExecutorService THREAD =
        Executors.newSingleThreadScheduledExecutor(
            work -> {
              Thread thread = new Thread(work, "secant-warm-up");
              thread.setDaemon(true);
              return thread;
            });
  }
}
