package dev.secant.problem.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Sums of arrays at different offsets, which the JIT compiler does not vectorise by itself. */
final class WideRuns {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;

  private WideRuns() {}

  /** Adds whole vectors of a row to the output, and returns the number of entries done. */
  static int add(double[] row, int use, double[] output, int index, int length) {
    int end = LANES.loopBound(length);
    for (int i = 0; i < end; i += LANES.length()) {
      DoubleVector.fromArray(LANES, output, index + i)
          .add(DoubleVector.fromArray(LANES, row, use + i))
          .intoArray(output, index + i);
    }
    return end;
  }
}
