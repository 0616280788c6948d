package dev.secant.run.internal;

/** Refuses work that cannot fit in memory before it starts. */
public final class Heap {
  private static final double GIGABYTE = 1 << 30;

  private Heap() {}

  /** Throws if so many more doubles cannot fit; {@code who} is the subject of the message. */
  public static void reserve(String who, long doubles) {
    double needed = (double) Double.BYTES * doubles;
    if (needed <= free()) {
      return;
    }
    double limit = (double) Runtime.getRuntime().maxMemory();
    if (needed <= limit) {
      System.gc(); // What looks used may be garbage.
    }
    double free = free();
    if (needed > free) {
      long enough = (long) Math.ceil(1.2 * (needed + limit - free) / GIGABYTE);
      throw new IllegalArgumentException(
          who
              + " needs "
              + Figures.rounded(needed / GIGABYTE, 3)
              + " GB, but the heap has "
              + Figures.rounded(free / GIGABYTE, 3)
              + " GB free. Store less, or raise the limit with -Xmx"
              + enough
              + "g (for ./secant and the kernel, in SECANT_JAVA_OPTIONS).");
    }
  }

  private static double free() {
    Runtime runtime = Runtime.getRuntime();
    return (double) (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
  }
}
