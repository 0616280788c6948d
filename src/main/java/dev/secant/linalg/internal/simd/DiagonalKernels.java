package dev.secant.linalg.internal.simd;

import static dev.secant.linalg.internal.simd.Kernels.LANES;

import java.util.Arrays;

/**
 * The two loops of the default diagonal update, plain and on the Vector API, with the same bits.
 */
public final class DiagonalKernels {
  public static final DiagonalKernels BEST = new DiagonalKernels();

  /** The formulas keep D positive, but their rounding errors need not. */
  public static final double LEAST_FRACTION = 1e-16;

  // The probes' update leaves these ones as they are.
  private final double[] ones = new double[VectorLoop.PROBE];
  private final Block block = Block.of(ones);
  private final double[] out = new double[2 * LANES];

  final VectorLoop sums = new VectorLoop(n -> VectorDiagonal.sums(ones, block, block, 0, n, out));
  final VectorLoop update =
      new VectorLoop(n -> VectorDiagonal.update(ones, block, block, 1, 2, 2, 0, n));

  DiagonalKernels() {
    Arrays.fill(ones, 1);
  }

  /** Adds yᵀDy and sᵀD⁻¹s to two neighbouring totals. */
  public void sums(
      double[] d, Block step, Block change, int from, int to, double[] totals, int offset) {
    int end = to - (to - from) % LANES;
    double[] lanes = new double[2 * LANES];
    if (sums.isReady(end - from)) {
      VectorDiagonal.sums(d, step, change, from, end, lanes);
    } else {
      laneSums(d, step, change, from, end, lanes);
    }
    for (int lane = 0; lane < lanes.length; lane++) {
      totals[offset + lane / LANES] += lanes[lane];
    }
    for (int i = end; i < to; i++) {
      double s = step.array()[i - step.shift()];
      double y = change.array()[i - change.shift()];
      totals[offset] += d[i] * y * y;
      totals[offset + 1] += s * s / d[i];
    }
  }

  /** Sets Dᵢ = 1 / (shrink (1 - sᵢ²/(Dᵢ sds))/Dᵢ + yᵢ²/ys), where sds = sᵀD⁻¹s. */
  public void update(
      double[] d,
      Block step,
      Block change,
      double shrink,
      double ys,
      double sds,
      int from,
      int to) {
    int end = from;
    if (update.isReady(to - from)) {
      end = to - (to - from) % LANES;
      VectorDiagonal.update(d, step, change, shrink, ys, sds, from, end);
    }
    plainUpdate(d, step, change, shrink, ys, sds, end, to);
  }

  private static void laneSums(
      double[] d, Block step, Block change, int from, int end, double[] lanes) {
    for (int i = from; i < end; i += LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        double s = step.array()[i + lane - step.shift()];
        double y = change.array()[i + lane - change.shift()];
        lanes[lane] += d[i + lane] * y * y;
        lanes[LANES + lane] += s * s / d[i + lane];
      }
    }
  }

  private static void plainUpdate(
      double[] d,
      Block step,
      Block change,
      double shrink,
      double ys,
      double sds,
      int from,
      int to) {
    double unit = unit(ys);
    double a = 1 / (ys * unit * unit);
    double b = 1 / sds;
    for (int i = from; i < to; i++) {
      double inverse = 1 / d[i];
      double si = step.array()[i - step.shift()];
      double fraction = Math.max(1 - si * si * inverse * b, LEAST_FRACTION);
      double yi = change.array()[i - change.shift()] * unit;
      d[i] = 1 / (fraction * inverse * shrink + yi * yi * a);
    }
  }

  /** A power of two near 1/√(sᵀy), which keeps yᵢ² in range at any scale of f. */
  static double unit(double ys) {
    return Math.scalb(1.0, -Math.getExponent(ys) / 2);
  }
}
