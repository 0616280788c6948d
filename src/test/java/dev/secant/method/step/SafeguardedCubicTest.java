package dev.secant.method.step;

import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.step.LineSearch.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class SafeguardedCubicTest {
  private static final SafeguardedCubic SEARCH = SafeguardedCubic.standard();

  private record Curve(
      DoubleUnaryOperator value, DoubleUnaryOperator slope, double longestStep, List<Double> steps)
      implements LineSearch.Line {
    @Override
    public Trial origin() {
      return new Trial(0, value.applyAsDouble(0), slope.applyAsDouble(0));
    }

    @Override
    public Trial at(double step) {
      steps.add(step);
      return new Trial(step, value.applyAsDouble(step), slope.applyAsDouble(step));
    }
  }

  private static Curve parabola(double longest) {
    return new Curve(t -> (t - 1) * (t - 1), t -> 2 * (t - 1), longest, new ArrayList<>());
  }

  private static void assertTrials(LineSearch search, double first, double... expected) {
    Curve curve = parabola(Double.POSITIVE_INFINITY);
    search.search(curve, first);
    assertArrayEquals(expected, curve.steps.stream().mapToDouble(t -> t).toArray(), 1e-6);
  }

  @Test
  void theSafeguardHoldsTrialsBackAndWidens() {
    assertTrials(SEARCH, 500, 500, 50, 5, 1);
    assertTrials(SEARCH.safeguard(0.01, 3), 10_000, 10_000, 100, 3, 1);
    assertTrials(SEARCH, 0.002, 0.002, 0.02, 0.2);
  }

  @Test
  void forcedInterpolationFindsTheLeastPointOfAParabola() {
    assertTrials(SEARCH, 0.5, 0.5);
    assertTrials(SEARCH.forcedInterpolation(), 0.5, 0.5, 1);
    assertTrials(SEARCH.forcedInterpolation(), 1.5, 1.5, 1);
  }

  @Test
  void stopsAtTheLongestStep() {
    assertEquals(0.03, SEARCH.search(parabola(0.03), 0.01).orElseThrow().step(), 0);
  }

  @Property(tries = 300, seed = "1")
  void meetsTheWolfeConditionsOnAWavyCurve(
      @ForAll @DoubleRange(min = -8, max = 8) double exponent,
      @ForAll @DoubleRange(min = 0.1, max = 30) double frequency,
      @ForAll boolean forced) {
    Curve curve =
        new Curve(
            t -> Math.pow(t - 1, 4) - Math.sin(frequency * t),
            t -> 4 * Math.pow(t - 1, 3) - frequency * Math.cos(frequency * t),
            Double.POSITIVE_INFINITY,
            new ArrayList<>());
    LineSearch search = forced ? SEARCH.safeguard(0.01, 3).forcedInterpolation() : SEARCH;
    Trial found = search.search(curve, Math.pow(10, exponent)).orElseThrow();
    Trial origin = curve.origin();
    assertTrue(found.value() <= origin.value() + 1e-4 * found.step() * origin.slope());
    assertTrue(found.slope() >= 0.9 * origin.slope());
  }
}
