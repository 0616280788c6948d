package dev.secant.method.step;

import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.step.LineSearch.Trial;
import dev.secant.method.step.internal.Interpolation;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class WolfeTest {
  private record Curve(DoubleUnaryOperator value, DoubleUnaryOperator slope)
      implements LineSearch.Line {
    @Override
    public Trial origin() {
      return at(0);
    }

    @Override
    public Trial at(double step) {
      return new Trial(step, value.applyAsDouble(step), slope.applyAsDouble(step));
    }
  }

  /** The first function of Moré and Thuente (1994), a barrier, and a wall that overflows. */
  private static final List<Curve> CURVES =
      List.of(
          new Curve(t -> -t / (t * t + 2), t -> (t * t - 2) / Math.pow(t * t + 2, 2)),
          new Curve(t -> -100 * t - Math.log(0.5 - t), t -> -100 + 1 / (0.5 - t)),
          new Curve(t -> Math.exp(t * t) - 3 * t, t -> 2 * t * Math.exp(t * t) - 3));

  @Property(seed = "2", tries = 200)
  void theAcceptedStepMeetsTheConditionsFromAnyFirstStep(
      @ForAll @DoubleRange(min = -8, max = 12) double exponent,
      @ForAll @DoubleRange(min = 0.01, max = 0.9) double curvature) {
    Wolfe weak = Wolfe.standard().curvature(curvature);
    for (Curve curve : CURVES) {
      Trial origin = curve.origin();
      for (Wolfe search : List.of(weak, weak.strong(), weak.quadratic().doubling())) {
        Trial found = search.search(curve, Math.pow(10, exponent)).orElseThrow();
        assertTrue(found.value() <= origin.value() + 1e-4 * found.step() * origin.slope());
        assertTrue(found.slope() >= curvature * origin.slope());
      }
      Trial flat = weak.strong().search(curve, Math.pow(10, exponent)).orElseThrow();
      assertTrue(Math.abs(flat.slope()) <= -curvature * origin.slope());
    }
  }

  @Test
  void slopesDecideWhereAConstantSwampsTheValues() {
    Curve swamped = new Curve(t -> 1e20 + (t - 3) * (t - 3), t -> 2 * (t - 3));
    assertEquals(
        3,
        Wolfe.standard().curvature(0.01).strong().search(swamped, 10).orElseThrow().step(),
        1e-9);
  }

  @Test
  void aSlopeWithTheWrongSignFindsNoStep() {
    assertTrue(Wolfe.standard().search(new Curve(t -> 1 + t, t -> -1), 1).isEmpty());
  }

  @Test
  void interpolationIsExactOnItsOwnPolynomials() {
    Curve cubic = new Curve(t -> t * t * t - 12 * t, t -> 3 * t * t - 12);
    assertEquals(2, Interpolation.cubic(cubic.at(0), cubic.at(5)), 1e-14);
    assertEquals(2, Interpolation.cubic(cubic.at(1), cubic.at(0.5)), 1e-13);
    Curve parabola = new Curve(t -> (t - 2) * (t - 2), t -> 2 * (t - 2));
    assertEquals(2, Interpolation.quadratic(parabola.at(1), parabola.at(7)), 1e-14);
    assertEquals(2, Interpolation.secant(parabola.at(1), parabola.at(7)), 1e-14);
  }
}
