package dev.secant.method.multilevel;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.iterations;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;
import static dev.secant.method.multilevel.PlainMultiSecant.dot;
import static dev.secant.method.multilevel.PlainMultiSecant.sum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.method.multilevel.PlainMultiSecant.Variant;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MultiSecantTest {
  private static final MultiSecant METHOD = MultiSecant.standard();

  /** A convex chain that is not quadratic, with a seeded start. */
  private static Objective chain(int size) {
    return objective(
            size,
            (x, g) -> {
              double f = 0;
              for (int i = 0; i < size; i++) {
                double d = x[i] - (i == 0 ? 0 : x[i - 1]);
                f += d * d / 2 + 0.01 * Math.cosh(x[i] - 1);
                g[i] += d + 0.01 * Math.sinh(x[i] - 1);
                g[Math.max(0, i - 1)] -= i == 0 ? 0 : d;
              }
              return f;
            })
        .startingAt(new Random(size).doubles(size).toArray());
  }

  private static Objective chain(Hierarchy hierarchy) {
    return chain(hierarchy.size(hierarchy.levels() - 1)).withStructure(hierarchy);
  }

  private static Hierarchy hierarchy(int kind) {
    Hierarchy line = Grid.of(33).hierarchy();
    return switch (kind) {
      case 0 -> line;
      case 1 -> Grid.of(17, 17).free("bottom", "top").hierarchy();
      case 2 -> Grid.of(12, 23).fields("u", "v").hierarchy();
      case 3 -> Grid.of(9, 6, 7).free("all").hierarchy();
      case 4 -> Grid.of(18, 17).hierarchy().cubic();
      case 5 -> Hierarchy.of(line.prolongation(3), line.prolongation(4));
      default -> line.finest(2).withRestrictions(line.cubic().prolongation(4).transposed());
    };
  }

  @Property(tries = 100, seed = "6")
  void stepsFollowThePlainRecursionOnProlongedPairs(
      @ForAll @IntRange(max = 6) int kind,
      @ForAll @IntRange(min = 1, max = 12) int memory,
      @ForAll Selection selection,
      @ForAll Order order,
      @ForAll Equation equation,
      @ForAll boolean controlled) {
    Hierarchy hierarchy = hierarchy(kind);
    double tau = controlled ? 0.9 : 1;
    MultiSecant method = METHOD.memory(memory).selection(selection).order(order).equation(equation);
    List<double[]> points = new ArrayList<>();
    List<double[]> gradients = new ArrayList<>();
    Result result =
        minimize(chain(hierarchy))
            .with(method.collinearity(tau))
            .until(iterations(12))
            .observe(at -> points.add(at.x()))
            .observe(at -> gradients.add(at.gradient()))
            .run();
    var plain =
        new PlainMultiSecant(hierarchy, new Variant(memory, selection, order, equation, tau));
    for (int k = 1; k < 12; k++) {
      plain.update(
          sum(1, points.get(k), -1, points.get(k - 1)),
          sum(1, gradients.get(k), -1, gradients.get(k - 1)));
      assertEquals(plain.pairs.size(), result.history().column("pairs")[k]);
      double[] step = sum(1, points.get(k + 1), -1, points.get(k));
      double length = result.history().column("step")[k + 1];
      double[] miss = sum(1, step, -length, plain.direction(gradients.get(k)));
      assertEquals(0, Math.sqrt(dot(miss, miss) / dot(step, step)), 1e-8);
    }
  }

  @Property(tries = 30, seed = "7")
  void aContinuedRunEqualsAnUnbrokenOne(
      @ForAll @IntRange(max = 6) int kind, @ForAll Selection selection, @ForAll Equation equation) {
    var sentence =
        minimize(chain(hierarchy(kind)))
            .with(METHOD.memory(11).selection(selection).equation(equation));
    Result half = sentence.until(iterations(8)).run();
    assertArrayEquals(
        sentence.until(iterations(16)).run().x(),
        sentence.from(half).until(iterations(8)).run().x());
  }

  @Test
  void threadsChangeNoBit() {
    var sentence = minimize(chain(Grid.of(400, 400).hierarchy())).with(METHOD).until(iterations(4));
    assertArrayEquals(sentence.threads(1).run().x(), sentence.threads(2).run().x());
  }

  @Test
  void exactProjectorsGiveTheInverseHessianAfterOneStep() {
    double[] curvatures = {1, 1, 30, 30, 900, 900};
    Objective bowl =
        objective(
            6,
            (x, g) -> {
              IntStream.range(0, 6).forEach(i -> g[i] = curvatures[i] * x[i]);
              return dot(x, g) / 2;
            });
    MultiSecant method =
        METHOD.operators(
            LinearOperator.diagonal(1, 1, 0, 0, 0, 0),
            LinearOperator.diagonal(0, 0, 1, 1, 0, 0),
            LinearOperator.diagonal(0, 0, 0, 0, 1, 1));
    Result result =
        minimize(bowl).from(1, 2, 3, 4, 5, 6).with(method).until(gradientNorm(1e-7)).run();
    assertTrue(result.converged());
    assertEquals(2, result.iterations());
  }

  @Test
  void differentOperatorsMakeDifferentMethods() {
    assertNotEquals(
        METHOD.operators(LinearOperator.diagonal(1, 0)).toString(),
        METHOD.operators(LinearOperator.diagonal(0, 1)).toString());
  }

  @Test
  void refusalsNameTheCause() {
    Objective line = chain(Grid.of(9).hierarchy());
    LinearOperator small = LinearOperator.diagonal(1, 0);
    refused("needs levels", chain(7), METHOD);
    refused("finest level has 7", chain(9).withStructure(Grid.of(9).hierarchy()), METHOD);
    refused("at most this hierarchy's 2", line, METHOD.coarseLevels(3));
    assertTrue(
        minimize(line)
            .with(METHOD.memory(Integer.MAX_VALUE).selection(Selection.MEMORYLESS))
            .run()
            .converged());
    refused("size 7", line, METHOD.operators(small));
    refused("are for a hierarchy", chain(2), METHOD.operators(small).coarseLevels(1));
    refused("GB", line, METHOD.memory(Integer.MAX_VALUE));
    assertThrows(IllegalArgumentException.class, () -> METHOD.collinearity(Double.NaN));
  }

  private static void refused(String words, Objective objective, MultiSecant method) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> minimize(objective).with(method).run())
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
