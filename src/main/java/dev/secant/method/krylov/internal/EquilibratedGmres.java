package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.OptionalDouble;

/**
 * Restarted GMRES on RAC y = Rb, with x = Cy. An iteration is a whole cycle, since only its end has
 * the residual of the system as given.
 *
 * @param scaled the matrix RAC
 */
public record EquilibratedGmres(
    LinearOperator scaled, double[] rowScales, double[] columnScales, int cycle)
    implements LinearSolver {
  /** A cycle ends at this reduction, so that the error estimate sees intermediate iterates. */
  private static final double REDUCTION = 1e-4;

  @Override
  public String name() {
    return "equilibrated GMRES(" + cycle + ")";
  }

  @Override
  public String toString() {
    return name();
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    run.reserve((6L + cycle) * run.problem().size());
    return new Cycles(run);
  }

  private final class Cycles implements Stepper {
    private final Run<LinearSystem> run;
    private final Arnoldi arnoldi;
    private final double[] residual;
    private double[] x;
    private double norm;
    private double lastScaledNorm = Double.POSITIVE_INFINITY;

    Cycles(Run<LinearSystem> run) {
      this.run = run;
      x = run.start();
      residual = new double[x.length];
      arnoldi =
          new Arnoldi(x.length, scaled::apply, null, GmresStepper.REORTHOGONALIZE, run::reserve);
      moveTo(x);
    }

    @Override
    public void step() {
      double scaledNorm = Vectors.norm(residual);
      if (!(scaledNorm < (1 - GmresStepper.MIN_CYCLE_REDUCTION) * lastScaledNorm)
          || scaledNorm == 0) {
        throw new Halt(
            Status.STALLED,
            "A whole cycle hardly lowered the residual. Use direct() with a larger heap, or give"
                + " gmres() a preconditioner.");
      }
      lastScaledNorm = scaledNorm;
      arnoldi.start(residual, scaledNorm);
      do {
        run.count(Work.PRODUCTS, 1);
        run.count(Work.INNER_ITERATIONS, 1);
        if (!arnoldi.extend()) {
          throw KrylovHalts.notFinite();
        }
      } while (!arnoldi.exhausted()
          && arnoldi.size() < cycle
          && arnoldi.residualNorm(false) > REDUCTION * scaledNorm);
      double[] next = new double[x.length];
      arnoldi.solution(false, next);
      Vectors.multiply(columnScales, next, next);
      Vectors.addScaled(1, x, next);
      moveTo(next);
    }

    private void moveTo(double[] point) {
      run.count(Work.EVALUATIONS, 1);
      run.count(Work.PRODUCTS, 1);
      x = point;
      run.problem().residual(x, residual);
      norm = Vectors.norm(residual);
      Vectors.multiply(rowScales, residual, residual);
    }

    @Override
    public double[] x() {
      return x;
    }

    @Override
    public double value() {
      return norm;
    }

    @Override
    public OptionalDouble residualNorm() {
      return OptionalDouble.of(norm);
    }
  }
}
