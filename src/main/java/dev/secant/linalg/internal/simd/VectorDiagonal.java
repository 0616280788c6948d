package dev.secant.linalg.internal.simd;

import static dev.secant.linalg.internal.simd.Kernels.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops of {@link DiagonalKernels} over whole vectors. */
final class VectorDiagonal {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private VectorDiagonal() {}

  static void sums(double[] d, Block s, Block y, int from, int end, double[] lanes) {
    DoubleVector first = DoubleVector.zero(SPECIES);
    DoubleVector second = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      DoubleVector di = DoubleVector.fromArray(SPECIES, d, i);
      DoubleVector si = DoubleVector.fromArray(SPECIES, s.array(), i - s.shift());
      DoubleVector yi = DoubleVector.fromArray(SPECIES, y.array(), i - y.shift());
      first = first.add(di.mul(yi).mul(yi));
      second = second.add(si.mul(si).div(di));
    }
    first.intoArray(lanes, 0);
    second.intoArray(lanes, LANES);
  }

  static void update(
      double[] d, Block s, Block y, double shrink, double ys, double sds, int from, int end) {
    double unit = DiagonalKernels.unit(ys);
    double a = 1 / (ys * unit * unit);
    double b = 1 / sds;
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    for (int i = from; i < end; i += LANES) {
      DoubleVector inverse = one.div(DoubleVector.fromArray(SPECIES, d, i));
      DoubleVector si = DoubleVector.fromArray(SPECIES, s.array(), i - s.shift());
      DoubleVector yi = DoubleVector.fromArray(SPECIES, y.array(), i - y.shift()).mul(unit);
      DoubleVector fraction =
          one.sub(si.mul(si).mul(inverse).mul(b)).max(DiagonalKernels.LEAST_FRACTION);
      one.div(fraction.mul(inverse).mul(shrink).add(yi.mul(yi).mul(a))).intoArray(d, i);
    }
  }
}
