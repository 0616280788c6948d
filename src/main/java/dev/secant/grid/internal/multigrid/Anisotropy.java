package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Term;
import java.util.ArrayList;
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
    double[][] strengths = new double[Math.min(SAMPLES, shape.size())][];
    double[] total = new double[3];
    for (int sample = 0; sample < strengths.length; sample++) {
      // Multiples of the golden ratio spread over the box without keeping to a row or a column.
      double turns = sample * GOLDEN_FRACTION;
      int index = (int) ((turns - Math.floor(turns)) * shape.size());
      double[] strength = strengths(matrix, strengths.length < SAMPLES ? sample : index);
      strengths[sample] = strength;
      double sum = strength[0] + strength[1] + strength[2];
      for (int axis = 0; axis < 3 && sum > 0; axis++) {
        total[axis] += strength[axis] / sum;
      }
    }
    double strongest = Math.max(total[0], Math.max(total[1], total[2]));
    List<Integer> coarsened = new ArrayList<>();
    for (int axis = 2; axis >= 0; axis--) {
      if (shape.count(axis) > 1 && !(total[axis] < WEAK * strongest)) {
        coarsened.add(axis);
      }
    }
    List<Integer> lines = new ArrayList<>();
    for (int axis = 1; axis < 3; axis++) {
      if (dominant(strengths, axis, coarsened) > MIN_DOMINANT_FRACTION * strengths.length) {
        lines.add(axis);
      }
    }
    return new Anisotropy(coarsened, lines);
  }

  private static int dominant(double[][] strengths, int axis, List<Integer> coarsened) {
    int count = 0;
    for (double[] strength : strengths) {
      for (int other : coarsened) {
        if (strength[axis] > STRONG * strength[other]) {
          count++;
          break;
        }
      }
    }
    return count;
  }

  /**
   * Along each axis, an unknown's coupling to the two neighbouring planes of nodes. On a side of
   * the box some of the terms are missing, so the nearest inner node is used.
   */
  private static double[] strengths(Stencil matrix, int index) {
    Shape shape = matrix.shape();
    int field = index / shape.nodes();
    int node = 0;
    for (int axis = 0; axis < 3; axis++) {
      int position = index / shape.stride(axis) % shape.count(axis);
      node +=
          Math.max(0, Math.min(Math.max(1, position), shape.count(axis) - 2)) * shape.stride(axis);
    }
    double[] sums = new double[3];
    for (Term term : matrix.terms()) {
      if (term.offset.row() == field && term.offset.column() == field && node + term.shift >= 0) {
        for (int axis = 0; axis < 3; axis++) {
          sums[axis] += Math.abs(term.offset.along(axis)) == 1 ? term.values[node + term.shift] : 0;
        }
      }
    }
    return new double[] {Math.abs(sums[0]), Math.abs(sums[1]), Math.abs(sums[2])};
  }
}
