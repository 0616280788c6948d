package dev.secant.linalg.internal;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.grid.GridProblem;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkArraysTest {
  private static final int LENGTH = 10_000;
  private static final Duration LONG = Duration.ofMinutes(1);

  @Test
  void aLaterRunGetsTheSameArrayAsZeros() {
    ArrayPool pool = new ArrayPool(1 << 20, LONG);
    WorkArrays first = new WorkArrays(pool);
    double[] array = first.zeros(LENGTH);
    Arrays.fill(array, Double.NaN);
    assertNotSame(array, new WorkArrays(pool).zeros(LENGTH));
    first.release();
    WorkArrays second = new WorkArrays(pool);
    assertEquals(LENGTH - 1, second.zeros(LENGTH - 1).length);
    assertSame(array, second.zeros(LENGTH));
    assertArrayEquals(new double[LENGTH], array);
    assertNotSame(array, second.zeros(LENGTH));
  }

  @Test
  void aFullPoolDropsItsOldestArrays() {
    ArrayPool pool = new ArrayPool(20 * Double.BYTES, LONG);
    IntStream.of(8, 9, 10).forEach(length -> pool.add(new double[length]));
    assertEquals(19 * Double.BYTES, pool.bytes());
    assertNull(pool.take(8));
    assertNotNull(pool.take(9));
  }

  @Test
  void anIdlePoolEmpties() {
    ArrayPool pool = new ArrayPool(1 << 20, Duration.ofMillis(20));
    assertTimeoutPreemptively(
        LONG,
        () -> {
          for (int round = 0; round < 2; round++) {
            pool.add(new double[5]);
            Thread.sleep(5);
            pool.add(new double[6]);
            while (pool.bytes() > 0) {
              Thread.sleep(5);
            }
          }
        });
    assertNull(pool.take(6));
  }

  @Test
  void resultsDoNotDependOnOtherRunsAndAreNotChangedByThem() {
    WorkArrays.dropUnused();
    Result first = minimize(film(0)).run();
    double[] x = first.x();
    double[] gradient = first.gradient();
    assertTrue(ArrayPool.SHARED.bytes() > 20L * Double.BYTES * x.length);

    Result interrupted =
        minimize(film(3))
            .observe(
                at -> {
                  if (at.iteration() == 2) {
                    Thread.currentThread().interrupt();
                  }
                })
            .run();
    assertTrue(Thread.interrupted());
    assertEquals(Status.INTERRUPTED, interrupted.status());

    List<CompletableFuture<Result>> atOnce = new ArrayList<>();
    for (int k = 0; k < 4; k++) {
      GridProblem problem = film(k % 2);
      atOnce.add(
          CompletableFuture.supplyAsync(
              () -> minimize(problem).run(), work -> new Thread(work).start()));
    }
    assertArrayEquals(x, atOnce.get(0).join().x());
    assertArrayEquals(x, atOnce.get(2).join().x());
    assertArrayEquals(atOnce.get(1).join().x(), atOnce.get(3).join().x());
    assertArrayEquals(x, first.x());
    assertArrayEquals(gradient, first.gradient());
    assertArrayEquals(
        minimize(film(3)).run().x(),
        minimize((Objective) interrupted.problem()).from(interrupted).run().x());
  }

  @Test
  void aStepperThatOutlivesItsRunIsRefused() {
    List<Stepper> kept = new ArrayList<>();
    Minimizer keeping =
        new Minimizer() {
          @Override
          public String name() {
            return "keeping";
          }

          @Override
          public Stepper start(Run<Objective> run) {
            kept.add(multilevel().start(run));
            return kept.get(0);
          }
        };
    minimize(film(0)).with(keeping).until(iterations(2)).run();
    assertThrows(IllegalStateException.class, kept.get(0)::step);
  }

  private static GridProblem film(double load) {
    return grid(129, 129)
        .energy("sqrt(1 + ux^2 + uy^2) - p*u")
        .where("p", load)
        .boundary("x*(1 - x)");
  }
}
