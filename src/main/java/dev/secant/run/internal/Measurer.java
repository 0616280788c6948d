package dev.secant.run.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.run.Iterate;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Measures a method's current point. Methods report vectors; every norm is taken here. */
final class Measurer {
  private final RunContext<?> run;
  private final Stepper stepper;
  private final @Nullable Bounds bounds;
  private final @Nullable InnerProduct innerProduct;
  private final double[] projected;
  private final double[] weighted;
  private @Nullable Iterate current;

  /** -1 for a maximisation: the method sees the negated objective, and the user the objective. */
  private final double sign;

  private final @Nullable ConstraintMeasurer constraints;

  Measurer(RunContext<?> run, Stepper stepper) {
    this.run = run;
    this.stepper = stepper;
    bounds = run.bounds().orElse(null);
    innerProduct =
        run.problem() instanceof Objective objective ? objective.innerProduct().orElse(null) : null;
    sign = run.problem().structure(Negated.class).isPresent() ? -1 : 1;
    constraints =
        run.problem() instanceof ConstrainedProblem problem && stepper.gradient().isPresent()
            ? new ConstraintMeasurer(problem, stepper, bounds)
            : null;
    projected = new double[bounds == null ? 0 : run.problem().size()];
    weighted = new double[innerProduct == null ? 0 : run.problem().size()];
  }

  Iterate measure(int iteration) {
    double gradientNorm = stepper.gradient().map(this::project).map(this::norm).orElse(Double.NaN);
    if (constraints != null) {
      run.record(ConstraintMeasurer.VIOLATION, constraints.update());
      gradientNorm = Math.hypot(gradientNorm, constraints.complementarity());
    }
    double residualNorm = stepper.residualNorm().orElse(Double.NaN);
    double norm = stepper.gradient().isPresent() ? gradientNorm : residualNorm;
    // An infeasible start may be stationary, and then gives no scale.
    if (Double.isNaN(run.referenceNorm) || (constraints != null && run.referenceNorm == 0)) {
      run.referenceNorm = norm;
    }
    current =
        new Measured(
            this,
            iteration,
            run.evaluations(),
            run.seconds(),
            sign < 0 ? 0 - stepper.value() : stepper.value(),
            gradientNorm,
            residualNorm,
            norm == 0 ? 0 : norm / run.referenceNorm,
            Map.copyOf(run.recorded));
    return current;
  }

  /** Whether the point last measured meets the constraints, if there are any. */
  boolean isFeasible() {
    return constraints == null || constraints.isFeasible();
  }

  /** The constraints at the point last measured. */
  Optional<ConstraintState> constraintState() {
    return Optional.ofNullable(constraints).map(measurer -> measurer.state(sign));
  }

  /** The gradient in the user's sense, or an empty array. It may be the method's own. */
  double[] userGradient() {
    double[] gradient = stepper.gradient().orElse(new double[0]);
    return sign > 0 ? gradient : Arrays.stream(gradient).map(entry -> 0 - entry).toArray();
  }

  /** Marks the last iterate's vectors as gone. */
  void expire() {
    current = null;
  }

  private double[] free() {
    return bounds == null ? stepper.gradient().orElseThrow() : projected;
  }

  private double[] project(double[] gradient) {
    if (bounds == null) {
      return gradient;
    }
    if (constraints == null) {
      bounds.projectGradient(stepper.x(), gradient, projected);
    } else {
      constraints.project(gradient, projected);
    }
    return projected;
  }

  private double norm(double[] gradient) {
    if (innerProduct == null) {
      return Vectors.norm(gradient);
    }
    innerProduct.inverse().apply(gradient, weighted);
    return Scales.root(gradient, weighted);
  }

  private record Measured(
      Measurer measurer,
      int iteration,
      long evaluations,
      double seconds,
      double value,
      double gradientNorm,
      double residualNorm,
      double relativeNorm,
      Map<String, Double> columns)
      implements Iterate {

    @Override
    public double maxGradient() {
      double slack = measurer.constraints == null ? 0 : measurer.constraints.complementarity();
      return live().gradient().isEmpty()
          ? Double.NaN
          : Math.max(slack, Vectors.maxAbs(measurer.free()));
    }

    @Override
    public double recorded(String column) {
      return columns.getOrDefault(column, Double.NaN);
    }

    @Override
    public double[] x() {
      return live().x().clone();
    }

    @Override
    public double[] gradient() {
      return live().gradient().isEmpty() ? new double[0] : measurer.userGradient().clone();
    }

    private Stepper live() {
      if (measurer.current != this) {
        throw new IllegalStateException(
            "The vectors of iteration "
                + iteration
                + " are gone. Call x() inside the observer, and keep the copy that it returns.");
      }
      return measurer.stepper;
    }

    @Override
    public String toString() {
      return "iteration "
          + iteration
          + ": value "
          + Figures.rounded(value, 10)
          + (Double.isNaN(gradientNorm)
              ? ""
              : ", gradientNorm " + Figures.rounded(gradientNorm, 3));
    }
  }
}
