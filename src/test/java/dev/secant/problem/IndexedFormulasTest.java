package dev.secant.problem;

import static dev.secant.Secant.equations;
import static dev.secant.Secant.leastSquares;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.newton;
import static dev.secant.Secant.objective;
import static dev.secant.Secant.residuals;
import static dev.secant.Secant.solve;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.FormulaException;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.terms.Outputs;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Result;
import dev.secant.view.internal.card.ProblemCards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class IndexedFormulasTest {
  private static final FormulaObjective VALLEY =
      objective("x[n]", "sum(i = 0..n-2, 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)");

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  private static void assertRefused(String words, String formula) {
    assertRefused(words, () -> objective("x[4], u[2, 3], T", formula).value(new double[11]));
  }

  @Test
  void aChainIsOneKindAndHasTheBitsOfTheSumBuiltByHand() {
    FormulaObjective valley = VALLEY.where("n", 1000);
    Element link = Element.of("b, a", "100*(b - a^2)^2 + (1 - a)^2");
    ElementSum byHand = ElementSum.of(1000).add(link, 999, i -> new int[] {i + 1, i});
    double[] x = IntStream.range(0, 1000).mapToDouble(Math::sin).toArray();
    double[] gradient = new double[1000];
    assertEquals(byHand.evaluate(x, gradient), valley.value(x));
    assertArrayEquals(gradient, valley.gradient(x));
    assertEquals(1, valley.structure(Partition.class).orElseThrow().groups().size());
    Result result = minimize(VALLEY.where("n", 20)).run();
    assertEquals(1, result.array("x")[19], 1e-6);
    assertEquals(result.x()[3], result.x("x[3]"));
  }

  @Test
  void aFamilySolvesBratusEquation() {
    var bratu =
        equations(
            "u[n]",
            "u[0] = 0",
            "for i = 1..n-2: u[i-1] - 2*u[i] + u[i+1] + exp(u[i])/(n - 1)^2 = 0",
            "u[n-1] = 0");
    // The exact solution has u(1/2) = 2 log cosh(θ/4), where θ = √2 cosh(θ/4).
    double middle = 2 * Math.log(Math.cosh(1.5171645990507543 / 4));
    assertEquals(middle, solve(bratu.where("n", 101)).run().x("u[50]"), 1e-5);
  }

  @Test
  void rowsWithSumsSolveALinearSystem() {
    double[][] matrix = {{2, 9, 9}, {1, 3, 9}, {0, 1, 2}};
    var lower =
        residuals("x[3]", "for i = 0..2: sum(j = 0..i, A[i, j]*x[j]) = b[i]")
            .where("A", matrix)
            .where("b", List.of(2, 7, 8));
    assertArrayEquals(new double[] {1, 2, 3}, leastSquares(lower).run().array("x"), 1e-9);
    assertEquals(6, lower.sparseJacobian(0, 0, 0).nz_length);
  }

  @Test
  void sumsInsideFunctionsNeedNoDenseMatrix() {
    int n = 200_000;
    var penalty =
        objective("x[n]", "sum(i = 0..n-1, (x[i] - 1)^2) + (sum(i = 0..n-1, x[i]) - 1)^2")
            .where("n", n);
    assertEquals(2.0 / (n + 1), minimize(penalty).with(newton()).run().x("x[7]"), 1e-9);
    var scaled =
        equations("x[n]", "for i = 0..n-1: x[i]*sum(j = 0..n-1, x[j]) = 4*n").where("n", n);
    assertTrue(scaled.structure(SparseJacobian.class).isEmpty());
    assertEquals(1, scaled.structure(FormulaSet.class).orElseThrow().asElements().intermediates());
    assertEquals(2, solve(scaled).from("x", 1).run().x("x[7]"), 1e-6);
  }

  @Test
  void startsBoundsAndResultsKnowArraysByName() {
    var bowl =
        objective(
            "x[2], u[2, 2], T",
            "sum(i = 0..1, (x[i] - 5)^2 + sum(j = 0..1, (u[i, j] - 2*i - j)^2)) + (T^2 - 1)^2");
    assertEquals(
        List.of("x[0]", "x[1]", "u[0, 0]", "u[0, 1]", "u[1, 0]", "u[1, 1]", "T"), bowl.variables());
    var bounded =
        minimize(bowl).within("x", new double[2], new double[] {1, 2}).within("u", 0.5, 9);
    Result result = bounded.from("T", -2).from("u", 1, 2, 3, 4).run();
    assertArrayEquals(new double[] {1, 2, 0.5, 1, 2, 3, -1}, result.x(), 1e-6);
    assertArrayEquals(new double[] {0.5, 1, 2, 3}, result.array("u"), 1e-6);
    assertEquals(2, result.x("u[1,0]"), 1e-6);
    assertEquals(1, bounded.from(Map.of("x", 1, "u", 1, "T", 3, "u[0, 0]", 2)).run().x("T"), 1e-6);
    assertRefused("Use array(\"u\")", () -> result.x("u"));
    assertRefused("[x[2], u[2, 2], T]", () -> result.x("x[2]"));
    assertRefused("has 3 entries, but needs 4", () -> bounded.from("u", 1, 2, 3));
  }

  @Test
  void conditionsChooseABranchAndGuardIndices() {
    var ramp = objective("x", "if(x < 1, (x - 1)^2, lgamma(x + 1))");
    assertEquals(9, ramp.value(-2));
    assertArrayEquals(new double[] {-6}, ramp.gradient(-2));
    assertEquals(Math.log(6), ramp.value(3), 1e-15);
    var steps =
        equations(
            "x[3]",
            "for i = 0..2: if(i > 0, x[i-1], 7) + if(0 <= i + 1 < 3 and i != 0, x[i+1], 0)");
    assertArrayEquals(new double[] {7, 101, 10}, steps.value(1, 10, 100));
    var ring =
        objective(
            "x[3]", "sum(i = 0..2, j = 0..2, if(i != j, 1/(x[i] - x[j])^2, 0)) + x[mod(-1, 3)]");
    assertArrayEquals(new double[] {4.5, 0, -3.5}, ring.gradient(1, 2, 3), 1e-14);
  }

  @Test
  void anIndexBelongsToItsOwnSum() {
    var variance =
        objective(
            "x[3]", "m = sum(i = 0..2, x[i])/3; sum(i = 0..2, (x[i] - m)^2)/sum(i = 0..2, i)");
    assertEquals(14.0 / 3, variance.value(1, 2, 6), 1e-14);
    var centred =
        equations("x[n]", "for i = 0..n-1: x[i] - sum(i = 0..n-1, x[i])/n = i").where("n", 100_000);
    assertEquals(-7, centred.value(new double[100_000])[7]);
    assertRefused("used outside the sum", "i*sum(i = 0..3, x[i])");
  }

  @Test
  void keywordsRemainNames() {
    assertEquals(
        14,
        objective("sum, for, if", "sum + for*if + and*in")
            .where("and", 7)
            .where("in", 1)
            .value(1, 2, 3));
    assertArrayEquals(
        new double[] {1, 3}, equations("for", "for = 1", "sum = for; sum + 1").value(2));
    assertEquals(4, objective("`x[0]`", "`x[0]`^2").value(2));
  }

  @Test
  void aZeroDatumInAnIndexedFormulaHasItsLimit() {
    var rates =
        objective("V, K", "sum(i = 0..1, V/(1 + K*(1/t[i])))").where("t", new double[] {0, 1});
    assertArrayEquals(new double[] {0.5, -1}, rates.gradient(4, 1));
  }

  @Test
  void mistakesAreRefusedWithTheirCause() {
    assertRefused(
        "In the term x[i + 1]^2, the index of x[i + 1] is 4 at i = 3", "sum(i = 0..3, x[i+1]^2)");
    assertRefused(
        "second index of u[i, j] is 3 at i = 0, j = 3", "sum(i = 0..1, j = 0..3, u[i, j])");
    assertRefused("is 0.5 at i = 1, which is not a whole number", "sum(i = 0..3, x[i/2])");
    assertRefused("ends must be whole numbers", "sum(i = 0..3/2, x[i])");
    assertRefused("The array y is unknown", "sum(i = 0..3, y[i])");
    assertRefused("x is an array", "sum(i = 0..3, x)");
    assertRefused("u takes two indices", "u[1]");
    assertRefused("T is one number", "T[0]");
    assertRefused("cannot depend on a variable", "x[T]");
    assertRefused("used outside the sum", "sum(i = 0..3, x[i]) + x[i]");
    assertRefused("already has a range", "sum(i = 0..3, sum(i = 0..i, x[i]))");
    assertRefused("already has a meaning", "sum(T = 0..3, x[0])");
    assertRefused("such as i = 0..n-1", "sum(x)");
    assertRefused("longer than an array", "sum(i = 0..1e6, j = 0..1e6, T*i*j)");
    assertRefused("GB", "sum(i = 1..2e9, T*i)");
    assertRefused("Give it with .where(\"n\"", VALLEY::size);
    assertRefused("whole number, at least 1", () -> VALLEY.where("n", 2.5).size());
    assertRefused("available only in objective", () -> Element.of("a", "sum(i = 0..1, a)"));
    var weighted = objective("x[3]", "sum(i = 0..2, w[i]*x[i])");
    assertRefused("w has 2 values", () -> weighted.where("w", new int[2]).value(1, 2, 3));
    assertRefused("w[1] is missing", () -> weighted.where("w", Arrays.asList(1.0, null)));
    assertRefused(
        "Row 1 of w has 1 entries", () -> weighted.where("w", new double[][] {{1, 2}, {3}}));
    assertRefused("give it an array", () -> weighted.where("w", 1));
  }

  @Test
  void aFaultNamesTheEntry() {
    var logs = equations("x[3]", "x[0] = 1", "for i = 1..2: log(x[i]) = 0");
    assertEquals(
        "Formula 2 of 2 at i = 2: The term log(x[2]) has no value at x[2] = -1.",
        logs.diagnose(new double[] {1, 1, -1}).orElseThrow());
    assertTrue(logs.diagnose(new double[] {1, 1, 1}).isEmpty());
  }

  @Test
  void constraintsAreReadAgainstAnObjective() {
    var scope = VALLEY.where("n", 2).structure(FormulaSet.class).orElseThrow().scope();
    var texts =
        List.of("x[0] >= n", "for i = 0..n-1: i + 1 >= x[i] >= -n", "x[0] = 1", "x[1] <= 0");
    Outputs outputs = new Outputs(texts.stream().map(Formula::constraint).toList(), scope);
    double open = Double.POSITIVE_INFINITY;
    assertArrayEquals(new double[] {0, -2, -2, 0, -open}, outputs.lower());
    assertArrayEquals(new double[] {open, 1, 2, 0, 0}, outputs.upper());
    assertEquals(texts.get(1) + " at i = 1", outputs.label(2));
    assertRefused("lower <= term <= upper", () -> Formula.constraint("0 <= x >= 1"));
    assertRefused("Expected =, <= or >=", () -> Formula.constraint("x + 1"));
  }

  @Test
  void theCardShowsTheSumAndItsStructure() {
    assertTrue(VALLEY.latex().startsWith("\\sum_{i = 0}^{n - 2} \\left(100"), VALLEY::latex);
    assertTrue(ProblemCards.of(VALLEY).text().contains("Still to be given with where: n"));
    String card = ProblemCards.of(objective("x[50]", "sum(i = 1..49, (x[i] - x[i-1])^4)")).text();
    assertTrue(card.matches("(?s).*\\(x\\[i] - x\\[i - 1]\\)\\^4 +49 +2 +dimension 1.*"), card);
    assertFalse(card.contains("x[1]"), card);
  }

  /** Valid formulas with a few tokens changed reach far more of the code than random text does. */
  @Property(tries = 1500, seed = "11")
  void damagedFormulasAreEvaluatedOrRefused(@ForAll long seed) {
    List<String> valid =
        List.of(
            "for i = 0 .. n - 1 , j = i .. 1 : u[ i , j ] * sum( k = 0 .. j , d[ k ] * x[ k ] ) = T",
            "r = sum( i = 0 .. n - 1 , x[ d[ i ] ] ^ 2 ) ; log( r ) / sum( i = 1 .. n , i ) + u[ 0 , 1 ]",
            "for i = 0 .. 2 : if( i > 0 and T <= 1 , x[ i - 1 ] , d[ 0 ] ) - sum( j = 0 .. 1 , T )");
    List<String> tokens = List.of((String.join(" ", valid) + " -1 0.5 3e9 x d `").split(" "));
    Random random = new Random(seed);
    List<String> words = new ArrayList<>(List.of(valid.get(random.nextInt(3)).split(" ")));
    for (int edits = random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(words.size());
      String token = tokens.get(random.nextInt(tokens.size()));
      words.set(at, List.of(token, token, "", words.get(at) + " " + token).get(random.nextInt(4)));
    }
    FormulaFunction function;
    try {
      function =
          equations("x[n], u[n, 2], T", String.join(" ", words), "d[0]")
              .where("n", 3)
              .where("d", new int[] {1, 0, 2});
      assertFalse(function.latex().isEmpty());
      assertTrue(function.outputs() > 0);
    } catch (FormulaException refusal) {
      assertTrue(refusal.column() >= 1);
      return;
    }
    double[] x = random.doubles(10).toArray();
    boolean finite = Arrays.stream(function.value(x)).allMatch(Double::isFinite);
    assertEquals(function.outputs(), function.sparseJacobian(x).numRows);
    assertTrue(finite || function.diagnose(x).isPresent(), function::toString);
  }
}
