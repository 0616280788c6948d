package dev.secant.method.leastsquares;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.RowFunction;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseLevenbergMarquardtTest {
  /** Second differences with a weight, and a nonlinear misfit to noisy data. */
  private static RowFunction smoother(int n, double weight, long seed) {
    Random random = new Random(seed);
    double[] data =
        IntStream.range(0, n)
            .mapToDouble(i -> Math.sin(9.0 * i / n) + 0.3 * random.nextGaussian())
            .toArray();
    return rows(n)
        .add(element("u", "u + u^3/9 - d").where("d", data), n, i -> new int[] {i})
        .add(
            element("a, b, c", "w*(a - 2*b + c)").where("w", weight),
            n - 2,
            i -> new int[] {i, i + 1, i + 2});
  }

  /** Points in space with noisy distances between them: six rigid motions are free. */
  private static RowFunction network(int points, double unit) {
    Random random = new Random(2);
    double[] truth =
        IntStream.range(0, 3 * points)
            .mapToDouble(k -> unit * ((k % 3 == 0 ? k / 9.0 : 0) + random.nextDouble()))
            .toArray();
    int count = 6 * (points - 6);
    int[][] pairs = new int[count][6];
    double[] distances = new double[count];
    for (int e = 0; e < count; e++) {
      for (int k = 0; k < 3; k++) {
        pairs[e][k] = 3 * (e / 6) + k;
        pairs[e][3 + k] = 3 * (e / 6 + 1 + e % 6) + k;
        distances[e] = Math.hypot(distances[e], truth[pairs[e][k]] - truth[pairs[e][3 + k]]);
      }
      distances[e] += 1e-4 * unit * random.nextGaussian();
    }
    return rows(3 * points)
        .add(
            element("x, y, z, p, q, r", "hypot(x - p, y - q, z - r) - d").where("d", distances),
            pairs)
        .startingAt(
            Arrays.stream(truth).map(v -> v + 0.01 * unit * random.nextGaussian()).toArray());
  }

  private static VectorFunction productsOnly(VectorFunction function) {
    return residuals(function.size(), function.outputs(), function::evaluate)
        .tangent(function::applyTangent)
        .adjoint(function::applyAdjoint);
  }

  @Test
  void everySolverAndSourceOfDerivativesAgreesWithTheDenseMethod() {
    for (int seed = 0; seed < 6; seed++) {
      RowFunction function = smoother(60, Math.pow(4, seed % 3), seed);
      double limit = seed < 3 ? Double.POSITIVE_INFINITY : 0.6;
      Result dense = leastSquares(function).within(-limit, limit).run();
      var valuesOnly = residuals(60, function.outputs(), function::evaluate);
      for (VectorFunction each : List.of(function, productsOnly(function), valuesOnly)) {
        for (var solver : List.of(direct(), conjugateGradient())) {
          Result sparse =
              leastSquares(each)
                  .within(-limit, limit)
                  .with(levenbergMarquardt().linearSolver(solver))
                  .run();
          assertTrue(sparse.converged(), sparse.toString());
          assertArrayEquals(dense.x(), sparse.x(), 1e-6, sparse.toString());
        }
      }
    }
  }

  @Test
  void aStiffProblemIsFactorisedAndAMildOneIsNot() {
    Result stiff = leastSquares(smoother(20_000, 1e5, 1)).run();
    assertTrue(stiff.converged() && stiff.iterations() < 30, stiff.toString());
    assertTrue(stiff.notes().toString().contains("Cholesky"), stiff.toString());
    assertEquals(0.85, stiff.x()[(int) (20_000 * Math.PI / 18)], 0.1);
    Result mild = leastSquares(smoother(20_000, 0.5, 1)).run();
    assertTrue(mild.converged() && !mild.notes().toString().contains("Cholesky"), mild.toString());
  }

  @Test
  void aLargeBoundedProblemEndsAtItsOptimalityConditions() {
    Result result = leastSquares(smoother(5000, 30, 3)).within(-0.5, 0.5).run();
    assertTrue(result.converged(), result.toString());
    double[] x = result.x();
    double[] gradient = result.gradient();
    for (int j = 0; j < x.length; j++) {
      assertTrue(Math.abs(x[j]) <= 0.5);
      boolean held = Math.abs(x[j]) == 0.5 && x[j] * gradient[j] <= 0;
      assertTrue(held || Math.abs(gradient[j]) < 1e-4, j + ": " + gradient[j]);
    }
    assertTrue(Arrays.stream(x).filter(v -> Math.abs(v) == 0.5).count() > 500);
  }

  @Test
  void aSingularJacobianConvergesInAnyUnits() {
    double least = leastSquares(network(60, 1)).run().value();
    for (double unit : new double[] {1e-9, 1, 1e9}) {
      Result result =
          leastSquares(network(60, unit)).with(levenbergMarquardt().linearSolver(direct())).run();
      assertTrue(result.converged(), result.toString());
      assertEquals(least, result.value() / unit / unit, 1e-8 * least);
    }
  }

  @Test
  void illConditionedEquationsAreSolvedWithinBounds() {
    int n = 20_000;
    var row = element("l, u, r", "2*u - l - r - c*exp(u)").where("c", 1.0 / (n + 1) / (n + 1));
    var bratu = rows(n + 2).add(row, n, i -> new int[] {i, i + 1, i + 2}).fix(0, 0).fix(n + 1, 0);
    Result result = leastSquares(bratu).within(0, 1).run();
    assertTrue(result.converged(), result.toString());
    assertEquals(0.14053921, result.x()[n / 2], 1e-6); // Bratu's problem in closed form
  }

  @Test
  void runsAreTheSameOnAnyThreadsAndWhenContinued() {
    var sentence = leastSquares(network(3000, 1));
    Result whole = sentence.until(iterations(6)).threads(3).run();
    assertArrayEquals(whole.x(), sentence.until(iterations(6)).threads(1).run().x());
    Result half = sentence.until(iterations(3)).run();
    assertArrayEquals(whole.x(), sentence.from(half).until(iterations(3)).run().x());
    assertEquals(
        Vectors.norm(network(3000, 1).value(whole.x())), Math.sqrt(2 * whole.value()), 1e-12);
  }

  @Test
  void productsAloneNeedNoMatrix() {
    Result result = leastSquares(productsOnly(smoother(3000, 2, 1))).within(-0.5, 2).run();
    assertTrue(result.converged() && result.count(Work.MATRICES) == 0, result.toString());
    assertEquals(
        leastSquares(smoother(3000, 2, 1)).within(-0.5, 2).run().value(), result.value(), 1e-8);
  }

  @Test
  void failuresAreNamed() {
    var logs = rows(300).add(element("u", "log(u) + 3"), 300, i -> new int[] {i});
    assertEquals(Status.NOT_FINITE, leastSquares(logs).run().status());
    double[] start = IntStream.rangeClosed(1, 300).asDoubleStream().toArray();
    assertEquals(Math.exp(-3), leastSquares(logs).from(start).run().x()[299], 1e-10);
    Result maximum =
        leastSquares(rows(300).add(element("u", "u^2 - 1"), 300, i -> new int[] {i})).run();
    assertTrue(!maximum.converged() || maximum.value() < 1e-12, maximum.toString());
    var wrong = productsOnly(logs).adjoint((x, w, out) -> Arrays.setAll(out, j -> -w[j] / x[j]));
    var iterative = levenbergMarquardt().linearSolver(conjugateGradient());
    Result misled = leastSquares(wrong).from(start).with(iterative).run();
    assertTrue(!misled.converged() || misled.value() < 1e-12, misled.toString());
    assertTrue(
        assertThrows(
                IllegalArgumentException.class, () -> levenbergMarquardt().linearSolver(gmres()))
            .getMessage()
            .contains("gmres()"));
    var line = fit("y = a*x", Map.of("x", start, "y", start));
    assertThrows(IllegalArgumentException.class, line.with(iterative)::run);
    assertEquals(1, line.with(levenbergMarquardt().linearSolver(direct())).run().x("a"), 1e-12);
  }
}
