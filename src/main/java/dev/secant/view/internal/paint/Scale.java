package dev.secant.view.internal.paint;

import dev.secant.view.internal.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * An axis, from {@code low} at pixel {@code start} to {@code high} at pixel {@code end}. On a
 * logarithmic axis, low and high are exponents of ten.
 */
record Scale(double low, double high, boolean logarithmic, double start, double end) {
  /** A labelled place on an axis. */
  record Tick(double value, String label) {}

  /** An axis over the values from min to max, with a margin that is a fraction of their range. */
  static Scale over(double min, double max, boolean logarithmic, double margin) {
    if (min > max) {
      return new Scale(0, 1, logarithmic, 0, 1);
    }
    double low = logarithmic ? Math.log10(min) : Math.max(min, -1e307);
    double high = logarithmic ? Math.log10(max) : Math.min(max, 1e307);
    double pad = margin * (high - low);
    if (high - low <= 1e-14 * Math.abs(high) + (logarithmic ? 1e-14 : 1e-305)) {
      pad = logarithmic || Math.abs(high) < 1e-300 ? 1 : Math.abs(high) / 10;
    }
    return new Scale(low - pad, high + pad, logarithmic, 0, 1);
  }

  Scale between(double startPixel, double endPixel) {
    return new Scale(low, high, logarithmic, startPixel, endPixel);
  }

  boolean holds(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }

  double pixel(double value) {
    double position = logarithmic ? Math.log10(value) : value;
    return start + (end - start) * ((position - low) / (high - low));
  }

  /** Round values about this many pixels apart, or further; only whole ones if asked. */
  List<Tick> ticks(double spacing, boolean whole) {
    double count = Math.max(2.5, Math.abs(end - start) / spacing);
    if (!logarithmic) {
      return linearTicks(low, high, count, whole);
    }
    if (high - low < 0.9) {
      return linearTicks(Math.pow(10, low), Math.pow(10, high), count, whole);
    }
    List<Tick> ticks = new ArrayList<>();
    int stride = (int) Math.ceil((high - low) / count);
    stride = stride <= 5 ? stride : (stride + 4) / 5 * 5;
    boolean plain = low > -3.5 && high < 5;
    int[] multiples = high - low < Math.min(2.2, count / 2) ? new int[] {1, 2, 5} : new int[] {1};
    for (int power = Math.floorDiv((int) Math.floor(low), stride) * stride;
        power <= high;
        power += stride) {
      for (int multiple : multiples) {
        double position = power + Math.log10(multiple);
        double value = multiple * Math.pow(10, power);
        if (position >= low && position <= high && holds(value)) {
          String label = (multiple == 1 ? "" : multiple + "×") + "10" + superscript(power);
          ticks.add(new Tick(value, plain ? Numbers.format(value, 3) : label));
        }
      }
    }
    return ticks;
  }

  private static List<Tick> linearTicks(double from, double to, double count, boolean whole) {
    double rough = Math.max((to - from) / count, whole ? 1 : Double.MIN_NORMAL);
    List<Tick> ticks = new ArrayList<>();
    if (!Double.isFinite(rough) || Math.abs(to) > 1e17 * rough) {
      return ticks;
    }
    int power = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, power);
    int multiple = leading <= 1.2 ? 1 : leading <= 2.6 ? 2 : leading <= 6 ? 5 : 10;
    BigDecimal step = BigDecimal.valueOf(multiple).scaleByPowerOfTen(power);
    long last = (long) Math.floor(to / step.doubleValue() + 1e-9);
    for (long k = (long) Math.ceil(from / step.doubleValue() - 1e-9); k <= last; k++) {
      BigDecimal tick = step.multiply(BigDecimal.valueOf(k)).stripTrailingZeros();
      String label = Numbers.format(tick.doubleValue(), Math.max(7, tick.precision()));
      ticks.add(new Tick(tick.doubleValue(), label.replace('-', '−')));
    }
    return ticks;
  }

  private static String superscript(int power) {
    StringBuilder text = new StringBuilder();
    for (char c : Integer.toString(power).toCharArray()) {
      text.append(c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0'));
    }
    return text.toString();
  }
}
