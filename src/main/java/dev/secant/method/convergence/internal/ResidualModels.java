package dev.secant.method.convergence.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.convergence.internal.LocalModel.Kind;
import dev.secant.method.convergence.internal.LocalModel.Suspect;
import dev.secant.method.leastsquares.internal.LevenbergMarquardtStepper;
import dev.secant.method.leastsquares.internal.Linearizations;
import dev.secant.method.leastsquares.internal.Residuals;
import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.Reduction;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Examiner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The local models of ½‖F‖². The Gauss-Newton model comes first, since a factor of J keeps twice
 * the digits of JᵀJ. Where J loses rank it says nothing, and the whole Hessian decides.
 */
final class ResidualModels implements LocalModels {
  /** The most variables, and entries of J, for a dense model. */
  private static final int DENSE = 200;

  private static final long DENSE_ENTRIES = 10_000_000;

  /**
   * Parameters are redundant only if the other singular values are above this fraction of the
   * largest. Otherwise the lost ones may be the end of a falling sequence, as for a polynomial.
   */
  private static final double RANK_GAP = 1e-6;

  /** A differenced J has about seven digits, which place a variable to 1e-7·‖F‖/‖Jⱼ‖. */
  private static final double DIFFERENCED_FLOOR = 0.1;

  private final Run<VectorFunction> run;
  private final double[] start;
  private final boolean small;
  private @Nullable Residuals residuals;
  private @Nullable Linearization linearization;

  private ResidualModels(Run<VectorFunction> run, double[] start) {
    this.run = run;
    this.start = start;
    VectorFunction function = run.problem();
    small =
        function.structure(Reduction.class).isPresent()
            || (start.length <= DENSE && (long) start.length * function.outputs() <= DENSE_ENTRIES);
  }

  static Examiner examiner(Run<VectorFunction> run, double[] start) {
    return new MinimumExaminer(run, start, new ResidualModels(run, start), true);
  }

  private Residuals residuals() {
    return residuals = residuals != null ? residuals : Residuals.of(run);
  }

  private Linearization linearization() {
    return linearization = linearization != null ? linearization : Linearizations.of(run);
  }

  @Override
  public Point at(double[] x) {
    double[] gradient = new double[x.length];
    double norm;
    if (small) {
      norm = residuals().norm(x);
      if (Double.isFinite(norm)) {
        IncrementalQr qr = residuals().factor(x);
        Arrays.setAll(gradient, j -> Vectors.dot(qr.column(j), qr.residual()));
      }
    } else {
      double[] outputs = new double[run.problem().outputs()];
      linearization().evaluate(x, outputs);
      norm = Vectors.norm(outputs);
      if (Double.isFinite(norm)) {
        linearization().jacobian(x, outputs).transposed().apply(outputs, gradient);
      }
    }
    if (!Double.isFinite(norm)) {
      Arrays.fill(gradient, Double.NaN);
    }
    return new Point(x, norm * norm / 2, gradient);
  }

  @Override
  public double value(double[] x) {
    if (!small) {
      return at(x).value();
    }
    double norm = residuals().norm(x);
    return norm * norm / 2;
  }

  @Override
  public LocalModel model(Point at, Stepper stepper, boolean stuck) {
    if (!small) {
      return largeModel(at, stepper, stuck);
    }
    IncrementalQr qr =
        stepper instanceof LevenbergMarquardtStepper own ? own.factor() : factor(at.x());
    double[] step = new double[start.length];
    double[] scales = new double[start.length];
    Arrays.setAll(scales, j -> Vectors.norm(qr.column(j)));
    Bounds bounds = run.bounds().orElse(null);
    int[] free =
        IntStream.range(0, start.length)
            .filter(j -> !LocalModel.hold(at, bounds, j, scales[j] * scales[j], step))
            .toArray();
    TangentPlane plane = new TangentPlane(qr, free, residuals().cutoff());
    double[] target = qr.times(step);
    Vectors.addScaled(1, qr.residual(), target);
    Vectors.addScaled(1, plane.solve(target), step);
    double[] floors = LocalModel.floors(at, scales, start, DenseModel.FLOOR);
    boolean exact =
        run.problem().hasTangent()
            || run.problem().hasAdjoint()
            || run.problem().structure(Reduction.class).isPresent();
    if (!exact) {
      double norm = Math.sqrt(2 * at.value());
      Arrays.setAll(
          floors, j -> floors[j] + (scales[j] > 0 ? DIFFERENCED_FLOOR * norm / scales[j] : 0));
    }
    Correction correction = new Correction(at.x(), step, floors);
    double decrease = -Vectors.dot(at.gradient(), step) / 2;
    double rounding = new Correction(at.x(), roundingErrors(at.x(), plane, scales), floors).error();
    LocalModel gaussNewton =
        new LocalModel(correction, scales, decrease, List.of(), rounding, exact);

    boolean near = correction.error() <= DefaultStops.TOLERANCE;
    if (!near && (!stuck || lowers(at, step, decrease))) {
      return gaussNewton;
    }
    boolean zeroResidual = at.value() <= gaussNewton.noise(0);
    boolean zeroColumn = Arrays.stream(free).anyMatch(j -> scales[j] == 0);
    boolean determined = plane.rank() == free.length || isRedundant(qr, free, plane.rank(), at.x());
    if (near && determined && !zeroColumn && (zeroResidual || !looksSymmetric(at.x(), free))) {
      return gaussNewton;
    }
    if (!near && plane.rank() == free.length && decrease > 0.5 * at.value()) {
      return gaussNewton;
    }
    Kind singular = zeroResidual || (near && determined) ? Kind.NO_CURVATURE : Kind.LOST_RANK;
    LocalModel newton = new DenseModel(this, run, at, start).build(null, singular);
    if (!near || !determined) {
      return newton.withUnresolved(rounding);
    }
    List<Suspect> suspects = new ArrayList<>(newton.suspects());
    Arrays.stream(free)
        .filter(j -> scales[j] == 0 && newton.scales()[j] > 0)
        .forEach(j -> suspects.add(Suspect.flat(j, start.length)));
    return new LocalModel(correction, newton.scales(), decrease, suspects, rounding, exact);
  }

  /**
   * The errors that rounding a fit's terms leaves in its parameters. They are large where the terms
   * cancel, as those of a polynomial in timestamps do, even if the correction comes out small.
   */
  private double[] roundingErrors(double[] x, TangentPlane plane, double[] scales) {
    double[] errors = new double[x.length];
    if (run.problem().structure(Reduction.class).isPresent()) {
      Vectors.multiply(x, scales, errors);
      double noise = Math.ulp(0.5) * Vectors.norm(errors) / Math.sqrt(run.problem().outputs());
      Arrays.setAll(
          errors, j -> plane.determines(j) ? noise * Vectors.norm(plane.covarianceFactor(j)) : 0);
    }
    return errors;
  }

  private IncrementalQr factor(double[] x) {
    residuals().norm(x);
    return residuals().factor(x);
  }

  /** Whether the Gauss-Newton step achieves a fair part of its predicted decrease. */
  private boolean lowers(Point at, double[] step, double decrease) {
    double[] x = new Searches(this, run.bounds().orElse(null)).along(at.x(), 1, step);
    return Vectors.firstNonFinite(x) < 0 && value(x) <= at.value() - 0.1 * decrease;
  }

  /**
   * Gauss-Newton steps do not end on a saddle unless a symmetry keeps them there: a variable then
   * never moves, or two stay equal.
   */
  private boolean looksSymmetric(double[] x, int[] free) {
    double[] sizes = Arrays.stream(free).mapToDouble(j -> Math.abs(x[j])).sorted().toArray();
    return Arrays.stream(free).anyMatch(j -> x[j] == start[j])
        || IntStream.range(1, sizes.length)
            .anyMatch(k -> sizes[k] - sizes[k - 1] <= DefaultStops.TOLERANCE * sizes[k]);
  }

  /** Whether the model lacks the same rank everywhere, as (a + b)·x does. */
  private boolean isRedundant(IncrementalQr qr, int[] free, int rank, double[] x) {
    if (new TangentPlane(qr, free, RANK_GAP).rank() < rank) {
      return false;
    }
    double[] ones = new double[x.length];
    Arrays.fill(ones, 1);
    for (double[] centre : List.of(x, start, ones)) {
      double[] point = new double[x.length];
      Arrays.setAll(
          point, j -> (centre[j] == 0 ? 1 : centre[j]) * (1 + ProbeWeights.weight(j) / 4));
      double[] inside = run.bounds().map(box -> box.nearest(point)).orElse(point);
      IncrementalQr other =
          Double.isFinite(residuals().norm(inside)) ? residuals().factor(inside) : qr;
      if (other.isFinite() && new TangentPlane(other, free, residuals().cutoff()).rank() > rank) {
        return false;
      }
    }
    return true;
  }

  private LocalModel largeModel(Point at, Stepper stepper, boolean stuck) {
    Optional<NewtonSystem> lent =
        stepper instanceof HasNewtonSystem newton ? newton.newtonSystem() : Optional.empty();
    NewtonSystem system = lent.filter(NewtonSystem::hasDiagonal).orElseGet(() -> byProducts(at));
    return new IterativeModel(run, at, start, system, true).build(stuck, false, true);
  }

  private NewtonSystem byProducts(Point at) {
    double[] outputs = new double[run.problem().outputs()];
    linearization().evaluate(at.x(), outputs);
    LinearOperator jacobian = linearization().jacobian(at.x(), outputs);
    LinearOperator transposed = jacobian.transposed();
    double[] image = new double[outputs.length];
    LinearOperator normal =
        LinearOperator.symmetric(
            start.length,
            (v, product) -> {
              jacobian.apply(v, image);
              transposed.apply(image, product);
            });
    NewtonSystem system = new ProbedSystem((x, gradient, sizes) -> normal, start.length);
    system.moveTo(at.x(), at.gradient());
    return system;
  }

  @Override
  public boolean takesNewtonSteps(Stepper stepper) {
    return stepper.residualNorm().isPresent();
  }

  @Override
  public boolean isSmall() {
    return small;
  }
}
