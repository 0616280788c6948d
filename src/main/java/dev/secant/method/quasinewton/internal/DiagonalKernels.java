package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.Kernels;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The two loops of the default diagonal update, plain and on the Vector API. */
class DiagonalKernels {
  static final DiagonalKernels BEST = Kernels.VECTORIZED ? Wide.create() : new DiagonalKernels();

  /** The formulas keep D positive, but their rounding errors need not. */
  static final double LEAST_SHARE = 1e-16;

  /** Adds yᵀDy and sᵀD⁻¹s to two neighbouring sums. */
  void sums(double[] d, double[] s, double[] y, int from, int to, double[] sums, int offset) {
    for (int i = from; i < to; i++) {
      sums[offset] += d[i] * y[i] * y[i];
      sums[offset + 1] += s[i] * s[i] / d[i];
    }
  }

  /** Sets Dᵢ = 1 / (shrink (1 - sᵢ²/(Dᵢ sds))/Dᵢ + yᵢ²/ys), where sds = sᵀD⁻¹s. */
  void update(
      double[] d, double[] s, double[] y, double shrink, double ys, double sds, int from, int to) {
    double unit = unit(ys);
    double a = 1 / (ys * unit * unit);
    double b = 1 / sds;
    for (int i = from; i < to; i++) {
      double inverse = 1 / d[i];
      double share = Math.max(1 - s[i] * s[i] * inverse * b, LEAST_SHARE);
      double yi = y[i] * unit;
      d[i] = 1 / (share * inverse * shrink + yi * yi * a);
    }
  }

  /** A power of two near 1/√(sᵀy), which keeps yᵢ² in range at any scale of f. */
  private static double unit(double ys) {
    return Math.scalb(1.0, -Math.getExponent(ys) / 2);
  }

  private static final class Wide extends DiagonalKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

    static DiagonalKernels create() {
      return new Wide();
    }

    @Override
    void sums(double[] d, double[] s, double[] y, int from, int to, double[] sums, int offset) {
      DoubleVector first = DoubleVector.zero(SPECIES);
      DoubleVector second = DoubleVector.zero(SPECIES);
      int end = from + SPECIES.loopBound(to - from);
      for (int i = from; i < end; i += SPECIES.length()) {
        DoubleVector di = DoubleVector.fromArray(SPECIES, d, i);
        DoubleVector si = DoubleVector.fromArray(SPECIES, s, i);
        DoubleVector yi = DoubleVector.fromArray(SPECIES, y, i);
        first = first.add(di.mul(yi).mul(yi));
        second = second.add(si.mul(si).div(di));
      }
      double[] lanes = new double[2 * SPECIES.length()];
      first.intoArray(lanes, 0);
      second.intoArray(lanes, SPECIES.length());
      for (int lane = 0; lane < lanes.length; lane++) {
        sums[offset + lane / SPECIES.length()] += lanes[lane];
      }
      super.sums(d, s, y, end, to, sums, offset);
    }

    @Override
    void update(
        double[] d,
        double[] s,
        double[] y,
        double shrink,
        double ys,
        double sds,
        int from,
        int to) {
      double unit = unit(ys);
      double a = 1 / (ys * unit * unit);
      double b = 1 / sds;
      DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
      int end = from + SPECIES.loopBound(to - from);
      for (int i = from; i < end; i += SPECIES.length()) {
        DoubleVector inverse = one.div(DoubleVector.fromArray(SPECIES, d, i));
        DoubleVector si = DoubleVector.fromArray(SPECIES, s, i);
        DoubleVector yi = DoubleVector.fromArray(SPECIES, y, i).mul(unit);
        DoubleVector share = one.sub(si.mul(si).mul(inverse).mul(b)).max(LEAST_SHARE);
        one.div(share.mul(inverse).mul(shrink).add(yi.mul(yi).mul(a))).intoArray(d, i);
      }
      super.update(d, s, y, shrink, ys, sds, end, to);
    }
  }
}
