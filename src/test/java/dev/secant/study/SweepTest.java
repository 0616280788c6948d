package dev.secant.study;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.iterations;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import dev.secant.study.Sweep.Row;
import dev.secant.study.internal.KeyedRow;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir Path folder;

  /** At 0 its value and gradient do not depend on the stiffness. */
  static Objective bowl(int size, double stiffness) {
    return objective(
        size,
        (x, g) -> {
          double f = 0;
          for (int i = 0; i < size; i++) {
            g[i] = stiffness * (i + 1) * x[i] - 1;
            f += x[i] * (g[i] - 1) / 2;
          }
          return f;
        });
  }

  static Sweeping bowls() {
    return Sweeping.of(setting -> bowl(setting.integer("n"), 1))
        .over("n", 10, 40)
        .over("m", 2, 3, 5)
        .with(setting -> lbfgs().memory(setting.integer("m")))
        .until(gradientNorm(1e-7));
  }

  static List<String> figures(Sweep sweep) {
    return sweep.rows().stream()
        .map(row -> ((KeyedRow) row).key() + row + row.outcome().value())
        .toList();
  }

  @Test
  void listsServeWhereSeveralArgumentsDo() {
    var problems = List.of(bowl(3, 1).named("a"), bowl(4, 2).named("b"));
    var methods = List.of(lbfgs().memory(2), lbfgs().memory(3));
    assertEquals(
        figures(
            Secant.sweep(problems.get(0), problems.get(1))
                .with(methods.get(0), methods.get(1))
                .run()),
        figures(Secant.sweep(problems).with(methods).run()));
    assertEquals(2, Secant.compare(problems.get(0)).with(methods).run().results().size());
    assertThrows(IllegalArgumentException.class, () -> Secant.sweep(List.of()));
  }

  @Test
  void rowsEqualSingleRunsForAnyParallelism() {
    Sweep sweep = bowls().threads(4).run();
    assertEquals(figures(sweep), figures(bowls().atOnce(1).run()));
    assertEquals(List.of("n", "m"), sweep.factors());
    Result single = minimize(bowl(40, 1)).with(lbfgs().memory(3)).until(gradientNorm(1e-7)).run();
    assertEquals(single.value(), sweep.rows().get(4).outcome().value());
    assertEquals(single.evaluations(), sweep.rows().get(4).outcome().evaluations());
  }

  @Test
  void aRowIsReusedOnlyForTheSameRun() {
    Path file = folder.resolve("runs.csv");
    Sweeping base = Sweeping.of(bowl(5, 1)).with(lbfgs()).checkpoint(file);
    assertEquals(0, base.run().reused());
    List<Sweeping> others =
        List.of(
            Sweeping.of(bowl(5, 1 + 1e-9)).with(lbfgs()),
            Sweeping.of(bowl(6, 1)).with(lbfgs()),
            Sweeping.of(bowl(5, 1).named("other")).with(lbfgs()),
            Sweeping.of(bowl(5, 1).startingAt(0, 0, 0, 0, 1e-30)).with(lbfgs()),
            base.from(1, 1, 1, 1, 1),
            base.within(-5, 5),
            base.within(-5, 6),
            base.with(lbfgs().memory(3)),
            base.until(iterations(3)),
            base.until(iterations(4)),
            base.over("repeat", 1));
    others.forEach(other -> assertEquals(0, other.checkpoint(file).run().reused()));
    others.forEach(other -> assertEquals(1, other.checkpoint(file).run().reused()));
    assertEquals(1, Sweeping.of(bowl(5, 1)).with(lbfgs()).checkpoint(file).run().reused());
  }

  @Test
  void aFailureIsARowAndIsTriedAgain() {
    Objective broken =
        objective(
            1,
            (x, g) -> {
              if (x[0] > 0.5) {
                throw new ArithmeticException("too far");
              }
              g[0] = -1;
              return -x[0];
            });
    Sweeping sentence =
        Sweeping.of(broken, bowl(1, 1))
            .with(setting -> lbfgs().memory(setting.integer("m")))
            .and(Sweeping.of(setting -> bowl(setting.integer("typo"), 1)).with(lbfgs()))
            .over("m", 0, 2)
            .checkpoint(folder.resolve("runs.csv"));
    List<Row> rows = sentence.run().rows();
    assertEquals(
        List.of("ERROR", "ERROR", "ERROR", "CONVERGED", "ERROR", "ERROR"),
        rows.stream().map(row -> row.outcome().status().map(Enum::name).orElse("ERROR")).toList());
    assertTrue(rows.get(1).outcome().message().contains("too far"));
    assertTrue(rows.get(4).outcome().message().contains("no factor \"typo\""));
    assertEquals("objective (2)", rows.get(3).problem());
    assertEquals(1, sentence.run().reused());
  }

  @Test
  void aProblemIsBuiltOnceForThePlanAndOnceForEachMissingRun() {
    AtomicInteger built = new AtomicInteger();
    Sweeping sentence =
        Sweeping.of(setting -> bowl(setting.integer("n") + 0 * built.incrementAndGet(), 1))
            .over("n", 2, 3)
            .over("repeat", IntStream.range(0, 5).boxed().toList())
            .with(lbfgs())
            .checkpoint(folder.resolve("runs.csv"));
    assertEquals(0, built.get());
    sentence.run();
    assertEquals(12, built.get());
    sentence.run();
    assertEquals(14, built.get());
  }

  @Test
  void anInterruptKeepsFinishedRunsAndSavesNoHalfRun() {
    Objective endless =
        objective(
            1,
            (x, g) -> {
              LockSupport.parkNanos(50_000_000);
              g[0] = -Math.exp(-x[0]);
              return Math.exp(-x[0]);
            });
    Path file = folder.resolve("runs.csv");
    Sweep cut =
        Sweeping.of(bowl(3, 1), endless, endless)
            .with(lbfgs())
            .until(iterations(100))
            .atOnce(1)
            .checkpoint(file)
            .observe(row -> Thread.currentThread().interrupt())
            .run();
    assertTrue(Thread.interrupted());
    assertEquals(2, cut.missing());
    assertEquals(cut.rows(), Sweep.read(file).rows());
  }

  @Test
  void badFactorsAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> bowls().over("N", 1));
    assertThrows(IllegalArgumentException.class, () -> bowls().over("seconds", 1));
    assertThrows(IllegalArgumentException.class, () -> bowls().over("k", 1, "1"));
    assertThrows(IllegalArgumentException.class, () -> bowls().over("k", new int[] {1, 2}));
    assertThrows(IllegalArgumentException.class, () -> bowls().over("k", List.of()));
    assertThrows(IllegalArgumentException.class, () -> Sweeping.of(bowl(1, 1)).run());
  }
}
