package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.MultiSecant.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The oracle: every pair at full size, and the textbook two-loop recursion. */
final class PlainMultiSecant {
  record Pair(double[] s, double[] y, boolean exact) {}

  record Variant(int memory, Selection selection, Order order, Equation equation, double tau) {}

  final List<Pair> pairs = new ArrayList<>();
  private final Hierarchy hierarchy;
  private final Variant variant;

  PlainMultiSecant(Hierarchy hierarchy, Variant variant) {
    this.hierarchy = hierarchy;
    this.variant = variant;
  }

  static double[] smooth(Hierarchy hierarchy, int level, double[] vector) {
    double[] v = vector;
    for (int k = hierarchy.levels() - 1; k > level; k--) {
      v = hierarchy.restriction(k).apply(v);
    }
    for (int k = level + 1; k < hierarchy.levels(); k++) {
      v = hierarchy.prolongation(k).apply(v);
    }
    return v;
  }

  void update(double[] s, double[] y) {
    int r = hierarchy.levels() - 1;
    List<Pair> block = new ArrayList<>();
    for (int i = 0; i < r; i++) {
      int level = variant.order() == Order.COARSE_FIRST ? i : r - 1 - i;
      double[] a = smooth(hierarchy, level, s);
      double[] b = smooth(hierarchy, level, y);
      double[] c =
          switch (variant.equation()) {
            case SECANT -> b;
            case EIGENVALUE_5_4 -> sum(dot(a, b) / dot(a, a), a, 0, a);
            case EIGENVALUE_6_1 -> sum(dot(a, y) / dot(a, a), a, 0, a);
            case EIGENVALUE_5_5 -> sum(dot(b, b) / dot(a, b), a, 0, a);
            case EIGENVALUE_6_2 -> sum(dot(b, b) / dot(a, y), a, 0, a);
          };
      boolean collinear =
          variant.tau() < 1
              && (Math.abs(cosine(a, s)) > variant.tau()
                  || block.stream().anyMatch(p -> Math.abs(cosine(a, p.s())) > variant.tau()));
      if (cosine(a, c) > 1e-6 && !collinear) {
        block.add(new Pair(a, c, false));
      }
    }
    block.add(new Pair(s, y, true));
    if (variant.selection() != Selection.FULL) {
      pairs.removeIf(pair -> !pair.exact());
      keep(variant.selection() == Selection.LOCAL ? variant.memory() - r - 1 : 0);
    }
    pairs.addAll(block);
    keep(variant.memory());
  }

  private void keep(int count) {
    pairs.subList(0, Math.max(0, pairs.size() - Math.max(0, count))).clear();
  }

  double[] direction(double[] gradient) {
    double[] q = sum(-1, gradient, 0, gradient);
    double[] alpha = new double[pairs.size()];
    for (int i = pairs.size() - 1; i >= 0; i--) {
      Pair p = pairs.get(i);
      alpha[i] = dot(p.s(), q) / dot(p.s(), p.y());
      q = sum(1, q, -alpha[i], p.y());
    }
    Pair last = pairs.get(pairs.size() - 1);
    q = sum(dot(last.s(), last.y()) / dot(last.y(), last.y()), q, 0, q);
    for (int i = 0; i < pairs.size(); i++) {
      Pair p = pairs.get(i);
      q = sum(1, q, alpha[i] - dot(p.y(), q) / dot(p.s(), p.y()), p.s());
    }
    return q;
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  static double[] sum(double alpha, double[] a, double beta, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> alpha * a[i] + beta * b[i]).toArray();
  }

  private static double cosine(double[] a, double[] b) {
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  }
}
