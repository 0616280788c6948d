package dev.secant.grid;

/** A function of position that is evaluated on many points at a time. */
@FunctionalInterface
interface Sampler {
  /** Fills {@code out} with the values at the points, given as one array for each coordinate. */
  void sample(double[][] points, int count, double[] out);
}
