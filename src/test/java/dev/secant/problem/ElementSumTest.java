package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ElementSumTest {
  private static final Element LINK = Element.of("a, b", "100*(b - a^2)^2 + (1 - a)^2");

  static void assertRefused(String part, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(part), message);
  }

  @Test
  void chainHasRosenbrocksValueGradientAndHessian() {
    ElementSum chain = ElementSum.of(2).add(LINK, 1, i -> new int[] {i, i + 1});
    double[] x = {-1.2, 1};
    double[] gradient = {7, 7};
    assertEquals(24.2, chain.evaluate(x, gradient), 1e-12);
    assertEquals(24.2, chain.value(x), 1e-12);
    assertArrayEquals(new double[] {-215.6, -88}, gradient, 1e-12);
    LinearOperator hessian = chain.structure(Hessian.class).orElseThrow().at(x);
    x[0] = 5;
    assertArrayEquals(new double[] {1330, 480}, hessian.apply(new double[] {1, 0}), 1e-10);
  }

  @Test
  void mistakesAreRefusedByName() {
    double[] x = {1, 2};
    ElementSum chain = ElementSum.of(2).add(LINK, new int[] {0, 1});
    RowFunction rows = RowFunction.of(2).add(LINK, new int[] {0, 1}, new int[] {1, 0});
    assertRefused("Keep the result of add", () -> ElementSum.of(2).evaluate(x, new double[2]));
    assertRefused("array of its own", () -> chain.evaluate(x, x));
    assertRefused("array of its own", () -> rows.applyAdjoint(new double[2], x, x));
    assertRefused("needs 2", () -> chain.diagnose(new double[1]));
    assertRefused("1 free variables, or all 2", () -> chain.fix(0, 1).startingAt(1, 2, 3));
    Element spring = Element.of("a, b", "k*(a - b)^2");
    assertRefused("k is unknown. Known names", () -> spring.value(x));
    assertRefused("Did you mean k?", () -> spring.where("k", 1).where("K", 2));
    assertRefused("to evaluate one use", () -> spring.where("k", x).value(x));
    assertRefused("without Math", () -> Element.of("a", "Math.sin(a)"));
  }

  @Test
  void theDerivativeByAFixedVariableMayBeInfinite() {
    ElementSum sum =
        ElementSum.of(2).add(Element.of("a, b", "sqrt(a) + sqrt(b)"), new int[] {0, 1}).fix(0, 0);
    assertTrue(sum.diagnose(new double[] {1}).isEmpty());
    assertTrue(sum.diagnose(new double[] {0}).orElseThrow().contains("with respect to b"));
  }

  @Property(tries = 12, seed = "3")
  void anyGraphMatchesAPlainLoopOnAnyThreads(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 9000) int size) {
    Random random = new Random(seed);
    int uses = 1 + random.nextInt(20_000);
    int[][] indices = new int[uses][];
    // Every use touches variable 0, and some touch a variable twice.
    Arrays.setAll(indices, i -> new int[] {random.nextInt(size), random.nextInt(size), 0});
    double[] weights = random.doubles(uses).toArray();
    double[] all = random.doubles(size).toArray();
    Element formula = Element.of("a, b, c", "w*(a - b)^4 + k*c*(a - b)");
    Element coded =
        Element.of(
            3,
            (x, data, g) -> {
              double d = x[0] - x[1];
              g[0] = 4 * data[1] * d * d * d + data[0] * x[2];
              g[1] = -g[0];
              g[2] = data[0] * d;
              return data[1] * d * d * d * d + data[0] * x[2] * d;
            });
    double[] direction = random.doubles(size).toArray();
    direction[1] = 0;
    double value = 0;
    double[] gradient = new double[size];
    double[] product = new double[size];
    for (int use = 0; use < uses; use++) {
      int a = indices[use][0];
      int b = indices[use][1];
      double d = all[a] - all[b];
      double along = direction[a] - direction[b];
      value += weights[use] * Math.pow(d, 4) + 2 * all[0] * d;
      add(gradient, a, b, 4 * weights[use] * d * d * d + 2 * all[0], 2 * d);
      add(product, a, b, 12 * weights[use] * d * d * along + 2 * direction[0], 2 * along);
    }
    for (Element element : List.of(formula, coded)) {
      ElementSum sum =
          ElementSum.of(size)
              .add(element.where("k", 2).where("w", weights), indices)
              .fix(1, all[1]);
      double[] x = sum.freePart(all);
      double[] serial = new double[size - 1];
      double[] parallel = new double[size - 1];
      double one = Parallel.withThreads(1, () -> sum.evaluate(x, serial));
      assertEquals(one, Parallel.withThreads(4, () -> sum.evaluate(x, parallel)));
      assertArrayEquals(serial, parallel);
      assertEquals(value, one, 1e-12 * uses);
      assertArrayEquals(sum.freePart(gradient), serial, 1e-12 * uses);
      assertArrayEquals(
          sum.freePart(product),
          sum.structure(Hessian.class).orElseThrow().at(x).apply(sum.freePart(direction)),
          (element == formula ? 1e-12 : 1e-6) * uses);
    }
  }

  private static void add(double[] vector, int a, int b, double difference, double hub) {
    vector[a] += difference;
    vector[b] -= difference;
    vector[0] += hub;
  }

  @Test
  void anElementOnEveryVariableNeedsNoSquareArray() {
    int n = 200_000;
    Element quartic =
        Element.of(
            n,
            (x, g) -> {
              double square = Arrays.stream(x).map(v -> v * v).sum();
              Arrays.setAll(g, i -> square * x[i]);
              return square * square / 4;
            });
    ElementSum sum = ElementSum.of(n).add(quartic, IntStream.range(0, n).toArray());
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    double[] product = sum.structure(Hessian.class).orElseThrow().at(ones).apply(ones);
    assertEquals(3.0 * n, product[17], 1e-6 * n);
    assertEquals((long) n * n, Sparsity.of(sum).nonzeros());
    assertTrue(Sparsity.of(sum).picture(10)[0][9]);
    assertRefused("too many", () -> Sparsity.of(sum).matrix());
  }

  @Test
  void aWideGeneratedFormulaHasExactProducts() {
    List<String> names = IntStream.range(0, 120).mapToObj(i -> "v" + i).toList();
    Expression square =
        Expression.sum(names.stream().map(name -> Expression.variable(name).squared()).toList());
    ElementSum sum =
        ElementSum.of(120)
            .add(Element.of(names, square.squared()), IntStream.range(0, 120).toArray());
    double[] ones = new double[120];
    Arrays.fill(ones, 1);
    assertEquals(1440, sum.structure(Hessian.class).orElseThrow().at(ones).apply(ones)[5], 1e-10);
  }

  @Test
  void fixedVariablesLeaveTheUnknowns() {
    ElementSum sum =
        ElementSum.of(4)
            .fix(0, 1)
            .add(Element.of("a, b", "(a - b)^2"), 3, i -> new int[] {i, i + 1})
            .add(Element.of("a", "w*a").where("w", List.of(10, 20)), new int[][] {{1}, {3}})
            .startingAt(9, 2, 3, 9)
            .fix(new int[] {3}, i -> 2.0 * i);
    assertEquals(2, sum.size());
    assertArrayEquals(new double[] {2, 3}, sum.start().orElseThrow());
    assertArrayEquals(new double[] {1, 2, 3, 6}, sum.expand(2, 3));
    assertEquals(1 + 1 + 9 + 20 + 120, sum.value(2, 3));
  }

  @Test
  void sparsityOfAChainIsTridiagonal() {
    Sparsity pattern = Sparsity.of(ElementSum.of(50).add(LINK, 49, i -> new int[] {i, i + 1}));
    assertEquals(148, pattern.nonzeros());
    for (int i = 0; i < 50; i++) {
      for (int j = 0; j < 50; j++) {
        assertEquals(Math.abs(i - j) <= 1, pattern.matrix().get(i, j) == 1);
      }
    }
    assertTrue(pattern.picture(10)[3][4]);
    assertFalse(pattern.picture(10)[3][5]);
  }

  @Test
  void badInputIsRefusedWithItsPosition() {
    ElementSum sum = ElementSum.of(5);
    assertRefused("In element 4 of", () -> sum.add(LINK, 5, i -> new int[] {i, i + 1}));
    assertRefused("b is variable -1", () -> sum.add(LINK, new int[] {0, -1}));
    assertRefused("has 2 variables, but is given 3", () -> sum.add(LINK, new int[] {0, 1, 2}));
    assertRefused("Cannot add", () -> sum.add(LINK, Integer.MAX_VALUE, i -> new int[2]));
    assertRefused("Cannot fix index 5", () -> sum.fix(5, 0));
    Element spring = Element.of("a", "stiffness*a^2");
    assertRefused("stiffness", () -> sum.add(spring, new int[] {0}));
    assertRefused("Did you mean stiffness", () -> spring.where("stifness", 1));
    assertRefused("is a variable", () -> spring.where("a", 1));
    assertRefused("position 1", () -> spring.where("stiffness", new double[] {1, Double.NaN}));
    assertRefused(
        "has 2 values", () -> sum.add(spring.where("stiffness", new double[2]), new int[] {0}));
  }

  @Test
  void dataAndIndicesAreCopied() {
    double[] weights = {3};
    int[][] indices = {{0}};
    ElementSum sum = ElementSum.of(2).add(Element.of("a", "w*a").where("w", weights), indices);
    weights[0] = 4;
    indices[0][0] = 1;
    assertEquals(6, sum.value(2, 5));
  }

  @Test
  void diagnosisNamesTheUse() {
    ElementSum sum = ElementSum.of(3).add(Element.of("a", "log(a)"), 3, i -> new int[] {i});
    String reason = sum.diagnose(new double[] {1, -1, -2}).orElseThrow();
    assertTrue(reason.startsWith("Element 1 of") && reason.contains("log"), reason);
    assertTrue(sum.diagnose(new double[] {1, 1, 1}).isEmpty());
  }
}
