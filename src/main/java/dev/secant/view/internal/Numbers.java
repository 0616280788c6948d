package dev.secant.view.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Numbers for people to read. Only zero is ever written as 0. */
public final class Numbers {
  private static final int DIGITS = 6;

  private Numbers() {}

  /** Six significant digits, without trailing zeros; whole numbers below 10¹⁰ in full. */
  public static String format(double value) {
    return isWhole(value) ? Long.toString((long) value) : format(value, DIGITS);
  }

  /** At limit this many significant digits, with an exponent for the very small and large. */
  public static String format(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
    }
    BigDecimal rounded = round(value, digits);
    int exponent = exponent(rounded);
    return exponent >= -3 && exponent < Math.max(digits, DIGITS)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** An objective's value: ten digits, but six where an exponent shows that it is near 0. */
  public static String value(double value) {
    return format(value, Math.abs(value) < 1e-3 ? DIGITS : 10);
  }

  /** A count with its thousands separated: 1,046,529. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count and its regular noun: 1 row, 2,000 rows. */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A duration in the unit that suits it. */
  public static String seconds(double seconds) {
    if (seconds >= 120) {
      return (long) seconds / 60 + " min " + (long) seconds % 60 + " s";
    }
    return seconds < 1 ? format(1000 * seconds, 3) + " ms" : format(seconds, 3) + " s";
  }

  /** The entries in brackets; of a long vector, the first and last few. */
  public static String vector(double[] values) {
    return vector(values, 8);
  }

  /** The entries in brackets; of more than {@code limit}, the first and last. */
  public static String vector(double[] values, int limit) {
    return IntStream.of(abridge(values.length, limit))
        .mapToObj(i -> i < 0 ? "…" : format(values[i]))
        .toList()
        .toString();
  }

  /** The indices to show of {@code size} items: all, or both ends with -1 for the gap. */
  public static int[] abridge(int size, int limit) {
    if (size <= limit) {
      return IntStream.range(0, size).toArray();
    }
    int half = limit / 2;
    return IntStream.rangeClosed(0, 2 * half)
        .map(i -> i < half ? i : i == half ? -1 : size - 1 - (2 * half - i))
        .toArray();
  }

  /** One format for all these values, so that their decimal points line up in a column. */
  public static DoubleFunction<String> columnFormat(double[] values) {
    int lowest = Integer.MAX_VALUE;
    int highest = -400;
    int decimals = 0;
    int digits = 1;
    boolean whole = true;
    for (double value : values) {
      if (Double.isFinite(value) && value != 0) {
        BigDecimal rounded = round(value, DIGITS);
        lowest = Math.min(lowest, exponent(rounded));
        highest = Math.max(highest, exponent(rounded));
        decimals = Math.max(decimals, rounded.scale());
        digits = Math.max(digits, rounded.precision());
        whole &= isWhole(value);
      }
    }
    if (whole) {
      return Numbers::format;
    }
    boolean fixed = lowest >= -3 && highest < DIGITS;
    String pattern =
        fixed
            ? "%." + Math.min(decimals, Math.max(DIGITS - 1 - highest, 2 - lowest)) + "f"
            : "%." + (Math.min(digits, 5) - 1) + "e";
    return value ->
        !Double.isFinite(value) || value == 0
            ? format(value)
            : String.format(Locale.ROOT, pattern, value);
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e10;
  }

  private static BigDecimal round(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
  }

  private static int exponent(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }
}
