package dev.secant.papers.adjointbroyden;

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
  void multiply(int order, double[] a, double[] b, double[] c) {
    if (order < Math.max(ROWS, 2 * LANES)) {
      super.multiply(order, a, b, c);
      return;
    }
    for (int j = 0; j < order; j += 2 * LANES) {
      for (int i = 0; i < order; i += ROWS) {
        tile(order, a, b, c, Math.min(i, order - ROWS) * order, Math.min(j, order - 2 * LANES));
      }
    }
  }

  private static void tile(int order, double[] a, double[] b, double[] c, int top, int column) {
    DoubleVector left0 = DoubleVector.zero(SPECIES);
    DoubleVector left1 = left0;
    DoubleVector left2 = left0;
    DoubleVector left3 = left0;
    DoubleVector right0 = left0;
    DoubleVector right1 = left0;
    DoubleVector right2 = left0;
    DoubleVector right3 = left0;
    for (int k = 0; k < order; k++) {
      DoubleVector left = DoubleVector.fromArray(SPECIES, b, k * order + column);
      DoubleVector right = DoubleVector.fromArray(SPECIES, b, k * order + column + LANES);
      DoubleVector entry = DoubleVector.broadcast(SPECIES, a[top + k]);
      left0 = left0.add(left.mul(entry));
      right0 = right0.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + order + k]);
      left1 = left1.add(left.mul(entry));
      right1 = right1.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + 2 * order + k]);
      left2 = left2.add(left.mul(entry));
      right2 = right2.add(right.mul(entry));
      entry = DoubleVector.broadcast(SPECIES, a[top + 3 * order + k]);
      left3 = left3.add(left.mul(entry));
      right3 = right3.add(right.mul(entry));
    }
    int corner = top + column;
    left0.intoArray(c, corner);
    right0.intoArray(c, corner + LANES);
    left1.intoArray(c, corner + order);
    right1.intoArray(c, corner + order + LANES);
    left2.intoArray(c, corner + 2 * order);
    right2.intoArray(c, corner + 2 * order + LANES);
    left3.intoArray(c, corner + 3 * order);
    right3.intoArray(c, corner + 3 * order + LANES);
  }
}
