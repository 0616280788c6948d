package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The product PᵀAP of a stencil, for a prolongation P along one axis:
 *
 * <pre>C(I, D) = Σ P(i, I) A(i, d) P(i + d, I + D)</pre>
 *
 * over the fine nodes i and offsets d.
 */
final class AxisProduct {
  /** A fine term's part of a coarse one: at node I, a weight times its value at first(I) + tap. */
  private static final class Contribution {
    final Term fine;
    final int tap;
    final double[] weights;
    final int from;
    final int to;

    Contribution(Term fine, int tap, double[] weights) {
      this.fine = fine;
      this.tap = tap;
      this.weights = weights;
      int low = 0;
      int high = weights.length;
      while (low < high && weights[low] == 0) {
        low++;
      }
      while (low < high && weights[high - 1] == 0) {
        high--;
      }
      from = low;
      to = high;
    }
  }

  private final Stencil fine;
  private final Stencil coarse;
  private final int axis;
  private final int[] first;
  private final List<List<Contribution>> contributions = new ArrayList<>();

  /** The product is kept for {@code window} nodes at a time. */
  AxisProduct(Stencil fine, int axis, AxisTransfer prolongation, int window) {
    this.fine = fine;
    this.axis = axis;
    AxisTransfer restriction = prolongation.transposed();
    first = new int[restriction.rows()];
    Arrays.setAll(first, restriction::first);
    Map<Offset, List<Contribution>> byOffset = new LinkedHashMap<>();
    int radius = fine.radius(axis);
    int widest = radius + prolongation.width();
    for (int d = -radius; d <= radius; d++) {
      for (int coarseOffset = -widest; coarseOffset <= widest; coarseOffset++) {
        for (int tap = 0; tap < restriction.width(); tap++) {
          double[] weights = weights(restriction, tap, d, coarseOffset);
          for (Term term : fine.terms()) {
            // Only on a short periodic axis can an offset with weights go all the way round.
            Offset offset = term.offset.with(axis, coarseOffset % first.length);
            if (term.offset.along(axis) == d && offset.isUpper()) {
              Contribution contribution = new Contribution(term, tap, weights);
              if (contribution.from < contribution.to) {
                byOffset.computeIfAbsent(offset, unused -> new ArrayList<>()).add(contribution);
              }
            }
          }
        }
      }
    }
    coarse =
        new Stencil(
            fine.shape().with(axis, first.length), byOffset.keySet(), window, fine.workArrays());
    coarse
        .stored()
        .forEach(term -> contributions.add(byOffset.getOrDefault(term.offset, List.of())));
  }

  private static double[] weights(AxisTransfer restriction, int tap, int d, int coarseOffset) {
    double[] weights = new double[restriction.rows()];
    int from = restriction.isPeriodic() ? 0 : Math.max(0, -coarseOffset);
    int to = weights.length - (restriction.isPeriodic() ? 0 : Math.max(0, coarseOffset));
    for (int node = from; node < to; node++) {
      int other = restriction.first(node) + tap + d;
      weights[node] = restriction.weight(node, tap) * restriction.entry(node + coarseOffset, other);
    }
    return weights;
  }

  Stencil coarse() {
    return coarse;
  }

  /**
   * Forms the product on the coarse nodes from {@code from} up to {@code to}. The arrays of the two
   * stencils begin at the nodes {@code fineBase} and {@code coarseBase}.
   */
  void update(int from, int to, int fineBase, int coarseBase) {
    Shape.Segment segment =
        (index, count, i, j, k, field) -> {
          int at = index - coarseBase;
          for (int t = 0; t < contributions.size(); t++) {
            double[] out = coarse.stored().get(t).values;
            Arrays.fill(out, at, at + count, 0);
            for (Contribution contribution : contributions.get(t)) {
              if (axis == 0) {
                addAlong(contribution, fineBase, count, i, j, k, out, at);
              } else {
                addAcross(contribution, fineBase, count, i, j, k, out, at);
              }
            }
          }
        };
    Parallel.blocks(
        to - from, (low, high) -> coarse.shape().segments(from + low, from + high, segment));
  }

  private void addAlong(
      Contribution contribution, int base, int count, int i, int j, int k, double[] out, int at) {
    Term term = contribution.fine;
    Shape shape = fine.shape();
    int row = fine.row(term.offset, j, k);
    if (row < 0) {
      return;
    }
    double[] values = term.values;
    double[] weights = contribution.weights;
    int source = (term.upper ? shape.index(0, j, k, 0) : row) - base;
    int shift = contribution.tap + (term.upper ? 0 : term.offset.dx());
    int from = Math.max(contribution.from, i);
    int to = Math.min(contribution.to, i + count);
    for (; shape.wraps(0) && from < to && first[from] + shift < 0; from++) {
      out[at - i + from] += weights[from] * values[source + shape.wrap(0, first[from] + shift)];
    }
    for (; shape.wraps(0) && from < to && first[to - 1] + shift >= shape.nx(); to--) {
      out[at - i + to - 1] +=
          weights[to - 1] * values[source + shape.wrap(0, first[to - 1] + shift)];
    }
    for (int node = from; node < to; node++) {
      out[at - i + node] += weights[node] * values[source + shift + first[node]];
    }
  }

  private void addAcross(
      Contribution contribution, int base, int count, int i, int j, int k, double[] out, int at) {
    Term term = contribution.fine;
    Shape shape = fine.shape();
    int node = axis == 1 ? j : k;
    int y = axis == 1 ? first[node] + contribution.tap : j;
    int z = axis == 2 ? first[node] + contribution.tap : k;
    double weight = contribution.weights[node];
    int row = fine.row(term.offset, y, z);
    if (weight == 0 || row < 0) {
      return;
    }
    int source = (term.upper ? shape.row(y, z) : row) - base;
    int shift = i + (term.upper ? 0 : term.offset.dx());
    int from = Math.max(0, -term.offset.dx() - i);
    int to = Math.min(count, shape.nx() - term.offset.dx() - i);
    Segments.addScaled(
        weight, term.values, source + shift + from, out, at + from, Math.max(0, to - from));
    if (shape.wraps(0)) {
      int end = term.offset.dx() < 0 ? Math.min(from, count) : count;
      for (int t = term.offset.dx() < 0 ? 0 : Math.max(to, 0); t < end; t++) {
        out[at + t] += weight * term.values[source + shape.wrap(0, shift + t)];
      }
    }
  }
}
