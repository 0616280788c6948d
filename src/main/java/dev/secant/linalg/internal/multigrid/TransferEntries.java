package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Recovers the entries of a prolongation that is given as code, from some hundreds of products
 * whatever its size.
 *
 * <p>A round divides the columns into random groups. Where a row has just one unknown entry in a
 * group, the products with the group's indicator and with its column numbers give that entry's
 * value and column, and a product with random weights confirms them. Later rounds subtract what is
 * known.
 */
public final class TransferEntries {
  private static final int FIRST_GROUPS = 8;
  private static final int MAX_GROUPS = 64;
  private static final int MAX_ROUNDS = 12;

  /** Differences below this fraction of a row's or a product's size are rounding errors. */
  private static final double NOISE = 1e-11;

  private final LinearOperator operator;
  private final Runnable poll;
  private final SplittableRandom random = new SplittableRandom(1);
  private final SparseBuilder found;
  private final double[] weights;

  /** The largest absolute value that each row of a product has had. */
  private final double[] rowSizes;

  private final double[] probe;
  private DMatrixSparseCSC known;

  private TransferEntries(LinearOperator operator, Runnable poll) {
    this.operator = operator;
    this.poll = poll;
    found = new SparseBuilder(operator.rows(), operator.columns());
    known = new DMatrixSparseCSC(operator.rows(), operator.columns());
    weights = random.doubles(operator.columns(), 1, 2).toArray();
    rowSizes = new double[operator.rows()];
    probe = new double[operator.columns()];
  }

  /** The operator as a matrix, or empty if its rows are too dense to be recovered. */
  public static Optional<DMatrixSparseCSC> of(LinearOperator operator, Runnable poll) {
    TransferEntries entries = new TransferEntries(operator, poll);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      if (entries.round(Math.min(MAX_GROUPS, FIRST_GROUPS << (round / 2)))) {
        return Optional.of(entries.known);
      }
    }
    return Optional.empty();
  }

  /** Returns whether the known entries now reproduce the operator. */
  private boolean round(int groups) {
    int[] groupOf = random.ints(probe.length, 0, groups).toArray();
    double[][] products = new double[3][rowSizes.length];
    for (int group = 0; group < groups; group++) {
      for (int kind = 0; kind < products.length; kind++) {
        for (int j = 0; j < probe.length; j++) {
          probe[j] = groupOf[j] != group ? 0 : kind == 0 ? 1 : kind == 1 ? j : weights[j];
        }
        multiplyUnknown(probe, products[kind]);
      }
      decode(products, groupOf, group);
    }
    known = found.build();
    Arrays.setAll(probe, j -> random.nextDouble(1, 2));
    multiplyUnknown(probe, products[0]);
    return Vectors.maxAbs(products[0]) <= MAX_GROUPS * NOISE * Vectors.maxAbs(rowSizes);
  }

  /** The product with the operator minus its known entries. */
  private void multiplyUnknown(double[] v, double[] product) {
    poll.run();
    operator.apply(v, product);
    for (int j = 0; j < v.length; j++) {
      for (int k = known.col_idx[j]; v[j] != 0 && k < known.col_idx[j + 1]; k++) {
        product[known.nz_rows[k]] -= known.nz_values[k] * v[j];
      }
    }
  }

  private void decode(double[][] products, int[] groupOf, int group) {
    for (int i = 0; i < rowSizes.length; i++) {
      double value = products[0][i];
      rowSizes[i] = Math.max(rowSizes[i], Math.abs(value));
      double noise = NOISE * rowSizes[i];
      long column = Math.abs(value) > noise ? Math.round(products[1][i] / value) : -1;
      if (column >= 0
          && column < groupOf.length
          && groupOf[(int) column] == group
          && Math.abs(products[2][i] - value * weights[(int) column]) <= noise) {
        found.add(i, (int) column, value);
      }
    }
  }
}
