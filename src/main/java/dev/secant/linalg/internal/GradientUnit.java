package dev.secant.linalg.internal;

import java.util.Map;

/**
 * The power of two by which a method multiplies gradients before it keeps their products. Its steps
 * do not depend on it. It is 1, and costs nothing, unless gradients go beyond 1e±60.
 */
public final class GradientUnit {
  private double factor = 1;
  private double[] copy = {};

  public double factor() {
    return factor;
  }

  /** The gradient in this unit: the array itself, or a copy that lasts until the next call. */
  public double[] scale(double[] gradient) {
    if (factor == 1) {
      return gradient;
    }
    if (copy.length == 0) {
      copy = new double[gradient.length];
    }
    Vectors.scale(factor, gradient, copy);
    return copy;
  }

  /** Suits the unit to a vector in the present one. If it changes, so must all that is stored. */
  public boolean refit(double[] scaled) {
    double change = Scales.unit(scaled);
    factor *= change;
    return change != 1;
  }

  public void save(Map<String, double[]> saved) {
    saved.put("gradientUnit", new double[] {factor});
  }

  public void restore(Map<String, double[]> saved) {
    factor = saved.getOrDefault("gradientUnit", new double[] {1})[0];
  }
}
