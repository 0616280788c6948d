package dev.secant.linalg.internal.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops of {@link Singles} over whole vectors, from {@code from} up to {@code end}. Their loads
 * are written out: C2 does not always inline a helper that large, and then allocates its result.
 */
final class VectorSingles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  // As many floats as there are lanes, and the doubles that hold them.
  private static final VectorShape HALF = VectorShape.forBitSize(SPECIES.vectorBitSize() / 2);
  private static final VectorSpecies<Float> FLOATS = HALF.withLanes(float.class);
  private static final VectorSpecies<Double> PACKED = HALF.withLanes(double.class);

  private VectorSingles() {}

  static double largest(double alpha, double[] a, double beta, double[] b, int from, int end) {
    DoubleVector max = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      max =
          max.max(
              fromArray(SPECIES, a, i).mul(alpha).add(fromArray(SPECIES, b, i).mul(beta)).abs());
    }
    return max.reduceLanes(VectorOperators.MAX);
  }

  static void pack(
      double[] column,
      double alpha,
      double[] a,
      double beta,
      double[] b,
      double factor,
      int from,
      int end) {
    for (int i = from; i < end; i += LANES) {
      var floats =
          fromArray(SPECIES, a, i)
              .mul(alpha)
              .add(fromArray(SPECIES, b, i).mul(beta))
              .mul(factor)
              .convertShape(D2F, FLOATS, 0);
      // With reinterpretAsDoubles(), C2 loses the exact type and allocates.
      ((DoubleVector) floats.reinterpretShape(PACKED, 0)).intoArray(column, i >> 1);
    }
  }

  static void unpack(double[] column, int from, int end, double[] out, int at) {
    double unit = Singles.unit(column, from);
    for (int i = from; i < end; i += LANES) {
      var columnEntries =
          fromArray(PACKED, column, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      ((DoubleVector) columnEntries).mul(unit).intoArray(out, at + i - from);
    }
  }

  /** Writes the sums of three columns' products with v, in LANES lanes each. */
  static void dotThree(
      double[] a,
      double[] b,
      double[] c,
      double[] v,
      int shift,
      int from,
      int end,
      double[] lanes) {
    double aUnit = Singles.unit(a, from);
    double bUnit = Singles.unit(b, from);
    double cUnit = Singles.unit(c, from);
    DoubleVector first = DoubleVector.zero(SPECIES);
    DoubleVector second = DoubleVector.zero(SPECIES);
    DoubleVector third = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      var aEntries =
          fromArray(PACKED, a, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      var bEntries =
          fromArray(PACKED, b, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      var cEntries =
          fromArray(PACKED, c, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      DoubleVector entries = fromArray(SPECIES, v, i - shift);
      first = first.add(((DoubleVector) aEntries).mul(aUnit).mul(entries));
      second = second.add(((DoubleVector) bEntries).mul(bUnit).mul(entries));
      third = third.add(((DoubleVector) cEntries).mul(cUnit).mul(entries));
    }
    first.intoArray(lanes, 0);
    second.intoArray(lanes, LANES);
    third.intoArray(lanes, 2 * LANES);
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
    double u1 = Singles.unit(first, from);
    double u2 = Singles.unit(second, from);
    double u3 = Singles.unit(third, from);
    double w1 = weights[j];
    double w2 = weights[j + 1];
    double w3 = weights[j + 2];
    for (int i = from; i < end; i += LANES) {
      var firstEntries =
          fromArray(PACKED, first, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      var secondEntries =
          fromArray(PACKED, second, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      var thirdEntries =
          fromArray(PACKED, third, i >> 1).reinterpretAsFloats().convertShape(F2D, SPECIES, 0);
      fromArray(SPECIES, a, i)
          .mul(alpha)
          .add(((DoubleVector) firstEntries).mul(u1).mul(w1))
          .add(((DoubleVector) secondEntries).mul(u2).mul(w2))
          .add(((DoubleVector) thirdEntries).mul(u3).mul(w3))
          .intoArray(out, i);
    }
  }
}
