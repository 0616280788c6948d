package dev.secant.linalg.internal.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops of {@link Segments} on the Vector API. Each returns the number of entries it has done.
 */
final class VectorSegments {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private VectorSegments() {}

  static int addScaled(double alpha, double[] a, int from, double[] out, int to, int n) {
    int end = SPECIES.loopBound(n);
    for (int i = 0; i < end; i += SPECIES.length()) {
      DoubleVector term = fromArray(SPECIES, a, from + i).mul(alpha);
      fromArray(SPECIES, out, to + i).add(term).intoArray(out, to + i);
    }
    return end;
  }

  /** Does all the entries, of which there must be a whole vector: the last overlaps the others. */
  static void productSum(
      double[][] a,
      int[] aStarts,
      double[] b,
      int[] bStarts,
      int first,
      int count,
      double[] out,
      int at) {
    for (int next = 0; next < count; next += SPECIES.length()) {
      int i = Math.min(next, count - SPECIES.length());
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int t = 0; t < a.length; t++) {
        DoubleVector factor = fromArray(SPECIES, a[t], aStarts[t] + first + i);
        sum = sum.add(factor.mul(fromArray(SPECIES, b, bStarts[t] + first + i)));
      }
      sum.intoArray(out, at + i);
    }
  }

  static int combine(double[] weights, double[] a, int[] from, double[] out, int to, int n) {
    double w0 = weights[0];
    double w1 = weights[1];
    double w2 = weights[2];
    int i0 = from[0];
    int i1 = from[1];
    int i2 = from[2];
    int end = SPECIES.loopBound(n);
    for (int k = 0; k < end; k += SPECIES.length()) {
      fromArray(SPECIES, a, i0 + k)
          .mul(w0)
          .add(fromArray(SPECIES, a, i1 + k).mul(w1))
          .add(fromArray(SPECIES, a, i2 + k).mul(w2))
          .intoArray(out, to + k);
    }
    return end;
  }
}
