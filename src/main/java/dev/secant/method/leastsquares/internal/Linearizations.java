package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.internal.Jacobians;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.run.Run;
import dev.secant.run.Work;

/** The Jacobian of any vector function, from whatever derivatives it has. */
public final class Linearizations implements Linearization {
  private final Run<VectorFunction> run;
  private final VectorFunction function;
  private final Jacobians jacobians;

  private Linearizations(Run<VectorFunction> run) {
    this.run = run;
    function = run.problem();
    jacobians = new Jacobians(run, Jacobians.Differences.CENTRAL);
  }

  /** Counts its evaluations, and any products that it takes to write out a matrix. */
  public static Linearization of(Run<VectorFunction> run) {
    Source source = run.problem().structure(Source.class).orElse(null);
    if (source == null) {
      return new Linearizations(run);
    }
    run.reserve(source.workspace());
    Linearization own = source.linearization(run::poll);
    return new Linearization() {
      @Override
      public void evaluate(double[] x, double[] outputs) {
        run.count(Work.EVALUATIONS, 1);
        own.evaluate(x, outputs);
      }

      @Override
      public LinearOperator jacobian(double[] x, double[] outputs) {
        return own.jacobian(x, outputs);
      }
    };
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    run.evaluate(function, x, outputs);
  }

  @Override
  public LinearOperator jacobian(double[] x, double[] outputs) {
    if (function.hasTangent() && function.hasAdjoint()) {
      return function.jacobian(x);
    }
    SparseJacobian matrix = function.structure(SparseJacobian.class).orElse(null);
    if (matrix != null) {
      run.count(Work.MATRICES, 1);
      return LinearOperator.of(matrix.at(x));
    }
    long entries = (long) x.length * outputs.length;
    if (entries > 100_000_000) {
      throw new IllegalArgumentException(
          function.name()
              + " has a Jacobian of "
              + entries
              + " entries, too many to write out. Give it .tangent(...) and .adjoint(...), or build"
              + " it from formulas.");
    }
    run.reserve(4 * entries);
    run.count(Work.MATRICES, 1);
    run.note("Without both a tangent and an adjoint, the Jacobian is written out at each step.");
    return LinearOperator.of(jacobians.dense(x, outputs));
  }
}
