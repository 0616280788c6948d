package dev.secant.problem.internal;

import java.util.Locale;

/**
 * How far apart two numbers of a derivative check are, as a reader would work it out from them. The
 * check's own error is smaller, since it leaves out what the error of the differences explains.
 */
public final class Discrepancy {
  private Discrepancy() {}

  /** |a − b| / max(|a|, |b|), which is 0 only for equal numbers. */
  public static double relative(double a, double b) {
    return a == b ? 0 : Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b));
  }

  /** The words for a relative difference that passed a check with this tolerance. */
  public static String passed(double difference, double tolerance) {
    return difference <= tolerance
        ? String.format(Locale.ROOT, "(relative difference %.1e)", difference)
        : "within the numerical error of the comparison";
  }
}
