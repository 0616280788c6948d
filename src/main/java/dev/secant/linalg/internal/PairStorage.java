package dev.secant.linalg.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Block;
import dev.secant.linalg.internal.simd.Singles;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * How a memory of pairs stores its columns, and the arrays that it is not using. This class keeps a
 * column as the vector itself. Every range is one of the blocks of {@link Parallel}.
 */
public class PairStorage {
  /** From this length on, the page faults of a new array take longer than waking a thread. */
  private static final int LONG_ARRAY = 1 << 17;

  final int length;
  final Deque<double[]> spares = new ArrayDeque<>();

  private PairStorage(int length) {
    this.length = length;
  }

  /** Storage for vectors of a length, which keeps them exactly or rounded to single precision. */
  public static PairStorage of(int length, boolean singlePrecision) {
    return singlePrecision ? new Rounded(length) : new PairStorage(length);
  }

  /** The doubles that a column takes. */
  public static int columnLength(int length, boolean singlePrecision) {
    return singlePrecision ? Singles.packedLength(length) : length;
  }

  /** A vector with any contents, which the caller now owns. */
  public final double[] spare() {
    return take(spares, length);
  }

  /** Arrays are wanted in twos, so two threads allocate one each. */
  private static double[] take(Deque<double[]> unused, int length) {
    if (unused.isEmpty() && length >= LONG_ARRAY) {
      double[][] two = new double[2][];
      Parallel.tasks(2, k -> two[k] = new double[length]);
      unused.addAll(Arrays.asList(two));
    }
    return unused.isEmpty() ? new double[length] : unused.pop();
  }

  /** Takes over a vector and returns a column. The vector is intact until that column is set. */
  public double[] columnFor(double[] vector) {
    return vector;
  }

  /** Takes back a column. */
  public void release(double[] column) {
    spares.push(column);
  }

  /** Sets a block of a column to αa + βb. The column may be the one given for b. */
  public void set(
      double[] column, double alpha, double[] a, double beta, double[] b, int from, int to) {
    BEST.combine(alpha, a, beta, b, column, from, to);
  }

  /** One entry of a column. */
  public double entry(double[] column, int i) {
    return column[i];
  }

  /** A block of a column, valid until this thread reads another into the same slot, 0 or 1. */
  public Block block(double[] column, int slot, int from, int to) {
    return Block.of(column);
  }

  /** An array with a block of a column in its place: the column itself, or else {@code work}. */
  public double[] read(double[] column, double[] work, int from, int to) {
    return column;
  }

  /** A whole column, valid until another is read into the same slot or a spare is taken. */
  public double[] vector(double[] column, int slot) {
    return column;
  }

  /** Adds columns[j]ᵀv to sums[offset + j], where v is a whole vector or from {@link #block}. */
  public void dots(
      double[][] columns, int count, Block v, int from, int to, double[] sums, int offset) {
    BEST.dots(columns, count, v.array(), from, to, sums, offset);
  }

  /** The same for two vectors, with the sums for w from {@code wOffset} on. */
  public void dots(
      double[][] columns,
      int count,
      Block v,
      double[] w,
      int from,
      int to,
      double[] sums,
      int vOffset,
      int wOffset) {
    BEST.dots(columns, count, v.array(), w, from, to, sums, vOffset, wOffset);
  }

  /** Sets out = αa + Σ weights[j] columns[j] over j below count; out may be a. */
  public void combine(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int count,
      double[] out,
      int from,
      int to) {
    BEST.combine(alpha, a, weights, columns, count, out, from, to);
  }

  /** Columns in single precision. Everything is computed from the rounded entries, in double. */
  private static final class Rounded extends PairStorage {
    private final Deque<double[]> columns = new ArrayDeque<>();

    Rounded(int length) {
      super(length);
    }

    @Override
    public double[] columnFor(double[] vector) {
      spares.push(vector);
      return take(columns, Singles.packedLength(length));
    }

    @Override
    public void release(double[] column) {
      columns.push(column);
    }

    @Override
    public void set(
        double[] column, double alpha, double[] a, double beta, double[] b, int from, int to) {
      Singles.set(column, alpha, a, beta, b, from, to);
    }

    @Override
    public double entry(double[] column, int i) {
      return Singles.entry(column, i);
    }

    @Override
    public Block block(double[] column, int slot, int from, int to) {
      return Singles.block(column, slot, from, to);
    }

    @Override
    public double[] read(double[] column, double[] work, int from, int to) {
      Singles.unpack(column, from, to, work, from);
      return work;
    }

    @Override
    public double[] vector(double[] column, int slot) {
      double[] out =
          spares.size() < 2 ? new double[length] : slot == 0 ? spares.getFirst() : spares.getLast();
      Parallel.blocks(length, (from, to) -> read(column, out, from, to));
      return out;
    }

    @Override
    public void dots(
        double[][] columns, int count, Block v, int from, int to, double[] sums, int offset) {
      Singles.dots(columns, count, v, from, to, sums, offset);
    }

    @Override
    public void dots(
        double[][] columns,
        int count,
        Block v,
        double[] w,
        int from,
        int to,
        double[] sums,
        int vOffset,
        int wOffset) {
      dots(columns, count, v, from, to, sums, vOffset);
      dots(columns, count, Block.of(w), from, to, sums, wOffset);
    }

    @Override
    public void combine(
        double alpha,
        double[] a,
        double[] weights,
        double[][] columns,
        int count,
        double[] out,
        int from,
        int to) {
      Singles.combine(alpha, a, weights, columns, count, out, from, to);
    }
  }
}
