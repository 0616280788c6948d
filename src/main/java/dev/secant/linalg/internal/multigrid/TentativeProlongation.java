package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The prolongation T whose columns are an orthonormal basis of the near-null vectors B on each
 * aggregate, so that B = T·(coarse vectors). The inner product is that of the matrix's diagonal,
 * which makes T independent of the scale of the unknowns.
 */
final class TentativeProlongation {
  /** A vector depends on those before it if orthogonalisation leaves this fraction of its norm. */
  private static final double DEPENDENT = 1e-10;

  /**
   * An unknown with less {@link LevelMatrix#coupling} is fixed, as by a penalty, and is left out.
   */
  private static final double DECOUPLED = 1e-3;

  /** Tᵀ, and the near-null space of the coarse level, whose nodes are the aggregates. */
  record Result(DMatrixSparseCSC transposed, NearNullSpace coarse) {}

  private final LevelMatrix matrix;
  private final double[][] vectors;

  /** The unknowns of aggregate g are members[starts[g]] up to members[starts[g + 1]]. */
  private final int[] starts;

  private final int[] members;

  /** The factors of B = QR. Q is indexed as the members are; row c of R is at g·(vectors) + c. */
  private final double[][] q;

  private final double[][] r;
  private final int[] ranks;

  private TentativeProlongation(LevelMatrix matrix, NearNullSpace space, Aggregates aggregates) {
    this.matrix = matrix;
    vectors = space.vectors();
    int[] of = aggregatesOfUnknowns(space.nodes(), aggregates);
    starts = new int[aggregates.count() + 1];
    for (int aggregate : of) {
      starts[aggregate + 1] += aggregate == Aggregates.NONE ? 0 : 1;
    }
    for (int g = 0; g < aggregates.count(); g++) {
      starts[g + 1] += starts[g];
    }
    members = new int[starts[aggregates.count()]];
    int[] next = starts.clone();
    for (int i = 0; i < of.length; i++) {
      if (of[i] != Aggregates.NONE) {
        members[next[of[i]]++] = i;
      }
    }
    q = new double[vectors.length][members.length];
    r = new double[vectors.length][aggregates.count() * vectors.length];
    ranks = new int[aggregates.count()];
  }

  static Result of(LevelMatrix matrix, NearNullSpace space, Aggregates aggregates) {
    TentativeProlongation factors = new TentativeProlongation(matrix, space, aggregates);
    Parallel.blocks(
        aggregates.count(),
        (from, to) -> {
          for (int g = from; g < to; g++) {
            factors.orthonormalize(g);
          }
        });
    return new Result(factors.transposed(), factors.coarseSpace());
  }

  private int[] aggregatesOfUnknowns(int @Nullable [] nodes, Aggregates aggregates) {
    if (nodes == null) {
      return aggregates.of();
    }
    double[] scales = matrix.scales();
    int[] of = new int[nodes.length];
    Arrays.setAll(
        of,
        i -> matrix.coupling(i, scales) < DECOUPLED ? Aggregates.NONE : aggregates.of()[nodes[i]]);
    return of;
  }

  /** Gram-Schmidt, twice over for accuracy. */
  private void orthonormalize(int g) {
    int rank = 0;
    int row = g * vectors.length;
    for (int v = 0; v < vectors.length; v++) {
      double[] column = q[rank];
      for (int m = starts[g]; m < starts[g + 1]; m++) {
        column[m] = vectors[v][members[m]];
      }
      double before = Math.sqrt(dot(g, column, column));
      for (int step = 0; step < 2 * rank; step++) {
        double[] earlier = q[step % rank];
        double overlap = dot(g, earlier, column);
        r[v][row + step % rank] += overlap;
        for (int m = starts[g]; m < starts[g + 1]; m++) {
          column[m] -= overlap * earlier[m];
        }
      }
      double norm = rank == 0 ? before : Math.sqrt(dot(g, column, column));
      if (norm > DEPENDENT * before) {
        for (int m = starts[g]; m < starts[g + 1]; m++) {
          column[m] /= norm;
        }
        r[v][row + rank++] = norm;
      }
    }
    ranks[g] = rank;
  }

  private double dot(int g, double[] u, double[] v) {
    double sum = 0;
    for (int m = starts[g]; m < starts[g + 1]; m++) {
      sum += matrix.diagonal(members[m]) * u[m] * v[m];
    }
    return sum;
  }

  private DMatrixSparseCSC transposed() {
    int[] counts = new int[matrix.size() + 1];
    int[] firsts = new int[ranks.length + 1];
    for (int g = 0; g < ranks.length; g++) {
      firsts[g + 1] = firsts[g] + ranks[g];
      for (int m = starts[g]; m < starts[g + 1]; m++) {
        counts[members[m] + 1] = ranks[g];
      }
    }
    DMatrixSparseCSC t = SparseProduct.withCounts(firsts[ranks.length], counts);
    Parallel.blocks(
        ranks.length,
        (from, to) -> {
          for (int g = from; g < to; g++) {
            for (int c = 0; c < ranks[g]; c++) {
              for (int m = starts[g]; m < starts[g + 1]; m++) {
                t.nz_rows[t.col_idx[members[m]] + c] = firsts[g] + c;
                t.nz_values[t.col_idx[members[m]] + c] = q[c][m];
              }
            }
          }
        });
    return t;
  }

  private NearNullSpace coarseSpace() {
    int size = Arrays.stream(ranks).sum();
    double[][] coarse = new double[vectors.length][size];
    int[] nodes = new int[size];
    for (int g = 0, i = 0; g < ranks.length; g++) {
      for (int c = 0; c < ranks[g]; c++, i++) {
        nodes[i] = g;
        for (int v = 0; v < vectors.length; v++) {
          coarse[v][i] = r[v][g * vectors.length + c];
        }
      }
    }
    return new NearNullSpace(coarse, vectors.length > 1 ? nodes : null);
  }
}
