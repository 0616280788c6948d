package dev.secant.method.step.internal.globalization;

import dev.secant.run.Stepper;

/** A stepper that can take up a point found by other means, without being started again. */
public interface Movable extends Stepper {
  /** Moves to the point if its value is lower, and says if it was. Nothing is learnt from it. */
  boolean jumpTo(double[] point);
}
