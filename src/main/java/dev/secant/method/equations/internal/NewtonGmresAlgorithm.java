package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import dev.secant.method.internal.Backtracking;
import dev.secant.method.internal.Saved;
import dev.secant.method.krylov.internal.Arnoldi;
import dev.secant.problem.SparseJacobian;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * An inexact Newton method: one cycle of GMRES for each step, the second forcing rule of Eisenstat
 * and Walker (1996), and backtracking.
 */
public final class NewtonGmresAlgorithm implements EquationAlgorithm {
  private static final double MAX_FORCING = 0.1;
  private static final double MIN_FORCING = 1e-4;

  /** The γ of Eisenstat and Walker's second rule. */
  private static final double FORCING_FACTOR = 0.9;

  /** Armijo's constant. */
  private static final double SUFFICIENT_DECREASE = 1e-4;

  private static final int MAX_TRIALS = 20;

  /** A solve with at least this many products is slow enough to augment the next one. */
  private static final int SLOW = 10;

  /** The iterations of one solve after which its rate is judged. */
  private static final int FIRST_LOOK = 30;

  /** A solve of more iterations costs more than predicting the cost of a factorisation does. */
  private static final int SLOW_SOLVE = 100;

  /** A factorisation is cheap up to this many operations for each entry of the Jacobian. */
  private static final double CHEAP = 15_000;

  /** How the solves are preconditioned, beyond any operator that is given. */
  public enum Mode {
    PLAIN,
    /** By the factors of the Jacobian at each step. */
    FACTORIZED,
    /**
     * Gives up once GMRES is slow, for a direct method to take over. Where that would be expensive
     * and the Jacobian suits it, algebraic multigrid is tried first.
     */
    FAIL_FAST
  }

  private final Position at;
  private final int memory;
  private final Mode mode;
  private final double[] correction;
  private Arnoldi arnoldi;
  private double[] previous = new double[0];

  /** Whether {@link #previous} is the last step, which is kept if GMRES was slow to find it. */
  private boolean reusable;

  private double forcing = MAX_FORCING;

  /** Whether the cost of a factorisation is still to be predicted. */
  private boolean undecided;

  /** Where the Jacobian of the multigrid preconditioner was taken; empty without one. */
  private double[] multigridAt = new double[0];

  public NewtonGmresAlgorithm(
      Position at, int memory, @Nullable LinearOperator preconditioner, Mode mode) {
    this.mode = mode;
    this.at = at;
    this.memory = memory;
    arnoldi = arnoldi(mode == Mode.FACTORIZED ? at.factors.inverse() : preconditioner);
    correction = at.vector();
    undecided =
        mode == Mode.FAIL_FAST && at.run.problem().structure(SparseJacobian.class).isPresent();
  }

  private Arnoldi arnoldi(@Nullable LinearOperator preconditioner) {
    return new Arnoldi(at.size, at::tangent, preconditioner, 0.01, at.run::reserve);
  }

  private double target() {
    return Math.max(forcing * at.norm, at.run.targetNorm() / 2);
  }

  /** The iterations that the present solve needs if its mean rate holds. */
  private double projectedIterations() {
    double achieved = Math.log(at.norm / arnoldi.residualNorm(false));
    return achieved > 0
        ? arnoldi.size() * Math.log(at.norm / target()) / achieved
        : Double.POSITIVE_INFINITY;
  }

  /** Continues GMRES up to a number of iterations, and returns whether it is done. */
  private boolean iterate(int limit) {
    double target = target();
    do {
      at.run.count(Work.INNER_ITERATIONS, 1);
      if (!arnoldi.extend()) {
        throw at.notFinite("A product with the Jacobian");
      }
      if (!(arnoldi.residualNorm(false) > target) || arnoldi.exhausted()) {
        return true;
      }
    } while (arnoldi.size() < limit);
    return false;
  }

  private void solve() {
    if (mode == Mode.FACTORIZED) {
      at.factors.inverseAt(at.x, at.residual, Double.POSITIVE_INFINITY);
    }
    begin();
    boolean mayChange = undecided || (multigridAt.length > 0 && !Arrays.equals(multigridAt, at.x));
    boolean done = iterate(mayChange ? Math.min(FIRST_LOOK, memory) : memory);
    if (!done && mayChange && arnoldi.size() < memory && projectedIterations() <= SLOW_SOLVE) {
      done = iterate(memory);
    }
    if (!done && mayChange) {
      if (changePreconditioner()) {
        begin();
        iterate(memory);
      } else if (arnoldi.size() < memory) {
        iterate(memory);
      }
    }
    arnoldi.solution(false, correction);
  }

  /** Halts if a factorisation is cheap; else builds multigrid at this point, if it can. */
  private boolean changePreconditioner() {
    DMatrixSparseCSC jacobian = at.factors.evaluate(at.x, at.residual);
    if (!undecided) {
      return useMultigrid(jacobian, at.x);
    }
    // Minimum degree alone is a cheap prediction, and LU takes twice the operations of Cholesky.
    double flops = 2 * Ordering.minimumDegree(Graph.of(jacobian), at.run::poll).flops();
    if (flops <= CHEAP * jacobian.nz_length) {
      throw new Halt(
          Status.STALLED,
          "GMRES is slow, and factorising the Jacobian is cheap: about "
              + Figures.rounded(flops, 2)
              + " operations.");
    }
    boolean built = useMultigrid(jacobian, at.x);
    if (built) {
      at.run.note(
          "Preconditioned GMRES by algebraic multigrid because the Jacobian is nearly symmetric, and factorising it would take "
              + Figures.rounded(flops, 2)
              + " operations.");
    }
    undecided = false;
    return built;
  }

  private boolean useMultigrid(DMatrixSparseCSC jacobian, double[] point) {
    LinearOperator cycle = JacobianMultigrid.of(jacobian, at.run::poll).orElse(null);
    if (cycle != null) {
      arnoldi = arnoldi(cycle);
      multigridAt = point.clone();
    }
    return cycle != null;
  }

  @Override
  public void step() {
    solve();
    double predicted = 1 - arnoldi.residualNorm(false) / at.norm;
    if (mode == Mode.FAIL_FAST && predicted < 0.5) {
      throw unsolved();
    }
    double alpha = 1;
    for (int trial = 0; trial < MAX_TRIALS && predicted > 0; trial++) {
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double ratio = at.tryStep(-alpha, correction) / at.norm;
      if (ratio < 1 && ratio <= 1 - SUFFICIENT_DECREASE * alpha * predicted) {
        forcing = Math.max(MIN_FORCING, Math.min(MAX_FORCING, FORCING_FACTOR * ratio * ratio));
        remember();
        at.accept();
        return;
      }
      double slope = -2 * alpha * predicted * (2 - predicted); // Of ‖F‖², relative to it.
      alpha *= Backtracking.fraction(slope, ratio * ratio - 1);
    }
    throw predicted > 0.5 ? EquationAlgorithm.noStep() : unsolved();
  }

  /** A step is rich in the directions that GMRES finds last, so the next solve starts with it. */
  private void begin() {
    if (!reusable) {
      arnoldi.start(at.residual, at.norm);
      return;
    }
    at.run.count(Work.INNER_ITERATIONS, 1);
    arnoldi.start(at.residual, at.norm, previous);
  }

  private void remember() {
    reusable = arnoldi.size() >= SLOW;
    if (reusable) {
      previous = previous.length == 0 ? at.vector() : previous;
      Vectors.copy(correction, previous);
    }
  }

  private static Halt unsolved() {
    return new Halt(Status.STALLED, "GMRES converges too slowly on the Newton equations.");
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("forcing", new double[] {forcing});
    if (multigridAt.length > 0) {
      saved.put("multigridAt", multigridAt);
    }
    if (reusable) {
      saved.put("previous", previous);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    forcing = Saved.require(saved, "forcing")[0];
    double[] point = saved.get("multigridAt");
    if (point != null) {
      undecided = !useMultigrid(at.factors.evaluate(point, at.residual), point);
    }
    reusable = saved.containsKey("previous");
    if (reusable) {
      previous = Saved.require(saved, "previous");
    }
  }
}
