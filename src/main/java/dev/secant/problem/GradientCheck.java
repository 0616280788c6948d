package dev.secant.problem;

import dev.secant.problem.internal.Discrepancy;
import dev.secant.problem.internal.Points;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/**
 * A gradient compared with central differences of the values. Up to 200 variables every entry is
 * compared. Beyond that, random directions cover all entries at once, and halving the set of
 * variables finds one that is wrong, in a few hundred evaluations at any size.
 */
public final class GradientCheck {
  private static final int MOST_ENTRIES = 200;
  private static final int SAMPLED_ENTRIES = 10;
  private static final double TOLERANCE = 1e-5;

  // The steps that are tried, relative to max(1, |x|).
  private static final double FIRST_STEP = 1e-3;
  private static final double SMALLEST_STEP = 1e-15;
  private static final double STEP_RATIO = 30;

  private final Objective objective;
  private final List<Entry> entries = new ArrayList<>();
  private final boolean directionsAgree;

  /** One partial derivative, beside its estimate from values. */
  public interface Entry {
    /** Its index in the gradient, from 0. */
    int index();

    /** The variable's name, or x[index]. */
    String variable();

    /** What the objective reported. */
    double given();

    /** The estimate from values. */
    double differenced();

    /** Their relative difference, beyond what rounding of the values explains. */
    double error();

    /** Whether the error is at most 1e-5. */
    default boolean agrees() {
      return error() <= TOLERANCE;
    }
  }

  private record Partial(int index, String variable, double given, double differenced, double error)
      implements Entry {
    @Override
    public String toString() {
      return variable + ": " + given + " given, " + differenced + " by differences";
    }
  }

  private GradientCheck(Objective objective, double[] x) {
    this.objective = objective;
    Probe probe = new Probe(objective, x);
    int size = x.length;
    int count = size <= MOST_ENTRIES ? size : SAMPLED_ENTRIES;
    for (int k = 0; k < count; k++) {
      int index = count == size ? k : (int) (k * (size - 1L) / (count - 1));
      entries.add(probe.along(index, index + 1));
    }
    directionsAgree = count == size || probe.along(0, size).agrees();
    if (!directionsAgree) {
      Entry suspect = probe.locate();
      entries.removeIf(entry -> entry.index() == suspect.index());
      entries.add(suspect);
    }
    entries.sort(
        Comparator.comparingDouble(Entry::error)
            .thenComparingDouble(GradientCheck::difference)
            .reversed());
  }

  private static double difference(Entry entry) {
    return Discrepancy.relative(entry.given(), entry.differenced());
  }

  /** Checks the gradient at a point, where the value must be finite. */
  public static GradientCheck of(Objective objective, double... x) {
    return new GradientCheck(objective, Points.checked(objective, "point", x));
  }

  /** Whether every comparison agrees. */
  public boolean passed() {
    return directionsAgree && worst().agrees();
  }

  /** The entry with the largest error. */
  public Entry worst() {
    return entries.get(0);
  }

  /** The entries that were compared, worst first. */
  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  @Override
  public String toString() {
    Entry worst = worst();
    if (passed()) {
      double largest = entries.stream().mapToDouble(GradientCheck::difference).max().orElse(0);
      return "The gradient of %s agrees with differences %s."
          .formatted(objective.name(), Discrepancy.passed(largest, TOLERANCE));
    }
    if (worst.agrees()) {
      return "The gradient of "
          + objective.name()
          + " disagrees with differences along a random direction, though no single entry stands out.";
    }
    return String.format(
        Locale.ROOT,
        "The gradient of %s is wrong in component %d of %d (%s): it is %.8g, but differences give %.8g.",
        objective.name(),
        worst.index() + 1,
        objective.size(),
        worst.variable(),
        worst.given(),
        worst.differenced());
  }

  private static final class Probe {
    private final Objective objective;
    private final double[] x;
    private final double[] moved;
    private final double[] gradient;
    private final double[] direction;
    private final double value;

    Probe(Objective objective, double[] x) {
      this.objective = objective;
      this.x = x;
      moved = x.clone();
      gradient = new double[x.length];
      value = objective.evaluate(x, gradient);
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(
            "The value is " + value + " at this point; check the gradient where it is finite.");
      }
      SplittableRandom random = new SplittableRandom(1);
      direction = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        direction[i] =
            (random.nextBoolean() ? 1 : -1)
                * random.nextDouble(0.5, 1)
                * Math.max(1, Math.abs(x[i]));
      }
    }

    Entry locate() {
      int from = 0;
      int to = x.length;
      while (to - from > 1) {
        int middle = (from + to) >>> 1;
        if (along(from, middle).error() >= along(middle, to).error()) {
          to = middle;
        } else {
          from = middle;
        }
      }
      return along(from, to);
    }

    /**
     * Compares along the random direction on a range of variables, at the step that agrees best.
     */
    Entry along(int from, int to) {
      double given = 0;
      for (int i = from; i < to; i++) {
        given += gradient[i] * direction[i];
      }
      DoubleUnaryOperator line = step -> valueAt(step, from, to);
      double bestError = Double.POSITIVE_INFINITY;
      double best = Double.NaN;
      double previous = Double.NaN;
      for (double step = FIRST_STEP;
          step > SMALLEST_STEP && bestError > TOLERANCE / 100;
          step /= STEP_RATIO) {
        double above = line.applyAsDouble(step);
        double below = line.applyAsDouble(-step);
        double estimate = (above - below) / (2 * step);
        double largest = Math.max(Math.abs(above), Math.abs(below));
        double noise = (8 + Math.sqrt(x.length)) * Math.ulp(largest) / step;
        // A derivative of 0 is measured against the change of the derivative across the step.
        double derivativeChange = Math.abs(above - 2 * value + below) / step;
        double scale = Math.max(Math.max(Math.abs(given), Math.abs(estimate)), derivativeChange);
        double excess = Math.max(0, Math.abs(given - estimate) - noise);
        double error = excess == 0 ? 0 : excess / scale;
        if (error < bestError || Double.isNaN(best)) {
          bestError = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
          best = estimate;
        }
        if (Math.abs(estimate - previous) <= TOLERANCE / 10 * Math.abs(estimate) + noise) {
          break; // The estimate has settled; smaller steps would only add rounding noise.
        }
        previous = estimate;
      }
      return new Partial(
          from, Points.label(objective, from), gradient[from], best / direction[from], bestError);
    }

    private double valueAt(double step, int from, int to) {
      for (int i = from; i < to; i++) {
        moved[i] = x[i] + step * direction[i];
      }
      double result = objective.value(moved);
      System.arraycopy(x, from, moved, from, to - from);
      return result;
    }
  }
}
