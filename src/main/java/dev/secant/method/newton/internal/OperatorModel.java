package dev.secant.method.newton.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** B as a Hessian that is known only by its products. Its diagonal is unknown. */
public final class OperatorModel implements HessianModel {
  private final Objective problem;
  private final Curvature curvature;
  private @Nullable LinearOperator hessian;

  public OperatorModel(Run<Objective> run, Curvature curvature) {
    problem = run.problem();
    run.reserve(ModelStepper.ALL_VECTORS * problem.size());
    this.curvature = curvature;
  }

  @Override
  public Objective objective() {
    return problem;
  }

  @Override
  public boolean isHessian() {
    return true;
  }

  @Override
  public void prepare(double[] x, double[] gradient) {
    hessian = curvature.at(x, gradient);
  }

  @Override
  public void apply(double[] vector, double[] product) {
    Objects.requireNonNull(hessian).apply(vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    Arrays.fill(diagonal, 1);
  }

  @Override
  public Optional<LinearOperator> inverse() {
    return problem.innerProduct().map(InnerProduct::inverse);
  }
}
