package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Objects;

/**
 * Smooths on the lines along y or z, in a copy of the system where that axis has swapped with x.
 */
final class TransposedSmoother implements Smoother {
  /** Rows transposed together, so that each cache line is used whole on both sides. */
  private static final int TILE = 16;

  private final Stencil matrix;
  private final Stencil transposed;
  private final int axis;
  private final LineSmoother lines;
  private final double[] right;
  private final double[] solution;

  TransposedSmoother(Stencil matrix, int axis) {
    this.matrix = matrix;
    this.axis = axis;
    Shape shape = matrix.shape();
    transposed =
        new Stencil(
            shape.swapped(axis),
            matrix.stored().stream().map(term -> transpose(term.offset)).toList(),
            shape.nodes(),
            matrix.workArrays());
    lines = new LineSmoother(transposed);
    right = matrix.workArrays().zeros(shape.size());
    solution = matrix.workArrays().zeros(shape.size());
  }

  @Override
  public boolean update() {
    for (Term term : transposed.stored()) {
      Term source = Objects.requireNonNull(matrix.term(transpose(term.offset)));
      Shape nodes = matrix.shape().oneField();
      if (source.upper || nodes.periodic() == 0) {
        transpose(source.values, source.shift, nodes, term.values);
        continue;
      }
      // Around a periodic axis no one shift finds the coefficients of a mirror image.
      nodes.forEachSegment(
          (node, count, i, j, k, field) -> {
            for (int t = 0; t < count; t++) {
              int other = matrix.neighbour(source.offset, i + t, j, k);
              right[node + t] = other < 0 ? 0 : source.values[other];
            }
          });
      transpose(right, 0, nodes, term.values);
    }
    return lines.update();
  }

  @Override
  public void sweep(double[] b, double[] x, boolean backward) {
    transpose(b, 0, matrix.shape(), right);
    transpose(x, 0, matrix.shape(), solution);
    lines.sweep(right, solution, backward);
    transpose(solution, 0, transposed.shape(), x);
  }

  private Offset transpose(Offset offset) {
    return offset.with(0, offset.along(axis)).with(axis, offset.dx());
  }

  /** Copies entry n + shift, or zero before the array's start, to node n's place after the swap. */
  private void transpose(double[] values, int shift, Shape from, double[] out) {
    int rows = from.count(axis);
    Shape to = from.swapped(axis);
    int other = 3 - axis;
    int tiles = (rows + TILE - 1) / TILE;
    int planes = from.count(other);
    int step = from.stride(axis);
    Parallel.tasks(
        tiles * planes * from.fields(),
        task -> {
          int first = task % tiles * TILE;
          int last = Math.min(rows, first + TILE);
          int plane = task / tiles % planes;
          int field = task / tiles / planes * from.nodes();
          for (int i = 0; i < from.nx(); i++) {
            int source = field + plane * from.stride(other) + i + shift;
            int target = field + plane * to.stride(other) + i * to.stride(axis);
            for (int row = first; row < last; row++) {
              int index = source + row * step;
              out[target + row] = index < 0 ? 0 : values[index];
            }
          }
        });
  }
}
