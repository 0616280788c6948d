package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** B as a Hessian that is known only by its products. Only elements tell its diagonal. */
public final class OperatorModel implements HessianModel {
  private final Objective problem;
  private final Curvature curvature;
  private @Nullable LinearOperator hessian;

  public OperatorModel(Run<Objective> run, Curvature curvature) {
    problem = run.problem();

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
    if (hessian instanceof ElementHessians elements) {
      elements.diagonal(diagonal);
    } else {
      Arrays.fill(diagonal, 1);
    }
  }

  @Override
  public boolean hasDiagonal() {
    return hessian instanceof ElementHessians;
  }

  @Override
  public void prepareNear(double[] point) {
    if (hessian instanceof ElementHessians elements) {
      elements.moveTo(point);
    }
  }

  @Override
  public Optional<LinearOperator> inverse() {
    return problem.innerProduct().map(InnerProduct::inverse);
  }
}
