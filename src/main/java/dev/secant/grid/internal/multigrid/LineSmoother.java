package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;

/**
 * Block Gauss-Seidel whose blocks are the lines along x, with all their fields. The lines are
 * coloured so that those of one colour do not touch: they are solved side by side, and the result
 * does not depend on their order.
 */
final class LineSmoother implements Smoother {
  /** A pivot below this fraction of its diagonal entry is rounding noise. */
  private static final double MIN_PIVOT = 1e-14;

  /** With this many planes, each is a task of its own. */
  private static final int MANY_PLANES = 8;

  private interface Line {
    void run(int j, int k);
  }

  private final Stencil matrix;
  private final Shape shape;
  private final int periodY;
  private final int periodZ;
  private final int length;

  /** By field, the terms that lead to other lines. */
  private final Term[][] across;

  /** By colour and field, the terms that lead to lines of earlier colours, and of later ones. */
  private final Term[][][] earlier;

  private final Term[][][] later;

  /**
   * The lines' banded factors LDLᵀ, with a node's fields side by side: array 0 is D⁻¹, and array c
   * the c-th subdiagonal of L.
   */
  private final double[][] factor;

  LineSmoother(Stencil matrix) {
    this.matrix = matrix;
    shape = matrix.shape();
    periodY = matrix.radius(1) + 1;
    periodZ = matrix.radius(2) + 1;
    length = shape.nx() * shape.fields();
    across = leadingTo(0, other -> true);
    earlier = new Term[periodY * periodZ][][];
    Arrays.setAll(earlier, colour -> leadingTo(colour, other -> other < colour));
    later = new Term[earlier.length][][];
    Arrays.setAll(later, colour -> leadingTo(colour, other -> other > colour));
    int width = matrix.terms().stream().mapToInt(t -> band(t.offset)).max().orElse(0);
    factor = new double[width + 1][shape.size()];
  }

  /** The subdiagonal of a line's matrix that an offset lies on, or a negative number. */
  private int band(Offset offset) {
    boolean inLine = offset.dy() == 0 && offset.dz() == 0;
    return inLine ? offset.row() - offset.column() - offset.dx() * shape.fields() : -1;
  }

  /** By field, the terms that lead from a line of one colour to other lines of chosen colours. */
  private Term[][] leadingTo(int colour, IntPredicate chosen) {
    Term[][] byField = new Term[shape.fields()][];
    Arrays.setAll(
        byField,
        field ->
            matrix.terms().stream()
                .filter(t -> t.offset.row() == field && (t.offset.dy() | t.offset.dz()) != 0)
                .filter(t -> chosen.test(colourAt(colour, t.offset)))
                .toArray(Term[]::new));
    return byField;
  }

  private int colourAt(int from, Offset offset) {
    return Math.floorMod(from + offset.dy(), periodY)
        + periodY * Math.floorMod(from / periodY + offset.dz(), periodZ);
  }

  @Override
  public boolean update() {
    AtomicBoolean definite = new AtomicBoolean(true);
    lines(
        0,
        1,
        1,
        (j, k) -> {
          if (definite.get() && !factorLine(shape.index(0, j, k, 0))) {
            definite.set(false);
          }
        });
    return definite.get();
  }

  /** One forward sweep from x = 0, whatever x holds. */
  void sweepFromZero(double[] b, double[] x) {
    inColourOrder(false, (j, k) -> solveLine(earlier[colour(j, k)], b, x, j, k));
  }

  /**
   * Sets out = Ax − b after {@link #sweepFromZero}: only the terms whose unknowns were still zero
   * in the sweep.
   */
  void defect(double[] x, double[] out) {
    shape.forEachSegment(
        (index, count, i, j, k, field) -> {
          Arrays.fill(out, index, index + count, 0);
          Term[] remaining = later[colour(j, k)][field];
          matrix.addProduct(remaining, x, count, i, j, k, out, index);
        });
  }

  @Override
  public void sweep(double[] b, double[] x, boolean backward) {
    inColourOrder(backward, (j, k) -> solveLine(across, b, x, j, k));
  }

  private int colour(int j, int k) {
    return j % periodY + periodY * (k % periodZ);
  }

  /** Visits each line after its neighbours of earlier colours, or of later ones if backward. */
  private void inColourOrder(boolean backward, Line line) {
    if (shape.nz() < MANY_PLANES) {
      for (int turn = 0; turn < earlier.length; turn++) {
        lines(backward ? earlier.length - 1 - turn : turn, periodY, periodZ, line);
      }
      return;
    }
    for (int turn = 0; turn < periodZ; turn++) {
      int first = backward ? periodZ - 1 - turn : turn;
      Parallel.tasks(
          (shape.nz() - first + periodZ - 1) / periodZ,
          task -> crossPlane(first + task * periodZ, backward, line));
    }
  }

  /** Each colour trails the one before it closely, so a plane streams through the cache once. */
  private void crossPlane(int k, boolean backward, Line line) {
    for (int front = 0; front < shape.ny() / periodY + periodY; front++) {
      for (int turn = 0; turn < periodY && turn <= front; turn++) {
        int j = (front - turn) * periodY + (backward ? periodY - 1 - turn : turn);
        if (j < shape.ny()) {
          line.run(j, k);
        }
      }
    }
  }

  private void lines(int colour, int stepY, int stepZ, Line line) {
    int firstY = colour % stepY;
    int firstZ = colour / stepY;
    int perPlane = (shape.ny() - firstY + stepY - 1) / stepY;
    int count = perPlane * ((shape.nz() - firstZ + stepZ - 1) / stepZ);
    int batch = Math.max(1, 2 * Parallel.BLOCK / length);
    Parallel.tasks(
        (count + batch - 1) / batch,
        task -> {
          for (int n = task * batch; n < Math.min(count, (task + 1) * batch); n++) {
            line.run(firstY + n % perPlane * stepY, firstZ + n / perPlane * stepZ);
          }
        });
  }

  private void solveLine(Term[][] terms, double[] b, double[] x, int j, int k) {
    int nx = shape.nx();
    int fields = shape.fields();
    int node = shape.index(0, j, k, 0);
    double[] row = Segments.scratch(0, nx);
    double[] line = Segments.scratch(1, length);
    for (int field = 0; field < fields; field++) {
      Arrays.fill(row, 0, nx, 0);
      matrix.addProduct(terms[field], x, nx, 0, j, k, row, 0);
      int start = node + field * shape.nodes();
      if (fields == 1 && factor.length == 2) {
        solveTridiagonal(b, row, x, node);
        return;
      }
      for (int i = 0; i < nx; i++) {
        line[i * fields + field] = b[start + i] - row[i];
      }
    }
    solveBanded(line, node * fields);
    for (int field = 0; field < fields; field++) {
      for (int i = 0; i < nx; i++) {
        x[node + field * shape.nodes() + i] = line[i * fields + field];
      }
    }
  }

  private void solveTridiagonal(double[] b, double[] row, double[] x, int start) {
    double[] inverse = factor[0];
    double[] lower = factor[1];
    double y = 0;
    for (int i = 0; i < length; i++) {
      y = (b[start + i] - row[i]) - lower[start + i] * y;
      row[i] = y * inverse[start + i];
    }
    double carried = 0;
    for (int i = length - 1; i >= 0; i--) {
      double value = row[i] - carried;
      x[start + i] = value;
      carried = lower[start + i] * value;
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

  private boolean factorLine(int node) {
    int fields = shape.fields();
    int start = node * fields;
    if (fields == 1 && factor.length == 2) {
      return factorTridiagonal(node);
    }
    for (double[] band : factor) {
      Arrays.fill(band, start, start + length, 0);
    }
    for (Term term : matrix.terms()) {
      int band = band(term.offset);
      for (int i = -term.offset.dx(); band >= 0 && i < shape.nx(); i++) {
        factor[band][start + i * fields + term.offset.row()] = term.values[node + i + term.shift];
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
        scaled[c] = entry;
        factor[c][t] = entry * factor[0][t - c];
        pivot -= entry * factor[c][t];
      }
      if (!(pivot > MIN_PIVOT * Math.abs(factor[0][t]) + Double.MIN_NORMAL)) {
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
    for (int i = start; i < start + length; i++) {
      double pivot = diagonal[i] - coupling * (coupling * reciprocal);
      if (!(pivot > MIN_PIVOT * Math.abs(diagonal[i]) + Double.MIN_NORMAL)) {
        return false;
      }
      lower[i] = coupling * reciprocal;
      reciprocal = 1 / pivot;
      inverse[i] = reciprocal;
      coupling = upper[i];
    }
    return true;
  }
}
