package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ParserTest {
  private static final List<String> TOKENS =
      List.of(
          "x", "y", "r", "pi", "2", ".5", "1e", "1e999", "3.", "+", "-", "*", "/", "^", "**", "(",
          ")", ",", ";", "=", "`", "`a b`", "sin(", "max(", " ", "\n", "\0", "é", "\ud83d", "[",
          "r = x;", "x + ", "y*", ".", "if(x < ", "(x", "<=", "!=", " and ", "||", ", 1, 2)");

  private static double at3(String text) {
    return Expression.parse(text).value(Map.of("x", 3, "Time (s)", 10));
  }

  private static void assertFault(String text, int column, String words) {
    FormulaException fault =
        assertThrows(
            FormulaException.class,
            () -> Formula.parse(text).requireNames(List.of("x", "y", "speed")));
    assertEquals(column, fault.column(), fault::getMessage);
    assertTrue(fault.getMessage().contains(words), fault::getMessage);
  }

  @Test
  void precedenceIsTheUsual() {
    assertEquals(-9, at3("-x^2"));
    assertEquals(-4, at3("-2^2"));
    assertEquals(0.125, at3("2^-x"));
    assertEquals(512, at3("2**x^2"));
    assertEquals(0.25, at3("2^-x*2"));
    assertEquals(2, at3("12/x/2"));
    assertEquals(-4, at3("1 - 2 - x"));
    assertEquals(7, at3("1 - 2*-x"));
    assertEquals(-1, at3("cos(pi)"));
    assertEquals(13, at3("r = hypot(x, 4); s = max(1, r, 2); hypot(s, 1.2e+1);"));
    assertEquals(30, at3("`Time (s)` * x"));
  }

  @Test
  void errorsPointAtTheColumnAndSuggestAName() {
    assertFault("x + sqr(y)", 5, "Did you mean sqrt?");
    assertFault("x + sped^2", 5, "Did you mean speed?");
    assertFault("gammaln(x)", 1, "Write lgamma(x).");
    assertFault("Exp(x)", 1, "Did you mean exp?");
    assertFault("besselj(x)", 1, "The functions are pow, sqrt");
    assertFault("y(x + 1)", 1, "write y*(...)");
    assertEquals(
        8,
        Expression.parse("gamma*gamma(gamma) + sigmoid").value(Map.of("gamma", 3, "sigmoid", 2)));
    assertFault("2x", 2, "For a product, write *");
    assertFault("x*(y + 1", 3, "never closed");
    assertFault("x + y)", 6, "never opened");
    assertFault("x +", 4, "the text ends");
    assertFault("", 1, "the text ends");
    assertFault("atan2(x)", 1, "takes 2 arguments");
    assertFault("x = y", 3, "not an equation");
    assertFault("r = r + 1; r", 1, "used before it is defined");
    assertFault("e^x", 1, "exp(x)");
    assertFault("sin x", 5, "needs parentheses");
    assertFault("r = x;\nr + $", 5, "Line 2, column 5");
    assertEquals(
        "Column 5: Expected a number, a name or '(', but found '*'.\n  x + * y\n      ^",
        assertThrows(FormulaException.class, () -> Expression.parse("x + * y")).getMessage());
    assertThrows(FormulaException.class, () -> Formula.names("x, y, x"));
    assertThrows(FormulaException.class, () -> Formula.names("x y"));
  }

  @Test
  void limitsAreRefusedAndLongSumsAreNot() {
    assertEquals(3, at3("abs(".repeat(250) + "x" + ")".repeat(250)));
    assertFault("(".repeat(100_000), 252, "nests more than 250");
    assertFault("-".repeat(100_000), 252, "nests more than 250");
    assertFault("x^".repeat(100_000), 503, "nests more than 250");
    assertFault("x+".repeat(500_001), 1_000_001, "the limit is 1000000");
    Expression sum = Expression.parse("x" + " + x".repeat(30_000));
    assertEquals("30001", sum.derivative("x").toString());
    assertEquals(120_001, sum.toString().length());
  }

  @Test
  void sharedTermsPrintOnce() {
    Expression doubling = Expression.variable("t1");
    for (int i = 0; i < 200; i++) {
      doubling = doubling.times(doubling).sin();
    }
    assertEquals(doubling, Expression.parse(doubling.toString()));
    assertTrue(doubling.latex().length() < 50_000);
  }

  @Property(tries = 5000, seed = "3")
  void anyTextParsesOrIsRefusedWithAPlace(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(8), 0, TOKENS.size()).forEach(i -> text.append(TOKENS.get(i)));
    Expression parsed;
    try {
      parsed = Formula.equation(text.toString()).expression();
    } catch (FormulaException refusal) {
      assertTrue(refusal.column() >= 1 && refusal.column() <= text.length() + 1);
      return;
    }
    assertEquals(parsed, Expression.parse(parsed.toString()));
    assertFalse(parsed.latex().isEmpty());
  }

  @Property(tries = 200, seed = "4")
  void printedTextParsesBack(@ForAll long seed, @ForAll String name) {
    Expression expression =
        RandomFormulas.any(new Random(seed), 20).substitute("z", Expression.variable(name + "`"));
    assertEquals(expression, Expression.parse(expression.toString()));
    assertEquals(
        expression.derivative("x"), Expression.parse(expression.derivative("x").toString()));
  }

  @Test
  void latexReadsAsMathematicsAndNamesStayText() {
    assertEquals(
        "100\\,{\\left(y - {x}^{2}\\right)}^{2}", Expression.parse("100*(y - x^2)^2").latex());
    assertEquals(
        "\\frac{\\sqrt{{\\alpha}_{1}}}{2 \\cdot 10^{-8}}",
        Expression.parse("sqrt(alpha1)/(2*1e-8)").latex());
    assertEquals(
        "r\\,\\ln\\left(r\\right) = 1,\\quad r = x + y",
        Formula.equation("r = x + y; r*log(r) = 1").latex());
    assertEquals(
        "\\mathrm{\\lt b\\gt \\$\\backslash x\\}}", Expression.variable("<b>$\\x}").latex());
  }
}
