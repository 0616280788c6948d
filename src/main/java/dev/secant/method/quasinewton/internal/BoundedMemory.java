package dev.secant.method.quasinewton.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.PairStorage;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Block;
import dev.secant.method.step.internal.bounds.ActiveSet;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * The pairs of L-BFGS-B as the columns V = [y₀ s₀ y₁ s₁ …], with VᵀV kept in two parts: over the
 * free variables and over those held at a bound. A variable that changes sides moves its row from
 * one part to the other, so neither is ever formed anew.
 */
public final class BoundedMemory {
  private static final double[] ONE = {1};

  public final double[][] columns;
  final double[][] freeGram;
  final double[][] heldGram;

  final ActiveSet active;

  /** The active set's indicator. */
  private final double[] free;

  /** The number of columns, twice the number of pairs. */
  public int count;

  final PairStorage storage;

  /** Whether the newest pair's products are still to be formed. */
  private boolean pending;

  public BoundedMemory(int length, int pairs, boolean singlePrecision) {
    storage = PairStorage.of(length, singlePrecision);
    columns = new double[2 * pairs][];
    freeGram = new double[2 * pairs][2 * pairs];
    heldGram = new double[2 * pairs][2 * pairs];
    active = new ActiveSet(length);
    free = active.indicator();
  }

  void clear() {
    while (count > 0) {
      storage.release(columns[--count]);
    }
    pending = false;
  }

  double gram(int i, int j) {
    return freeGram[i][j] + heldGram[i][j];
  }

  /** Takes over the old arrays, and keeps s and unit·y if sᵀy > 0 as they are stored. */
  public void addStep(
      double[] oldX, double[] oldGradient, double[] x, double[] gradient, double unit) {
    double[] s = storage.columnFor(oldX);
    double[] y = storage.columnFor(oldGradient);
    double curvature =
        Parallel.sum(
            x.length,
            (from, to) -> {
              storage.set(s, 1, x, -1, oldX, from, to);
              storage.set(y, unit, gradient, -unit, oldGradient, from, to);
              return storage.block(s, 0, from, to).dot(storage.block(y, 1, from, to), from, to);
            });
    if (!(curvature > 0)) {
      storage.release(s);
      storage.release(y);
      return;
    }
    if (count == columns.length) {
      dropOldest();
    }
    columns[count++] = y;
    columns[count++] = s;
    pending = true;
  }

  /**
   * Returns Vᵀd followed by dᵀd, and completes VᵀV in the same pass over the columns.
   *
   * @param fill writes a block of d, which serves as scratch until then
   */
  public double[] products(double[] d, Parallel.Range fill) {
    int width = count;
    boolean complete = pending;
    double[] sums =
        Parallel.sums(
            d.length,
            5 * width + 1,
            (from, to, parts, offset) -> {
              if (complete) {
                splitProducts(d, from, to, parts, offset + width + 1);
              }
              fill.run(from, to);
              storage.dots(columns, width, Block.of(d), from, to, parts, offset);
              parts[offset + width] = BEST.dot(d, d, from, to);
            });
    for (int k = 0; complete && k < 4; k++) {
      double[][] gram = k % 2 == 0 ? freeGram : heldGram;
      int column = width - 2 + k / 2;
      for (int j = 0; j < width; j++) {
        gram[column][j] = sums[(k + 1) * width + 1 + j];
        gram[j][column] = gram[column][j];
      }
    }
    pending = false;
    return Arrays.copyOf(sums, width + 1);
  }

  /** The newest y and s against all columns: free part, then held part, for each. */
  private void splitProducts(double[] scratch, int from, int to, double[] sums, int offset) {
    double freeCount = BEST.dot(free, free, from, to);
    for (int k = 0; k < 2; k++) {
      double[] column = columns[count - 2 + k];
      int at = offset + 2 * k * count;
      if (freeCount == 0 || freeCount == to - from) {
        Block block = storage.block(column, 0, from, to);
        storage.dots(columns, count, block, from, to, sums, freeCount == 0 ? at + count : at);
      } else {
        BEST.multiply(free, storage.read(column, scratch, from, to), scratch, from, to);
        storage.dots(columns, count, Block.of(scratch), from, to, sums, at);
        storage.combine(-1, scratch, ONE, new double[][] {column}, 1, scratch, from, to);
        storage.dots(columns, count, Block.of(scratch), from, to, sums, at + count);
      }
    }
  }

  /** Makes the free variables those with a positive mark. */
  public void freeWherePositive(double[] marks) {
    int width = count;
    double[] moved =
        Parallel.sums(
            free.length,
            width * (width + 1) / 2,
            (from, to, sums, offset) -> {
              double[] row = new double[width];
              for (int i = from; i < to; i++) {
                double sign = (marks[i] > 0 ? 1 : 0) - free[i];
                if (sign != 0) {
                  free[i] += sign;
                  addOuterProduct(i, sign, row, sums, offset);
                }
              }
            });
    for (int i = 0, k = 0; i < width; i++) {
      for (int j = 0; j <= i; j++, k++) {
        freeGram[i][j] += moved[k];
        heldGram[i][j] -= moved[k];
        freeGram[j][i] = freeGram[i][j];
        heldGram[j][i] = heldGram[i][j];
      }
    }
  }

  private void addOuterProduct(int variable, double sign, double[] row, double[] sums, int offset) {
    int at = offset;
    for (int i = 0; i < row.length; i++) {
      row[i] = storage.entry(columns[i], variable);
      double factor = sign * row[i];
      for (int j = 0; j <= i; j++) {
        sums[at++] += factor * row[j];
      }
    }
  }

  private void dropOldest() {
    storage.release(columns[0]);
    storage.release(columns[1]);
    count -= 2;
    for (int i = 0; i < count; i++) {
      columns[i] = columns[i + 2];
      System.arraycopy(freeGram[i + 2], 2, freeGram[i], 0, count);
      System.arraycopy(heldGram[i + 2], 2, heldGram[i], 0, count);
    }
  }

  void save(Map<String, double[]> saved) {
    saved.put("free", free);
    saved.put("pending", new double[pending ? 1 : 0]);
    for (int i = 0; i < count; i++) {
      saved.put("column" + i, columns[i]);
      saved.put("freeGram" + i, freeGram[i]);
      saved.put("heldGram" + i, heldGram[i]);
    }
  }

  /** Takes up what {@link #save} gave; the state of a run without bounds is passed over. */
  void restore(Map<String, double[]> saved) {
    Vectors.copy(saved.getOrDefault("free", free), free);
    pending = saved.getOrDefault("pending", new double[0]).length > 0;
    for (count = 0; saved.containsKey("column" + count); count++) {
      columns[count] = saved.get("column" + count);
      Vectors.copy(Objects.requireNonNull(saved.get("freeGram" + count)), freeGram[count]);
      Vectors.copy(Objects.requireNonNull(saved.get("heldGram" + count)), heldGram[count]);
    }
  }
}
