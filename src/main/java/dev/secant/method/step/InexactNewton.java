package dev.secant.method.step;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.internal.Curvature;
import dev.secant.method.step.internal.NewtonDescent;
import dev.secant.method.step.internal.NewtonSystem;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One run of the default {@link TrustRegion}: the inner product is the only preconditioner. */
final class InexactNewton extends NewtonDescent implements NewtonSystem {
  private final Curvature curvature;
  private final LinearOperator inverse;
  private final double[] signs;
  private LinearOperator hessian = LinearOperator.diagonal(1);
  private double meanDiagonal;

  InexactNewton(Run<Objective> run, double radius) {
    super(run, radius);
    curvature = Curvature.of(run);
    inverse =
        run.problem()
            .innerProduct()
            .map(product -> product.inverse())
            .orElse(LinearOperator.symmetric(x.length, Vectors::copy));
    signs = new double[bounds == null ? 0 : x.length];
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(signs, i -> random.nextBoolean() ? 1 : -1);
  }

  @Override
  protected NewtonSystem linearize() {
    moveTo(x, gradient);
    return this;
  }

  @Override
  protected int mostIterations() {
    return (int) Math.min(100_000, 20 + 5L * x.length);
  }

  @Override
  public boolean moveTo(double[] point, double[] slopes) {
    hessian = curvature.at(point, slopes);
    if (bounds != null) {
      run.count(Work.PRODUCTS, 1);
      hessian.apply(signs, step);
      Vectors.multiply(signs, step, step);
      meanDiagonal =
          Arrays.stream(step).map(Math::abs).filter(Double::isFinite).average().orElse(1);
    }
    return true;
  }

  @Override
  public LinearOperator hessian() {
    return hessian;
  }

  @Override
  public double diagonal(int index) {
    return meanDiagonal;
  }

  @Override
  public LinearOperator inverse(boolean @Nullable [] held) {
    return LinearOperator.symmetric(
        x.length,
        (r, z) -> {
          inverse.apply(r, z);
          mask(z);
        });
  }
}
