package dev.secant.linalg.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Refuses work that cannot fit in memory before it starts. */
public final class Heap {
  /** The longest array that every JVM can allocate. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private static final double GIGABYTE = 1 << 30;

  private Heap() {}

  /** Whether the heap has room for this many more bytes. */
  public static boolean fits(double bytes) {
    if (bytes > free() && bytes <= limit()) {
      System.gc(); // What looks used may be garbage.
    }
    return bytes <= free();
  }

  /** Throws unless this many more doubles fit; {@code who} is the subject of the message. */
  public static void reserve(String who, long doubles) {
    reserveBytes(who, (double) Double.BYTES * doubles);
  }

  /** Throws unless this many more bytes fit; {@code who} is the subject of the message. */
  public static void reserveBytes(String who, double bytes) {
    if (fits(bytes)) {
      return;
    }
    double free = free();
    long enough = (long) Math.ceil(1.2 * (bytes + limit() - free) / GIGABYTE);
    throw new IllegalArgumentException(
        who
            + " needs "
            + gigabytes(bytes)
            + " GB, but the heap has "
            + gigabytes(free)
            + " GB free. Store less, or raise the limit with -Xmx"
            + enough
            + "g (for ./secant and the kernel, in SECANT_JAVA_OPTIONS).");
  }

  private static String gigabytes(double bytes) {
    return new BigDecimal(bytes / GIGABYTE, new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static double limit() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  private static double free() {
    Runtime runtime = Runtime.getRuntime();
    return (double) (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
  }
}
