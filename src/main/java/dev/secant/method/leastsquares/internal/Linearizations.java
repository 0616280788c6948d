package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.run.Run;
import dev.secant.run.Work;
import org.ejml.data.DMatrixRMaj;

/** The Jacobian of any vector function, from whatever derivatives it has. */
public final class Linearizations implements Linearization {
  private static final double STEP = Math.cbrt(Math.ulp(1.0));

  private final Run<VectorFunction> run;
  private final VectorFunction function;
  private final double[] start;

  private Linearizations(Run<VectorFunction> run) {
    this.run = run;
    function = run.problem();
    start = function.hasTangent() || function.hasAdjoint() ? new double[0] : run.start();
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
    return LinearOperator.of(function.hasAdjoint() ? byRows(x) : byColumns(x, outputs));
  }

  private DMatrixRMaj byRows(double[] x) {
    DMatrixRMaj matrix = new DMatrixRMaj(function.outputs(), x.length);
    double[] unit = new double[matrix.numRows];
    double[] row = new double[x.length];
    for (int i = 0; i < unit.length; i++) {
      run.count(Work.PRODUCTS, 1);
      unit[i] = 1;
      function.applyAdjoint(x, unit, row);
      unit[i] = 0;
      System.arraycopy(row, 0, matrix.data, i * x.length, x.length);
    }
    return matrix;
  }

  private DMatrixRMaj byColumns(double[] x, double[] outputs) {
    DMatrixRMaj matrix = new DMatrixRMaj(outputs.length, x.length);
    double[] work = function.hasTangent() ? new double[x.length] : x.clone();
    double[] column = new double[outputs.length];
    double[] other = new double[outputs.length];
    for (int j = 0; j < x.length; j++) {
      if (function.hasTangent()) {
        run.count(Work.PRODUCTS, 1);
        work[j] = 1;
        function.applyTangent(x, work, column);
        work[j] = 0;
      } else {
        difference(work, j, outputs, column, other);
      }
      for (int i = 0; i < column.length; i++) {
        matrix.set(i, j, column[i]);
      }
    }
    return matrix;
  }

  /**
   * Central differences, one-sided at the edge of the domain; a step that is lost is lengthened.
   */
  private void difference(double[] x, int j, double[] outputs, double[] above, double[] below) {
    double at = x[j];
    double typical = start[j] == 0 ? 1 : Math.min(1, Math.abs(start[j]));
    double size = Math.max(Math.abs(at), 1e-3 * typical);
    while (true) {
      double width = side(x, j, at, STEP * size, outputs, above);
      width -= side(x, j, at, -STEP * size, outputs, below);
      Vectors.combine(1, above, -1, below, above);
      if (size >= 1 || Vectors.norm(above) > 1e-7 * Vectors.norm(outputs)) {
        Vectors.scale(1 / width, above, above);
        return;
      }
      size = Math.min(1, 100 * size);
    }
  }

  /** Evaluates beside the point, and returns how far beside it the values belong. */
  private double side(double[] x, int j, double at, double step, double[] here, double[] values) {
    x[j] = at + step;
    double taken = x[j] - at;
    run.evaluate(function, x, values);
    x[j] = at;
    if (Vectors.firstNonFinite(values) < 0) {
      return taken;
    }
    Vectors.copy(here, values);
    return 0;
  }
}
