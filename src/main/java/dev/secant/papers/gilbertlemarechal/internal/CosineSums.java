package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.linalg.internal.Convolution;
import dev.secant.linalg.internal.Vectors;
import java.util.function.IntToLongFunction;

/**
 * Sums over cos πkωₗ, for k from 1 to n and the N = 2n points ωₗ = (l + ½)/N, in O(n log n)
 * operations. Bluestein's identity 2k(l + ½) = (k² + k) + l² - (l - k)² makes them convolutions.
 */
public final class CosineSums {
  private final int points;
  private final Chirp ofWaves;
  private final Chirp ofPoints;
  private final Convolution toPoints;
  private final Convolution toWaves;

  private record Chirp(double[] re, double[] im) {}

  /** Wave k is entry k - 1. */
  public CosineSums(int waves) {
    points = 2 * waves;
    ofWaves = chirp(waves, entry -> (entry + 1L) * (entry + 2L));
    ofPoints = chirp(points, l -> (long) l * l);
    toPoints = new Convolution(1 - waves, points - 1, lag -> -angle((lag - 1L) * (lag - 1L)));
    toWaves = new Convolution(1 - points, waves - 1, lag -> -angle((lag + 1L) * (lag + 1L)));
  }

  /** Returns Σₖ cₖ cos πkω at each point. */
  public double[] series(double[] coefficients) {
    return transform(coefficients, ofWaves, toPoints, ofPoints);
  }

  /** Returns the mean of v cos πkω over the points, for each k. */
  public double[] means(double[] values) {
    double[] sums = transform(values, ofPoints, toWaves, ofWaves);
    Vectors.scale(1.0 / points, sums, sums);
    return sums;
  }

  private static double[] transform(double[] v, Chirp before, Convolution filter, Chirp after) {
    double[] re = new double[filter.length()];
    double[] im = new double[filter.length()];
    for (int i = 0; i < v.length; i++) {
      re[i] = v[i] * before.re[i];
      im[i] = v[i] * before.im[i];
    }
    filter.apply(re, im);
    double[] sums = new double[after.re.length];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = re[i] * after.re[i] - im[i] * after.im[i];
    }
    return sums;
  }

  private Chirp chirp(int count, IntToLongFunction multiple) {
    Chirp chirp = new Chirp(new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      chirp.re[i] = StrictMath.cos(angle(multiple.applyAsLong(i)));
      chirp.im[i] = StrictMath.sin(angle(multiple.applyAsLong(i)));
    }
    return chirp;
  }

  /** A multiple of π/2N, reduced in whole numbers to keep its digits. */
  private double angle(long multiple) {
    return Math.PI * (double) (multiple % (4L * points)) / (2.0 * points);
  }
}
