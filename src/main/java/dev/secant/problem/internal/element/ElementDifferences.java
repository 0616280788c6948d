package dev.secant.problem.internal.element;

import static dev.secant.problem.internal.element.Lanes.packed;

import dev.secant.problem.internal.element.Partition.Chunk;
import org.jspecify.annotations.Nullable;

/**
 * Second derivatives of elements from forward differences of their gradients. One variable of every
 * use is shifted at once, so a Hessian costs as many gradients as an element has variables. No
 * shifted point leaves the bounds. Takes the spare arrays 0 to 3 of the workspace.
 */
public final class ElementDifferences {
  /** Differences with no bounds to respect. */
  public static final ElementDifferences UNBOUNDED = new ElementDifferences(null, null);

  /** About √ε, the usual relative step of a forward difference (Nocedal and Wright, 8.1). */
  private static final double STEP = 1e-8;

  /** Products use central differences, which bear a longer step. */
  private static final double PRODUCT_STEP = 100 * STEP;

  private final double @Nullable [] lower;
  private final double @Nullable [] upper;

  /** Differences inside a box, whose arrays are kept. */
  public ElementDifferences(double @Nullable [] lower, double @Nullable [] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * Fills the packed, symmetrised Hessians on some internal variables. The workspace holds the
   * chunk's point and gradients; the gradients are overwritten.
   */
  public void hessians(
      ElementKind kind, InternalVariables internal, Chunk chunk, double[][] hessians) {
    Workspace local = kind.workspace();
    int count = chunk.count();
    double[][] base = local.spare(0);
    double[] before = local.spare(1)[0];
    copy(local.gradient, base, count);
    gatherBounds(chunk, local);
    Lanes.clear(hessians, hessians.length, count);
    for (int b = 0; b < internal.rank(); b++) {
      int variable = internal.pivot(b);
      double[] shifted = local.point[variable];
      System.arraycopy(shifted, 0, before, 0, count);
      for (int i = 0; i < count; i++) {
        double step = STEP * Math.max(1, Math.abs(before[i]));
        double forward = clamp(before[i] + step, local, variable, i);
        double backward = clamp(before[i] - step, local, variable, i);
        shifted[i] = 2 * (forward - before[i]) >= before[i] - backward ? forward : backward;
      }
      kind.gradients(local, count);
      for (int a = 0; a < internal.rank(); a++) {
        double[] entry = hessians[packed(a, b)];
        double weight = a == b ? 1 : 0.5;
        int row = internal.pivot(a);
        for (int i = 0; i < count; i++) {
          double step = shifted[i] - before[i];
          entry[i] += step == 0 ? 0 : weight * (local.gradient[row][i] - base[row][i]) / step;
        }
      }
      System.arraycopy(before, 0, shifted, 0, count);
    }
  }

  /**
   * The products of the uses' Hessians at x with the workspace's direction: exact for a formula,
   * and from two gradients for code. The result is one of the workspace's arrays.
   */
  public double[][] products(ElementKind kind, Chunk chunk, double[] point) {
    Workspace local = kind.load(chunk, point);
    int count = chunk.count();
    if (kind.isExact()) {
      kind.hessianProducts(local, count, local.gradient);
      return local.gradient;
    }
    double[][] ahead = local.spare(0);
    double[][] behind = local.spare(1);
    gatherBounds(chunk, local);
    for (int i = 0; i < count; i++) {
      double size = 1;
      double length = 0;
      for (int k = 0; k < kind.arity(); k++) {
        size = Math.max(size, Math.abs(local.point[k][i]));
        length = Math.max(length, Math.abs(local.direction[k][i]));
      }
      double step = length == 0 ? 0 : PRODUCT_STEP * size / length;
      for (int k = 0; k < kind.arity(); k++) {
        // The two points differ by step × direction. Where one of them would cross a bound, the
        // pair is shifted inwards.
        double half = 0.5 * step * local.direction[k][i];
        double x = local.point[k][i];
        x = clamp(x + Math.abs(half), local, k, i) - Math.abs(half);
        x = clamp(x - Math.abs(half), local, k, i) + Math.abs(half);
        ahead[k][i] = clamp(x + half, local, k, i);
        behind[k][i] = clamp(x - half, local, k, i);
      }
      local.direction[0][i] = step == 0 ? 0 : 1 / step;
    }
    copy(behind, local.point, count);
    kind.gradients(local, count);
    copy(local.gradient, behind, count);
    copy(ahead, local.point, count);
    kind.gradients(local, count);
    for (int k = kind.arity() - 1; k >= 0; k--) {
      for (int i = 0; i < count; i++) {
        local.direction[k][i] = (local.gradient[k][i] - behind[k][i]) * local.direction[0][i];
      }
    }
    return local.direction;
  }

  boolean isBounded() {
    return lower != null;
  }

  private void gatherBounds(Chunk chunk, Workspace local) {
    if (lower != null && upper != null) {
      chunk.gatherPoint(lower, local.spare(2));
      chunk.gatherPoint(upper, local.spare(3));
    }
  }

  private double clamp(double x, Workspace local, int variable, int use) {
    return lower == null
        ? x
        : Math.max(local.spare(2)[variable][use], Math.min(x, local.spare(3)[variable][use]));
  }

  private static void copy(double[][] from, double[][] to, int count) {
    for (int k = 0; k < from.length; k++) {
      System.arraycopy(from[k], 0, to[k], 0, count);
    }
  }
}
