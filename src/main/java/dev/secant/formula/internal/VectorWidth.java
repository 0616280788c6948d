package dev.secant.formula.internal;

import jdk.incubator.vector.DoubleVector;

/** The width of a vector. This class loads only where the Vector API is present. */
final class VectorWidth {
  private VectorWidth() {}

  static int doubles() {
    return DoubleVector.SPECIES_PREFERRED.length();
  }
}
