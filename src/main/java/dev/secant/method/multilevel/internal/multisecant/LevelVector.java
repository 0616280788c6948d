package dev.secant.method.multilevel.internal.multisecant;

/**
 * A vector of the finest level that is stored on a coarser one: it stands for Q·values, where Q is
 * the chain of prolongations from its level. Its restriction to a level is Qᵀ of that level times
 * the vector that it stands for, so a product of two such vectors costs the size of the coarser.
 */
public final class LevelVector {
  public final int level;
  public double[] values;

  /** One for each level up to its own. On the finest level the values are their own restriction. */
  final double[][] restrictions;

  LevelVector(int level, double[] values, double[][] restrictions) {
    this.level = level;
    this.values = values;
    this.restrictions = restrictions;
  }

  double[] restriction(int on) {
    return on < restrictions.length ? restrictions[on] : values;
  }

  /** Makes an array the values, and returns the former one. */
  public double[] exchange(double[] array) {
    double[] former = values;
    values = array;
    return former;
  }
}
