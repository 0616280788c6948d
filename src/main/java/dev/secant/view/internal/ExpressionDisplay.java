package dev.secant.view.internal;

import dev.secant.formula.Expression;
import java.util.Map;

/** An expression as mathematics. */
final class ExpressionDisplay implements Display<Expression> {
  @Override
  public Class<Expression> type() {
    return Expression.class;
  }

  @Override
  public Map<String, String> show(Expression expression) {
    return Card.plain().mathematics(expression.latex(), expression.toString()).bundle();
  }
}
