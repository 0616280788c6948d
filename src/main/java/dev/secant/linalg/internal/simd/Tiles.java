package dev.secant.linalg.internal.simd;

/**
 * The innermost loop of a matrix product: C −= ABᵀ on a tile of C that fits in registers. Each
 * entry sums its products in order from zero, so the bits depend neither on the form nor on the
 * width of the vectors.
 */
public final class Tiles {
  /** The rows of a tile. */
  public static final int ROWS = 2 * Kernels.LANES;

  /** The columns of a tile. */
  public static final int COLUMNS = 4;

  private static final double[] IN = new double[VectorLoop.PROBE * Math.max(ROWS, COLUMNS)];
  private static final double[] OUT = new double[ROWS];
  private static final int[] STARTS = new int[COLUMNS];
  static final VectorLoop LOOP =
      new VectorLoop(n -> VectorTiles.subtract(IN, 0, IN, 0, n, OUT, STARTS, 0));

  private Tiles() {}

  /** Announces work to come, so that the vector form is compiled by then if that will pay. */
  public static void expect(double flops) {
    LOOP.isReady((long) Math.min(flops / (2 * COLUMNS), Integer.MAX_VALUE));
  }

  /**
   * Subtracts from {@code c[columns[j] + row + i]} the sum over k below {@code depth} of {@code
   * a[aFrom + k * ROWS + i] * b[bFrom + k * COLUMNS + j]}.
   */
  public static void subtract(
      double[] a, int aFrom, double[] b, int bFrom, int depth, double[] c, int[] columns, int row) {
    if (LOOP.isReady((long) depth * ROWS)) {
      VectorTiles.subtract(a, aFrom, b, bFrom, depth, c, columns, row);
    } else {
      subtractPlain(a, aFrom, b, bFrom, depth, c, columns, row);
    }
  }

  static void subtractPlain(
      double[] a, int aFrom, double[] b, int bFrom, int depth, double[] c, int[] columns, int row) {
    for (int i = 0; i < ROWS; i += 2) {
      double s00 = 0;
      double s01 = 0;
      double s02 = 0;
      double s03 = 0;
      double s10 = 0;
      double s11 = 0;
      double s12 = 0;
      double s13 = 0;
      for (int k = 0; k < depth; k++) {
        double a0 = a[aFrom + k * ROWS + i];
        double a1 = a[aFrom + k * ROWS + i + 1];
        int at = bFrom + k * COLUMNS;
        s00 += a0 * b[at];
        s10 += a1 * b[at];
        s01 += a0 * b[at + 1];
        s11 += a1 * b[at + 1];
        s02 += a0 * b[at + 2];
        s12 += a1 * b[at + 2];
        s03 += a0 * b[at + 3];
        s13 += a1 * b[at + 3];
      }
      subtractPair(c, columns[0] + row + i, s00, s10);
      subtractPair(c, columns[1] + row + i, s01, s11);
      subtractPair(c, columns[2] + row + i, s02, s12);
      subtractPair(c, columns[3] + row + i, s03, s13);
    }
  }

  private static void subtractPair(double[] c, int at, double first, double second) {
    c[at] -= first;
    c[at + 1] -= second;
  }
}
