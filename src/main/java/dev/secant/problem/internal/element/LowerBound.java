package dev.secant.problem.internal.element;

import java.io.Serializable;

/**
 * What the user has declared to lie below an element's values.
 *
 * @param constant minus infinity if none is known
 * @param tangent whether the element is convex, so that it lies above each of its tangents
 */
public record LowerBound(double constant, boolean tangent) implements Serializable {
  public static final LowerBound NONE = new LowerBound(Double.NEGATIVE_INFINITY, false);
}
