package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Random graphs in x, y and z, with shared terms. */
final class RandomFormulas {
  private static final List<String> ARITHMETIC =
      List.of(
          "a + b",
          "a - b",
          "a*b",
          "a/b",
          "-a",
          "a^2",
          "a^3",
          "a^-1.5",
          "2.5*a",
          "a/4",
          "-3 - a",
          "sqrt(abs(a))",
          "min(a, b)",
          "max(a, b)",
          "sign(a)",
          "step(a)",
          "when(a, b)");
  private static final List<String> SMOOTH =
      List.of(
          "a + b",
          "a - b",
          "a*b",
          "a/(2 + b^2)",
          "-a",
          "sin(a)",
          "cos(a)*b",
          "tanh(a)",
          "atan(a)",
          "erf(a)",
          "sqrt(1 + a^2)",
          "log(2 + a^2)",
          "exp(-a^2)",
          "(2 + sin(a))^cos(b)",
          "hypot(a, 2 + b^2)",
          "-0.5*a");

  private RandomFormulas() {}

  static Expression any(Random random, int size) {
    List<String> forms = new ArrayList<>(ARITHMETIC);
    forms.addAll(ARITHMETIC);
    forms.addAll(SMOOTH);
    return build(random, size, forms);
  }

  static Expression smooth(Random random, int size) {
    return build(random, size, SMOOTH);
  }

  private static Expression build(Random random, int size, List<String> forms) {
    List<Expression> pool =
        new ArrayList<>(
            List.of(Expression.parse("z"), Expression.parse("y"), Expression.parse("x")));
    for (int i = 0; i < size; i++) {
      Expression a = pool.get(pool.size() - 1 - random.nextInt(2));
      Expression b = pool.get(random.nextInt(pool.size()));
      pool.add(
          Expression.parse(forms.get(random.nextInt(forms.size())))
              .substitute(Map.of("a", a, "b", b)));
    }
    return pool.get(pool.size() - 1).plus(pool.get(pool.size() - 2));
  }
}
