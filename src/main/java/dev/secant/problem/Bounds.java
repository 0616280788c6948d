package dev.secant.problem;

import dev.secant.linalg.internal.parallel.Parallel;
import java.io.Serializable;

/** A box lower ≤ x ≤ upper. Sides may be infinite, and equal sides fix a variable. */
public final class Bounds implements Serializable {
  private final double[] lower;
  private final double[] upper;

  private Bounds(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** The box between copies of two corners. */
  public static Bounds of(double[] lower, double[] upper) {
    if (lower.length != upper.length) {
      throw new IllegalArgumentException(
          "There are "
              + lower.length
              + " lower and "
              + upper.length
              + " upper bounds; give one of each for every variable.");
    }
    for (int i = 0; i < lower.length; i++) {
      if (!(lower[i] <= upper[i])
          || lower[i] == Double.POSITIVE_INFINITY
          || upper[i] == Double.NEGATIVE_INFINITY) {
        throw new IllegalArgumentException(
            "No number lies within ["
                + lower[i]
                + ", "
                + upper[i]
                + "], the bounds at index "
                + i
                + ". Give lower ≤ upper, with an infinity for an open side.");
      }
    }
    return new Bounds(lower.clone(), upper.clone());
  }

  /** The number of variables. */
  public int size() {
    return lower.length;
  }

  /** The lower bound of a variable. */
  public double lower(int index) {
    return lower[index];
  }

  /** The upper bound of a variable. */
  public double upper(int index) {
    return upper[index];
  }

  /** The number nearest to {@code value} within a variable's bounds. */
  public double clamp(int index, double value) {
    return value < lower[index] ? lower[index] : value > upper[index] ? upper[index] : value;
  }

  /** The point of the box nearest to x, in a new array. */
  public double[] nearest(double[] x) {
    double[] inside = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      inside[i] = clamp(i, x[i]);
    }
    return inside;
  }

  /** Whether a variable is on a bound that its partial derivative pushes it against. */
  public boolean blocks(int index, double value, double derivative) {
    return (value <= lower[index] && derivative >= 0) || (value >= upper[index] && derivative <= 0);
  }

  /** Copies the gradient with 0 for blocked variables. It vanishes where x is stationary. */
  public void projectGradient(double[] x, double[] gradient, double[] projected) {
    Parallel.blocks(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            projected[i] = blocks(i, x[i], gradient[i]) ? 0 : gradient[i];
          }
        });
  }

  @Override
  public String toString() {
    return "bounds on " + size() + " variables";
  }
}
