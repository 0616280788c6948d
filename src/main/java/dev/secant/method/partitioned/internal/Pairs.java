package dev.secant.method.partitioned.internal;

import dev.secant.problem.internal.element.Lanes;
import java.util.Arrays;

/** One thread's secant pairs for a chunk, on the internal variables, with their products. */
public final class Pairs {
  /** BFGS and DFP need the cosine between y and s to exceed this. */
  static final double LEAST_COSINE = 1e-8;

  /**
   * SR1 needs this of r and s. The usual 1e-8 lets in huge terms, which on a net of springs took
   * several times the evaluations.
   */
  private static final double LEAST_RANK_ONE_COSINE = 0.1;

  /** A change below this fraction of a number is taken for rounding. */
  private static final double NOISE = 1e-13;

  final double[][] s;
  final double[][] y;
  final double[] ss;
  final double[] ys;
  final double[] yy;

  /** The squared length below which a step is lost in the rounding of the point. */
  final double[] stepNoise;

  /** The squared length below which a change of gradient is lost in its rounding. */
  final double[] gradientNoise;

  public Pairs(int rank, int capacity) {
    s = new double[rank][capacity];
    y = new double[rank][capacity];
    ss = new double[capacity];
    ys = new double[capacity];
    yy = new double[capacity];
    stepNoise = new double[capacity];
    gradientNoise = new double[capacity];
  }

  /** Fills each use's pair from one sample to the next. */
  public void fill(ElementSamples.Sample from, ElementSamples.Sample to, int count) {
    for (int j = 0; j < s.length; j++) {
      double[] change = y[j];
      Lanes.subtract(to.point()[j], from.point()[j], s[j], count);
      Lanes.subtract(to.gradient()[j], from.gradient()[j], change, count);
      // A variable that is fixed at the edge of the domain may have no finite derivative.
      if (!Double.isFinite(Lanes.sum(change, count))) {
        Arrays.setAll(change, i -> Double.isFinite(change[i]) ? change[i] : 0);
      }
    }
    measure(count);
    for (int j = 0; j < s.length; j++) {
      Lanes.addProduct(to.point()[j], to.point()[j], stepNoise, count);
      Lanes.addProduct(to.gradient()[j], to.gradient()[j], gradientNoise, count);
    }
    Lanes.scale(NOISE * NOISE, stepNoise, count);
    for (int i = 0; i < count; i++) {
      gradientNoise[i] = Double.isFinite(gradientNoise[i]) ? NOISE * NOISE * gradientNoise[i] : 0;
    }
  }

  /** Forms the products of s and y, and clears the noise. */
  void measure(int count) {
    Lanes.dots(s, s, s.length, ss, count);
    Lanes.dots(y, s, s.length, ys, count);
    Lanes.dots(y, y, s.length, yy, count);
    Arrays.fill(stepNoise, 0);
    Arrays.fill(gradientNoise, 0);
  }

  /** Whether SR1 may divide by rᵀs, where r = y - Bs. */
  boolean admitsRankOne(int use, double rs, double rr) {
    return Math.abs(rs) > LEAST_RANK_ONE_COSINE * Math.sqrt(rr) * Math.sqrt(ss[use]);
  }

  /** Whether a use has moved by more than rounding, to a finite gradient. */
  boolean moved(int use) {
    return ss[use] > stepNoise[use] && Double.isFinite(yy[use]);
  }

  /** Whether the angle between a use's y and s is acute enough for BFGS. */
  boolean curved(int use) {
    return yy[use] > gradientNoise[use]
        && ys[use] > LEAST_COSINE * Math.sqrt(yy[use]) * Math.sqrt(ss[use]);
  }
}
