package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The semi-coarsening and the line smoothers that an anisotropic stencil needs. A smoother leaves
 * the error smooth only along strong couplings, unless it solves them together. So an axis that is
 * weak throughout is not coarsened, and an axis that is strong in places gets its own line
 * smoother.
 *
 * @param coarsened the axes to coarsen, z first
 * @param lines the axes to smooth along, besides x
 */
record Anisotropy(List<Integer> coarsened, List<Integer> lines) {
  private static final int SAMPLES = 2000;

  /** An axis is not coarsened if its mean coupling is below this fraction of the strongest. */
  private static final double WEAK = 0.3;

  /** An axis dominates at a node if its coupling is this multiple of a coarsened axis's. */
  private static final double STRONG = 5;

  /** The fraction of nodes at which an axis must dominate to be worth a smoother. */
  private static final double MIN_DOMINANT_FRACTION = 0.005;

  private static final double GOLDEN_FRACTION = 0.6180339887498949;

  static Anisotropy of(Stencil matrix) {
    Shape shape = matrix.shape();
    double[][] strengths = strengths(matrix);
    double[] total = {fractions(strengths, 0), fractions(strengths, 1), fractions(strengths, 2)};
    double strongest = Math.max(total[0], Math.max(total[1], total[2]));
    List<Integer> coarsened = new ArrayList<>();
    for (int axis = 2; axis >= 0; axis--) {
      if (shape.count(axis) > 1 && !(total[axis] < WEAK * strongest)) {
        coarsened.add(axis);
      }
    }
    List<Integer> lines = new ArrayList<>();
    for (int axis = 1; axis < 3; axis++) {
      if (dominant(strengths, axis, coarsened) > MIN_DOMINANT_FRACTION * strengths[0].length) {
        lines.add(axis);
      }
    }
    return new Anisotropy(coarsened, lines);
  }

  /** The sum over the samples of an axis's fraction of the coupling. */
  private static double fractions(double[][] strengths, int axis) {
    double total = 0;
    for (int s = 0; s < strengths[0].length; s++) {
      double sum = strengths[0][s] + strengths[1][s] + strengths[2][s];
      total += sum > 0 ? strengths[axis][s] / sum : 0;
    }
    return total;
  }

  private static int dominant(double[][] strengths, int axis, List<Integer> coarsened) {
    double[] x = coarsened.contains(0) ? strengths[0] : strengths[axis];
    double[] y = coarsened.contains(1) ? strengths[1] : strengths[axis];
    double[] z = coarsened.contains(2) ? strengths[2] : strengths[axis];
    int count = 0;
    for (int s = 0; s < x.length; s++) {
      count += strengths[axis][s] > STRONG * Math.min(x[s], Math.min(y[s], z[s])) ? 1 : 0;
    }
    return count;
  }

  /** By axis, each sampled unknown's coupling to the two neighbouring planes of nodes. */
  private static double[][] strengths(Stencil matrix) {
    Shape shape = matrix.shape();
    int[] entries = new int[Math.min(SAMPLES, shape.size())];
    Arrays.setAll(entries, s -> sample(shape, s));
    double[][] sums = new double[3][entries.length];
    for (Term term : matrix.terms()) {
      for (int axis = 0; axis < 3; axis++) {
        if (term.offset.row() == term.offset.column() && Math.abs(term.offset.along(axis)) == 1) {
          add(term, shape.nodes(), entries, sums[axis]);
        }
      }
    }
    for (double[] sum : sums) {
      Arrays.setAll(sum, s -> Math.abs(sum[s]));
    }
    return sums;
  }

  private static void add(Term term, int nodes, int[] entries, double[] sums) {
    int first = term.offset.row() * nodes;
    for (int s = 0; s < entries.length; s++) {
      int node = entries[s] - first;
      if (node >= 0 && node < nodes && node + term.shift >= 0) {
        sums[s] += term.values[node + term.shift];
      }
    }
  }

  /** On a side of the box some of the terms are missing, so the nearest inner node is used. */
  private static int sample(Shape shape, int number) {
    // Multiples of the golden ratio spread over the box without keeping to a row or a column.
    double turns = number * GOLDEN_FRACTION;
    int index =
        shape.size() < SAMPLES ? number : (int) ((turns - Math.floor(turns)) * shape.size());
    int row = index / shape.nx();
    int plane = row / shape.ny();
    return shape.index(
        inner(index, shape.nx()),
        inner(row, shape.ny()),
        inner(plane, shape.nz()),
        plane / shape.nz());
  }

  private static int inner(int position, int count) {
    return Math.max(0, Math.min(Math.max(1, position % count), count - 2));
  }
}
