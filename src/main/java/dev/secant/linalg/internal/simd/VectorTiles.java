package dev.secant.linalg.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loop of {@link Tiles} on the Vector API. */
final class VectorTiles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorTiles() {}

  static void subtract(
      double[] a, int aFrom, double[] b, int bFrom, int depth, double[] c, int[] columns, int row) {
    DoubleVector s00 = DoubleVector.zero(SPECIES);
    DoubleVector s01 = s00;
    DoubleVector s02 = s00;
    DoubleVector s03 = s00;
    DoubleVector s10 = s00;
    DoubleVector s11 = s00;
    DoubleVector s12 = s00;
    DoubleVector s13 = s00;
    for (int k = 0; k < depth; k++) {
      DoubleVector a0 = fromArray(SPECIES, a, aFrom + k * 2 * LANES);
      DoubleVector a1 = fromArray(SPECIES, a, aFrom + k * 2 * LANES + LANES);
      int at = bFrom + k * Tiles.COLUMNS;
      DoubleVector factor = broadcast(SPECIES, b[at]);
      s00 = s00.add(a0.mul(factor));
      s10 = s10.add(a1.mul(factor));
      factor = broadcast(SPECIES, b[at + 1]);
      s01 = s01.add(a0.mul(factor));
      s11 = s11.add(a1.mul(factor));
      factor = broadcast(SPECIES, b[at + 2]);
      s02 = s02.add(a0.mul(factor));
      s12 = s12.add(a1.mul(factor));
      factor = broadcast(SPECIES, b[at + 3]);
      s03 = s03.add(a0.mul(factor));
      s13 = s13.add(a1.mul(factor));
    }
    // Written out: a vector passed to a method that is not inlined would be allocated.
    int at = columns[0] + row;
    fromArray(SPECIES, c, at).sub(s00).intoArray(c, at);
    fromArray(SPECIES, c, at + LANES).sub(s10).intoArray(c, at + LANES);
    at = columns[1] + row;
    fromArray(SPECIES, c, at).sub(s01).intoArray(c, at);
    fromArray(SPECIES, c, at + LANES).sub(s11).intoArray(c, at + LANES);
    at = columns[2] + row;
    fromArray(SPECIES, c, at).sub(s02).intoArray(c, at);
    fromArray(SPECIES, c, at + LANES).sub(s12).intoArray(c, at + LANES);
    at = columns[3] + row;
    fromArray(SPECIES, c, at).sub(s03).intoArray(c, at);
    fromArray(SPECIES, c, at + LANES).sub(s13).intoArray(c, at + LANES);
  }
}
