package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final List<String> VARIABLES = List.of("a", "b");
  private static final List<String> NAMES = List.of("a", "b", "t");

  /** The value, the gradient and the Hessian by a and b, on which all three evaluators agree. */
  private static double[] at(String text, double a, double b, double t) {
    Expression function = Expression.parse(text);
    List<Expression> outputs = new ArrayList<>(List.of(function));
    outputs.addAll(Derivatives.gradient(function, VARIABLES));
    outputs.addAll(Derivatives.hessian(function, VARIABLES));
    double[] once = new double[6];
    Kernel.compile(outputs, List.of(), NAMES).evaluate(new double[] {a, b, t}, once);
    double[][] rows = new double[6][3];
    double[][] inputs = {{1, a, 1}, {2, b, 2}, {3, t, 3}};
    Kernel.compile(outputs, NAMES, List.of()).run(inputs, new int[3], once, rows, new int[6], 3);
    for (int k = 0; k < once.length; k++) {
      assertEquals(once[k], rows[k][1], text);
      assertEquals(once[k], outputs.get(k).value(Map.of("a", a, "b", b, "t", t)), text);
    }
    return once;
  }

  private static void assertLeading(String text, double a, double b, double t, double... first) {
    assertArrayEquals(first, Arrays.copyOf(at(text, a, b, t), first.length), 2e-13, text);
  }

  @Test
  void aZeroDatumLeavesNoDerivativeUndefined() {
    for (String text :
        List.of(
            "a/(1 + b/t)",
            "5/(1 + (a/t)^b)",
            "5*t^b/(a^b + t^b)",
            "a*t^b*log(t)",
            "a*exp(-b/t)",
            "1/(1 + exp(-b*(log(t) - log(a))))",
            "1/(1 + 10^((a - log10(t))*b))",
            "normcdf((log(t) - a)/b)",
            "1 - exp(-(t/a)^b)",
            "a*t*log(b*t)",
            "t*log(a - 2)",
            "a*t^(-b)*exp(-1/t)",
            "erfc(a/sqrt(b*t))",
            "1/(1/(a*t) + 1/b)")) {
      for (double b : new double[] {0.3, 1, 2, 3.5}) {
        assertLeading(text, 2, b, 0, 0, 0, 0, 0, 0, 0);
      }
    }
    assertLeading("a + (b - a)/(1 + (3/t)^1.5)", 2, 7, 0, 2, 1, 0, 0, 0, 0);
    assertLeading("a*tanh(b/t)", 2, 7, 0, 2, 1, 0, 0, 0, 0);
    assertLeading("a*atan(b/t)", 2, 7, 0, Math.PI, Math.PI / 2, 0, 0, 0, 0);
    assertLeading("a*sin(b*t)/(b*t)", 2, 7, 0, 2, 1, 0, 0, 0, 0);
  }

  @Test
  void overflowAndUnderflowCancel() {
    for (double t : new double[] {400, 800, 1e5, 1e12}) {
      assertLeading("1/(1 + exp(a*t - b))", 1, 0, t, 0, 0, 0, 0, 0, 0);
      assertLeading("b*exp(a + t)/(1 + exp(a + t))", 1, 3, t, 3, 0, 1, 0, 0, 0);
      assertLeading("b/cosh(a + t)^2", 1, 3, t, 0, 0, 0, 0, 0, 0);
      assertLeading("b*exp(-exp(a + t))", 1, 3, t, 0, 0, 0, 0, 0, 0);
    }
    assertLeading("log(1 + exp(a))", 800, 0, 0, 800, 1, 0, 0, 0, 0);
    assertLeading("log(cosh(a))", -800, 0, 0, 800 - Math.log(2), -1, 0, 0, 0, 0);
    assertLeading("log(sigmoid(a))", -800, 0, 0, -800, 1, 0, 0, 0, 0);
    for (double a : new double[] {-900, 900}) {
      assertLeading("log(exp(a) + exp(b))", a, a, 0, a + Math.log(2), 0.5, 0.5, 0.25, -0.25, 0.25);
    }
    // Mills's ratio: φ(x)/Φ(x) = |x| + 1/|x| - 2/|x|³ + 10/|x|⁵ - ...
    assertEquals(50 + 0.02 - 1.6e-5 + 3.2e-8, at("log(normcdf(a))", -50, 0, 0)[1], 1e-9);
  }

  @Test
  void powersOfANormAreDifferentiableAtZero() {
    assertLeading("a + a*sqrt(a^2 + b^2)", 0, 0, 0, 0, 1, 0);
    assertLeading("b*hypot(a, b)", 0, 0, 0, 0, 0, 0);
    assertLeading("(a^2 + b^2)^0.75 - b", 0, 0, 0, 0, 0, -1);
    assertLeading("((a - 1)^2 + (b - a)^2)^0.55", 1, 1, 0, 0, 0, 0);
    assertLeading("sqrt(a^2 + b^2)^3 + a*b", 0, 0, 0, 0, 0, 0, 0, 1, 0);
    assertLeading("(a^2 + b^2)^(t/2)", 0, 0, 3, 0, 0, 0, 0, 0, 0);
    assertLeading("(a^2 + b^2)*log(a^2 + b^2)", 0, 0, 0, 0, 0, 0);
    assertFalse(Double.isFinite(at("(a^2 + b^2)^0.75", 0, 0, 0)[3]));
  }

  @Test
  void derivativesThatDoNotExistAreNotInvented() {
    for (String text :
        List.of(
            "sqrt(a)",
            "sqrt(abs(a))",
            "cbrt(a)",
            "a^0.999",
            "a*log(a)",
            "sqrt(a^2)",
            "sqrt(a^2 + b^2)",
            "hypot(a, b)",
            "(a^2 + b^2)^0.25",
            "sqrt((a - b)^2)",
            "sqrt(a*b)",
            "sqrt(1 - cos(a))",
            "sqrt(1 - cos(a + 1 - t))",
            "((a + 1)^2 - 2*(a + 1) + 1)^0.25",
            "sqrt((a + 1 - t)^2 + b^2)",
            "acos(1 - a^2)",
            "atan2(a, b)",
            "a*b/(a^2 + b^2)",
            "a*sin(1/a)",
            "1/log(a)",
            "(1 - cos(a))/a^2")) {
      assertFalse(Double.isFinite(at(text, 0, 0, 1)[1]), text);
    }
    assertEquals(Double.NaN, at("t*log(a) + 1/b", -1, 0, 0)[0]);
  }

  @Test
  void fitsEquationsAndGridsTakeTheLimits() {
    var doses = Map.of("x", new double[] {0, 1, 3, 7, 15}, "y", new double[] {0, 4, 6, 7, 7.5});
    var fit = Secant.fit("y = V/(1 + K/x)", doses).from(5, 2).run();
    assertEquals(8, fit.parameter("V"), 1e-6);
    var drag = Secant.equations("u, v", "u + u*sqrt(u^2 + v^2) = 18", "v + v*hypot(u, v) = 24");
    assertArrayEquals(new double[] {3, 4}, Secant.solve(drag).run().x(), 1e-6);
    var film = Secant.grid(9, 9).energy("(ux^2 + uy^2)^0.75 - u");
    double[] gradient = new double[film.size()];
    assertEquals(0, film.evaluate(new double[film.size()], gradient), 0);
    assertTrue(Arrays.stream(gradient).allMatch(entry -> Math.abs(entry + 1.0 / 64) < 1e-15));
  }
}
