package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Cycles of the Arnoldi process. The iterate is formed only on demand. */
public final class GmresStepper implements Stepper {
  /** Stagnation below this relative residual is attributed to rounding, not to the restarts. */
  private static final double NEARLY_SOLVED = 1e-10;

  /** The cycles that FOM may take without a new lowest residual. */
  private static final int FOM_STAGNANT_CYCLES = 20;

  /**
   * A cycle that reduces the residual by a smaller fraction has stagnated: at this rate, eight
   * digits take 180,000 cycles.
   */
  static final double MIN_CYCLE_REDUCTION = 1e-4;

  /** Gram-Schmidt is repeated when it leaves less than this fraction of a vector's length. */
  static final double REORTHOGONALIZE = 0.1;

  private final Run<LinearSystem> run;
  private final boolean galerkin;
  private final int cycle;
  private final Arnoldi arnoldi;
  private final double[] base;
  private final double[] x;
  private final double[] residual;

  /** ‖b‖, or the first residual if b is 0. */
  private final double reference;

  private double norm;
  private double cycleNorm = Double.POSITIVE_INFINITY;
  private double lowestNorm = Double.POSITIVE_INFINITY;
  private int stagnantCycles;
  private boolean formed = true;
  private boolean measured;
  private boolean cycleOver = true;

  public GmresStepper(
      Run<LinearSystem> run, boolean galerkin, int cycle, @Nullable LinearOperator preconditioner) {
    this.run = run;
    this.galerkin = galerkin;
    this.cycle = cycle;
    x = run.start();
    base = new double[x.length];
    residual = run.problem().rightHandSide();
    double rightNorm = Vectors.norm(residual);
    if (rightNorm > 0) {
      run.measureAgainst(rightNorm);
    }
    LinearOperator matrix = run.problem().matrix();
    arnoldi = new Arnoldi(x.length, matrix::apply, preconditioner, REORTHOGONALIZE, run::reserve);
    measure();
    reference = rightNorm > 0 ? rightNorm : norm;
  }

  @Override
  public void step() {
    if (cycleOver) {
      restart();
    }
    countProduct();
    if (!arnoldi.extend()) {
      throw KrylovHalts.notFinite();
    }
    formed = false;
    measured = false;
    norm = arnoldi.residualNorm(galerkin);
    cycleOver =
        arnoldi.exhausted() || arnoldi.size() == cycle || norm <= Arnoldi.ROUNDING * cycleNorm;
  }

  private void restart() {
    measure();
    // A stagnant cycle of GMRES would only repeat, while FOM's residual may rise and then fall.
    stagnantCycles = norm < (1 - MIN_CYCLE_REDUCTION) * lowestNorm ? 0 : stagnantCycles + 1;
    if (norm == 0 || stagnantCycles > (galerkin ? FOM_STAGNANT_CYCLES : 0)) {
      throw stalled();
    }
    if (cycleNorm < Double.POSITIVE_INFINITY) {
      run.count(Work.RESTARTS, 1);
    }
    cycleNorm = norm;
    lowestNorm = Math.min(lowestNorm, norm);
    Vectors.copy(x, base);
    arnoldi.start(residual, norm);
    cycleOver = false;
  }

  private Halt stalled() {
    return norm <= NEARLY_SOLVED * reference
        ? Halts.roundingLimit()
        : new Halt(
            Status.STALLED,
            "A whole cycle hardly lowered the residual. Restart less often or give a preconditioner;"
                + " if the matrix is singular, ask lsqr() for a least-squares solution.");
  }

  private void countProduct() {
    run.count(Work.EVALUATIONS, 1);
    run.count(Work.PRODUCTS, 1);
  }

  private void measure() {
    if (!measured) {
      countProduct();
      run.problem().residual(x(), residual);
      norm = Vectors.norm(residual);
      measured = true;
    }
  }

  @Override
  public void confirm() {
    double recurred = norm;
    measure();
    cycleOver |= norm > 2 * recurred;
  }

  @Override
  public void finish() {
    measure();
    if (!galerkin && !(norm <= cycleNorm) && cycleNorm < Double.POSITIVE_INFINITY) {
      // Only rounding on a singular matrix makes a cycle of GMRES raise the residual.
      Vectors.copy(base, x);
      norm = cycleNorm;
    }
  }

  @Override
  public double[] x() {
    if (!formed) {
      arnoldi.solution(galerkin, x);
      Vectors.addScaled(1, base, x);
      formed = true;
    }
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
