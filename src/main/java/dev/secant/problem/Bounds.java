package dev.secant.problem;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.Chain;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A box lower ≤ x ≤ upper. Sides may be infinite, and equal sides fix a variable. */
public final class Bounds implements Serializable {
  private final Corners base;

  /** Applied to a copy of the base when first needed, so that a loop of changes is linear. */
  private final Chain<Change> changes;

  // Not volatile, since inner loops read it. Its fields are final, so a race only repeats work.
  private transient @Nullable Corners applied;

  private record Corners(double[] lower, double[] upper) implements Serializable {}

  private record Change(int index, double lower, double upper) implements Serializable {}

  private Bounds(Corners base, Chain<Change> changes) {
    this.base = base;
    this.changes = changes;
  }

  /**
   * The box between copies of two corners.
   *
   * @param lower the lower bound of each variable, or minus infinity
   * @param upper the upper bound of each variable, or infinity
   * @throws IllegalArgumentException if the lengths differ, or no number lies within some bounds
   */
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
      requireInterval(i, lower[i], upper[i]);
    }
    Heap.reserve("A box on " + lower.length + " variables", 2L * lower.length);
    return new Bounds(new Corners(lower.clone(), upper.clone()), Chain.empty());
  }

  /**
   * This box with other bounds on one variable. A loop of such calls copies the box only once.
   *
   * @param index the variable, counted from 0
   * @param lower its lower bound, or minus infinity
   * @param upper its upper bound, or infinity
   * @throws IllegalArgumentException if there is no such variable, or no number within the bounds
   */
  public Bounds within(int index, double lower, double upper) {
    if (index < 0 || index >= size()) {
      throw new IllegalArgumentException(
          "Cannot bound variable %s; the variables run from 0 to %s.".formatted(index, size() - 1));
    }
    requireInterval(index, lower, upper);
    Change change = new Change(index, lower, upper);
    return applied != null || changes.size() > size()
        ? new Bounds(corners(), Chain.<Change>empty().with(change))
        : new Bounds(base, changes.with(change));
  }

  /** The number of variables. */
  public int size() {
    return base.lower.length;
  }

  /** The lower bound of a variable. */
  public double lower(int index) {
    return corners().lower[index];
  }

  /** The upper bound of a variable. */
  public double upper(int index) {
    return corners().upper[index];
  }

  /** The number nearest to {@code value} within a variable's bounds. */
  public double clamp(int index, double value) {
    double lower = lower(index);
    double upper = upper(index);
    return value < lower ? lower : value > upper ? upper : value;
  }

  /** The point of the box nearest to x, in a new array. */
  public double[] nearest(double[] x) {
    double[] inside = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      inside[i] = clamp(i, x[i]);
    }
    return inside;
  }

  /** Whether a variable is on a bound, and steepest descent would take it out of the box. */
  public boolean blocks(int index, double value, double derivative) {
    return (value <= lower(index) && derivative >= 0) || (value >= upper(index) && derivative <= 0);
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

  private Corners corners() {
    Corners known = applied;
    if (known == null) {
      known = changes.size() == 0 ? base : applyChanges();
      applied = known;
    }
    return known;
  }

  private Corners applyChanges() {
    double[] lower = base.lower.clone();
    double[] upper = base.upper.clone();
    for (Change change : changes.toList()) {
      lower[change.index] = change.lower;
      upper[change.index] = change.upper;
    }
    return new Corners(lower, upper);
  }

  private static void requireInterval(int index, double lower, double upper) {
    if (!(lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw new IllegalArgumentException(
          "No number lies within ["
              + lower
              + ", "
              + upper
              + "], the bounds at index "
              + index
              + ". Give lower ≤ upper, with an infinity for an open side.");
    }
  }
}
