package dev.secant.problem.internal.likelihood;

import dev.secant.formula.Expression;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** −log L with its exact Hessian, which is the observed information. */
public final class NegativeLogLikelihood implements Objective, HessianAssembly.Source {
  private static final long serialVersionUID = 1;

  /** The {@link RowSums} of all the rows at a point, wherever they are kept. */
  public interface Pass extends BiFunction<RowSums, double[], double[]>, Serializable {}

  private record Evaluation(double[] x, double[] sums) {}

  /** The convergence test probes a few points, and then the estimate is needed again. */
  private static final int KEPT = 8;

  /** A parameter this small has been shrinking for as long as the run went on. */
  private static final double COLLAPSED = 1e-100;

  private final RowSums kernel;
  private final Fitted rows;
  private final Pass pass;
  private transient @Nullable Deque<Evaluation> recent;

  public NegativeLogLikelihood(RowSums kernel, Fitted rows, Pass pass) {
    this.kernel = kernel;
    this.rows = rows;
    this.pass = pass;
  }

  /** On rows in this JVM. */
  public static NegativeLogLikelihood of(FitProblem rows) {
    return of(rows, new RowSums(rows.model()));
  }

  private static NegativeLogLikelihood of(FitProblem rows, RowSums sums) {
    return new NegativeLogLikelihood(sums, rows, (terms, x) -> terms.over(rows.rows(), x));
  }

  /** The likelihood of a sample of the rows. It is NaN where a mixture has a negative component. */
  public NegativeLogLikelihood sample(int count) {
    return of((FitProblem) rows.sample(count), kernel.guarded());
  }

  /** Another log density in the same names, on the same rows. */
  NegativeLogLikelihood withDensity(Expression logDensity) {
    return new NegativeLogLikelihood(new RowSums(model(), logDensity, false), rows, pass);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return kind == Kinks.class
        ? DensityKinks.of(this).map(kind::cast)
        : Objective.super.structure(kind);
  }

  public FitModel model() {
    return kernel.model;
  }

  public boolean isMixture() {
    return kernel.isMixture();
  }

  public Fitted rows() {
    return rows;
  }

  /** Newton's method accepts most trials, so one pass serves the value and the Hessian. */
  private synchronized double[] sums(double[] x) {
    Deque<Evaluation> known = recent == null ? new ArrayDeque<>() : recent;
    recent = known;
    for (Evaluation each : known) {
      if (Arrays.equals(each.x, x)) {
        return each.sums;
      }
    }
    double[] sums = pass.apply(kernel, x);
    known.addFirst(new Evaluation(x.clone(), sums));
    if (known.size() > KEPT) {
      known.removeLast();
    }
    return sums;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireGradient(this, x, gradient);
    double[] sums = sums(x);
    Arrays.setAll(gradient, j -> -sums[j + 1]);
    // Without a Hessian a run would creep on for thousands of steps, down to the least double.
    return Vectors.firstNonFinite(sums) > x.length && collapsed(x) >= 0 ? Double.NaN : -sums[0];
  }

  /** A parameter that has all but reached 0 while log L still grows as −log of it does; or −1. */
  public int collapsed(double[] x) {
    return IntStream.range(0, x.length)
        .filter(j -> Math.abs(x[j]) < COLLAPSED && x[j] * sums(x)[j + 1] < -0.1)
        .findFirst()
        .orElse(-1);
  }

  /** Whether the value and both derivatives are finite. */
  public boolean isFiniteAt(double[] x) {
    return Vectors.firstNonFinite(sums(x)) < 0;
  }

  public double[][] information(double[] x) {
    double[] sums = sums(x);
    double[][] matrix = new double[x.length][x.length];
    for (int i = 0, at = x.length + 1; i < x.length; i++) {
      for (int j = 0; j <= i; j++, at++) {
        matrix[i][j] = -sums[at];
        matrix[j][i] = -sums[at];
      }
    }
    return matrix;
  }

  /** The sum of the outer products of the rows' gradients, which estimates the information too. */
  public double[][] outerProducts(double[] x) {
    IncrementalQr factor = rows.reduce(x, () -> {});
    double[][] matrix = new double[x.length][x.length];
    for (int i = 0; i < x.length; i++) {
      double[] column = factor.column(i);
      Arrays.setAll(matrix[i], j -> Vectors.dot(column, factor.column(j)));
    }
    return matrix;
  }

  @Override
  public LinearOperator at(double[] x) {
    return LinearOperator.of(new DMatrixRMaj(information(x)));
  }

  @Override
  public Optional<HessianAssembly> assembly(ElementDifferences differences) {
    return Optional.empty();
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    // A residual has the opposite sign.
    return rows.diagnose(x)
        .map(text -> text.replaceFirst("-?Infinity", "infinite"))
        .map(text -> text.replace("of infinite", "that is infinite"))
        .map(text -> text.replace("The residual of row", "The log density of row"));
  }

  @Override
  public int size() {
    return rows.size();
  }

  @Override
  public String name() {
    return rows.name();
  }

  @Override
  public List<String> variables() {
    return rows.variables();
  }

  @Override
  public String toString() {
    return "the negative log-likelihood of " + name() + " on " + rows.outputs() + " rows";
  }
}
