package dev.secant.method.leastsquares;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LevenbergMarquardtTest {
  private static final VectorFunction VALLEY = residuals("x, y", "10*(y - x^2)", "1 - x");

  private static Result converged(Result result) {
    assertTrue(result.converged(), result.toString());
    return result;
  }

  private static VectorFunction valuesOnly(VectorFunction function) {
    return residuals(function.size(), function.outputs(), function::evaluate);
  }

  /** The least sums of squares are those that Moré, Garbow and Hillstrom published in 1981. */
  @Test
  void convergesWithLargeResidualsAndSingularJacobians() {
    VectorFunction roth =
        residuals("a, b", "-13 + a + ((5 - b)*b - 2)*b", "-29 + a + ((b + 1)*b - 14)*b");
    VectorFunction jennrich = rows("a, b", 10, "2 + 2*I - exp(I*a) - exp(I*b)");
    VectorFunction dennis =
        rows("a, b, c, d", 20, "(a + I/5*b - exp(I/5))^2 + (c + d*sin(I/5) - cos(I/5))^2");
    VectorFunction powell =
        residuals("a, b, c, d", "a + 10*b", "sqrt(5)*(c - d)", "(b - 2*c)^2", "sqrt(10)*(a - d)^2");
    VectorFunction brown = residuals("a, b", "a - 1e6", "b - 2e-6", "a*b - 2");
    reaches(48.9842, roth, 0.5, -2);
    reaches(124.362, jennrich, 0.3, 0.4);
    reaches(85822.2, dennis, 25, 5, -5, -1);
    reaches(0, powell, 3, -1, 0, 1);
    reaches(0, brown, 1, 1);
    reaches(1, residuals("x", "x^2 + 1"), 3);
  }

  private static VectorFunction rows(String variables, int count, String row) {
    return residuals(
        variables,
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> row.replace("I", "" + i))
            .toArray(String[]::new));
  }

  private static void reaches(double least, VectorFunction function, double... start) {
    for (VectorFunction form : new VectorFunction[] {function, valuesOnly(function)}) {
      Result result = converged(leastSquares(form).from(start).run());
      assertEquals(least, 2 * result.value(), 1e-5 * least + 1e-15, result.toString());
    }
  }

  @Test
  void trialsThatAreNotFiniteAreShortened() {
    VectorFunction line = residuals(1, 1, (x, f) -> f[0] = x[0] - 3);
    assertEquals(3, converged(leastSquares(line).from(1e-9).run()).x()[0], 1e-12);
    assertEquals(3, converged(leastSquares(line).from(1e-200).run()).x()[0], 1e-12);
    assertEquals(0, converged(leastSquares(line).from(3).run()).iterations());
    assertEquals(1, converged(leastSquares(residuals("x", "log(x)")).from(50).run()).x()[0], 1e-12);
    VectorFunction wrong = line.tangent((x, v, out) -> out[0] = -v[0]);
    assertEquals(Status.STEP_FAILED, leastSquares(wrong).run().status());
    assertEquals(0, leastSquares(residuals("x", "(x - 1)^2 - 1")).from(1).run().value(), 1e-20);
    assertEquals(1, converged(leastSquares(residuals("x", "x^2 - 1")).from(0).run()).x()[0], 1e-12);
    Result root = leastSquares(residuals("a, b", "a", "sqrt(b) - 1")).from(1, 0).run();
    assertEquals(Status.NOT_FINITE, root.status());
    assertTrue(root.message().contains("F[1] has a derivative by b"), root.message());
  }

  @Test
  void residualsMayComeFromOneArray() {
    double[] shared = new double[2];
    VectorFunction function =
        residuals(
            2,
            2,
            (x, f) -> {
              VALLEY.evaluate(x, shared);
              System.arraycopy(shared, 0, f, 0, 2);
            });
    Result result = converged(leastSquares(function).from(2, 2).run());
    assertArrayEquals(new double[] {1, 1}, result.x(), 1e-12);
    assertArrayEquals(leastSquares(valuesOnly(VALLEY)).from(2, 2).run().x(), result.x());
  }

  @Test
  void aContinuedRunEqualsAnUninterruptedOne() {
    var sentence = leastSquares(VALLEY).from(-1.2, 1).until(iterations(3));
    assertArrayEquals(
        sentence.until(iterations(6)).run().x(), sentence.from(sentence.run()).run().x());
  }

  @Test
  void meetsTheHardBounds() {
    Result half = converged(leastSquares(VALLEY).from(-1.2, 1).within("x", -9, 0.5).run());
    assertArrayEquals(new double[] {0.5, 0.25}, half.x(), 1e-8);
    assertEquals(0, half.gradientNorm(), 1e-6);
    VectorFunction chain = residuals("a, b, c", "10*(b - a^2)", "1 - a", "10*(c - b^2)", "1 - b");
    double[] lower = {0, 0, 2};
    double[] upper = {10, 10, 2};
    Result pinned =
        leastSquares(guarded(chain, lower, upper)).from(2, 2, 2).within(lower, upper).run();
    assertArrayEquals(new double[] {1.188614, 1.413597, 2}, converged(pinned).x(), 1e-6);
    VectorFunction edge =
        guarded(residuals("x", "30 + log(1 + 1e-8 - x)"), new double[1], new double[] {1});
    assertEquals(1, converged(leastSquares(edge).from(0).within(0, 1).run()).x()[0]);
    VectorFunction far = residuals("x", "x + 1");
    assertEquals(0, converged(leastSquares(far).from(1e-30).within(0, 1).run()).x()[0]);
    double next = Math.nextUp(1.0);
    assertEquals(1, converged(leastSquares(far).from(next).within(1, next).run()).x()[0]);
  }

  private static VectorFunction guarded(VectorFunction function, double[] lower, double[] upper) {
    return residuals(
        function.size(),
        function.outputs(),
        (x, f) -> {
          for (int j = 0; j < x.length; j++) {
            assertTrue(lower[j] <= x[j] && x[j] <= upper[j], Arrays.toString(x));
          }
          function.evaluate(x, f);
        });
  }

  @Property(tries = 150, seed = "1")
  void aBoundedLinearProblemEndsAtItsOptimalityConditions(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int size) {
    Random random = new Random(seed);
    double[][] rows = new double[size + random.nextInt(5)][size + 1];
    for (double[] row : rows) {
      double common = 3 * random.nextGaussian();
      Arrays.setAll(row, j -> common + random.nextGaussian());
    }
    double[] lower = random.doubles(size, -1, 1).map(side -> Math.min(side, 0)).toArray();
    double[] upper = random.doubles(size, -0.1, 1).map(side -> Math.max(side, 0)).toArray();
    VectorFunction linear =
        residuals(size, rows.length, (x, f) -> Arrays.setAll(f, i -> miss(rows[i], x)));
    double[] x =
        converged(leastSquares(guarded(linear, lower, upper)).within(lower, upper).run()).x();
    for (int j = 0; j < size; j++) {
      int column = j;
      double slope = Arrays.stream(rows).mapToDouble(row -> row[column] * miss(row, x)).sum();
      assertTrue((slope < 1e-5 || x[j] == lower[j]) && (slope > -1e-5 || x[j] == upper[j]));
    }
  }

  private static double miss(double[] row, double[] x) {
    return IntStream.range(0, x.length).mapToDouble(j -> row[j] * x[j]).sum() - row[x.length];
  }

  @Property(tries = 30, seed = "2")
  void unitsDoNotChangeTheIterates(
      @ForAll @IntRange(min = -200, max = 200) int first,
      @ForAll @IntRange(min = -200, max = 200) int second,
      @ForAll @IntRange(min = -600, max = 300) int output) {
    double p = Math.scalb(1.0, first);
    double q = Math.scalb(1.0, second);
    VectorFunction scaled =
        residuals("u, v", "c*10*(v/q - (u/p)^2)", "c*(1 - u/p)", "c*v/q")
            .where("p", p)
            .where("q", q)
            .where("c", Math.scalb(1.0, output));
    Result plain =
        leastSquares(residuals("x, y", "10*(y - x^2)", "1 - x", "y")).from(-1.2, 1).run();
    Result other = converged(leastSquares(scaled).from(-1.2 * p, q).run());
    // Below 2⁻⁵⁰⁰ the value underflows, and the convergence test has less to go by.
    boolean representable = output > -450;
    assertTrue(!representable || plain.iterations() == other.iterations());
    assertArrayEquals(
        plain.x(), new double[] {other.x()[0] / p, other.x()[1] / q}, representable ? 1e-12 : 1e-6);
  }

  @Test
  void theDefaultFollowsTheSize() {
    VectorFunction large = residuals(2000, 2000, (x, f) -> Arrays.setAll(f, i -> x[i] - 1));
    VectorFunction.Product same = (x, v, out) -> System.arraycopy(v, 0, out, 0, v.length);
    assertEquals("Levenberg-Marquardt", leastSquares(VALLEY).run().method());
    assertEquals("Gauss-Newton", leastSquares(large.tangent(same).adjoint(same)).run().method());
    Result bounded =
        converged(leastSquares(large.tangent(same).adjoint(same)).within(0, 0.5).run());
    assertEquals(List.of("Levenberg-Marquardt", 0.5), List.of(bounded.method(), bounded.x()[1999]));
  }
}
