package dev.secant.problem.internal;

import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An objective known by its values. A gradient costs about two more calls for each variable. */
public record DifferencedObjective(int size, ToDoubleFunction<double[]> function)
    implements Objective, Structure {

  /** The note of a run whose objective, or one of whose constraints, is of this kind. */
  public static final String NOTE =
      "A gradient came from differences of values, at about two evaluations a variable.";

  /** ∛ε balances the truncation and rounding errors of a second-order difference. */
  private static final double RELATIVE_STEP = Math.cbrt(Math.ulp(1.0));

  /** If f changes by less than this fraction, a step scaled to a small variable is too short. */
  private static final double SMALL_CHANGE = 1e-11;

  /** A change by this fraction is a few hundred ulps. The step then grows, up to the largest. */
  private static final double ROUNDING_CHANGE = 1e-13;

  private static final double LARGEST_STEP = 0.01;

  public DifferencedObjective {
    Points.requirePositive("variables", size);
  }

  @Override
  public String name() {
    return "objective";
  }

  @Override
  public double value(double... x) {
    Points.requireLength(this, "point", x, size);
    return function.applyAsDouble(x);
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return evaluate(x, gradient, x, null, () -> {});
  }

  /**
   * Evaluates without leaving the bounds.
   *
   * @param typical a point whose entries suggest the scales of the variables
   * @param beforeCall runs before each call of the function
   */
  public double evaluate(
      double[] x,
      double[] gradient,
      double[] typical,
      @Nullable Bounds bounds,
      Runnable beforeCall) {
    return evaluate(x, gradient, typical, bounds, beforeCall, null);
  }

  /** The errors of the partial derivatives, from a second estimate with steps half as long. */
  public double[] derivativeErrors(
      double[] x, double[] typical, @Nullable Bounds bounds, Runnable beforeCall) {
    double[] errors = new double[size];
    evaluate(x, new double[size], typical, bounds, beforeCall, errors);
    return errors;
  }

  private double evaluate(
      double[] x,
      double[] gradient,
      double[] typical,
      @Nullable Bounds bounds,
      Runnable beforeCall,
      double @Nullable [] errors) {
    Points.requireLength(this, "gradient", gradient, size);
    beforeCall.run();
    double value = value(x);
    if (!Double.isFinite(value)) {
      Arrays.fill(gradient, Double.NaN);
      return value;
    }
    double[] moved = x.clone();
    for (int i = 0; i < size; i++) {
      int index = i;
      DoubleUnaryOperator along =
          entry -> {
            beforeCall.run();
            moved[index] = entry;
            return function.applyAsDouble(moved);
          };
      double lower = bounds == null ? Double.NEGATIVE_INFINITY : bounds.lower(i);
      double upper = bounds == null ? Double.POSITIVE_INFINITY : bounds.upper(i);
      Axis axis = new Axis(along, x[i], value, lower, upper);
      double scale =
          Math.max(Math.abs(x[i]), typical[i] == 0 ? 1 : Math.min(1, Math.abs(typical[i])));
      Estimate estimate = axis.derivative(RELATIVE_STEP * scale);
      if (scale < 1 && estimate.change() <= SMALL_CHANGE * Math.abs(value)) {
        estimate = axis.derivative(RELATIVE_STEP); // The small step was lost in rounding.
      }
      // A large constant in f can hide the change even then.
      for (double step = 10 * RELATIVE_STEP;
          step < LARGEST_STEP && estimate.change() < ROUNDING_CHANGE * Math.abs(value);
          step *= 10) {
        estimate = axis.derivative(step * Math.max(1, scale));
      }
      gradient[i] = estimate.value();
      if (errors != null) {
        double other = axis.derivative(estimate.step() / 2).value();
        errors[i] =
            Math.abs(other - estimate.value()) + Math.ulp(0.5) * Math.abs(value) / estimate.step();
      }
      moved[i] = x[i];
    }
    return value;
  }

  @Override
  public String toString() {
    return "objective (" + size + " variables, values only)";
  }

  /** An estimate, how much f changed across its samples, and their spacing. */
  private record Estimate(double value, double change, double step) {}

  private record Axis(DoubleUnaryOperator f, double x, double value, double lower, double upper) {
    /** Central where both sides are allowed and finite, else one-sided of the same order. */
    Estimate derivative(double step) {
      if (x - step < lower || x + step > upper) {
        double room = upper - x >= x - lower ? upper - x : lower - x;
        return oneSided(Math.copySign(Math.min(step, Math.abs(room) / 2), room));
      }
      double above = f.applyAsDouble(x + step);
      double below = f.applyAsDouble(x - step);
      if (Double.isFinite(above) && Double.isFinite(below)) {
        return new Estimate(
            (above - below) / ((x + step) - (x - step)),
            Math.abs(above - value) + Math.abs(below - value),
            step);
      }
      return oneSided(Double.isFinite(above) ? step / 2 : -step / 2);
    }

    private Estimate oneSided(double step) {
      double far = Math.max(lower, Math.min(upper, x + 2 * step));
      double near = x + (far - x) / 2;
      if (near == x || near == far) {
        // The bounds leave no room to move.
        return new Estimate(0, Double.POSITIVE_INFINITY, Double.MAX_VALUE);
      }
      double nearQuotient = (f.applyAsDouble(near) - value) / (near - x);
      double farChange = f.applyAsDouble(far) - value;
      double farQuotient = farChange / (far - x);
      return new Estimate(
          nearQuotient + (nearQuotient - farQuotient) * (near - x) / (far - near),
          Math.abs(farChange),
          Math.abs(near - x));
    }
  }
}
