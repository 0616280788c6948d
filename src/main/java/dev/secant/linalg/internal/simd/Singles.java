package dev.secant.linalg.internal.simd;

import static dev.secant.linalg.internal.parallel.Parallel.BLOCK;
import static dev.secant.linalg.internal.simd.Kernels.BEST;
import static dev.secant.linalg.internal.simd.Kernels.LANES;

import java.util.List;

/**
 * Loops over one block of columns that are rounded to single precision. They give the bits that
 * {@link Kernels#BEST} gives on the rounded entries.
 *
 * <p>A column is a {@code double[]}, so that results and checkpoints hold it without a copy, and
 * this is a stored format. Double k has the floats 2k and 2k + 1 in its low and high half; two
 * finite floats never make a NaN. An entry is its float times the unit of its block of 4096, a
 * power of two. The units follow the floats, the first block's last. A unit puts the largest entry
 * at the top of the range of floats, so entries down to 1e-75 of that keep their 24 bits.
 */
public final class Singles {
  /** One below the largest exponent of a float, since rounding may carry. */
  private static final int TOP_EXPONENT = Float.MAX_EXPONENT - 1;

  // Slots 0 and 1 of the thread's work arrays are the caller's.
  private static final int COLUMN_SLOT = 2;
  private static final int VECTOR_SLOT = 3;

  private static final double[] IN = new double[VectorLoop.PROBE];
  private static final double[] OUT = new double[VectorLoop.PROBE];
  private static final double[][] THREE = {IN, IN, IN};
  private static final VectorLoop LARGEST =
      new VectorLoop(n -> OUT[0] = VectorSingles.largest(1, IN, 1, IN, 0, n));
  private static final VectorLoop PACK =
      new VectorLoop(n -> VectorSingles.pack(OUT, 1, IN, 1, IN, 1, 0, n));
  private static final VectorLoop UNPACK =
      new VectorLoop(n -> VectorSingles.unpack(IN, 0, n, OUT, 0));
  private static final VectorLoop DOT_THREE =
      new VectorLoop(n -> VectorSingles.dotThree(IN, IN, IN, IN, 0, 0, n, OUT));
  private static final VectorLoop ADD_THREE =
      new VectorLoop(n -> VectorSingles.addThree(1, IN, IN, THREE, 0, OUT, 0, n));

  private Singles() {}

  static List<VectorLoop> loops() {
    return List.of(DOT_THREE, ADD_THREE, LARGEST, PACK, UNPACK);
  }

  /** The length of the column for a vector. */
  public static int packedLength(int length) {
    return (int) ((length + 1L) / 2 + (length + BLOCK - 1L) / BLOCK);
  }

  /** The unit of the block that holds entry i. */
  static double unit(double[] column, int i) {
    return column[column.length - 1 - i / BLOCK];
  }

  /** One entry of a column. */
  public static double entry(double[] column, int i) {
    return single(column, i) * unit(column, i);
  }

  private static float single(double[] column, int i) {
    long bits = Double.doubleToRawLongBits(column[i >> 1]);
    return Float.intBitsToFloat((int) (bits >> (Float.SIZE * (i & 1))));
  }

  /** Where the vector form of a loop ends, which is at its start until it is ready. */
  private static int bodyEnd(VectorLoop loop, int from, int to) {
    return loop.isReady(to - from) ? to - (to - from) % LANES : from;
  }

  /** Sets a block of a column to αa + βb, rounded. */
  public static void set(
      double[] column, double alpha, double[] a, double beta, double[] b, int from, int to) {
    int end = bodyEnd(LARGEST, from, to);
    double largest = end > from ? VectorSingles.largest(alpha, a, beta, b, from, end) : 0;
    for (int i = end; i < to; i++) {
      largest = Math.max(largest, Math.abs(alpha * a[i] + beta * b[i]));
    }
    int exponent = Math.max(Math.getExponent(largest) - TOP_EXPONENT, Double.MIN_EXPONENT);
    column[column.length - 1 - from / BLOCK] = Math.scalb(1.0, exponent);
    double factor = Math.scalb(1.0, -exponent);
    end = bodyEnd(PACK, from, to);
    if (end > from) {
      VectorSingles.pack(column, alpha, a, beta, b, factor, from, end);
    }
    for (int i = end; i < to; i += 2) {
      long low = bits((alpha * a[i] + beta * b[i]) * factor);
      long high = i + 1 < to ? bits((alpha * a[i + 1] + beta * b[i + 1]) * factor) : 0;
      column[i >> 1] = Double.longBitsToDouble(high << Float.SIZE | low);
    }
  }

  private static long bits(double entry) {
    return Integer.toUnsignedLong(Float.floatToRawIntBits((float) entry));
  }

  /** Writes a block of a column to {@code out}, from {@code at} on. */
  public static void unpack(double[] column, int from, int to, double[] out, int at) {
    int end = bodyEnd(UNPACK, from, to);
    if (end > from) {
      VectorSingles.unpack(column, from, end, out, at);
    }
    double unit = unit(column, from);
    for (int i = end; i < to; i++) {
      out[at + i - from] = single(column, i) * unit;
    }
  }

  /** A block of a column, in one of this thread's work arrays. */
  public static Block block(double[] column, int slot, int from, int to) {
    double[] out = Segments.scratch(slot, to - from);
    unpack(column, from, to, out, 0);
    return new Block(out, from);
  }

  /** Adds columns[j]ᵀv to sums[offset + j] for j below count. */
  public static void dots(
      double[][] columns, int count, Block v, int from, int to, double[] sums, int offset) {
    int n = to - from;
    if (n % LANES != 0 || !DOT_THREE.isReady((long) count * n)) {
      double[] entries = Segments.scratch(VECTOR_SLOT, n);
      System.arraycopy(v.array(), from - v.shift(), entries, 0, n);
      for (int j = 0; j < count; j++) {
        double[][] one = {block(columns[j], COLUMN_SLOT, from, to).array()};
        BEST.dots(one, 1, entries, 0, n, sums, offset + j);
      }
      return;
    }
    double[] lanes = new double[3 * LANES];
    for (int j = 0; j < count; j += 3) {
      int last = Math.min(j + 2, count - 1);
      double[] middle = columns[Math.min(j + 1, last)];
      VectorSingles.dotThree(
          columns[j], middle, columns[last], v.array(), v.shift(), from, to, lanes);
      VectorKernels.addLanes(lanes, 0, last + 1 - j, sums, offset + j);
    }
  }

  /** Sets out = αa + Σ weights[j] columns[j] over j below count, in that order; out may be a. */
  public static void combine(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int count,
      double[] out,
      int from,
      int to) {
    int n = to - from;
    int j = 0;
    if (count >= 3 && n % LANES == 0 && ADD_THREE.isReady((long) count * n)) {
      for (; j + 3 <= count; j += 3) {
        VectorSingles.addThree(
            j == 0 ? alpha : 1, j == 0 ? a : out, weights, columns, j, out, from, to);
      }
    } else {
      BEST.combine(alpha, a, weights, columns, 0, out, from, to);
    }
    for (; j < count; j++) {
      double[] column = block(columns[j], COLUMN_SLOT, from, to).array();
      Segments.addScaled(weights[j], column, 0, out, from, n);
    }
  }
}
