package dev.secant.method.convergence.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Hessian known only by its products, with a rough diagonal from a few of them. The diagonal is
 * there to tell variables of very different units apart, so it is one number for all the others.
 */
final class ProbedSystem implements NewtonSystem {
  /** Rounds of symmetric equilibration; one is enough for a diagonal matrix. */
  private static final int ROUNDS = 4;

  private static final int PROBES = 2;

  /** Estimates within this factor of the median differ from it by chance, or harmlessly. */
  private static final double SAME_UNIT = 1e4;

  /** A probe that is lost in rounding, or leaves the domain, is changed by this factor. */
  private static final double RETRY = 1e8;

  /** Products with the Hessian at a point, for variables of the given sizes. */
  interface HessianProducts {
    LinearOperator at(double[] x, double[] gradient, double[] sizes);
  }

  private final HessianProducts products;
  private final double[] diagonal;
  private LinearOperator hessian = LinearOperator.diagonal(1);

  ProbedSystem(HessianProducts products, int size) {
    this.products = products;
    diagonal = new double[size];
  }

  @Override
  public boolean moveTo(double[] x, double[] gradient) {
    // The sizes s tend to those for which each row of SHS has size 1, so that Hᵢᵢ ≈ 1/sᵢ².
    double[] sizes = new double[x.length];
    double[] rows = new double[x.length];
    double[] probe = new double[x.length];
    double[] product = new double[x.length];
    Arrays.setAll(sizes, i -> Math.abs(x[i]));
    double usual = median(sizes);
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : usual > 0 ? usual : 1);
    for (int round = 0; round < ROUNDS; round++) {
      hessian = products.at(x, gradient, sizes);
      Arrays.fill(rows, 0);
      for (int k = 0; k < PROBES; k++) {
        long offset = (long) (round * PROBES + k) * x.length;
        Arrays.setAll(probe, i -> sizes[i] * ProbeWeights.weight(offset + i));
        hessian.apply(probe, product);
        Arrays.setAll(rows, i -> Math.max(rows[i], Math.abs(product[i])));
      }
      Arrays.setAll(diagonal, i -> Double.isFinite(rows[i]) ? rows[i] / sizes[i] : 0);
      double typical = median(diagonal);
      Arrays.setAll(diagonal, i -> isSameUnit(diagonal[i], typical) ? typical : diagonal[i]);
      double unit = median(sizes) * Math.sqrt(typical);
      Arrays.setAll(
          sizes,
          i ->
              diagonal[i] > 0
                  ? unit / Math.sqrt(diagonal[i])
                  : rows[i] == 0 ? RETRY * sizes[i] : sizes[i] / RETRY);
      if (typical > 0 && Arrays.stream(diagonal).allMatch(entry -> entry == typical)) {
        break;
      }
    }
    hessian = products.at(x, gradient, sizes);
    return true;
  }

  private static boolean isSameUnit(double entry, double typical) {
    return entry < SAME_UNIT * typical && entry > typical / SAME_UNIT;
  }

  /** The median of a sample of the positive entries, or 0. */
  private static double median(double[] entries) {
    int stride = 1 + entries.length / 1000;
    double[] sample =
        IntStream.iterate(0, i -> i < entries.length, i -> i + stride)
            .mapToDouble(i -> entries[i])
            .filter(entry -> entry > 0)
            .sorted()
            .toArray();
    return sample.length == 0 ? 0 : sample[sample.length / 2];
  }

  @Override
  public LinearOperator hessian() {
    return hessian;
  }

  @Override
  public double diagonal(int index) {
    return diagonal[index];
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    double typical = median(diagonal);
    double[] inverse = new double[diagonal.length];
    Arrays.setAll(inverse, i -> 1 / (diagonal[i] > 0 ? diagonal[i] : typical > 0 ? typical : 1));
    return LinearOperator.diagonal(inverse);
  }
}
