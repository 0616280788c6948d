package dev.secant.method.partitioned;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.GridProblem;
import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.newton.Newton;
import dev.secant.papers.cutest.Cutest;
import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class PartitionedTest {
  private static final List<Minimizer> BOTH = List.of(Partitioned.bfgs(), Newton.standard());
  private static final Element VALLEY = element("a, b", "100*(b - a^2)^2 + (1 - a)^2");

  private static ElementSum chain(Element link, int n) {
    return sum(n).add(link, n - 1, i -> new int[] {i, i + 1});
  }

  private static GridProblem film(int nodes) {
    return grid(nodes, nodes).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
  }

  private static double[] filled(int n, double value) {
    double[] vector = new double[n];
    Arrays.fill(vector, value);
    return vector;
  }

  private static Result converged(Result result) {
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertRefused(String part, Executable action) {
    String message = assertThrows(RuntimeException.class, action).getMessage();
    assertTrue(message.contains(part), message);
  }

  @Test
  void theScaleOfTheFunctionDoesNotMatter() {
    for (Minimizer method : BOTH) {
      for (String formula : List.of("1e-30*v", "1e30*v", "v + 1e6")) {
        Element link = element("a, b", formula.replace("v", "(100*(b - a^2)^2 + (1 - a)^2)"));
        Result result =
            converged(minimize(chain(link, 10)).from(new double[10]).with(method).run());
        assertArrayEquals(filled(10, 1), result.x(), 1e-5);
        assertTrue(result.evaluations() < 150, result::toString);
      }
    }
  }

  @Test
  void stepsStayAccurateWhileAPatientTestWaits() {
    for (int seed = 0; seed < 4; seed++) {
      double[] start = new Random(seed).doubles(100, 0, 1e-9).toArray();
      Result result = minimize(chain(VALLEY, 100)).from(start).with(Partitioned.bfgs()).run();
      assertTrue(converged(result).iterations() < 400, result::toString);
    }
  }

  @Test
  void troubleEndsWithAReason() {
    for (Minimizer method : BOTH) {
      Objective log = sum(1).add(element("x", "100*x - log(x)"), new int[] {0});
      assertEquals(0.01, converged(minimize(log).from(0.5).with(method).run()).x()[0], 1e-8);
      assertEquals(Status.NOT_FINITE, minimize(log).from(-1).with(method).run().status());
      Objective slope = chain(element("a, b", "(a - b)^2 + a"), 3);
      Status falling = minimize(slope).from(0, 0, 0).with(method).run().status();
      assertEquals(Status.UNBOUNDED, falling);
      Element wrong =
          element(
              1,
              (x, g) -> {
                g[0] = -2 * x[0];
                return x[0] * x[0];
              });
      Result failed = minimize(sum(1).add(wrong, new int[] {0})).from(1).with(method).run();
      assertEquals(Status.STEP_FAILED, failed.status());
      Result unused =
          minimize(sum(3).add(VALLEY, new int[] {0, 2})).from(0, 7, 0).with(method).run();
      assertArrayEquals(new double[] {1, 7, 1}, converged(unused).x(), 1e-6);
    }
  }

  @Test
  void aVariableMayBeFixedWhereItHasNoDerivative() {
    ElementSum sum =
        chain(element("a, b", "50*(b - a)^2 - sqrt(a) + b^2"), 30)
            .fix(0, 0)
            .startingAt(filled(29, 1));
    double[] reference = converged(minimize(sum).with(lbfgs()).run()).x();
    for (Minimizer method : BOTH) {
      Result result = converged(minimize(sum).with(method).run());
      assertArrayEquals(reference, result.x(), 1e-6);
      assertTrue(result.iterations() < 30, result::toString);
    }
  }

  @Test
  void boundsHoldAtEveryEvaluation() {
    Element guarded =
        element(
            2,
            (x, g) -> {
              assertTrue(x[0] >= 0 && x[0] <= 10 && x[1] >= 0 && x[1] <= 10);
              System.arraycopy(VALLEY.gradient(x), 0, g, 0, 2);
              return VALLEY.value(x);
            });
    for (Minimizer method : BOTH) {
      Result pinned =
          minimize(chain(guarded, 3))
              .from(10, 2, 2)
              .within(new double[] {0, 0, 2}, new double[] {10, 10, 2})
              .with(method)
              .until(maxGradient(1e-7))
              .run();
      assertArrayEquals(new double[] {1.188614, 1.413597, 2}, converged(pinned).x(), 1e-6);
      Result capped =
          minimize(chain(VALLEY, 2))
              .from(-1.2, 1)
              .within(new double[] {-2, -2}, new double[] {0.5, 2})
              .with(method)
              .run();
      assertEquals(0.5, converged(capped).x()[0]);
      assertEquals(0.25, capped.value(), 1e-12);
      Objective edge = sum(1).add(element("x", "log(1 + 1e-8 - x)"), new int[] {0});
      Result end =
          minimize(edge).from(0).within(new double[1], new double[] {1}).with(method).run();
      assertEquals(1, converged(end).x()[0]);
    }
  }

  @Property(tries = 25, seed = "10")
  void anyBoxEndsAtAStationaryPoint(@ForAll long seed, @ForAll boolean newton) {
    Random random = new Random(seed);
    Cutest[] problems = {Cutest.WOODS, Cutest.COSINE, Cutest.PENALTY1, Cutest.GENROSE};
    Objective problem = problems[random.nextInt(problems.length)].problem(40);
    double[] lower = random.doubles(40, -1.5, 0.8).toArray();
    double[] upper = Arrays.stream(lower).map(low -> low + random.nextInt(3)).toArray();
    Result result =
        minimize(problem)
            .within(lower, upper)
            .with(BOTH.get(newton ? 1 : 0))
            .until(maxGradient(1e-6), iterations(300))
            .run();
    double[] x = converged(result).x();
    double[] gradient = new double[40];
    problem.evaluate(x, gradient);
    for (int i = 0; i < 40; i++) {
      assertEquals(x[i], Math.max(lower[i], Math.min(upper[i], x[i] - gradient[i])), 2e-6);
    }
  }

  @Test
  void anObstacleIsMetInFewIterations() {
    GridProblem film = film(65);
    double[] lower = film.sample("0.3 - 4*((x - 0.5)^2 + (y - 0.5)^2)");
    var sentence =
        minimize(film)
            .within(lower, filled(film.size(), Double.POSITIVE_INFINITY))
            .until(gradientNorm(1e-8));
    double reference = converged(sentence.with(lbfgs()).run()).value();
    for (Minimizer method : BOTH) {
      for (Minimizer variant : List.of(method, MeshRefinement.of(method))) {
        Result result = converged(sentence.with(variant).run());
        assertEquals(reference, result.value(), 1e-11);
        assertTrue(result.iterations() < 30, result::toString);
      }
    }
  }

  @Test
  void threadsDoNotChangeABit() {
    for (Minimizer method : List.of(MeshRefinement.of(Partitioned.bfgs()), Newton.standard())) {
      var sentence = minimize(film(200)).with(method).until(iterations(3));
      assertArrayEquals(sentence.threads(1).run().x(), sentence.threads(3).run().x());
    }
  }

  @Test
  void aContinuedRunIsTheUninterruptedOne() {
    List<Objective> problems = List.of(Cutest.GENROSE.problem(30), Cutest.PENALTY1.problem(30));
    for (Objective problem : problems) {
      for (Minimizer method : BOTH) {
        assertContinues(problem, method, 2);
      }
    }
    assertContinues(Cutest.GENROSE.problem(30), Partitioned.bfgs(), 10);
    assertContinues(film(33), MeshRefinement.of(Partitioned.bfgs()), 2);
    assertContinues(GriewankToint.lms(6), GriewankToint.NQN, 4);
    assertContinues(GriewankToint.lms(6), GriewankToint.PBFGS1.earlyExit(), 3);
  }

  private static void assertContinues(Objective problem, Minimizer method, int half) {
    var sentence = minimize(problem).with(method);
    Result first = sentence.until(iterations(half)).run();
    assertArrayEquals(
        sentence.until(iterations(2 * half)).run().x(),
        sentence.from(first).until(iterations(half)).run().x(),
        method.toString());
  }

  @Test
  void countsAreTheCallsAndBudgetsLeaveAConsistentPoint() {
    AtomicLong calls = new AtomicLong();
    Element counted =
        element(
            2,
            (x, g) -> {
              calls.incrementAndGet();
              g[1] = 200 * (x[1] - x[0] * x[0]);
              g[0] = -2 * x[0] * g[1] - 2 * (1 - x[0]);
              return g[1] * g[1] / 400 + (1 - x[0]) * (1 - x[0]);
            });
    ElementSum problem = chain(counted, 6).startingAt(new double[6]);
    for (Minimizer method :
        List.of(BOTH.get(0), BOTH.get(1), GriewankToint.PBFGS1, GriewankToint.SPSB)) {
      for (int budget = 1; budget <= 20; budget++) {
        calls.set(0);
        Result result = minimize(problem).with(method).until(evaluations(budget)).run();
        assertEquals(calls.get(), 5 * result.evaluations());
        assertEquals(calls.get(), result.count(Work.ELEMENT_EVALUATIONS));
        double[] gradient = new double[6];
        assertEquals(problem.evaluate(result.x(), gradient), result.value());
        assertArrayEquals(gradient, result.gradient());
      }
    }
  }

  @Test
  void anEarlyExitSkipsElementsOfHopelessTrials() {
    Objective problem = GriewankToint.lms(30);
    Result result =
        minimize(problem).with(GriewankToint.PBFGS3.earlyExit()).until(targetValue(9 + 1e-7)).run();
    assertTrue(converged(result).count(Work.ELEMENT_EVALUATIONS) < 900 * result.evaluations());
    assertEquals(problem.value(result.x()), result.value(), 1e-13);
  }

  @Test
  void anElementOnEveryVariableStaysLinearInMemory() {
    // A matrix for it would take 20 GB.
    Objective problem = Cutest.PENALTY1.problem(50_000);
    var sentence = minimize(problem).with(Partitioned.bfgs());
    converged(sentence.until(maxGradient(1e-8), iterations(200)).run());
  }

  @Test
  void whatCannotBeHonouredIsRefusedByName() {
    var coded = minimize(objective(1, x -> x[0] * x[0])).from(1);
    var sum = minimize(chain(VALLEY, 3)).from(0, 0, 0);
    assertRefused("needs element functions", () -> coded.with(Partitioned.bfgs()).run());

    assertRefused(
        "meshRefinement(...)", () -> sum.with(MeshRefinement.of(Partitioned.bfgs())).run());
    assertRefused("earlyExit()", () -> sum.with(Partitioned.bfgs().earlyExit()).run());

    assertRefused("accuracy", () -> Partitioned.bfgs().accuracy(0.01));
    var boastful = minimize(chain(VALLEY.atLeast(5), 3)).from(0, 0, 0);
    assertRefused("atLeast(5.0)", () -> boastful.with(Partitioned.bfgs().earlyExit()).run());
  }
}
