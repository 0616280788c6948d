package dev.secant.method.newton;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.NewtonSolver;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Objective;
import dev.secant.run.LinearSolver;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class NewtonSystemsTest {
  private static final Objective CHAIN =
      sum(300).add(element("a, b", "100*(b - a^2)^2 + (1 - a)^2"), 299, i -> new int[] {i, i + 1});

  /** A string under a load of 8, whose free shape is 4t(t − 1). */
  private static ElementSum string(int n) {
    return sum(n + 1)
        .add(element("a, b", "n*(a - b)^2/2 + 8*a/n").where("n", n), n, i -> new int[] {i, i + 1})
        .fix(0, 0)
        .fix(n, 0);
  }

  /** Stiffening springs on a cube of m³ nodes, whose factors fill in heavily. */
  private static ElementSum cube(int m) {
    int c = m - 1;
    return sum(m * m * m)
        .add(
            element("a, b, c, d", "(b - a)^2 + (c - a)^2 + (d - a)^2 + 1e-4*(cosh(a) - w*a)")
                .where("w", IntStream.range(0, c * c * c).mapToDouble(k -> k % c / 9.0).toArray()),
            c * c * c,
            k -> {
              int i = k % c + m * (k / c % c + m * (k / c / c));
              return new int[] {i, i + 1, i + m, i + m * m};
            });
  }

  private static Result converged(Minimization sentence) {
    Result result = sentence.run();
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertNote(String part, Result result) {
    assertTrue(result.notes().toString().contains(part), result.notes().toString());
  }

  @Test
  void everyLinearSolverReachesTheMinimum() {
    double[] start = new double[300];
    Arrays.fill(start, 1.2);
    var identity = LinearOperator.symmetric(300, (v, out) -> System.arraycopy(v, 0, out, 0, 300));
    for (var solver :
        List.of(direct(), conjugateGradient(), conjugateGradient().preconditioner(identity))) {
      var sentence = minimize(CHAIN).from(start).with(newton().linearSolver(solver));
      assertEquals(0, converged(sentence).value(), 1e-9);
      assertEquals(1.1, converged(sentence.within(1.1, 9)).x()[0], 1e-12);
    }
  }

  @Test
  void aDirectSolverEndsAQuadraticInOneStep() {
    var sentence = minimize(string(1000)).until(relativeGradient(1e-8));
    Result result = converged(sentence.with(newton().linearSolver(direct())));
    assertEquals(1, result.iterations());
    assertEquals(-1, result.x()[499], 1e-9);
    assertTrue(
        converged(sentence.with(newton().linearSolver(conjugateGradient()))).count(Work.PRODUCTS)
            > 400);
  }

  @Test
  void aDirectSolverWritesOutTheHessianOfASmallCodedObjective() {
    Objective valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
    var sentence = minimize(objective(2, valley::evaluate)).from(-1.2, 1);
    assertArrayEquals(
        new double[] {1, 1}, converged(sentence.with(newton().linearSolver(direct()))).x(), 1e-6);
  }

  @Test
  void anySymmetricMatricesCanBeSolvedWithHeldUnknowns() {
    // With the middle unknown held, [2 1 0; 1 2 1; 0 1 4] s = (2, 0, 2) gives (1, 0, ½).
    var matrix =
        SparseBuilder.copyOf(new DMatrixRMaj(new double[][] {{2, 1, 0}, {1, 2, 1}, {0, 1, 4}}));
    ActiveSet held = new ActiveSet(3);
    held.setHeld(0, false);
    held.setHeld(2, false);
    var jacobi = conjugateGradient().preconditioner(LinearOperator.diagonal(1, 2, 3));
    for (LinearSolver solver : Arrays.asList(null, direct(), conjugateGradient(), jacobi)) {
      double[] s = new double[3];
      Minimizer probe =
          new Minimizer() {
            @Override
            public String name() {
              return "probe";
            }

            @Override
            public Stepper start(Run<Objective> run) {
              NewtonSystem system = NewtonSystems.ofMatrices(run, (x, g) -> matrix, solver);
              system.moveTo(run.start(), new double[3]);
              assertTrue(
                  new NewtonSolver(run, system, 3).solve(new double[] {2, 0, 2}, held, 1e-10, s));
              return lbfgs().start(run);
            }
          };
      minimize(objective("a, b, c", "a^2 + b^2 + c^2")).with(probe).run();
      assertArrayEquals(new double[] {1, 0, 0.5}, s, 1e-9);
    }
  }

  @Test
  void aStiffSmootherIsFactorised() {
    // The smoother damps a sine of frequency ω by 1 + k(2 − 2cos ω)², away from its ends.
    int n = 4000;
    double k = 1e6;
    double[] y = IntStream.range(0, n).mapToDouble(i -> Math.sin(0.03 * i)).toArray();
    Objective smoother =
        sum(n)
            .add(element("u", "(u - y)^2").where("y", y), n, i -> new int[] {i})
            .add(
                element("a, b, c", "k*(a - 2*b + c)^2").where("k", k),
                n - 2,
                i -> new int[] {i, i + 1, i + 2});
    Result result = converged(minimize(smoother).until(relativeGradient(1e-7)));
    assertEquals(y[2000] / (1 + k * Math.pow(2 - 2 * Math.cos(0.03), 2)), result.x()[2000], 1e-7);
    assertTrue(result.iterations() <= 3, result.toString());
    assertNote("Cholesky", result);
  }

  @Test
  void heavyFillTakesMultigridAndResumesBitForBit() {
    var sentence = minimize(cube(24));
    Result whole = converged(sentence.until(relativeGradient(1e-10)));
    assertNote("algebraic multigrid", whole);
    Result half = sentence.until(iterations(whole.iterations() - 1)).run();
    assertArrayEquals(
        whole.x(), sentence.from(half).until(relativeGradient(1e-10), iterations(1)).run().x());
  }

  @Test
  void anObstacleTakesFewStepsOnAnyMesh() {
    for (int n : new int[] {100, 5000}) {
      Result result = converged(minimize(string(n)).within(-0.25, 9));
      assertTrue(result.iterations() <= 5, result.toString());
      // The string leaves the obstacle at t = ¼, as 4(t − ¼)² − ¼.
      assertEquals(4 * 0.15 * 0.15 - 0.25, result.x()[n / 10 - 1], 1e-7);
      assertEquals(-0.25, result.x()[n / 2]);
    }
  }

  @Test
  void aHierarchyOfYourOwnGetsAVCycle() {
    Objective problem =
        string(1024)
            .withStructure(
                hierarchy(
                    IntStream.range(2, 11)
                        .mapToObj(NewtonSystemsTest::interpolation)
                        .toArray(LinearOperator[]::new)));
    Result result = converged(minimize(problem).with(multilevel()).until(relativeGradient(1e-8)));
    assertEquals(-1, result.x()[511], 1e-7);
    assertTrue(
        result.count(Work.INNER_ITERATIONS) <= 20,
        result.count(Work.INNER_ITERATIONS) + " iterations");
  }

  /** From 2^(level − 1) − 1 inner nodes to 2^level − 1. */
  private static LinearOperator interpolation(int level) {
    int coarse = (1 << (level - 1)) - 1;
    var matrix = new DMatrixSparseCSC(2 * coarse + 1, coarse);
    for (int j = 0; j < coarse; j++) {
      matrix.set(2 * j, j, 0.5);
      matrix.set(2 * j + 1, j, 1);
      matrix.set(2 * j + 2, j, 0.5);
    }
    return LinearOperator.of(matrix);
  }

  @Test
  void aGaussianStaysInItsBasin() {
    double[] w = IntStream.range(0, 100).mapToDouble(i -> 1 + i / 99.0).toArray();
    double[] y =
        Arrays.stream(w)
            .map(t -> 1.2e-8 * Math.exp(-0.5 * Math.pow((t - 1.4) / 0.11, 2)))
            .toArray();
    var misfit =
        element("a, m, s", "(a*exp(-(w - m)^2/(2*s^2)) - y)^2").where("w", w).where("y", y);
    var sentence = minimize(sum(3).add(misfit, 100, i -> new int[] {0, 1, 2}));
    for (double a : new double[] {1e-8, 1.5e-8, 2e-8}) {
      for (double m : new double[] {1.2, 1.3, 1.5, 1.55, 1.6, 1.65}) {
        for (double s : new double[] {0.1, 0.15, 0.2, 0.25}) {
          assertEquals(
              1.4, converged(sentence.from(a, m, s)).x()[1], 1e-5, a + ", " + m + ", " + s);
        }
      }
    }
  }

  @Test
  void unitsChangeNoStep() {
    // Beale's function, which is not convex at the start.
    var beale =
        objective(
            "x, y",
            "c*((1.5 - x/p*(1 - y/q))^2 + (2.25 - x/p*(1 - (y/q)^2))^2 + (2.625 - x/p*(1 - (y/q)^3))^2)");
    double[] expected = {};
    for (double[] u : new double[][] {{1, 1, 1}, {1e-9, 1e9, 1e9}, {1e9, 1e-9, 1e-9}}) {
      Objective scaled = beale.where("p", u[0]).where("q", u[1]).where("c", u[2]);
      double[] x = minimize(scaled).from(2 * u[0], 0.9 * u[1]).until(iterations(4)).run().x();
      double[] plain = {x[0] / u[0], x[1] / u[1]};
      expected = expected.length == 0 ? plain : expected;
      assertArrayEquals(expected, plain, 1e-9);
    }
  }

  @Test
  void infiniteSecondDerivativesDoNotEndARun() {
    // The least of |x|^1.5 − 3x is at 4.
    for (int n : new int[] {1, 500}) {
      Objective cusp = sum(n).add(element("x", "abs(x)^1.5 - 3*x"), n, i -> new int[] {i});
      assertEquals(4, converged(minimize(cusp)).x()[n - 1], 1e-5);
    }
    Objective energy = grid(33).energy("abs(ux)^1.5/1.5 - u");
    assertEquals(
        converged(minimize(energy)).value(),
        converged(minimize(energy).with(newton())).value(),
        1e-9);
  }

  @Test
  void whatCannotBeHonouredIsRefusedByName() {
    assertRefused("gmres()", () -> newton().linearSolver(gmres()));
    assertRefused(
        "reorthogonalized()", () -> newton().linearSolver(conjugateGradient().reorthogonalized()));
    assertRefused(
        "linearSolver(direct())", () -> newton().linearSolver(direct()).step(moreSorensen()));
    assertRefused(
        "diagonalPreconditioner()", () -> newton().diagonalPreconditioner().linearSolver(direct()));
    Newton small =
        newton().linearSolver(conjugateGradient().preconditioner(LinearOperator.diagonal(1, 1)));
    assertRefused("2 unknowns", () -> minimize(CHAIN).with(small).run());
    Objective opaque = objective(3000, (x, g) -> 0);
    assertRefused(
        "linearSolver(direct())",
        () -> minimize(opaque).with(newton().linearSolver(direct())).run());
    assertEquals("newton().linearSolver(direct())", newton().linearSolver(direct()).toString());
  }

  private static void assertRefused(String part, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(part), message);
  }
}
