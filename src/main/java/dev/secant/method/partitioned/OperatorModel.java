package dev.secant.method.partitioned;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** B as the Hessian of an objective that has no elements. Its diagonal is unknown. */
final class OperatorModel implements Model {
  private final Run<Objective> run;
  private final Hessian hessian;
  private @Nullable LinearOperator matrix;

  OperatorModel(Run<Objective> run, Hessian hessian) {
    run.reserve(ModelStepper.ALL_VECTORS * run.problem().size());
    this.run = run;
    this.hessian = hessian;
  }

  @Override
  public Objective objective() {
    return run.problem();
  }

  @Override
  public void prepare(double[] x) {
    run.count(Work.MATRICES, 1);
    matrix = hessian.at(x);
  }

  @Override
  public void apply(double[] vector, double[] product) {
    Objects.requireNonNull(matrix).apply(vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    Arrays.fill(diagonal, 1);
  }
}
