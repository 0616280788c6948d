package dev.secant.linalg.internal.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The bodies of the loops of {@link Rows}. Each returns the number of entries it has done. */
final class WideSegments {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;

  private WideSegments() {}

  static int addScaled(double alpha, double[] a, int from, double[] out, int to, int n) {
    int end = LANES.loopBound(n);
    for (int i = 0; i < end; i += LANES.length()) {
      DoubleVector term = fromArray(LANES, a, from + i).mul(alpha);
      fromArray(LANES, out, to + i).add(term).intoArray(out, to + i);
    }
    return end;
  }

  static int blend(double[] weights, double[] a, int[] from, double[] out, int to, int n) {
    double w0 = weights[0];
    double w1 = weights[1];
    double w2 = weights[2];
    int i0 = from[0];
    int i1 = from[1];
    int i2 = from[2];
    int end = LANES.loopBound(n);
    for (int k = 0; k < end; k += LANES.length()) {
      fromArray(LANES, a, i0 + k)
          .mul(w0)
          .add(fromArray(LANES, a, i1 + k).mul(w1))
          .add(fromArray(LANES, a, i2 + k).mul(w2))
          .intoArray(out, to + k);
    }
    return end;
  }
}
