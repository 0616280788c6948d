package dev.secant.method.multilevel.internal.multisecant;

import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The matrix QᵀQ of a grid level, where Q prolongs to the finest grid. Like the prolongations it is
 * a tensor product of one band matrix for each axis, so it is applied at the level's own size.
 */
final class ProlongedProduct {
  /** diagonals[axis][half + t][i] is the entry (i, i + t). */
  private final double[][][] diagonals = new double[3][][];

  private final Shape shape;

  /** The rows along x that differ from the middle one, in order. */
  private final int[] irregular;

  /** The matrix PᵀMP below a level whose matrix is M; null is the finest level's identity. */
  ProlongedProduct(Transfer prolongation, @Nullable ProlongedProduct finer) {
    for (int axis = 0; axis < 3; axis++) {
      AxisTransfer band = prolongation.band(axis);
      diagonals[axis] =
          coarsen(band, finer == null ? identity(band.rows()) : finer.diagonals[axis]);
    }
    shape = prolongation.from();
    double[][] x = diagonals[0];
    int middle = shape.nx() / 2;
    irregular =
        IntStream.range(0, shape.nx())
            .filter(i -> Arrays.stream(x).anyMatch(diagonal -> diagonal[i] != diagonal[middle]))
            .toArray();
  }

  private static double[][] identity(int size) {
    double[][] diagonal = new double[1][size];
    Arrays.fill(diagonal[0], 1);
    return diagonal;
  }

  private static double[][] coarsen(AxisTransfer band, double[][] fine) {
    int half = fine.length / 2;
    int maxRadius = half + band.width();
    double[][] coarse = new double[2 * maxRadius + 1][band.columns()];
    int radius = 0;
    for (int i = 0; i < band.rows(); i++) {
      int last = band.isPeriodic() ? i + half : Math.min(band.rows() - 1, i + half);
      for (int j = band.isPeriodic() ? i - half : Math.max(0, i - half); j <= last; j++) {
        for (int p = 0; p < band.width(); p++) {
          for (int q = 0; q < band.width(); q++) {
            double term =
                band.weight(i, p)
                    * fine[half + j - i][i]
                    * band.weight(Math.floorMod(j, band.rows()), q);
            if (term != 0) {
              int row = band.first(i) + p;
              int offset = band.first(j) + q - row;
              coarse[maxRadius + offset][Math.floorMod(row, band.columns())] += term;
              radius = Math.max(radius, Math.abs(offset));
            }
          }
        }
      }
    }
    return Arrays.copyOfRange(coarse, maxRadius - radius, maxRadius + radius + 1);
  }

  void apply(double[] vector, double[] product) {
    shape.forEachSegment(
        (index, count, i, j, k, field) -> segment(vector, count, i, j, k, field, product, index));
  }

  /** Blends neighbouring rows across y and z, and then multiplies along x. */
  private void segment(
      double[] vector, int count, int i, int j, int k, int field, double[] out, int at) {
    double[][] x = diagonals[0];
    double[][] y = diagonals[1];
    double[][] z = diagonals[2];
    int half = x.length / 2;
    int start = shape.wraps(0) ? i - half : Math.max(0, i - half);
    int span = (shape.wraps(0) ? i + count + half : Math.min(shape.nx(), i + count + half)) - start;
    double[] blend = Segments.scratch(0, count + 2 * half);
    Arrays.fill(blend, 0, half, 0);
    Arrays.fill(blend, count + half, count + 2 * half, 0);
    double[] weights = new double[Math.max(x.length, y.length * z.length)];
    int[] sources = new int[weights.length];
    int used = 0;
    for (int c = 0; c < z.length; c++) {
      for (int b = 0; b < y.length; b++) {
        if (y[b][j] * z[c][k] != 0) {
          weights[used] = y[b][j] * z[c][k];
          sources[used++] =
              field * shape.nodes() + shape.row(j + b - y.length / 2, k + c - z.length / 2);
        }
      }
    }
    shape.blend(weights, vector, sources, used, start, span, blend, start - i + half);
    // Most rows along x equal the middle one; the others are then done again.
    for (int t = 0; t < x.length; t++) {
      weights[t] = x[t][x[t].length / 2];
      sources[t] = t;
    }
    Segments.combine(weights, blend, sources, x.length, out, at, count);
    int found = Arrays.binarySearch(irregular, i);
    for (int u = found < 0 ? -found - 1 : found;
        u < irregular.length && irregular[u] < i + count;
        u++) {
      double sum = 0;
      for (int t = 0; t < x.length; t++) {
        sum += x[t][irregular[u]] * blend[irregular[u] - i + t];
      }
      out[at + irregular[u] - i] = sum;
    }
  }
}
