package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.Columns;
import dev.secant.linalg.internal.sparse.Decomposition;
import dev.secant.linalg.internal.sparse.Decomposition.Kind;
import dev.secant.linalg.internal.sparse.Decomposition.Solution;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.linalg.internal.sparse.SparseFactors.Cost;
import dev.secant.method.internal.Halts;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rules;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;
import org.jspecify.annotations.Nullable;

/** A direct solve as a run of one step. A second step says why no test has held. */
public final class DirectStepper implements Stepper {
  /**
   * The default test: the error bound guarantees two digits. The result has a note if it guarantees
   * fewer than eight.
   */
  public static final Stop DEFAULT_TEST = Rules.recorded("errorBound", 1e-2);

  private static final double ERROR_TO_REPORT = 1e-8;

  /** The factorisation that was not carried out. */
  public record TooCostly(String description, Cost cost) {}

  private final Run<LinearSystem> run;
  private final LinearSystem system;
  private final double maxFlops;
  private final DMatrixSparseCSC matrix;
  private final double[] gradient;
  private double[] x;
  private double residualNorm;
  private @Nullable Halt end;

  public DirectStepper(Run<LinearSystem> run, double maxFlops) {
    this.run = run;
    this.maxFlops = maxFlops;
    system = run.problem();
    LinearOperator operator = system.matrix();
    matrix =
        operator instanceof StoredOperator stored
            ? stored.entries()
            : Columns.sparse(operator, () -> run.count(Work.PRODUCTS, 1));
    Optional<String> bad = Entries.firstNonFinite(matrix);
    if (bad.isPresent()) {
      throw new Halt(Status.NOT_FINITE, "The matrix has " + bad.get() + "; give a finite number.");
    }
    boolean showsGradient =
        !LinearStepper.testsRelativeResidual(run)
            && (!system.isSquare()
                || run.stops().stream()
                    .anyMatch(s -> Rule.of(s).subject() == Rule.Subject.GRADIENT));
    gradient = new double[showsGradient ? system.size() : 0];
    double[] b = system.rightHandSide();
    double reference = Vectors.norm(showsGradient ? transposedTimes(b) : b);
    if (reference > 0) {
      run.measureAgainst(reference);
    }
    x = run.start();
    moveTo(x);
    run.record(DEFAULT_TEST.name(), Double.NaN);
  }

  @Override
  public void step() {
    if (end != null) {
      throw end;
    }
    Decomposition factors = new Decomposition(matrix, maxFlops);
    Optional<Solution> found =
        factors.factorize(run::poll)
            ? factors.solve(system.rightHandSide(), run::poll)
            : Optional.empty();
    if (found.isEmpty()) {
      run.attach(new TooCostly(describe(factors), factors.cost()));
      throw new Halt(Status.BREAKDOWN, "Too costly: " + describe(factors) + ".");
    }
    Solution solution = found.get();
    if (Vectors.firstNonFinite(solution.x()) >= 0) {
      throw new Halt(
          Status.NOT_FINITE,
          "The solution is beyond the range of a double. The matrix is nearly singular, or needs"
              + " other units.");
    }
    moveTo(solution.x());
    run.note(
        maxFlops < Double.POSITIVE_INFINITY
            ? "Chose direct because it is affordable: " + describe(factors) + "."
            : "Solved directly: " + describe(factors) + ".");
    report(solution, factors.rank());
  }

  private void report(Solution solution, int rank) {
    boolean inconsistent = solution.kind() == Kind.INCONSISTENT && system.isSquare();
    double error = solution.errorBound();
    run.record(DEFAULT_TEST.name(), inconsistent ? Double.NaN : error);
    String deficiency =
        (system.isSquare() ? "The matrix is singular" : "The matrix is rank-deficient")
            + ", of rank "
            + rank;
    switch (solution.kind()) {
      case SHORTEST -> run.note(deficiency + ": x is the shortest of many solutions.");
      case INCONSISTENT -> run.note(deficiency + ": x is the shortest least-squares solution.");
      case UNDETERMINED ->
          run.note(
              "The matrix is singular to working precision, with no clear rank: x is the shortest"
                  + " least-squares solution at rank "
                  + rank
                  + ".");
      case REGULAR -> {}
    }
    if (!(error <= ERROR_TO_REPORT)) {
      run.note(KrylovHalts.trustedDigits(error));
    }
    end =
        inconsistent
            ? new Halt(
                Status.STALLED, deficiency + ". " + KrylovHalts.inconsistentSystem().getMessage())
            : error <= DEFAULT_TEST.limit()
                ? Halts.roundingLimit()
                : KrylovHalts.illConditioned(error, "Reformulate or regularise the problem.");
  }

  private static String describe(Decomposition factors) {
    return "the "
        + factors.name()
        + " factorisation takes about "
        + Figures.rounded(factors.cost().flops(), 2)
        + " operations and "
        + Figures.rounded(Math.ceil((double) factors.cost().bytes() / 1e6), 2)
        + " MB";
  }

  private void moveTo(double[] point) {
    run.count(Work.EVALUATIONS, 1);
    run.count(Work.PRODUCTS, 1);
    double[] residual = new double[matrix.numRows];
    system.residual(point, residual);
    x = point;
    residualNorm = Vectors.norm(residual);
    if (gradient.length > 0) {
      Vectors.scale(-1, transposedTimes(residual), gradient);
    }
  }

  private double[] transposedTimes(double[] vector) {
    double[] product = new double[matrix.numCols];
    MatrixVectorMult_DSCC.mult(vector, 0, matrix, product, 0);
    return product;
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public double value() {
    return residualNorm;
  }

  @Override
  public Optional<double[]> gradient() {
    return gradient.length > 0 ? Optional.of(gradient) : Optional.empty();
  }

  @Override
  public OptionalDouble residualNorm() {
    return OptionalDouble.of(residualNorm);
  }
}
