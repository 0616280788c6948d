package dev.secant.internal;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.run.Result;
import dev.secant.run.internal.Session;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static Result solve() {
    return minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();
  }

  @Test
  void itsRunsAreNeitherWatchedNorRemembered() {
    Result mine = solve();
    Session.watchWith(
        title -> {
          throw new AssertionError(title + " is watched");
        });
    try {
      new WarmUp(List.of(WarmUpTest::solve)).finish();
    } finally {
      Session.watchWith(null);
    }
    assertSame(mine, lastResult());
    assertSame(solve(), lastResult());
  }

  @Test
  void anInterruptedStepIsRepeatedAndAFinishedOneIsNot() {
    List<String> log = new ArrayList<>();
    Runnable interruptedOnce =
        () -> {
          log.add("b");
          if (log.size() == 2) {
            Thread.currentThread().interrupt();
          }
          solve();
        };
    var warmUp = new WarmUp(List.of(() -> log.add("a"), interruptedOnce, () -> log.add("c")));
    warmUp.finish();
    assertTrue(Thread.interrupted());
    assertEquals(List.of("a", "b"), log);
    warmUp.finish();
    warmUp.finish();
    assertEquals(List.of("a", "b", "b", "c"), log);
  }

  @Test
  void aFailureIsNotHidden() {
    var warmUp = new WarmUp(List.of(() -> objective("x", "x +")));
    assertThrows(IllegalArgumentException.class, warmUp::finish);
  }
}
