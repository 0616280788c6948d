package dev.secant.run.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Iterate;
import dev.secant.run.Stepper;
import java.util.Map;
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

  Measurer(RunContext<?> run, Stepper stepper) {
    this.run = run;
    this.stepper = stepper;
    bounds = run.bounds().orElse(null);
    innerProduct =
        run.problem() instanceof Objective objective ? objective.innerProduct().orElse(null) : null;
    projected = new double[bounds == null ? 0 : run.problem().size()];
    weighted = new double[innerProduct == null ? 0 : run.problem().size()];
  }

  Iterate measure(int iteration) {
    double gradientNorm = stepper.gradient().map(this::project).map(this::norm).orElse(Double.NaN);
    double residualNorm = stepper.residualNorm().orElse(Double.NaN);
    double norm = stepper.gradient().isPresent() ? gradientNorm : residualNorm;
    if (Double.isNaN(run.referenceNorm)) {
      run.referenceNorm = norm;
    }
    current =
        new Measured(
            this,
            iteration,
            run.evaluations(),
            run.seconds(),
            stepper.value(),
            gradientNorm,
            residualNorm,
            norm == 0 ? 0 : norm / run.referenceNorm,
            Map.copyOf(run.recorded));
    return current;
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
    bounds.projectGradient(stepper.x(), gradient, projected);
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
      return live().gradient().isEmpty() ? Double.NaN : Vectors.maxAbs(measurer.free());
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
      return live().gradient().map(double[]::clone).orElse(new double[0]);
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
