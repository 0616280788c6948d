package dev.secant.grid.internal;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.concurrent.locks.LockSupport;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The bodies of the loops of {@link Rows}. Each returns the number of entries it has done. */
final class WideRows {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;

  private static final int PROBE = 512;

  /** Compiled, the three loops take a third of a microsecond on the probe; until then, tens. */
  private static final long COMPILED_NANOSECONDS = 2000;

  private WideRows() {}

  /**
   * Calls the loops until the JIT has compiled them, and returns whether it did. Before that they
   * allocate every vector, and are far slower than plain loops.
   */
  static boolean warmUp() {
    double[] a = new double[PROBE];
    double[] out = new double[PROBE];
    int[] starts = new int[3];
    for (int round = 0; round < 2000; round++) {
      for (int call = 0; call < (round < 20 ? 1000 : 50); call++) {
        time(a, starts, out, call % 3 * LANES.length());
      }
      if (time(a, starts, out, PROBE) < COMPILED_NANOSECONDS) {
        return true;
      }
      LockSupport.parkNanos(10_000_000);
    }
    return false;
  }

  private static long time(double[] a, int[] starts, double[] out, int n) {
    long began = System.nanoTime();
    addScaled(1, a, 0, out, 0, n);
    blend(a, a, starts, out, 0, n);
    addProduct(a, 0, a, 0, out, 0, n);
    return System.nanoTime() - began;
  }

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

  static int addProduct(double[] a, int i, double[] b, int j, double[] out, int to, int n) {
    int end = LANES.loopBound(n);
    for (int k = 0; k < end; k += LANES.length()) {
      DoubleVector term = fromArray(LANES, a, i + k).mul(fromArray(LANES, b, j + k));
      fromArray(LANES, out, to + k).add(term).intoArray(out, to + k);
    }
    return end;
  }
}
