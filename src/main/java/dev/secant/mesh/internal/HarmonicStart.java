package dev.secant.mesh.internal;

import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** Blends the boundary values inwards, by solving Laplace's equation roughly for each field. */
public final class HarmonicStart {
  /** The error in the energy norm, relative to that of a constant, at which a solve ends. */
  private static final double TOLERANCE = 1e-4;

  private static final int MAX_ITERATIONS = 40;

  private HarmonicStart() {}

  public static double[] of(Unknowns unknowns) {
    double[] zero = new double[unknowns.size()];
    return unknowns.select(
        field -> blend(unknowns, field, unknowns.values(unknowns.fieldNames().get(field), zero)));
  }

  /** Overwrites the free ones of a field's values. */
  private static double[] blend(Unknowns unknowns, int field, double[] values) {
    Simplices mesh = unknowns.simplices();
    Buckets around = Buckets.of(mesh.corners(), mesh.nodes());
    boolean[] fixed = new boolean[values.length];
    var range = new DoubleSummaryStatistics();
    for (int node = 0; node < values.length; node++) {
      fixed[node] = unknowns.number(field, node) < 0;
      if (fixed[node] && around.starts()[node] < around.starts()[node + 1]) {
        range.accept(values[node]);
      }
    }
    double middle = range.getCount() == 0 ? 0 : range.getMin() / 2 + range.getMax() / 2;
    double spread = range.getMax() - middle;
    double[] shape = new double[values.length];
    if (spread > 0) {
      Arrays.setAll(shape, node -> fixed[node] ? (values[node] - middle) / spread : 0);
      solve(stiffness(mesh, around), fixed, shape);
    }
    // An inexact solve or obtuse cells may overshoot, and so leave the density's domain.
    Arrays.setAll(
        values, i -> spread > 0 ? middle + spread * Math.max(-1, Math.min(1, shape[i])) : middle);
    return values;
  }

  /** Conjugate gradients with algebraic multigrid. The methods' own loop is on a higher floor. */
  private static void solve(DMatrixSparseCSC matrix, boolean[] fixed, double[] x) {
    Heap.reserve("The default start", AlgebraicMultigrid.doubles(x.length, matrix.nz_length, 1));
    LinearOperator cycle =
        AlgebraicMultigrid.of(NearNullSpace.CONSTANT).cycle(matrix, fixed, () -> {});
    double[] residual = new double[x.length];
    double[] direction = new double[x.length];
    double[] work = new double[x.length];
    multiplyFree(matrix, fixed, x, residual);
    double first = 0;
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      cycle.apply(residual, work);
      double square = Vectors.dot(residual, work);
      first = iteration == 0 ? square : first;
      if (!(square > TOLERANCE * TOLERANCE * first)) {
        return;
      }
      Vectors.scale(square / last, direction, direction);
      Vectors.addScaled(-1, work, direction);
      multiplyFree(matrix, fixed, direction, work);
      double step = square / Vectors.dot(direction, work);
      Vectors.addScaled(step, direction, x);
      Vectors.addScaled(step, work, residual);
      last = square;
    }
  }

  private static void multiplyFree(
      DMatrixSparseCSC matrix, boolean[] fixed, double[] v, double[] product) {
    Parallel.blocks(
        v.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            product[i] = fixed[i] ? 0 : SparseProduct.columnTimes(matrix, i, v);
          }
        });
  }

  /** The matrix ∫ ∇φᵢ·∇φⱼ on all nodes, column by column. */
  private static DMatrixSparseCSC stiffness(Simplices mesh, Buckets around) {
    int width = mesh.dimension() + 1;
    int[] corners = mesh.corners();
    int[] counts = new int[mesh.nodes() + 1];
    IntStream.Builder rows = IntStream.builder();
    int[] seenFrom = new int[mesh.nodes()];
    for (int node = 0; node < mesh.nodes(); node++) {
      for (int i = around.starts()[node]; i < around.starts()[node + 1]; i++) {
        int first = around.items()[i] / width * width;
        for (int at = first; at < first + width; at++) {
          if (seenFrom[corners[at]] != ~node) {
            seenFrom[corners[at]] = ~node;
            rows.add(corners[at]);
            counts[node + 1]++;
          }
        }
      }
    }
    DMatrixSparseCSC matrix = SparseProduct.withCounts(mesh.nodes(), counts);
    matrix.nz_rows = rows.build().toArray();
    Parallel.blocks(
        mesh.nodes(),
        (from, to) -> {
          CellShape shape = new CellShape(mesh.coordinates());
          int[] cell = new int[width];
          for (int node = from; node < to; node++) {
            Arrays.sort(matrix.nz_rows, matrix.col_idx[node], matrix.col_idx[node + 1]);
            for (int i = around.starts()[node]; i < around.starts()[node + 1]; i++) {
              int at = around.items()[i];
              System.arraycopy(corners, at / width * width, cell, 0, width);
              cell[at % width] = cell[1];
              cell[1] = node;
              addColumn(shape, cell, matrix);
            }
          }
        });
    return matrix;
  }

  /** Adds a cell's part of the column of its corner 1. */
  private static void addColumn(CellShape shape, int[] cell, DMatrixSparseCSC matrix) {
    shape.load(cell, 0);
    double sum = 0;
    for (int k = cell.length - 1; k >= 0; k--) {
      double entry = k == 0 ? -sum : CellShape.dot(shape.gradients[0], shape.gradients[k - 1]);
      sum += entry;
      int at =
          Arrays.binarySearch(
              matrix.nz_rows, matrix.col_idx[cell[1]], matrix.col_idx[cell[1] + 1], cell[k]);
      matrix.nz_values[at] += shape.measure(cell.length) * entry;
    }
  }
}
