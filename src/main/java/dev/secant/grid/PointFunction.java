package dev.secant.grid;

import java.io.Serializable;

/** A function of position. Coordinates beyond a grid's dimension are zero. */
@FunctionalInterface
public interface PointFunction extends Serializable {
  /** The value at a point. It may be asked for from several threads at once. */
  double at(double x, double y, double z);
}
