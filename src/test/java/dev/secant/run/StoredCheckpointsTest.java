package dev.secant.run;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.EquationSolving;
import dev.secant.dsl.LeastSquares;
import dev.secant.dsl.Minimization;
import dev.secant.dsl.Sentence;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.internal.PlainResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checkpoints that release 1 wrote, one for each kind of memory. Users hold such files, so a sample
 * is never replaced: if one fails, the code must learn to read it. Each is compared with today's
 * run to the same iteration, so a change to a method's steps also shows here. For a new method, add
 * a line; the test then writes its sample under target/, for you to commit.
 */
class StoredCheckpointsTest {
  /** Few steps follow the saved one, so that another machine's last bits have no time to grow. */
  private static final int FURTHER = 2;

  private static final Objective CHAIN =
      sum(7)
          .add(element("a, b", "5*(b - a^2)^2 + (1 - a)^2"), 6, i -> new int[] {i, i + 1})
          .withStructure(grid(9).hierarchy())
          .startingAt(-1.5, 2, -1, 0.5, 3, -2, 1.25);

  private static final Objective FILM =
      grid(9, 9).energy("sqrt(1 + ux^2 + uy^2)").boundary("8*x*(1 - x)");

  private static final VectorFunction SYSTEM =
      equations(
          "a, b, c, d",
          "3*a + a^3 - b = 1",
          "4*b + b^3 - a - 2*c = 2",
          "3*c + c^3 - b - d = 0",
          "5*d + d^3 - 2*c = 3");

  private static final VectorFunction MISFITS =
      residuals("a, b, c", "10*(b - a^2)", "1 - a", "10*(c - b^2)", "1 - b", "a*c - 2");

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> eachResumesWithItsMemory() {
    var chain = minimize(CHAIN);
    var film = minimize(FILM);
    var system = solve(SYSTEM).from(3, -2, 4, -1);
    var misfits = leastSquares(MISFITS).from(-3, 4, -2);
    return Stream.of(
        sample("lbfgs", 5, chain.with(lbfgs())),
        sample(
            "lbfgs-scalar", 5, chain.with(lbfgs().memory(2).initialMatrix(InitialMatrix.scalar()))),
        sample("lbfgs-bounds", 4, chain.with(lbfgs().memory(3)).within(-2, 0.75)),
        sample("bfgs", 5, chain.with(bfgs())),
        sample("nonlinear-cg", 5, chain.with(nonlinearCg())),
        sample("variable-storage-cg", 5, chain.with(variableStorageCg())),
        sample("multi-secant", 4, chain.with(multiSecant())),
        sample(
            "multi-secant-eigenvalue",
            4,
            chain.with(multiSecant().equation(Equation.EIGENVALUE_5_4))),
        sample("partitioned-bfgs", 4, chain.with(partitionedBfgs())),
        sample("sparse-psb", 4, chain.with(GriewankToint.SPSB)),
        sample("newton-steihaug-toint", 2, chain.with(newton().step(steihaugToint()))),
        sample("multilevel", 1, film.with(multilevel())),
        sample("recursive-trust-region", 2, film.with(recursiveTrustRegion())),
        sample("mesh-refinement", 4, film.with(meshRefinement(lbfgs().memory(2)))),
        sample("cascade", 2, system.with(cascade())),
        sample("adjoint-broyden", 3, system.with(adjointBroyden())),
        sample("adjoint-broyden-full", 3, system.with(adjointBroyden().storage(Storage.FULL))),
        sample(
            "adjoint-broyden-adjoints", 3, system.with(adjointBroyden().storage(Storage.ADJOINTS))),
        sample(
            "adjoint-broyden-forward", 3, system.with(adjointBroyden().storage(Storage.FORWARD))),
        sample("newton-gmres", 2, system.with(newtonGmres())),
        sample("dogleg-newton", 1, system.with(doglegNewton())),
        sample("damped-newton", 1, system.with(dampedNewton())),
        sample("levenberg-marquardt", 3, misfits.with(levenbergMarquardt())),
        sample("gauss-newton", 2, misfits.with(gaussNewton())));
  }

  /**
   * Newton's trust region has since been scaled, so the stored run took other steps than today's.
   */
  @Test
  void newtonResumesFromItsStoredPointAndHistory() throws IOException {
    Minimization sentence = minimize(CHAIN).with(newton());
    Minimization first = sentence.until(iterations(2));
    Result reopened = first.checkpoint(stored("newton", first)).run();
    assertTrue(reopened.notes().toString().contains("Resumed"), reopened.toString());
    assertFalse(reopened.notes().toString().contains("afresh"), reopened.toString());
    assertEquals(104.36187722019699, reopened.value(), 1e-9);
    assertEquals(reopened.value(), PlainResult.progress(reopened).learnt().get("descent")[1], 1e-9);
    Result finished = sentence.checkpoint(stored("newton", first)).run();
    assertTrue(finished.converged(), finished.toString());
    assertArrayEquals(
        reopened.history().column("value"), Arrays.copyOf(finished.history().column("value"), 3));
  }

  private DynamicTest sample(String name, int saved, Sentence<?> sentence) {
    return DynamicTest.dynamicTest(name, () -> check(name, saved, sentence));
  }

  private void check(String name, int saved, Sentence<?> sentence) throws IOException {
    Sentence<?> first = sentence.until(iterations(saved));
    Sentence<?> whole = sentence.until(iterations(saved + FURTHER));
    Result reopened = run(first.checkpoint(stored(name, first)));
    assertTrue(reopened.notes().toString().contains("Resumed"), reopened.toString());
    assertFalse(reopened.notes().toString().contains("afresh"), reopened.toString());
    // Saving again at once shows every array that the method took back.
    Map<String, double[]> expected = PlainResult.progress(run(first)).learnt();
    Map<String, double[]> restored = PlainResult.progress(reopened).learnt();
    assertFalse(expected.isEmpty(), name);
    assertEquals(expected.keySet(), restored.keySet(), name);
    expected.forEach((key, array) -> assertClose(array, restored.get(key), name + " " + key));
    assertClose(run(whole).x(), run(whole.checkpoint(stored(name, first))).x(), name);
  }

  private static Result run(Sentence<?> sentence) {
    if (sentence instanceof Minimization minimization) {
      return minimization.run();
    }
    return sentence instanceof LeastSquares squares
        ? squares.run()
        : ((EquationSolving) sentence).run();
  }

  private static void assertClose(double[] expected, double[] actual, String what) {
    double size = Arrays.stream(expected).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    assertArrayEquals(expected, actual, 1e-7 * size + 1e-12, what);
  }

  /** A copy of a sample, since a resumed run writes to its file. */
  private Path stored(String name, Sentence<?> maker) throws IOException {
    String file = name + ".checkpoint";
    try (InputStream sample = getClass().getResourceAsStream("/checkpoints/version-1/" + file)) {
      if (sample == null) {
        Path made = Path.of("target", "checkpoints", file);
        Files.deleteIfExists(made);
        run(maker.checkpoint(made));
        fail(
            "There is no sample. Commit " + made + " in src/test/resources/checkpoints/version-1.");
      }
      return Files.write(folder.resolve(file), sample.readAllBytes());
    }
  }
}
