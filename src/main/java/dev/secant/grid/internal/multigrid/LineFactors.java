package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.grid.internal.StencilPart;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The banded factors LDLᵀ of a stencil's lines along x, with a node's fields side by side. A
 * periodic line that is not tridiagonal takes its nodes from both ends in turn, which makes it
 * banded with twice the width.
 */
final class LineFactors {
  /** A pivot below this fraction of its diagonal entry is rounding noise. */
  private static final double MIN_PIVOT = 1e-14;

  private final Stencil matrix;
  private final Shape shape;
  private final int length;
  private final boolean tridiagonal;
  private final @Nullable CyclicTridiagonal cyclic;

  /** Array 0 is D⁻¹, and array c the c-th subdiagonal of L. */
  private final double[][] factor;

  LineFactors(Stencil matrix) {
    this.matrix = matrix;
    shape = matrix.shape();
    length = shape.nx() * shape.fields();
    int width = width(1);
    tridiagonal = shape.fields() == 1 && width == 1;
    factor = new double[(shape.wraps(0) && !tridiagonal ? width(2) : width) + 1][];
    Arrays.setAll(factor, band -> matrix.workArrays().zeros(shape.size()));
    cyclic =
        shape.wraps(0) && tridiagonal
            ? new CyclicTridiagonal(
                length, factor[0], factor[1], matrix.workArrays().zeros(shape.size()))
            : null;
  }

  static boolean isPositive(double pivot, double diagonal) {
    return pivot > MIN_PIVOT * Math.abs(diagonal) + Double.MIN_NORMAL;
  }

  /** The bandwidth, if neighbouring nodes are this many places apart. */
  private int width(int places) {
    return matrix.terms().stream()
        .map(term -> term.offset)
        .filter(offset -> offset.dy() == 0 && offset.dz() == 0)
        .mapToInt(offset -> offset.row() - offset.column() - places * offset.dx() * shape.fields())
        .max()
        .orElse(0);
  }

  /** The row of a line's matrix for a field at a node. */
  private int place(int i, int field) {
    int node = shape.wraps(0) ? Math.min(2 * i, 2 * (shape.nx() - i) - 1) : i;
    return node * shape.fields() + field;
  }

  /** Solves line (j, k), with the given terms of each field moved to the right side. */
  void solve(StencilPart[] terms, double[] b, double[] x, int j, int k) {
    int nx = shape.nx();
    int fields = shape.fields();
    int node = shape.index(0, j, k, 0);
    double[] row = Segments.scratch(0, nx);
    double[] line = Segments.scratch(1, length);
    for (int field = 0; field < fields; field++) {
      terms[field].multiply(x, nx, 0, j, k, row, 0);
      int start = node + field * shape.nodes();
      if (cyclic != null) {
        cyclic.solve(b, row, x, node);
        return;
      }
      if (tridiagonal) {
        solveTridiagonal(b, row, x, node);
        return;
      }
      for (int i = 0; i < nx; i++) {
        line[place(i, field)] = b[start + i] - row[i];
      }
    }
    solveBanded(line, node * fields);
    for (int field = 0; field < fields; field++) {
      for (int i = 0; i < nx; i++) {
        x[node + field * shape.nodes() + i] = line[place(i, field)];
      }
    }
  }

  private void solveTridiagonal(double[] b, double[] row, double[] x, int start) {
    forward(factor[1], factor[0], b, start, row, length);
    backward(factor[1], row, x, start, length);
  }

  /**
   * Overwrites a row with D⁻¹L⁻¹(b − row). Each step of the recurrence waits for the one before, so
   * two are taken as one.
   */
  private static void forward(
      double[] lower, double[] inverse, double[] b, int start, double[] row, int length) {
    double y = 0;
    int i = 0;
    for (; i < length - 1; i += 2) {
      double first = b[start + i] - row[i];
      double second = b[start + i + 1] - row[i + 1];
      double l1 = lower[start + i];
      double l2 = lower[start + i + 1];
      row[i] = (first - l1 * y) * inverse[start + i];
      y = (second - l2 * first) + (l2 * l1) * y;
      row[i + 1] = y * inverse[start + i + 1];
    }
    if (i < length) {
      row[i] = (b[start + i] - row[i] - lower[start + i] * y) * inverse[start + i];
    }
  }

  /** Sets x = L⁻ᵀrow, likewise by two steps at a time. */
  private static void backward(double[] lower, double[] row, double[] x, int start, int length) {
    double y = row[length - 1];
    x[start + length - 1] = y;
    int i = length - 1;
    for (; i > 1; i -= 2) {
      double first = row[i - 1];
      double l1 = lower[start + i];
      double l2 = lower[start + i - 1];
      x[start + i - 1] = first - l1 * y;
      y = (row[i - 2] - l2 * first) + (l2 * l1) * y;
      x[start + i - 2] = y;
    }
    if (i == 1) {
      x[start] = row[0] - lower[start + 1] * y;
    }
  }

  private void solveBanded(double[] line, int start) {
    int width = factor.length - 1;
    for (int t = 1; t < length; t++) {
      double y = line[t];
      for (int c = Math.min(t, width); c >= 1; c--) {
        y -= factor[c][start + t] * line[t - c];
      }
      line[t] = y;
    }
    for (int t = length - 1; t >= 0; t--) {
      double value = line[t] * factor[0][start + t];
      for (int c = Math.min(length - 1 - t, width); c >= 1; c--) {
        value -= factor[c][start + t + c] * line[t + c];
      }
      line[t] = value;
    }
  }

  /** Factorises the line that starts at a node, and returns whether it is definite. */
  boolean factorLine(int node) {
    int fields = shape.fields();
    int start = node * fields;
    if (tridiagonal) {
      return factorTridiagonal(node);
    }
    for (double[] band : factor) {
      Arrays.fill(band, start, start + length, 0);
    }
    for (Term term : matrix.terms()) {
      Offset offset = term.offset;
      for (int i = 0; offset.dy() == 0 && offset.dz() == 0 && i < shape.nx(); i++) {
        int other = shape.wrap(0, i + offset.dx());
        int row = place(i, offset.row());
        int band = other < 0 ? -1 : row - place(other, offset.column());
        if (band >= 0) {
          factor[band][start + row] += term.between(node + i, node + other);
        }
      }
    }
    // scaled[c] is row t of LD, c places left of the diagonal.
    double[] scaled = Segments.scratch(0, factor.length);
    for (int t = start; t < start + length; t++) {
      int width = Math.min(t - start, factor.length - 1);
      double pivot = factor[0][t];
      for (int c = width; c >= 1; c--) {
        double entry = factor[c][t];
        for (int far = width; far > c; far--) {
          entry -= scaled[far] * factor[far - c][t - c];
        }
        if (shape.wraps(0) && Math.abs(entry * factor[0][t - c]) < CyclicTridiagonal.NEGLIGIBLE) {
          entry = 0;
        }
        scaled[c] = entry;
        factor[c][t] = entry * factor[0][t - c];
        pivot -= entry * factor[c][t];
      }
      if (!isPositive(pivot, factor[0][t])) {
        return false;
      }
      factor[0][t] = 1 / pivot;
    }
    return true;
  }

  private boolean factorTridiagonal(int start) {
    double[] diagonal = matrix.diagonal(0);
    double[] upper = matrix.coefficients(new Offset(0, 0, 1, 0, 0));
    double[] inverse = factor[0];
    double[] lower = factor[1];
    double coupling = 0;
    double reciprocal = 0;
    int end = start + (cyclic == null ? length : length - 1);
    for (int i = start; i < end; i++) {
      double pivot = diagonal[i] - coupling * (coupling * reciprocal);
      if (!isPositive(pivot, diagonal[i])) {
        return false;
      }
      lower[i] = coupling * reciprocal;
      reciprocal = 1 / pivot;
      inverse[i] = reciprocal;
      coupling = upper[i];
    }
    return cyclic == null || cyclic.complete(diagonal, upper, start);
  }
}
