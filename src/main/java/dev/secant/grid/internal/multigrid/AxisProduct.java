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
import org.jspecify.annotations.Nullable;

/**
 * The product PᵀAP of a stencil, for a prolongation P along one axis:
 *
 * <pre>C(I, D) = Σ P(i, I) A(i, d) P(i + d, I + D)</pre>
 *
 * over the fine nodes i and offsets d.
 */
final class AxisProduct {
  /**
   * What a fine offset gives to a coarse one: at each node I from {@code from} up to {@code to}, a
   * weight times its coefficient at first(I) + tap.
   */
  private static final class Weights {
    final int tap;
    final double[] values;
    int from;
    int to;

    Weights(int tap, int nodes) {
      this.tap = tap;
      values = new double[nodes];
      from = nodes;
    }

    void set(int node, double weight) {
      values[node] = weight;
      from = Math.min(from, node);
      to = node + 1;
    }
  }

  /** A fine term's part of a coarse one. */
  private record Contribution(Term fine, Weights weights) {}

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
      @Nullable Weights[][] byTap = new Weights[restriction.width()][];
      for (int tap = 0; tap < byTap.length; tap++) {
        byTap[tap] = weights(prolongation, tap, d, widest);
      }
      for (Term term : fine.terms()) {
        if (term.offset.along(axis) == d) {
          distribute(term, byTap, widest, byOffset);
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

  /**
   * For each coarse offset D from -widest on, P(i, I) P(i + d, I + D), unless that is all zeros.
   */
  private static @Nullable Weights[] weights(
      AxisTransfer prolongation, int tap, int d, int widest) {
    AxisTransfer restriction = prolongation.transposed();
    @Nullable Weights[] byOffset = new Weights[2 * widest + 1];
    // One flat loop: the JIT compiler takes a tenth of a second over a nested one.
    for (int entry = 0; entry < restriction.rows() * prolongation.width(); entry++) {
      int node = entry / prolongation.width();
      int other = restriction.first(node) + tap + d;
      if (!prolongation.isPeriodic() && (other < 0 || other >= prolongation.rows())) {
        continue;
      }
      int column = prolongation.first(other) + entry % prolongation.width();
      double weight = restriction.weight(node, tap) * prolongation.entry(other, column);
      if (weight != 0) {
        int place = widest + column - node;
        Weights known = byOffset[place];
        byOffset[place] = known = known != null ? known : new Weights(tap, restriction.rows());
        known.set(node, weight);
      }
    }
    return byOffset;
  }

  private void distribute(
      Term term,
      @Nullable Weights[][] byTap,
      int widest,
      Map<Offset, List<Contribution>> byOffset) {
    for (int coarseOffset = -widest; coarseOffset <= widest; coarseOffset++) {
      for (@Nullable Weights[] ofTap : byTap) {
        Weights weights = ofTap[widest + coarseOffset];
        // Only on a short periodic axis can an offset with weights go all the way round.
        Offset offset = term.offset.with(axis, coarseOffset % first.length);
        if (weights != null && offset.isUpper()) {
          byOffset
              .computeIfAbsent(offset, unused -> new ArrayList<>())
              .add(new Contribution(term, weights));
        }
      }
    }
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
    double[] weights = contribution.weights.values;
    int source = (term.upper ? shape.index(0, j, k, 0) : row) - base;
    int shift = contribution.weights.tap + (term.upper ? 0 : term.offset.dx());
    int from = Math.max(contribution.weights.from, i);
    int to = Math.min(contribution.weights.to, i + count);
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
    int y = axis == 1 ? first[node] + contribution.weights.tap : j;
    int z = axis == 2 ? first[node] + contribution.weights.tap : k;
    double weight = contribution.weights.values[node];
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
