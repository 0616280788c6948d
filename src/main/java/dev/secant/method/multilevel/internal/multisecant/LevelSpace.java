package dev.secant.method.multilevel.internal.multisecant;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** The arithmetic of {@link LevelVector}s in one run, and a pool of those not in use. */
public final class LevelSpace {
  private final int finest;
  private final int[] sizes;

  /** up[k] carries level k to level k + 1, and down[k] is its transpose. */
  private final Transfer[] up;

  private final Transfer[] down;
  private final ProlongedProduct[] products;
  private final double[][] sums;
  private final List<Deque<LevelVector>> pools = new ArrayList<>();

  /** The levels that the prolongations join, coarsest first; with none, the finest level alone. */
  LevelSpace(int size, List<Transfer> prolongations) {
    finest = prolongations.size();
    up = prolongations.toArray(Transfer[]::new);
    down = prolongations.stream().map(Transfer::transposed).toArray(Transfer[]::new);
    sizes =
        IntStream.rangeClosed(0, finest).map(k -> k < finest ? up[k].columns() : size).toArray();
    products = new ProlongedProduct[finest];
    for (int k = finest - 1; k >= 0; k--) {
      products[k] = new ProlongedProduct(up[k], k + 1 < finest ? products[k + 1] : null);
    }
    sums = arrays(finest);
    for (int k = 0; k <= finest; k++) {
      pools.add(new ArrayDeque<>());
    }
  }

  public int finest() {
    return finest;
  }

  /** Whether there is such a level, with this number of unknowns. */
  boolean holds(int level, int size) {
    return level <= finest && sizes[level] == size;
  }

  /** The doubles that one vector of a level takes, with its restrictions. */
  public long footprint(int level) {
    return Arrays.stream(sizes, 0, level + 1).asLongStream().sum()
        + (level < finest ? sizes[level] : 0);
  }

  /** A vector with any contents. */
  public LevelVector take(int level) {
    LevelVector pooled = pools.get(level).poll();
    return pooled != null ? pooled : wrap(level, new double[sizes[level]]);
  }

  /** A new vector on the given array, with room for its restrictions. */
  public LevelVector wrap(int level, double[] values) {
    return new LevelVector(level, values, arrays(Math.min(level + 1, finest)));
  }

  public void release(LevelVector vector) {
    pools.get(vector.level).push(vector);
  }

  /** Brings a vector's restrictions up to date: one sweep down serves all levels. */
  public void restrict(LevelVector vector) {
    if (vector.level < finest) {
      products[vector.level].apply(vector.values, vector.restrictions[vector.level]);
    }
    for (int k = vector.level - 1; k >= 0; k--) {
      down[k].apply(vector.restriction(k + 1), vector.restrictions[k]);
    }
  }

  /** Returns uᵀv, where u is no finer than v. It needs the restrictions of v only. */
  public static double dot(LevelVector u, LevelVector v) {
    return Vectors.dot(u.values, v.restriction(u.level));
  }

  /** Returns products[t][j] = targets[t]ᵀstored[j], reading each stored vector once. */
  double[][] dots(List<LevelVector> stored, LevelVector... targets) {
    int own = targets[0].level;
    double[][] found = new double[targets.length][stored.size()];
    int[] places = new int[stored.size()];
    double[][] columns = new double[stored.size()][];
    for (int k = 0; k <= own; k++) {
      int level = k;
      int next = 0;
      for (int j = 0; j < stored.size(); j++) {
        LevelVector vector = stored.get(j);
        if (Math.min(vector.level, own) == level) {
          places[next] = j;
          columns[next++] = level < own ? vector.values : vector.restriction(own);
        }
      }
      int count = next;
      if (count == 0) {
        continue;
      }
      double[] totals =
          Parallel.sums(
              sizes[level],
              count * targets.length,
              (from, to, parts, offset) -> {
                for (int t = 0; t < targets.length; t++) {
                  double[] v = level < own ? targets[t].restriction(level) : targets[t].values;
                  BEST.dots(columns, count, v, from, to, parts, offset + t * count);
                }
              });
      for (int i = 0; i < totals.length; i++) {
        found[i / count][places[i % count]] = totals[i];
      }
    }
    return found;
  }

  /** Sets d = Σ weights[j] terms[j] and trial = x + d. One sweep up serves all levels. */
  void combine(List<LevelVector> terms, double[] weights, double[] d, double[] x, double[] trial) {
    double[][] columns = new double[terms.size()][];
    double[] factors = new double[terms.size()];
    boolean begun = false;
    for (int level = 0; level <= finest; level++) {
      int next = 0;
      for (int j = 0; j < terms.size(); j++) {
        if (terms.get(j).level == level) {
          factors[next] = weights[j];
          columns[next++] = terms.get(j).values;
        }
      }
      int count = next;
      boolean last = level == finest;
      double[] sum = last ? d : sums[level];
      boolean carried = begun;
      if (carried) {
        up[level - 1].apply(sums[level - 1], sum);
      }
      if (count > 0) {
        begun = true;
        Parallel.blocks(
            sum.length,
            (from, to) -> {
              if (!carried) {
                Arrays.fill(sum, from, to, 0);
              }
              BEST.combine(1, sum, factors, columns, count, sum, from, to);
              if (last) {
                BEST.combine(1, x, 1, sum, trial, from, to);
              }
            });
      }
    }
  }

  private double[][] arrays(int levels) {
    return IntStream.range(0, levels).mapToObj(k -> new double[sizes[k]]).toArray(double[][]::new);
  }
}
