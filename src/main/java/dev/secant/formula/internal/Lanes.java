package dev.secant.formula.internal;

import jdk.incubator.vector.DoubleVector;

/** The width of a vector. This class loads only where the Vector API is present. */
final class Lanes {
  private Lanes() {}

  static int count() {
    return DoubleVector.SPECIES_PREFERRED.length();
  }
}
