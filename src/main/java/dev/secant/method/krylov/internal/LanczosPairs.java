package dev.secant.method.krylov.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.method.krylov.RitzPairs;
import dev.secant.problem.internal.Points;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some of the Ritz pairs of a Lanczos process. They are computed when first asked for. */
final class LanczosPairs implements RitzPairs {
  private final LanczosSpace space;
  private volatile Dense.@Nullable Eigenpairs pairs;

  private LanczosPairs(LanczosSpace space, Dense.@Nullable Eigenpairs pairs) {
    this.space = space;
    this.pairs = pairs;
  }

  static LanczosPairs of(LanczosSpace space) {
    return new LanczosPairs(space, null);
  }

  private Dense.Eigenpairs pairs() {
    Dense.Eigenpairs known = pairs;
    if (known == null) {
      known = Dense.eigenpairs(space.tridiagonal());
      pairs = known;
    }
    return known;
  }

  @Override
  public int size() {
    return pairs().values().length;
  }

  @Override
  public double[] values() {
    return pairs().values().clone();
  }

  @Override
  public double[] residuals() {
    int last = space.size() - 1;
    return Arrays.stream(pairs().vectors())
        .mapToDouble(y -> Math.abs(y[last]) * space.ratios()[last] / space.alphas()[last])
        .toArray();
  }

  @Override
  public double[][] vectors() {
    return expand(space.vectors());
  }

  private double[][] expand(double[][] basis) {
    double[][] vectors = new double[size()][space.length()];
    for (int i = 0; i < vectors.length; i++) {
      Vectors.combine(1, vectors[i], pairs().vectors()[i], basis, space.size(), vectors[i]);
    }
    return vectors;
  }

  @Override
  public RitzPairs largest(int count) {
    int first = size() - Points.requirePositive("pairs", count);
    return keep(i -> i >= first);
  }

  @Override
  public RitzPairs smallest(int count) {
    Points.requirePositive("pairs", count);
    return keep(i -> i < count);
  }

  @Override
  public RitzPairs converged(double tolerance) {
    if (!(tolerance >= 0)) {
      throw new IllegalArgumentException("The tolerance is " + tolerance + "; give 0 or more.");
    }
    double[] values = values();
    double[] residuals = residuals();
    return keep(i -> values[i] > 0 && residuals[i] <= tolerance * values[i]);
  }

  private RitzPairs keep(IntPredicate wanted) {
    Dense.Eigenpairs all = pairs();
    int[] kept = IntStream.range(0, size()).filter(wanted).toArray();
    return new LanczosPairs(
        space,
        new Dense.Eigenpairs(
            Arrays.stream(kept).mapToDouble(i -> all.values()[i]).toArray(),
            Arrays.stream(kept).mapToObj(i -> all.vectors()[i]).toArray(double[][]::new)));
  }

  @Override
  public Preconditioner spectral() {
    if (size() > 0 && values()[0] <= 0) {
      // Rounding can push a tiny value of the positive definite tridiagonal below zero.
      return converged(Double.POSITIVE_INFINITY).spectral();
    }
    double[][] vectors = vectors();
    double[][] duals = space.first() == null ? vectors : expand(space.residuals());
    return Preconditioners.spectral(space.length(), space.first(), values(), vectors, duals);
  }

  @Override
  public String toString() {
    double[] values = values();
    return size() == 0
        ? "No Ritz pairs"
        : size()
            + " Ritz pairs, from "
            + Figures.rounded(values[0], 4)
            + " to "
            + Figures.rounded(values[size() - 1], 4);
  }
}
