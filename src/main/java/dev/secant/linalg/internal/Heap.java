package dev.secant.linalg.internal;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.math.BigDecimal;
import java.math.MathContext;

/** Refuses work that cannot fit in memory before it starts. */
public final class Heap {
  /** The longest array that every JVM can allocate. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private static final double GIGABYTE = 1 << 30;

  // A collector cannot fill the heap to the last byte: G1 keeps a tenth in reserve by default.
  private static final double MARGIN_FRACTION = 0.1;
  private static final double LARGEST_MARGIN = 128 << 20;

  private Heap() {}

  /** Whether the heap has room for this many more bytes. */
  public static boolean fits(double bytes) {
    if (used() + bytes <= limit() / 2) {
      return true;
    }
    if (bytes > free() && bytes <= limit()) {
      WorkArrays.dropUnused();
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
    double growth = Math.max(1.2, limit() / capacity());
    long enough = (long) Math.ceil(growth * (bytes + used()) / GIGABYTE);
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

  private static double used() {
    return (double) (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
  }

  private static double free() {
    return Math.max(0, capacity() - used());
  }

  /** What lasting data can fill: the old generation, which under G1 may be the whole heap. */
  private static double capacity() {
    double largest =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToDouble(pool -> (double) pool.getUsage().getMax())
            .filter(max -> max > 0)
            .max()
            .orElse(limit());
    return Math.min(largest, limit() - Math.min(MARGIN_FRACTION * limit(), LARGEST_MARGIN));
  }
}
