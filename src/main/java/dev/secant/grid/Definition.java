package dev.secant.grid;

import dev.secant.formula.internal.Formula;
import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** What a user gave for a name or for boundary values. */
sealed interface Definition extends Serializable {
  record Constant(double value) implements Definition {}

  record Text(Formula formula) implements Definition {}

  record Code(PointFunction function) implements Definition {}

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
