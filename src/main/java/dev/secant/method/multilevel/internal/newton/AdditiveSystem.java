package dev.secant.method.multilevel.internal.newton;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A Hessian known only by products, with the preconditioner Σ PₗPₗᵀ/λₗ of Bramble, Pasciak and Xu.
 * Pₗ prolongs from level l to the top, and λₗ is the mean diagonal of PₗᵀHPₗ, estimated from one
 * product with random signs.
 */
final class AdditiveSystem implements NewtonSystem {
  private final Run<?> run;
  private final Curvature curvature;
  private final int top;
  private final LinearOperator[] up;
  private final LinearOperator[] down;
  private final double[][] residuals;
  private final double[][] sums;
  private final double[] scales;
  private LinearOperator hessian = LinearOperator.diagonal(1);

  AdditiveSystem(Run<?> run, Hierarchy hierarchy, int top, Curvature curvature) {
    this.run = run;
    this.curvature = curvature;
    this.top = top;
    run.reserve(4L * hierarchy.size(top));
    up = new LinearOperator[top];
    down = new LinearOperator[top];
    Arrays.setAll(up, level -> hierarchy.prolongation(level + 1));
    Arrays.setAll(down, level -> up[level].transposed());
    residuals = new double[top + 1][];
    sums = new double[top + 1][];
    Arrays.setAll(residuals, level -> new double[hierarchy.size(level)]);
    Arrays.setAll(sums, level -> new double[hierarchy.size(level)]);
    scales = new double[top + 1];
  }

  @Override
  public boolean moveTo(double[] x, double[] gradient) {
    hessian = curvature.at(x, gradient);
    SplittableRandom random = new SplittableRandom(1);
    for (int level = top; level >= 0; level--) {
      Arrays.setAll(sums[level], i -> random.nextBoolean() ? 1 : -1);
      for (int above = level; above < top; above++) {
        up[above].apply(sums[above], sums[above + 1]);
      }
      run.count(Work.PRODUCTS, 1);
      hessian.apply(sums[top], residuals[top]);
      double scale = Math.abs(Vectors.dot(sums[top], residuals[top])) / sums[level].length;
      boolean usable = scale > 0 && Double.isFinite(scale);
      scales[level] = usable ? scale : level == top ? 1 : Double.POSITIVE_INFINITY;
    }
    return true;
  }

  @Override
  public LinearOperator hessian() {
    return hessian;
  }

  @Override
  public double diagonal(int index) {
    return scales[top];
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    return LinearOperator.symmetric(
        sums[top].length,
        (r, z) -> {
          for (int level = top - 1; level >= 0; level--) {
            down[level].apply(level + 1 == top ? r : residuals[level + 1], residuals[level]);
          }
          Arrays.fill(top == 0 ? z : sums[0], 0);
          for (int level = 0; level <= top; level++) {
            double[] sum = level == top ? z : sums[level];
            if (level > 0) {
              up[level - 1].apply(sums[level - 1], sum);
            }
            Vectors.addScaled(1 / scales[level], level == top ? r : residuals[level], sum);
          }
          if (held != null) {
            held.mask(z);
          }
        });
  }
}
