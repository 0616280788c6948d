package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A V-cycle on sparse matrices as an operator. Several threads may apply it at once. */
public final class SparseCycle implements LinearOperator {
  /** A level above the coarsest: its smoother, and P and Pᵀ between it and the next. */
  record CycleLevel(
      HybridGaussSeidel smoother, DMatrixSparseCSC prolongation, DMatrixSparseCSC restriction)
      implements Serializable {}

  private final List<CycleLevel> stages;
  private final CoarsestSolver coarsest;
  private final int[] sizes;
  private final double complexity;
  private final int[] held;
  private transient @Nullable Level idle;

  SparseCycle(
      List<CycleLevel> stages,
      CoarsestSolver coarsest,
      int[] sizes,
      double complexity,
      int[] held) {
    this.stages = stages;
    this.coarsest = coarsest;
    this.sizes = sizes;
    this.complexity = complexity;
    this.held = held;
  }

  /** The number of unknowns on each level, from the finest on. */
  public int[] sizes() {
    return sizes.clone();
  }

  /** The operator complexity: the entries of all levels' matrices over those of the finest. */
  public double complexity() {
    return complexity;
  }

  @Override
  public int rows() {
    return sizes[0];
  }

  @Override
  public int columns() {
    return sizes[0];
  }

  @Override
  public LinearOperator transposed() {
    return this;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    Level finest = borrow();
    VCycle.apply(finest, vector, product);
    synchronized (this) {
      idle = finest;
    }
    for (int i : held) {
      product[i] = 0;
    }
  }

  private synchronized Level borrow() {
    Level level = idle;
    idle = null;
    if (level == null) {
      level = coarsest;
      for (int k = stages.size() - 1; k >= 0; k--) {
        level = new SparseLevel(stages.get(k), level);
      }
    }
    return level;
  }

  @Override
  public String toString() {
    return "V-cycle on levels of " + Arrays.toString(sizes) + " unknowns";
  }

  private static final class SparseLevel implements Level, Level.CoarseCorrection {
    private final CycleLevel stage;
    private final Level coarser;
    private final double[] work;
    private final double[] coarseRight;
    private final double[] coarseSolution;

    SparseLevel(CycleLevel stage, Level coarser) {
      this.stage = stage;
      this.coarser = coarser;
      work = new double[stage.smoother.size()];
      coarseRight = new double[stage.prolongation.numCols];
      coarseSolution = new double[coarseRight.length];
    }

    @Override
    public void presmooth(double[] b, double[] x) {
      stage.smoother.forwardFromZero(b, x);
    }

    @Override
    public CoarseCorrection coarse() {
      return this;
    }

    @Override
    public Level level() {
      return coarser;
    }

    @Override
    public double[] restrictResidual(double[] b, double[] x) {
      stage.smoother.residualAfterForward(x, work);
      Arrays.fill(coarseRight, 0);
      addTransposedProduct(stage.prolongation, work, coarseRight);
      return coarseRight;
    }

    @Override
    public double[] solution() {
      return coarseSolution;
    }

    @Override
    public void correct(double[] x) {
      addTransposedProduct(stage.restriction, coarseSolution, x);
    }

    @Override
    public void postsmooth(double[] b, double[] x) {
      stage.smoother.backward(b, x, work);
    }
  }

  /** Adds Aᵀv to the sum. */
  static void addTransposedProduct(DMatrixSparseCSC a, double[] v, double[] sum) {
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            sum[j] += SparseProduct.columnTimes(a, j, v);
          }
        });
  }
}
