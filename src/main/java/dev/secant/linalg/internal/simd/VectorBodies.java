package dev.secant.linalg.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops of {@link VectorKernels} over whole vectors, from {@code from} up to {@code end}. */
final class VectorBodies {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorBodies() {}

  static int lanes() {
    return LANES;
  }

  private static DoubleVector load(double[] array, int index) {
    return DoubleVector.fromArray(SPECIES, array, index);
  }

  /** Writes the sums of products in 2 × LANES lanes. */
  static void dot(double[] a, double[] b, int from, int end, double[] lanes) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += 2 * LANES) {
      even = even.add(load(a, i).mul(load(b, i)));
      odd = odd.add(load(a, i + LANES).mul(load(b, i + LANES)));
    }
    even.intoArray(lanes, 0);
    odd.intoArray(lanes, LANES);
  }

  /** Writes the sums of three columns' products with v, in LANES lanes each. */
  static void dotThree(
      double[] a, double[] b, double[] c, double[] v, int from, int end, double[] lanes) {
    DoubleVector first = DoubleVector.zero(SPECIES);
    DoubleVector second = DoubleVector.zero(SPECIES);
    DoubleVector third = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      DoubleVector entries = load(v, i);
      first = first.add(load(a, i).mul(entries));
      second = second.add(load(b, i).mul(entries));
      third = third.add(load(c, i).mul(entries));
    }
    first.intoArray(lanes, 0);
    second.intoArray(lanes, LANES);
    third.intoArray(lanes, 2 * LANES);
  }

  /** The same with v, and after them with w. */
  static void dotSix(
      double[] a,
      double[] b,
      double[] c,
      double[] v,
      double[] w,
      int from,
      int end,
      double[] lanes) {
    DoubleVector av = DoubleVector.zero(SPECIES);
    DoubleVector bv = av;
    DoubleVector cv = av;
    DoubleVector aw = av;
    DoubleVector bw = av;
    DoubleVector cw = av;
    for (int i = from; i < end; i += LANES) {
      DoubleVector vi = load(v, i);
      DoubleVector wi = load(w, i);
      DoubleVector entries = load(a, i);
      av = av.add(entries.mul(vi));
      aw = aw.add(entries.mul(wi));
      entries = load(b, i);
      bv = bv.add(entries.mul(vi));
      bw = bw.add(entries.mul(wi));
      entries = load(c, i);
      cv = cv.add(entries.mul(vi));
      cw = cw.add(entries.mul(wi));
    }
    av.intoArray(lanes, 0);
    bv.intoArray(lanes, LANES);
    cv.intoArray(lanes, 2 * LANES);
    aw.intoArray(lanes, 3 * LANES);
    bw.intoArray(lanes, 4 * LANES);
    cw.intoArray(lanes, 5 * LANES);
  }

  static double maxAbs(double[] a, int from, int end) {
    DoubleVector max = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      max = max.max(load(a, i).abs());
    }
    return max.reduceLanes(VectorOperators.MAX);
  }

  static void combine(
      double alpha, double[] a, double beta, double[] b, double[] out, int from, int end) {
    for (int i = from; i < end; i += LANES) {
      load(a, i).mul(alpha).add(load(b, i).mul(beta)).intoArray(out, i);
    }
  }

  /** Sets out = αa plus the weighted columns j, j + 1 and j + 2. */
  static void addThree(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int j,
      double[] out,
      int from,
      int end) {
    double[] first = columns[j];
    double[] second = columns[j + 1];
    double[] third = columns[j + 2];
    double w1 = weights[j];
    double w2 = weights[j + 1];
    double w3 = weights[j + 2];
    for (int i = from; i < end; i += LANES) {
      load(a, i)
          .mul(alpha)
          .add(load(first, i).mul(w1))
          .add(load(second, i).mul(w2))
          .add(load(third, i).mul(w3))
          .intoArray(out, i);
    }
  }

  static void addProducts(
      double[] a, int aShift, double[] b, int bShift, double[] out, int from, int end) {
    for (int i = from; i < end; i += LANES) {
      load(out, i).add(load(a, i + aShift).mul(load(b, i + bShift))).intoArray(out, i);
    }
  }
}
