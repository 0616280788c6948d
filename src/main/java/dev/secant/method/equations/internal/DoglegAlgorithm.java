package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Boundary;
import dev.secant.method.internal.Saved;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Map;

/** Newton's method within a trust region on Powell's dogleg path, for ‖F‖². */
public final class DoglegAlgorithm implements EquationAlgorithm {
  private static final RadiusRule RULE = RadiusRule.DOGLEG;
  private static final int MAX_TRIALS = 60;

  /** A relative reduction of ‖F‖² below this is lost in rounding. */
  private static final double ROUNDING = 1e-14;

  private final Position at;
  private final NewtonEquations equations;
  private final double[] newton;
  private final double[] descent;
  private final double[] step;
  private final double[] model;
  private double radius = Double.NaN;

  public DoglegAlgorithm(Position at, NewtonEquations equations) {
    this.at = at;
    this.equations = equations;
    newton = at.vector();
    descent = at.vector();
    step = at.vector();
    model = at.vector();
  }

  @Override
  public void step() {
    double newtonLength = Double.POSITIVE_INFINITY;
    if (equations.prepare() && equations.solve(at.residual, newton)) {
      Vectors.scale(-1, newton, newton);
      newtonLength = Vectors.norm(newton);
    }
    LinearOperator jacobian = equations.jacobian();
    double cauchyLength = cauchy(jacobian);
    double longest = Double.isFinite(newtonLength) ? newtonLength : cauchyLength;
    if (!(longest > 0 && Double.isFinite(longest))) {
      throw EquationAlgorithm.noStep();
    }
    double size = Vectors.norm(at.x);
    double bound = Double.isNaN(radius) ? Math.max(100 * size, cauchyLength) : radius;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
      double length = Math.min(longest, bound > 0 ? bound : longest);
      dogleg(length, newtonLength, cauchyLength);
      jacobian.apply(step, model);
      Vectors.addScaled(1, at.residual, model);
      double predicted = decrease(Vectors.norm(model));
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double actual = decrease(at.tryStep(1, step));
      if (actual > 0 && (predicted <= 0 || RULE.accepts(actual / predicted))) {
        radius = RULE.next(bound > 0 ? bound : length, length, actual / predicted);
        at.accept();
        return;
      }
      if (predicted < ROUNDING && length < longest && trial == 0) {
        bound = longest; // The region is too small for any change to show.
      } else if (predicted < ROUNDING || Arrays.equals(at.x, at.trialX)) {
        break;
      } else {
        bound = length / (actual < -100 ? 10 : 2);
      }
    }
    throw EquationAlgorithm.noStep();
  }

  /** The relative reduction of ‖F‖² if ‖F‖ falls to this norm. */
  private double decrease(double norm) {
    return 1 - (norm / at.norm) * (norm / at.norm);
  }

  /** Sets the unit direction of steepest descent, and returns the distance to the Cauchy point. */
  private double cauchy(LinearOperator jacobian) {
    Vectors.scale(-1 / at.norm, at.residual, model);
    jacobian.transposed().apply(model, descent);
    double gradientNorm = Vectors.norm(descent);
    if (gradientNorm < Double.MIN_NORMAL) {
      return 0;
    }
    Vectors.scale(1 / gradientNorm, descent, descent);
    jacobian.apply(descent, model);
    double curvature = Vectors.norm(model);
    return at.norm / curvature * (gradientNorm / curvature);
  }

  /** Sets the step to the point of this length on the path. */
  private void dogleg(double length, double newtonLength, double cauchyLength) {
    if (length >= newtonLength) {
      Vectors.copy(newton, step);
    } else if (length <= cauchyLength) {
      Vectors.scale(length, descent, step);
    } else {
      Vectors.combine(1, newton, -cauchyLength, descent, step);
      Vectors.scale(1 / Vectors.norm(step), step, step);
      double inside = cauchyLength / length;

      double leg = Boundary.stepLength(inside * inside, inside * Vectors.dot(descent, step), 1, 1);
      Vectors.combine(cauchyLength, descent, leg * length, step, step);
    }
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("radius", new double[] {radius});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    radius = Saved.require(saved, "radius")[0];
  }
}
