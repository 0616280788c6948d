package dev.secant.problem;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.view.internal.Displays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class OdeTest {
  private static void assertRelative(double expected, double actual, double tolerance) {
    assertEquals(expected, actual, tolerance * Math.abs(expected));
  }

  private static void assertRefused(String words, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  @Test
  void accuracyDoesNotDependOnUnits() {
    for (double size : new double[] {1e-20, 1, 1e20}) {
      for (double rate : new double[] {1e-9, 1, 1e9}) {
        Ode growth =
            ode("t", "dy/dt = r*y*(1 - y/K)")
                .initially("y = K/1000")
                .where("K", size)
                .where("r", rate);
        double[] y = growth.solution(9 / rate, 2 / rate, 9 / rate, 0)[0];
        assertRelative(size / (1 + 999 * Math.exp(-9)), y[0], 1e-10);
        assertRelative(size / (1 + 999 * Math.exp(-2)), y[1], 1e-10);
        assertEquals(y[0], y[2]);
        assertEquals(size / 1000, y[3]);
      }
    }
  }

  @Test
  void robertsonsKineticsAgreeWithLsoda() {
    double[][] y =
        ode("t", "A' = -0.04*A + 1e4*B*C", "B' = 0.04*A - 1e4*B*C - 3e7*B^2", "C' = 3e7*B^2")
            .initially("A = 1", "B = 0", "C = 0")
            .solution(40, 4e5);
    // SciPy's solve_ivp with LSODA, rtol = 1e-12 and atol = 1e-20.
    assertRelative(0.7158270687216713, y[0][0], 1e-8);
    assertRelative(9.18553476464756e-06, y[1][0], 1e-7);
    assertRelative(0.004938274521284733, y[0][1], 1e-8);
    assertRelative(1.9849940880775312e-08, y[1][1], 1e-7);
  }

  @Test
  void aChainThatStartsEmptyGivesPoissonsProbabilities() {
    int n = 25;
    String[] rates =
        Stream.concat(
                Stream.of("x0' = -x0"),
                IntStream.range(1, n).mapToObj(i -> "x%d' = x%d - x%1$d".formatted(i, i - 1)))
            .toArray(String[]::new);
    String[] start =
        IntStream.range(0, n)
            .mapToObj(i -> "x" + i + (i == 0 ? " = 1" : " = 0"))
            .toArray(String[]::new);
    double[][] x = ode("t", rates).initially(start).solution(20);
    double expected = Math.exp(-20);
    for (int i = 0; i < n; i++) {
      assertRelative(expected, x[i][0], 1e-7);
      expected *= 20.0 / (i + 1);
    }
  }

  @Test
  void noShortPulseIsSteppedOver() {
    assertRelative(
        1,
        ode("t", "y' = if(500 < t < 500.001, 1000, 0)").initially("y = 0").solution(1000)[0][0],
        1e-8);
    assertRelative(
        5, ode("t", "y' = (mod(t, 24) < 0.5)").initially("y = 0").solution(239)[0][0], 1e-10);
    assertRelative(7, ode("t", "y' = if(y < 1, 1, 3)").initially("y = 0").solution(3)[0][0], 1e-10);
  }

  @Test
  void termsAndInitialValuesMayUseEachOther() {
    Ode model =
        ode("year", "S' = -flow", "I' = flow", "flow = S*I/N", "N = S + I")
            .initiallyAt(1900, "S = 100 - I", "I = 1");
    assertEquals(List.of(), model.parameters());
    assertRelative(
        100 / (1 + 99 * Math.exp(-3)), simulate(model, 1903).doubleColumn("I").get(0), 1e-10);
    assertEquals(2, plot(model, 1910).getSeriesMap().size());
    assertTrue(
        String.valueOf(Displays.of(model).orElseThrow().get("text/plain")).contains("S' = -flow"));
  }

  @Test
  void mistakesAreNamed() {
    Ode decay = ode("t", "y' = -k*y");
    assertRefused("no value for k", () -> decay.initially("y = 1").solution(1));
    assertRefused("no initial value for y", () -> decay.where("k", 1).solution(1));
    assertRefused("starts at t = 0", () -> decay.where("k", 1).initially("y = 1").solution(-1));
    assertRefused("parameters are [k]", () -> decay.where("c", 1));
    assertRefused("no initial value", () -> decay.initially("z = 1"));
    assertRefused("higher order", () -> ode("t", "x'' = -x"));
    assertRefused("Name the time first", () -> ode("x' = -x"));
    assertRefused("defined by itself", () -> ode("t", "x' = y", "y = -y"));
    assertRefused(
        "t = 1.0, where the solution blows up",
        () -> ode("t", "y' = y^2").initially("y = 1").solution(2));
  }

  @Test
  void aLongIntegrationCanBeInterrupted() {
    Ode spring = ode("t", "x' = v", "v' = -x").initially("x = 1", "v = 0");
    assertRelative(Math.cos(100), spring.solution(100)[0][0], 1e-9);
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, () -> spring.solution(1e9));
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void aStiffModelServesAnAssimilation() {
    Dynamics model = dynamics(ode("t", "x' = -x*y", "y' = 1e6*(x - y)", "z' = x"), 0.5);
    double[] truth = {2, 2, 1};
    double[] early = model.advance(truth, 1);
    assertRelative(2.0 / 3, early[0], 1e-5);
    var seen =
        table(
            "time, place, value, error",
            List.of(List.of(1, "x", early[0], 1e-5), List.of(1, "z", early[2], 1e-5)));
    var analysis =
        assimilate(model, new double[] {1.5, 2, 0}, Covariance.diagonal(1, 1, 1), seen).run();
    assertTrue(analysis.converged(), analysis.message());
    assertArrayEquals(truth, analysis.state(), 1e-3);
  }
}
