package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.AdditivePreconditioner;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that is used only through its products. It is preconditioned by a given operator, or by
 * its diagonal on one level or on all those of a hierarchy.
 */
final class ProductSystem implements NewtonSystem {
  private final Run<?> run;
  private final HessianModel model;
  private final double[] diagonal;
  private final @Nullable AdditivePreconditioner scaling;
  private final LinearOperator inverse;

  /** The prolongations are listed from the finest on, and unused if an inverse is given. */
  ProductSystem(
      Run<?> run,
      HessianModel model,
      List<LinearOperator> prolongations,
      @Nullable LinearOperator given) {
    this.run = run;
    this.model = model;
    diagonal = new double[model.objective().size()];
    if (given == null) {
      scaling = new AdditivePreconditioner(diagonal.length, prolongations);
      inverse = LinearOperator.symmetric(diagonal.length, scaling::apply);
    } else {
      scaling = null;
      inverse = given;
    }
  }

  @Override
  public boolean moveTo(double[] x, double[] gradient) {
    model.prepare(x, gradient);
    model.diagonal(diagonal);
    if (model.isHessian() && Vectors.firstNonFinite(diagonal) >= 0) {
      model.prepareNear(HessianMatrices.near(run, x));
      model.diagonal(diagonal);
    }
    if (scaling != null && model.hasDiagonal()) {
      scaling.refresh(diagonal, this::multiply);
    } else if (scaling != null) {
      Arrays.fill(diagonal, scaling.probe(this::multiply));
    }
    return true;
  }

  private void multiply(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    model.apply(vector, product);
  }

  @Override
  public LinearOperator hessian() {
    return LinearOperator.symmetric(diagonal.length, model::apply);
  }

  @Override
  public double diagonal(int index) {
    return diagonal[index];
  }

  @Override
  public boolean hasDiagonal() {
    return model.hasDiagonal();
  }

  @Override
  public boolean hasCloseInverse() {
    return scaling == null;
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    return inverse;
  }
}
