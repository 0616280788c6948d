package dev.secant;

import com.sun.management.ThreadMXBean;
import dev.secant.linalg.internal.parallel.Parallel;
import java.lang.management.ManagementFactory;

/** Measures allocation, which unlike time does not depend on the machine's load. */
public final class Allocations {
  private Allocations() {}

  /** The bytes that some work allocates when it runs on the calling thread alone. */
  public static long bytes(Runnable work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Parallel.withThreads(
        1,
        () -> {
          long before = threads.getCurrentThreadAllocatedBytes();
          work.run();
          return threads.getCurrentThreadAllocatedBytes() - before;
        });
  }
}
