package dev.secant.method.constrained.internal.augmented;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.PatternGrew;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The augmented Lagrangian f + Σ (ρd²/2 - yd), where d = c - P(c - y/ρ) and P projects onto a
 * constraint's sides. Its gradient is ∇f - Jᵀŷ, with the estimates ŷ = y - ρd. It belongs to one
 * run.
 */
final class AugmentedFunction implements Objective {
  private static final long serialVersionUID = 1;

  final double[] multipliers;
  final double[] penalties;

  /** At the last evaluation: the point with its intermediates, d, ŷ and f. */
  final double[] z;

  final double[] gaps;
  final double[] estimates;
  double objectiveValue;

  transient LiftedModel model;

  private final Objective problem;
  private final transient @Nullable AugmentedStencil stencil;

  /** With {@code useGrid}, it offers the problem's hierarchy and a Hessian, if it is a grid's. */
  AugmentedFunction(Run<Objective> run, boolean useGrid) {
    problem = run.problem();
    model = LiftedModel.of(run);
    z = new double[model.size];
    multipliers = new double[model.constraints];
    penalties = new double[model.constraints];
    gaps = new double[model.constraints];
    estimates = new double[model.rows];
    Arrays.fill(penalties, 1);
    stencil = useGrid && model.size == model.variables ? AugmentedStencil.of(problem, this) : null;
  }

  boolean hasStencil() {
    return stencil != null;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    System.arraycopy(x, 0, z, 0, x.length);
    if (!linearize()) {
      Arrays.fill(gradient, Double.NaN);
      return Double.NaN;
    }
    double penalty = 0;
    for (int i = 0; i < gaps.length; i++) {
      double shifted = model.values[i] - multipliers[i] / penalties[i];
      double side = Math.max(model.lowerSides[i], Math.min(model.upperSides[i], shifted));
      gaps[i] = side == shifted ? multipliers[i] / penalties[i] : model.values[i] - side;
      boolean inactive = side == shifted && model.lowerSides[i] < model.upperSides[i];
      estimates[i] = inactive ? 0 : multipliers[i] - penalties[i] * gaps[i];
      penalty += gaps[i] * (0.5 * penalties[i] * gaps[i] - multipliers[i]);
    }
    model.completeMultipliers(1, estimates);
    model.lagrangianGradient(estimates, gradient);
    return objectiveValue + penalty;
  }

  private boolean linearize() {
    while (true) {
      try {
        objectiveValue = model.evaluate(z);
        return Double.isFinite(objectiveValue)
            && Vectors.firstNonFinite(model.values) < 0
            && model.differentiate();
      } catch (PatternGrew grew) {
        model = model.regrown();
      }
    }
  }

  /** Makes x the point last evaluated, with a work vector for the gradient. */
  void moveTo(double[] x, double[] work) {
    if (!Arrays.equals(x, 0, x.length, z, 0, x.length)) {
      evaluate(x, work);
    }
  }

  @Override
  public int size() {
    return problem.size();
  }

  @Override
  public String name() {
    return problem.name();
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return problem.innerProduct();
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (stencil == null) {
      return Optional.empty();
    }
    return kind == Hierarchy.class
        ? AugmentedStencil.stated(problem).structure(kind)
        : Optional.of(stencil).filter(kind::isInstance).map(kind::cast);
  }
}
