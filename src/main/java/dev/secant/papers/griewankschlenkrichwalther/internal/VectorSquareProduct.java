package dev.secant.papers.griewankschlenkrichwalther.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The product in tiles that stay in registers, rounded as the plain form is. The last tile of a row
 * or column overlaps its neighbour, so there is no tail.
 */
final class VectorSquareProduct extends SquareProduct {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int ROWS = 4;

  /** Typed as the parent, so that verifying the parent does not load this class. */
  static SquareProduct create() {
    return new VectorSquareProduct();
  }

  @Override
  public void multiply(int order, double[] a, double[] b, double[] c) {
    if (order < Math.max(ROWS, 3 * LANES)) {
      super.multiply(order, a, b, c);
      return;
    }
    for (int j = 0; j < order; j += 3 * LANES) {
      for (int i = 0; i < order; i += ROWS) {
        tile(order, a, b, c, Math.min(i, order - ROWS) * order, Math.min(j, order - 3 * LANES));
      }
    }
  }

  private static void tile(int order, double[] a, double[] b, double[] c, int top, int column) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector left0 = zero;
    DoubleVector middle0 = zero;
    DoubleVector right0 = zero;
    DoubleVector left1 = zero;
    DoubleVector middle1 = zero;
    DoubleVector right1 = zero;
    DoubleVector left2 = zero;
    DoubleVector middle2 = zero;
    DoubleVector right2 = zero;
    DoubleVector left3 = zero;
    DoubleVector middle3 = zero;
    DoubleVector right3 = zero;
    for (int k = 0; k < order; k++) {
      DoubleVector left = DoubleVector.fromArray(SPECIES, b, k * order + column);
      DoubleVector middle = DoubleVector.fromArray(SPECIES, b, k * order + column + LANES);
      DoubleVector right = DoubleVector.fromArray(SPECIES, b, k * order + column + 2 * LANES);
      DoubleVector entry = DoubleVector.broadcast(SPECIES, a[top + k]);
      left0 = left0.add(left.mul(entry));
      middle0 = middle0.add(middle.mul(entry));
      right0 = right0.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + order + k]);
      left1 = left1.add(left.mul(entry));
      middle1 = middle1.add(middle.mul(entry));
      right1 = right1.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + 2 * order + k]);
      left2 = left2.add(left.mul(entry));
      middle2 = middle2.add(middle.mul(entry));
      right2 = right2.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + 3 * order + k]);
      left3 = left3.add(left.mul(entry));
      middle3 = middle3.add(middle.mul(entry));
      right3 = right3.add(right.mul(entry));
    }
    int corner = top + column;
    left0.intoArray(c, corner);
    middle0.intoArray(c, corner + LANES);
    right0.intoArray(c, corner + 2 * LANES);
    left1.intoArray(c, corner + order);
    middle1.intoArray(c, corner + order + LANES);
    right1.intoArray(c, corner + order + 2 * LANES);
    left2.intoArray(c, corner + 2 * order);
    middle2.intoArray(c, corner + 2 * order + LANES);
    right2.intoArray(c, corner + 2 * order + 2 * LANES);
    left3.intoArray(c, corner + 3 * order);
    middle3.intoArray(c, corner + 3 * order + LANES);
    right3.intoArray(c, corner + 3 * order + 2 * LANES);
  }
}
