package dev.secant.view;

import dev.secant.view.internal.Numbers;
import java.util.ArrayList;
import java.util.List;

/**
 * How far a value of ours may lie from a published one and still agree: within a difference, a
 * fraction of the published value or a factor, whichever allows most.
 */
public final class Band {
  /** Keeps a value on the edge of the band inside it, despite rounding. */
  private static final double ROUNDING_TOLERANCE = 1e-12;

  private final double difference;
  private final double fraction;
  private final double ratio;

  private Band(double difference, double fraction, double ratio) {
    if (!(difference >= 0 && fraction >= 0 && ratio >= 1)) {
      throw new IllegalArgumentException(
          "A band's differences are at least 0, and its factor at least 1.");
    }
    this.difference = difference;
    this.fraction = fraction;
    this.ratio = ratio;
  }

  /** Within this difference. */
  public static Band absolute(double difference) {
    return new Band(difference, 0, 1);
  }

  /** Within this fraction of the published value: 0.1 for 10%. */
  public static Band relative(double fraction) {
    return new Band(0, fraction, 1);
  }

  /** Within this factor, either way. */
  public static Band factor(double ratio) {
    return new Band(0, 0, ratio);
  }

  /** Within this band or the other. */
  public Band or(Band other) {
    return new Band(
        Math.max(difference, other.difference),
        Math.max(fraction, other.fraction),
        Math.max(ratio, other.ratio));
  }

  /** Whether our value agrees with the published one. The edge of the band is inside it. */
  public boolean holds(double ours, double published) {
    double slack = 1 + ROUNDING_TOLERANCE;
    double quotient = ours / published;
    return ours == published
        || Math.abs(ours - published)
            <= slack * Math.max(difference, fraction * Math.abs(published))
        || (quotient <= slack * ratio && slack * ratio * quotient >= 1);
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    if (difference > 0) {
      parts.add("±" + Numbers.format(difference));
    }
    if (fraction > 0) {
      parts.add("±" + Numbers.format(100 * fraction) + "%");
    }
    if (ratio > 1) {
      parts.add("a factor " + Numbers.format(ratio));
    }
    return parts.isEmpty() ? "±0" : String.join(" or ", parts);
  }
}
