package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import dev.secant.problem.Element;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FlatnessTest {
  private static Flatness of(String variables, String text) {
    return Flatness.of(Expression.parse(text), Formula.names(variables), Map.of("m", 144));
  }

  private static int dimension(String variables, String text) {
    return Formula.names(variables).size() - of(variables, text).range().length;
  }

  @Test
  void theAreaElementDependsOnTwoDiagonals() {
    Flatness area = of("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m");
    assertArrayEquals(new double[][] {{1, 0, 0, -1}, {0, 1, -1, 0}}, area.range());
  }

  @Test
  void linearTermsAreFlat() {
    assertEquals(1, dimension("a, b", "(a - b)^2 + load*a"));
    assertEquals(2, dimension("a, b", "sin(t)*a + b/t"));
  }

  @Test
  void flatnessSurvivesExpansionAndData() {
    assertEquals(1, dimension("a, b", "a^2 - 2*a*b + b^2"));
    assertEquals(1, dimension("a, b", "exp(w*a - b*w)"));
    assertEquals(1, dimension("a, b", "exp(a/h - b/h)"));
    assertEquals(1, dimension("a, b", "exp(a - m*b)"));
    assertEquals(1, dimension("a, b, c", "cos(p*(a - b) + q*(c - b))"));
    assertEquals(1, dimension("a, b, c", "s = (a + b + c)/3; (a - s)^6 + (b - s)^6"));
  }

  @Test
  void nothingIsClaimedThatHoldsOnlyInPlaces() {
    assertEquals(0, dimension("x", "max(0, x - 100)^2"));
    assertEquals(0, dimension("x", "abs(x - 1e9)"));
    assertEquals(0, dimension("x", "x + 1e-300*x^2"));
    assertEquals(0, dimension("a, b", "(a - w*b)^2"));
    assertEquals(0, dimension("a, b", "a*b"));
    assertEquals(0, dimension("x", "step(0.1 + 0.2 - 0.3)*x^2"));
    assertEquals(0, dimension("a, b", "a*sin(a - b)"));
    assertEquals(0, dimension("a, b", "(a + b)^2 + (a + 1.000000000000001*b)^2"));
  }

  @Property(tries = 60, seed = "6")
  void theHessianVanishesAlongEveryClaimedDirection(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names = List.of("a", "b", "c", "d");
    Expression function =
        RandomFormulas.smooth(random, 12)
            .substitute(
                Map.of(
                    "x",
                    Expression.parse("a - 2*b"),
                    "y",
                    Expression.parse("w*(c + a)/3"),
                    "z",
                    Expression.parse("w")))
            .plus(Expression.parse("w*d + a"));
    double[][] nullspace = Element.of(names, function).nullspace().basis();
    assertTrue(nullspace.length >= 2);
    Map<String, Double> point =
        Map.of("a", random.nextDouble(), "b", 0.3, "c", -0.8, "d", 2.0, "w", random.nextDouble());
    for (double[] direction : nullspace) {
      List<Expression> along = Arrays.stream(direction).mapToObj(Expression::constant).toList();
      for (Expression entry :
          Derivatives.tangent(Derivatives.gradient(function, names), names, along)) {
        assertEquals(0, entry.value(point), 1e-9);
      }
    }
  }
}
