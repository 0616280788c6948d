package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class KernelTest {
  private static final double[] SPECIAL = {0, -0.0, 1, -1, Double.NaN, Double.POSITIVE_INFINITY};

  @Property(tries = 40, seed = "1")
  void scalarAndVectorLoopsGiveTheBitsOfTheInterpreter(@ForAll long seed) {
    Random random = new Random(seed);
    Expression function = RandomFormulas.any(random, 5 + random.nextInt(60));
    List<Expression> outputs = new ArrayList<>(Derivatives.gradient(function, List.of("x", "y")));
    outputs.addAll(List.of(function, Expression.parse("y"), Expression.parse("2*z"), function));
    Kernel kernel = Kernel.compile(outputs, List.of("x", "y"), List.of("z"));
    int count = 35;
    double[] x = random.doubles(count + 3, -2, 2).toArray();
    System.arraycopy(SPECIAL, 0, x, 4, SPECIAL.length);
    double[][] expected = new double[outputs.size()][count];
    for (int k = 0; k < outputs.size(); k++) {
      for (int i = 0; i < count; i++) {
        expected[k][i] = outputs.get(k).value(Map.of("x", x[i], "y", x[i + 3], "z", 0.7));
      }
    }
    for (int pass = 0; pass < 2; pass++) {
      double[][] actual = new double[outputs.size()][count];
      kernel.run(
          new double[][] {x, x},
          new int[] {0, 3},
          new double[] {0.7},
          actual,
          new int[outputs.size()],
          count);
      assertArrayEquals(expected, actual, function::toString);
      kernel.vectorizeNow();
    }
  }

  @Test
  void aKernelForSumsHasTheSameBitsInEveryLoopAndTheLimitsOnRequest() {
    List<Expression> outputs =
        Stream.of("log(x)", "x*log(x)", "exp(exp(-z*x)) + sin(log(1 + x))*exp(z)", "exp(x)")
            .map(Expression::parse)
            .toList();
    Kernel kernel = Kernel.compileForSums(outputs, List.of("x"), List.of("z"));
    double[][] x = {new Random(1).doubles(1003, 0, 3).toArray()};
    x[0][5] = 0;
    double[] z = {0.7};
    double[][][] results = new double[2][outputs.size()][1001];
    for (double[][] actual : results) {
      kernel.run(x, new int[] {2}, z, actual, new int[4], 1001);
      assertTrue(kernel.takeLimits(x, new int[] {2}, z, actual, new int[4], 1001, 1));
      assertFalse(kernel.takeLimits(x, new int[] {2}, z, actual, new int[4], 1001, 0));
      kernel.vectorizeNow();
    }
    assertArrayEquals(results[0], results[1]);
    for (int k = 0; k < outputs.size(); k++) {
      for (int i = 0; i < 1001; i++) {
        double expected = outputs.get(k).value(Map.of("x", x[0][i + 2], "z", z[0]));
        assertEquals(expected, results[0][k][i], 1e-14);
      }
    }
  }

  @Test
  void namesAndNumbersAreNotPartOfTheCode() {
    Kernel one = Kernel.compile(List.of(Expression.parse("3*x + a")), List.of("x"), List.of("a"));
    Kernel other =
        Kernel.compile(
            List.of(Expression.parse("5*`);exit(` + b")), List.of(");exit("), List.of("b"));
    assertTrue(one.sharesCodeWith(other));
    double[][] result = {{0}};
    other.run(new double[][] {{2}}, new int[1], new double[] {1}, result, new int[1], 1);
    assertEquals(11, result[0][0]);
  }

  @Test
  void aLongFormulaRunsInPlaceOverSeveralTiles() {
    List<Expression> terms = new ArrayList<>();
    for (int k = 1; k <= 200; k++) {
      terms.add(Expression.variable("x").minus(k).squared());
    }
    Expression total = Expression.variable("total").plus(Expression.sum(terms).derivative("x"));
    Kernel kernel = Kernel.compile(List.of(total), List.of("x", "total"), List.of());
    double[] x = IntStream.range(0, 4500).asDoubleStream().toArray();
    double[] sums = new double[x.length];
    for (int pass = 0; pass < 2; pass++) {
      kernel.run(
          new double[][] {x, sums},
          new int[2],
          new double[0],
          new double[][] {sums},
          new int[1],
          x.length);
      kernel.vectorizeNow();
    }
    for (int i = 0; i < x.length; i++) {
      assertEquals(2 * (400.0 * i - 200 * 201), sums[i]);
    }
  }
}
