package dev.secant.grid.internal;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.PointFunction;
import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** What a user gave for a name or for boundary values. */
public sealed interface Definition extends Serializable {
  /** The same number at every point. */
  record Constant(double value) implements Definition {}

  /** A formula in the coordinates. */
  record Text(Formula formula) implements Definition {}

  /** Java code that takes the coordinates. */
  record Code(PointFunction function) implements Definition {}

  /** A value for each node of a mesh. */
  @SuppressWarnings("ArrayRecordComponent")
  record Nodal(double[] values) implements Definition {}

  static Definition of(String formula) {
    return new Text(Formula.parse(formula));
  }

  static Definition of(DoubleUnaryOperator function) {
    return new Code((x, y, z) -> function.applyAsDouble(x));
  }

  static Definition of(DoubleBinaryOperator function) {
    return new Code((x, y, z) -> function.applyAsDouble(x, y));
  }
}
