package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DerivativesTest {
  private static final List<String> NAMES = List.of("x", "y", "z");

  private static double difference(Expression function, String name, Map<String, Double> point) {
    double step = 1e-4;
    double[] weights = {1, -8, 0, 8, -1};
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      Map<String, Double> moved = new HashMap<>(point);
      moved.put(name, point.get(name) + (k - 2) * step);
      sum += weights[k] * function.value(moved);
    }
    return sum / (12 * step);
  }

  private static void assertDerivatives(Expression function, Map<String, Double> point) {
    List<Expression> gradient = Derivatives.gradient(function, NAMES);
    List<Expression> hessian = Derivatives.hessian(function, NAMES);
    for (int i = 0; i < NAMES.size(); i++) {
      List<String> name = NAMES.subList(i, i + 1);
      List<Expression> forward =
          Derivatives.tangent(gradient, name, List.of(Expression.constant(1)));
      assertClose(difference(function, name.get(0), point), gradient.get(i).value(point), function);
      for (int j = 0; j <= i; j++) {
        double expected = difference(gradient.get(j), name.get(0), point);
        assertClose(expected, hessian.get(i * (i + 1) / 2 + j).value(point), function);
        assertClose(expected, forward.get(j).value(point), function);
      }
    }
  }

  private static void assertClose(double expected, double actual, Expression function) {
    assertTrue(Double.isFinite(actual), function::toString);
    assertEquals(expected, actual, 1e-7 * (1 + Math.abs(expected)), function::toString);
  }

  private static double derivative(String text, String names, double x, double t) {
    Expression derivative = Expression.parse(text);
    for (String name : names.split("")) {
      derivative = derivative.derivative(name);
    }
    return derivative.value(Map.of("x", x, "t", t)) + 0.0;
  }

  @Property(tries = 100, seed = "5")
  void derivativesAgreeWithDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    Expression function = RandomFormulas.smooth(random, 1 + random.nextInt(12));
    assertDerivatives(
        function,
        Map.of(
            "x",
            random.nextDouble(-1, 1),
            "y",
            random.nextDouble(-1, 1),
            "z",
            random.nextDouble()));
  }

  @Test
  void everyFunctionHasFirstAndSecondDerivatives() {
    for (String name : Operation.functionNames()) {
      boolean binary = List.of("pow", "atan2", "hypot", "min", "max", "when", "mod").contains(name);
      String arguments = binary ? "(x*y, y + z)" : name.equals("acosh") ? "(2 + x*y)" : "(x*y - z)";
      arguments =
          name.equals("polygamma")
              ? "(1, 1 + x*y)"
              : name.endsWith("gamma") ? "(1 + x*y)" : arguments;
      for (double x : new double[] {0.4, 1.7}) {
        assertDerivatives(
            Expression.parse(name + arguments + "^2"), Map.of("x", x, "y", 0.5, "z", 0.1));
      }
    }
  }

  @Test
  void derivativesAreRightWhereAnArgumentIsZero() {
    for (String text :
        List.of(
            "tanh(x + y)^2 + tanh(z)",
            "(2 + x)^y",
            "sqrt(1 + x*y + z)",
            "sqrt(1 + x/(1 + y))",
            "asinh(x)*z")) {
      assertDerivatives(Expression.parse(text), Map.of("x", 0.0, "y", 0.0, "z", 0.0));
    }
    // The guard for a zero datum t must not hide the mixed derivative by t.
    assertEquals(0.5, derivative("sqrt(1 + x*t)", "xt", 3, 0));
    assertEquals(0.5, derivative("sqrt(1 + x*t)", "tx", 3, 0));
  }

  @Test
  void removableSingularitiesHaveTheirLimits() {
    assertEquals(0, derivative("x^t", "x", 0, 2));
    assertEquals(2, derivative("x^t", "xx", 0, 2));
    assertEquals(0, derivative("x^t", "xx", 0, 1));
    assertEquals(0, derivative("x^t", "x", 0, 0));
    assertEquals(-6, derivative("x^t", "x", -3, 2));
    assertEquals(0, derivative("t^x", "x", 1.5, 0));
    assertEquals(0, derivative("t^x", "xx", 1.5, 0));
    for (String text : List.of("sqrt(x*t)", "(t/x)^0.7")) {
      Expression model = Expression.parse(text);
      assertEquals(
          0, Derivatives.gradient(model, List.of("x")).get(0).value(Map.of("x", 2, "t", 0)), 0);
      assertEquals(
          0, Derivatives.hessian(model, List.of("x")).get(0).value(Map.of("x", 2, "t", 0)), 0);
    }
    assertEquals(0, derivative("sqrt(max(0, x))", "x", -1, 0));
    assertEquals(0, derivative("max(0, x)^1.5", "xx", -1, 0));
    assertEquals(0, derivative("max(1, sqrt(x))", "x", 0, 0));
    assertEquals(0, derivative("tanh(x)", "xx", 800, 0));
    assertEquals(4 * Math.exp(-60), derivative("tanh(x)", "x", -30, 0), 1e-40);
    assertEquals(Double.NaN, Expression.parse("0*log(x)").value(Map.of("x", -1)));
  }

  @Test
  void derivativesPrintSimply() {
    assertEquals("3*x^2", Expression.parse("x^3 + 5").derivative("x").toString());
    assertEquals("-sin(x)", Expression.parse("cos(x)").derivative("x").toString());
  }
}
