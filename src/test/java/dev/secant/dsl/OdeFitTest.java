package dev.secant.dsl;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.Ode;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Status;
import dev.secant.view.internal.Displays;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OdeFitTest {
  private static final Ode SIR =
      ode("t", "S' = -beta*S*I/1000", "I' = beta*S*I/1000 - gamma*I").initially("S = 999", "I = 1");
  private static final Map<String, double[]> COUNTS =
      Map.of(
          "t", new double[] {2, 4, 6, 8, 10, 12}, "cases", new double[] {9, 75, 290, 300, 165, 75});

  private static double[] times(int count, DoubleUnaryOperator at) {
    return IntStream.rangeClosed(1, count).asDoubleStream().map(at).toArray();
  }

  private static double[] noisy(double[] values, double relative, long seed) {
    Random random = new Random(seed);
    return Arrays.stream(values).map(v -> v * (1 + relative * random.nextGaussian())).toArray();
  }

  private static void assertFound(Map<String, Double> truth, Fit fit, double tolerance) {
    assertTrue(fit.converged(), fit + " " + fit.notes());
    truth.forEach(
        (name, value) ->
            assertEquals(
                value, fit.parameter(name), tolerance * Math.abs(value), fit + " " + fit.notes()));
  }

  @Test
  void anEpidemicAgreesWithSciPy() {
    Fit fit = fit(SIR, "cases = I", COUNTS).run();
    // least_squares over solve_ivp with DOP853, at tolerances of 1e-13.
    assertFound(Map.of("beta", 1.614615356107, "gamma", 0.4897346476), fit, 1e-7);
    assertEquals(0.002468797386, fit.standardError("beta"), 1e-8);
    assertEquals(10.172515302942443, fit.residualSumOfSquares(), 1e-6);
    assertEquals(fit.fitted()[2], fit.predict(6), 1e-6);
    assertEquals(fit.predict(20), SIR.where(fit.parameters()).solution(20)[1][0], 1e-6);
    double[] profile = fit.profileInterval("gamma", 0.95);
    assertArrayEquals(fit.confidenceInterval("gamma", 0.95), profile, 1e-4);
    assertTrue(String.valueOf(Displays.of(fit).orElseThrow().get("text/plain")).contains("gamma"));
  }

  @Test
  void aFitAgreesWithThatOfTheClosedFormInAnyUnits() {
    for (double[] units : new double[][] {{1, 1}, {1e-9, 1e7}, {1e12, 1e-6}}) {
      double[] t =
          Arrays.stream(new double[] {3, 1, 1, 2, 5, 8, 6.5, 12, 9})
              .map(v -> v * units[1])
              .toArray();
      double[] y =
          noisy(
              Arrays.stream(t)
                  .map(v -> units[0] / (1 + 49 * Math.exp(-0.8 * v / units[1])))
                  .toArray(),
              0.05,
              1);
      var data = Map.of("t", t, "y", y);
      Fit fit = fit(ode("t", "N' = r*N*(1 - N/K)").initially("N = N0"), "y = N", data).run();
      Fit closed =
          fit("y = K/(1 + (K/N0 - 1)*exp(-r*t))", data)
              .from(Map.of("K", units[0], "N0", units[0] / 50, "r", 0.8 / units[1]))
              .run();
      assertFound(closed.parameters(), fit, 1e-6);
      assertEquals(1, fit.standardError("r") / closed.standardError("r"), 1e-5);
    }
  }

  @Test
  void robertsonsRatesAreFoundWithoutAStart() {
    Ode kinetics =
        ode("t", "A' = -k1*A + k3*B*C", "B' = k1*A - k3*B*C - k2*B^2", "C' = k2*B^2")
            .initially("A = 1", "B = 0", "C = 0");
    var truth = Map.of("k1", 0.04, "k2", 3e7, "k3", 1e4);
    double[] t = times(20, k -> Math.pow(10, k / 2.5 - 4));
    double[][] y = kinetics.where(truth).solution(t);
    assertFound(
        truth, fit(kinetics, "a = A, b = B", Map.of("t", t, "a", y[0], "b", y[1])).run(), 1e-5);
    var measured = Map.of("t", t, "a", noisy(y[0], 0.01, 1), "b", noisy(y[1], 0.01, 2));
    assertFound(truth, fit(kinetics, "log(a) = log(A), log(b) = log(B)", measured).run(), 0.05);
  }

  @Test
  void anOscillationIsFoundFromTwoQuantitiesWithGaps() {
    Ode cycle =
        ode("year", "H' = a*H - b*H*L", "L' = c*H*L - d*L").initiallyAt(1900, "H = H0", "L = L0");
    var truth = Map.of("a", 0.55, "b", 2.8e-5, "c", 2.4e-5, "d", 0.8, "H0", 33e3, "L0", 6e3);
    double[] t = times(31, k -> 1899 + k);
    double[][] y = cycle.where(truth).solution(t);
    double[] lynx = noisy(y[1], 0.05, 2);
    lynx[4] = Double.NaN;
    Fit fit =
        fit(
                cycle,
                "hares = H, lynx = L",
                Map.of("year", t, "hares", noisy(y[0], 0.05, 1), "lynx", lynx))
            .run();
    assertFound(truth, fit, 0.1);
    assertEquals(61, fit.rowsUsed());
    assertTrue(Displays.of(plot(fit)).isPresent());
  }

  @Test
  void theTimeOfASwitchHasExactDerivatives() {
    Ode dose = ode("t", "x' = if(t < stop, rate, 0) - if(x > level, 2*k, k)*x").initially("x = 0");
    double[] t = times(24, k -> k / 2.1);
    var truth = Map.of("stop", 4.0, "rate", 3.0, "level", 2.0, "k", 0.4);
    Fitting sentence = fit(dose, "y = x", Map.of("t", t, "y", dose.where(truth).solution(t)[0]));
    Fit fit = sentence.from(Map.of("stop", 3.5, "rate", 2.5, "level", 1.7, "k", 0.5)).run();
    assertFound(truth, fit, 1e-5);
    VectorFunction residuals = (VectorFunction) fit.problem();
    for (int j = 0; j < 4; j++) {
      double[] unit = new double[4];
      unit[j] = 1;
      double[] ahead = fit.x();
      double[] behind = fit.x();
      ahead[j] += 1e-4;
      behind[j] -= 1e-4;
      double[] after = residuals.value(ahead);
      double[] before = residuals.value(behind);
      double[] differences =
          IntStream.range(0, t.length).mapToDouble(i -> (after[i] - before[i]) / 2e-4).toArray();
      assertArrayEquals(differences, residuals.jacobian(fit.x()).apply(unit), 1e-4);
    }
  }

  @Test
  void aTrialThatBlowsUpIsShortened() {
    double[] t = times(9, k -> k / 9.1);
    var data = Map.of("t", t, "y", Arrays.stream(t).map(v -> 1 / (1 - v)).toArray());
    Fitting sentence = fit(ode("t", "x' = k*x^2").initially("x = 1"), "y = x", data);
    assertFound(Map.of("k", 1.0), sentence.from(0.6).run(), 1e-7);
    assertFound(Map.of("k", 1.0), sentence.run(), 1e-7);
    Fit beyond = sentence.from(2).run();
    assertEquals(Status.NOT_FINITE, beyond.status());
    assertTrue(beyond.message().contains("t = 0.5, where the solution blows up"), beyond.message());
  }

  @Test
  void constantsBoundsAndAPartialStartAreKept() {
    Fit held = fit(SIR, "cases = I", COUNTS).where("gamma", 0.5).run();
    assertFound(held.parameters(), fit(SIR.where("gamma", 0.5), "I = cases", COUNTS).run(), 1e-7);
    Fit bounded = fit(SIR, "cases = I", COUNTS).within("gamma", 0.5, 1).run();
    assertFound(held.parameters(), bounded, 1e-6);
    assertTrue(bounded.isOnBound("gamma"));
    assertFound(
        Map.of("beta", 1.614615356),
        fit(SIR, "cases = I", COUNTS).from(Map.of("gamma", 0.3)).run(),
        1e-6);
  }

  @Test
  void groupsAndALossAgreeWithThoseOfTheClosedForm() {
    double[] t = times(24, k -> 600 * (1 + k % 8));
    double[] id = times(24, k -> Math.floor((k - 1) / 8));
    double[] exact = new double[24];
    Arrays.setAll(exact, i -> 2e-6 * (1 + id[i]) * Math.exp(-4e-4 * t[i]));
    double[] y = noisy(exact, 0.02, 1);
    y[10] *= 3;
    y[20] = Double.NaN;
    var data = Map.of("t", t, "id", id, "y", y);
    Fitting decay =
        fit(ode("t", "A' = -k*A").initially("A = A0"), "y = A", data).perGroup("id", "A0");
    Fitting closed = fit("y = A0*exp(-k*t)", data).perGroup("id", "A0");
    assertFound(closed.run().parameters(), decay.run(), 1e-6);
    Fit expected = closed.loss(huber(5e-8)).run();
    Fit robust = decay.loss(huber(5e-8)).run();
    assertFound(expected.parameters(), robust, 1e-6);
    assertEquals(1, robust.standardError("k") / expected.standardError("k"), 1e-5);
    assertArrayEquals(expected.downWeighted(), robust.downWeighted());
    assertEquals(1, robust.curve("1").predict(100) / expected.curve("1").predict(100), 1e-6);
    assertFound(Map.of("k", 4e-4, "A0[1]", 4e-6), decay.loss(cauchy()).run(), 0.05);
  }

  @Test
  void theSearchEndsSoonOnlyOnAFitThatLeavesNoise() {
    double[] t = times(30, k -> k / 2);
    double[] cases = SIR.where(Map.of("beta", 1.6, "gamma", 0.5)).solution(t)[1];
    Fit good = fit(SIR, "cases = I", Map.of("t", t, "cases", noisy(cases, 0.03, 1))).run();
    assertTrue(good.notes().get(0).contains("of which 3 reached"), good.notes().toString());
    double[] waves = times(30, k -> 100 + 90 * Math.sin(k / 2));
    Fit poor = fit(SIR, "cases = I", Map.of("t", t, "cases", waves)).run();
    assertTrue(poor.evaluations() > 4 * good.evaluations(), poor.notes().toString());
  }

  @Test
  void thePreliminaryRunsOfALossKeepToTheIterations() {
    Fit fit = fit(SIR, "cases = I", COUNTS).loss(huber()).from(1, 0.3).until(iterations(0)).run();
    assertArrayEquals(new double[] {1, 0.3}, fit.x());
  }

  @Test
  void mistakesAreNamed() {
    Map.of(
            "case = I",
            "Did you mean",
            "cases = J",
            "formula of the states",
            "cases",
            "formula of the states")
        .forEach(
            (text, words) -> {
              var refusal =
                  assertThrows(IllegalArgumentException.class, () -> fit(SIR, text, COUNTS));
              assertTrue(
                  String.valueOf(refusal.getMessage()).contains(words), refusal.getMessage());
            });
    assertThrows(
        IllegalArgumentException.class, () -> fit(SIR.initiallyAt(3), "cases = I", COUNTS));
  }
}
