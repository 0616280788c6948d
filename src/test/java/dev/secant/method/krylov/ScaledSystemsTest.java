package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.ScaledSystems.Case;
import dev.secant.method.krylov.ScaledSystems.Family;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Whatever the units, the default is right or says that it failed. */
class ScaledSystemsTest {
  /** Raise it with -Dseeds=60 for a longer search. */
  private static final int SEEDS = Integer.getInteger("seeds", 10);

  /** For each way of solving, the runs that were right and those that reported a failure. */
  private final Map<String, int[]> counts = new TreeMap<>();

  @Test
  void noDefaultIsWrongAndConverged() {
    for (Family family : Family.values()) {
      for (int decades : new int[] {0, 3, 9}) {
        for (int seed = 0; seed < SEEDS; seed++) {
          Case system = ScaledSystems.of(family, decades, new Random(seed * 7919L + decades));
          String label = family + ", 1e±" + decades + ", seed " + seed + ": ";
          checkDirect(system, label);
          checkIterative(system, decades, label);
        }
      }
    }
    counts.forEach((way, n) -> System.out.println(way + " right, failed: " + Arrays.toString(n)));
  }

  private void checkDirect(Case system, String label) {
    Result result = solve(system.matrix(), system.b()).run();
    int rows = system.matrix().numRows;
    int columns = system.matrix().numCols;
    if (system.family() == Family.HILBERT) {
      assertTrue(rows > 8 || result.converged(), label + result);
      assertFalse(rows > 12 && result.converged(), label + result);
      double bound = result.readings().get(0).measure();
      assertTrue(!result.converged() || system.error(result.x()) <= 3 * bound, label + result);
      count("matrix", result.converged());
      return;
    }
    assertEquals(0, system.error(result.x()), 1e-5, label + result);
    assertEquals(system.consistent() || rows != columns, result.converged(), label + result);
    assertEquals(
        system.rank() < Math.min(rows, columns),
        result.notes().toString().contains("of rank " + system.rank()),
        label + result);
    count("matrix", true);
  }

  private void checkIterative(Case system, int decades, String label) {
    var sentence = solve(system.matrix(), system.b());
    Result least = sentence.with(lsqr()).run();
    check("lsqr()", system, least, label);
    assertTrue(
        decades > 0
            || system.family() == Family.HILBERT
            || !system.consistent()
            || least.converged(),
        label + least);
    if (system.rank() < system.matrix().numCols) {
      return; // GMRES and conjugate gradients may find any of the solutions.
    }
    LinearOperator stored = LinearOperator.of(system.matrix());
    LinearOperator products =
        LinearOperator.of(
            stored.rows(), stored.columns(), stored::apply, stored.transposed()::apply);
    check("operator", system, solve(products, system.b()).run(), label);
    LinearSystem given = LinearSystem.of(stored, system.b());
    if (given.isSquare()) {
      check("gmres()", system, sentence.with(gmres()).run(), label);
    }
    if (!given.isSquare() || given.isSymmetric()) {
      check("conjugateGradient()", system, sentence.with(conjugateGradient()).run(), label);
    }
  }

  private void check(String way, Case system, Result result, String label) {
    double allowed = Math.max(1e-5, 3 * result.readings().get(0).measure());
    assertTrue(
        !result.converged() || system.error(result.x()) <= allowed,
        () -> label + system.error(result.x()) + " " + result);
    count(way, result.converged());
  }

  private void count(String way, boolean right) {
    counts.computeIfAbsent(way, key -> new int[2])[right ? 0 : 1]++;
  }
}
