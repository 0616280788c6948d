package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.view.Plot;
import dev.secant.view.internal.Plots;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A stand-in for U1CR1 (Section 3.3): the phase problem in half of a one-dimensional
 * centrosymmetric cell. The density is p = exp(-Σ xᵢ cos πiω), its coefficients are aₖ = mean(p cos
 * πkω), and f = mean(p log p) + w Σ(aₖ² - mₖ²)². The moduli mₖ come from n/8 atoms, and w =
 * 10/mean(mₖ²).
 */
public final class Crystal implements ProblemDefinition {
  private final int size;
  private final CosineSums cosines;
  private final double[] atoms;
  private final double[] truth;
  private final double[] squaredModuli;
  private final double weight;

  public Crystal(int size) {
    this.size = size;
    cosines = new CosineSums(size);
    atoms = IntStream.rangeClosed(1, size / 8).mapToDouble(j -> Math.sqrt(2) * j * j % 1).toArray();
    truth = new double[size];
    for (int i = 1; i <= size; i++) {
      for (double atom : atoms) {
        truth[i - 1] -= StrictMath.cos(Math.PI * i * atom);
      }
      truth[i - 1] *= StrictMath.exp(-(double) i * i / ((double) size * size));
    }
    Vectors.scale(0.5 / Vectors.norm(truth), truth, truth);
    squaredModuli =
        Arrays.stream(cosines.means(density(cosines.series(truth)))).map(a -> a * a).toArray();
    weight = 10 * size / Arrays.stream(squaredModuli).sum();
  }

  private static double[] density(double[] exponent) {
    double[] p = new double[exponent.length];
    Arrays.setAll(p, l -> StrictMath.exp(-exponent[l]));
    return p;
  }

  @Override
  public double[] start() {
    return Arrays.stream(truth).map(entry -> 0.8 * entry).toArray();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] exponent = cosines.series(x);
    double[] p = density(exponent);
    double[] a = cosines.means(p);
    double value = -Vectors.dot(p, exponent) / p.length;
    double[] byCoefficient = new double[size];
    for (int k = 0; k < size; k++) {
      double misfit = a[k] * a[k] - squaredModuli[k];
      value += weight * misfit * misfit;
      byCoefficient[k] = 4 * weight * misfit * a[k];
    }
    double[] byExponent = cosines.series(byCoefficient);
    Arrays.setAll(byExponent, l -> -p[l] * (1 - exponent[l] + byExponent[l]));
    Vectors.copy(cosines.means(byExponent), gradient);
    return value;
  }

  @Override
  public Plot plot(double[] x) {
    double[] positions = new double[2 * size];
    Arrays.setAll(positions, l -> (l + 0.5) / positions.length);
    return Plots.of(positions, density(cosines.series(x)))
        .points("true atoms", atoms, new double[atoms.length])
        .labels("ω", "density");
  }
}
