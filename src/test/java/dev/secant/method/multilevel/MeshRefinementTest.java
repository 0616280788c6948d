package dev.secant.method.multilevel;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.GridProblem;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MeshRefinementTest {
  private static final GridProblem FILM =
      grid(50, 50).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");

  @Test
  void anyMethodSavesWorkOnUnevenSizes() {
    for (Minimizer method : List.of(partitionedBfgs(), newton(), lbfgs())) {
      var sentence = minimize(FILM).until(gradientNorm(1e-9));
      Result plain = converged(sentence.with(method).run());
      Result refined = converged(sentence.with(meshRefinement(method)).run());
      assertArrayEquals(plain.x(), refined.x(), 1e-6);
      assertTrue(work(refined) < work(plain), refined::toString);
      assertEquals(
          List.of(1, 9, 36, 144, 576),
          levels(refined).results().stream().map(level -> level.problem().size()).toList());
    }
  }

  @Test
  void eachLevelEndsAtItsStopAndItsElementsAreCounted() {
    var method = meshRefinement(partitionedBfgs()).eachLevelUntil(maxGradient(1e-9));
    Result result = minimize(FILM).with(method).until(iterations(1)).run();
    levels(result).results().forEach(level -> assertTrue(Vectors.maxAbs(level.gradient()) <= 1e-9));
    long once =
        minimize(FILM).with(method).until(iterations(0)).run().count(Work.ELEMENT_EVALUATIONS);
    assertEquals(2, result.evaluations());
    assertEquals(
        2 * once + levels(result).count(Work.ELEMENT_EVALUATIONS),
        result.count(Work.ELEMENT_EVALUATIONS));
  }

  @Test
  void aBetterStartIsKept() {
    Result best = converged(minimize(FILM).run());
    for (Minimizer method : List.of(partitionedBfgs(), lbfgs())) {
      var again = minimize(FILM).from(best.x()).with(meshRefinement(method));
      Result result = again.until(iterations(1)).run();
      assertTrue(result.value() <= best.value() + 1e-14);
      assertTrue(result.notes().toString().contains("was kept"), result::toString);
    }
  }

  @Test
  void anInterruptOnACoarseLevelEndsTheWholeRun() {
    Objective coarse =
        objective(
            1,
            (x, g) -> {
              Thread.currentThread().interrupt();
              g[0] = 1;
              return x[0];
            });
    GridProblem fine = grid(5).energy("ux^2 + u");
    Objective problem = fine.withStructure(fine.hierarchy().withProblems(coarse, fine));
    Result result = minimize(problem).with(meshRefinement(lbfgs())).run();
    assertTrue(Thread.interrupted());
    assertEquals(Status.INTERRUPTED, result.status());
    assertEquals(0, result.iterations());
  }

  @Test
  void aCoarseLevelWithoutAMinimumIsSkipped() {
    GridProblem fine = grid(5).energy("ux^2 + u");
    Objective problem =
        fine.withStructure(fine.hierarchy().withProblems(objective("t", "t"), fine));
    Result result = converged(minimize(problem).with(meshRefinement(newton())).run());
    assertEquals(Status.UNBOUNDED, levels(result).results().get(0).status());
    assertArrayEquals(fine.sample("x*(x - 1)/4"), result.x(), 1e-12);
  }

  @Test
  void whatCannotBeRefinedIsRefused() {
    Objective code = objective(FILM.size(), FILM::evaluate);
    Objective transfers = code.withStructure(FILM.grid().hierarchy());
    MeshRefinement method = meshRefinement(lbfgs());
    assertRefused("needs levels", () -> minimize(code).with(method).run());
    assertRefused("withProblems", () -> minimize(transfers).with(method).run());
    assertRefused("already", () -> meshRefinement(method));
  }

  private static long work(Result result) {
    return result.evaluations() + result.count(Work.PRODUCTS);
  }

  private static CoarseLevels levels(Result result) {
    return result.detail(CoarseLevels.class).orElseThrow();
  }

  private static Result converged(Result result) {
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertRefused(String part, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(part), message);
  }
}
