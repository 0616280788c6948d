package dev.secant.problem.internal.element;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Tests a declared nullspace: the gradient must not change along any of its directions. */
final class NullspaceCheck {
  private static final int SAMPLES = 48;

  /**
   * Sizes of the sample points: an element that is nearly linear at one size has curvature at
   * another.
   */
  private static final double[] SIZES = {1, 0.01, 30};

  /** The largest change of the gradient, relative to its size, that passes. */
  private static final double TOLERANCE = 1e-7;

  /** A relative change of x that affects only its last digits. */
  private static final double PERTURBATION = 1e-11;

  private final ElementKind kind;
  private final Workspace local;
  private final SplittableRandom random = new SplittableRandom(1982);

  private NullspaceCheck(ElementKind kind) {
    this.kind = kind;
    this.local = kind.workspace();
  }

  static void verify(ElementKind kind, int uses) {
    NullspaceCheck check = new NullspaceCheck(kind);
    kind.internal().directions().forEach(direction -> check.along(direction, uses));
  }

  private void along(double[] direction, int uses) {
    // Data can give a direction curvature in a single use, so every use with data of its own is
    // sampled.
    int samples = kind.definition().columns().isEmpty() ? SAMPLES : Math.max(SAMPLES, uses);
    boolean tested = false;
    for (int sample = 0; sample < samples; sample++) {
      kind.loadData(local, sample % uses, 1);
      for (int j = 0; j < kind.supplied().size(); j++) {
        local.data[j][0] = random.nextDouble(0.1, 1);
      }
      tested |= test(direction, sample);
    }
    if (!tested) {
      throw new IllegalArgumentException(
          "The nullspace of %s cannot be verified: it is not finite at any of %s sample points."
                  .formatted(kind.name(), samples)
              + " Leave the declaration out, or write the element as a formula.");
    }
  }

  /** Returns false if the sample lies outside the element's domain. */
  private boolean test(double[] direction, int sample) {
    double size = SIZES[sample % SIZES.length];
    double[] x = point(sample / SIZES.length, size);
    double[] before = gradient(x);
    double step = size * random.nextDouble(0.05, 0.3);
    double[] moved = new double[x.length];
    Arrays.setAll(moved, k -> x[k] + step * direction[k]);
    double[] after = gradient(moved);
    double excess = distance(before, after) - TOLERANCE * distance(before, new double[x.length]);
    if (Double.isFinite(excess) && excess > 0) {
      // What a change in the last digits of x does to the gradient is rounding, not curvature.
      Arrays.setAll(moved, k -> x[k] + size * random.nextDouble(-PERTURBATION, PERTURBATION));
      if (excess > distance(before, gradient(moved))) {
        throw new IllegalArgumentException(
            ("The direction %s is not in the nullspace of %s: along it, the gradient changes"
                    + " from %s to %s near the point %s. Leave it out, or check the gradient.")
                .formatted(
                    InternalVariables.text(direction),
                    kind.name(),
                    InternalVariables.text(before),
                    InternalVariables.text(after),
                    InternalVariables.text(x)));
      }
    }
    return Double.isFinite(excess);
  }

  /** Points of either sign, positive, rising and falling, so that some lie in the usual domains. */
  private double[] point(int shape, double size) {
    double[] x = new double[kind.arity()];
    Arrays.setAll(x, k -> random.nextDouble(shape % 4 == 0 ? -size : 0.1 * size, size));
    if (shape % 4 >= 2) {
      Arrays.sort(x);
    }
    double[] falling = new double[x.length];
    Arrays.setAll(falling, k -> x[x.length - 1 - k]);
    return shape % 4 == 3 ? falling : x;
  }

  private double[] gradient(double[] x) {
    for (int k = 0; k < x.length; k++) {
      local.point[k][0] = x[k];
    }
    kind.gradients(local, 1);
    double[] gradient = Lanes.column(local.gradient, 0);
    if (!Double.isFinite(local.values[0])) {
      gradient[0] = Double.NaN;
    }
    return gradient;
  }

  private static double distance(double[] a, double[] b) {
    double largest = 0;
    for (int k = 0; k < a.length; k++) {
      largest = Math.max(largest, Math.abs(a[k] - b[k]));
    }
    return largest;
  }
}
