package dev.secant.method.partitioned;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.step.LineSearch;
import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EarlyExitTest {
  private static final List<Minimizer> METHODS =
      List.of(
          partitionedBfgs().earlyExit(),
          partitionedBfgs().lineSearch(safeguardedCubic()).earlyExit(),
          newton().earlyExit());

  private static ElementSum chain(Element link, int n) {
    return sum(n).add(link, n - 1, i -> new int[] {i, i + 1});
  }

  /** The result has the problem's own value and gradient, to the last bit. */
  private static Result solved(Objective problem, Result result) {
    assertTrue(result.converged(), result::toString);
    double[] gradient = new double[problem.size()];
    assertEquals(problem.evaluate(result.x(), gradient), result.value());
    assertArrayEquals(gradient, result.gradient());
    return result;
  }

  @Property(tries = 8, seed = "1982")
  void convexAndOtherElementsWithDataReachTheSameMinimum(@ForAll long seed) {
    Random random = new Random(seed);
    Element rope = element("a, b", "sqrt(1 + k*(a - b)^2)").convex();
    ElementSum problem =
        chain(rope.where("k", random.doubles(299, 1, 50).toArray()), 300)
            .add(element("a", "(a - 1)^2/10").atLeast(0), 150, i -> new int[] {2 * i})
            .add(element("a", "a/10 + a^2/20"), 100, i -> new int[] {3 * i});
    var sentence = minimize(problem).from(random.doubles(300, -9, 9).toArray());
    for (var each : List.of(sentence, sentence.within(-10, 10))) {
      double least = each.with(newton()).run().value();
      for (Minimizer method : METHODS) {
        Result result = solved(problem, each.with(method).run());
        assertEquals(least, result.value(), 1e-8);
        assertTrue(result.notes().stream().noneMatch(note -> note.contains("tangent")));
      }
    }
  }

  @Property(tries = 8, seed = "1982")
  void aFalseClaimOfConvexityIsNotedAndChangesNoAnswer(@ForAll long seed) {
    Element wells = element("a, b", "(a^2 - 1)^2 + (b^2 - 1)^2 + (a^2 - b^2)^2").convex();
    Objective problem = chain(wells, 40);
    double[] start = new Random(seed).doubles(40, 0.05, 0.5).toArray();
    for (Minimizer method : METHODS) {
      Result result = solved(problem, minimize(problem).from(start).with(method).run());
      assertEquals(0, result.value(), 1e-10);
      assertEquals(1, result.notes().stream().filter(note -> note.contains("convex()")).count());
    }
  }

  @Test
  void theCountIsOfTheCallsMadeAndTheSameForAnyThreads() {
    AtomicLong calls = new AtomicLong();
    Element rope =
        element(
            2,
            (x, g) -> {
              calls.incrementAndGet();
              double length = Math.hypot(0.1, x[0] - x[1]);
              g[0] = (x[0] - x[1]) / length;
              g[1] = -g[0];
              return length;
            });
    var sentence =
        minimize(chain(rope.convex(), 100).fix(0, 0.0))
            .from(new Random(1).doubles(99).toArray())
            .with(GriewankToint.PBFGS4.earlyExit())
            .until(iterations(15));
    Result result = sentence.threads(1).run();
    assertEquals(calls.get(), result.count(Work.ELEMENT_EVALUATIONS));
    assertTrue(calls.get() < 0.9 * 99 * (double) result.evaluations(), result::toString);
    assertArrayEquals(result.x(), sentence.threads(3).run().x());
  }

  @Test
  void anAbandonedValueIsALowerBoundAndIsNeverAccepted() {
    List<Double> values = new ArrayList<>();
    LineSearch reckless =
        (line, first) -> {
          LineSearch.Trial trial = line.at(1e4 * first);
          values.add(trial.value());
          return Optional.of(trial);
        };
    var sentence = minimize(GriewankToint.lms(12)).until(iterations(1));
    Result blind = sentence.with(GriewankToint.PBFGS4.lineSearch(reckless)).run();
    Result guarded = sentence.with(GriewankToint.PBFGS4.lineSearch(reckless).earlyExit()).run();
    assertEquals(GriewankToint.lms(12).value(new double[121]), guarded.value());
    assertTrue(guarded.value() < values.get(1) && values.get(1) < blind.value(), values::toString);
  }
}
