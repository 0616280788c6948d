package dev.secant.grid.internal;

/** A function of position that is evaluated on many points at a time. */
@FunctionalInterface
public interface Sampler {
  /** Fills {@code out} with the values at the points, given as one array for each coordinate. */
  void sample(double[][] points, int count, double[] out);
}
