package dev.secant.method.step.internal.globalization;

import static dev.secant.method.step.internal.globalization.RadiusRule.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.internal.Boundary;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RadiusRuleTest {
  @Test
  void theRatioShrinksKeepsOrGrowsTheRadius() {
    assertEquals(2, CAUTIOUS.next(10, 8, 0));
    assertEquals(0.5, CAUTIOUS.next(10, 0.1, 0));
    assertEquals(10, CAUTIOUS.next(10, 8, 0.9));
    assertEquals(16, CAUTIOUS.next(10, 8, 0.95));
    assertEquals(4, BOLD.next(Double.POSITIVE_INFINITY, 10, 0.29));
    assertEquals(24, BOLD.next(10, 8, 0.7));
    assertEquals(4, DOGLEG.next(10, 8, 0.09));
    assertEquals(10, DOGLEG.next(10, 8, 0.49));
    assertEquals(16, DOGLEG.next(10, 8, 0.5));
    assertEquals(1, LEVENBERG_MARQUARDT.next(10, 8, 0.2, 0.125));
    assertEquals(16, LEVENBERG_MARQUARDT.next(10, 8, 0.9));
    assertEquals(32, LEVENBERG_MARQUARDT.next(10, 8, 1.005));
  }

  @Test
  void aRejectedStepIsNeverTriedAgain() {
    for (RadiusRule rule : List.of(CAUTIOUS, BOLD, DOGLEG, LEVENBERG_MARQUARDT)) {
      for (double ratio : new double[] {Double.NaN, -1, 0, Math.nextDown(rule.accepted())}) {
        assertFalse(rule.accepts(ratio));
        assertTrue(rule.next(10, 10, ratio) <= 5);
      }
      assertEquals(10, rule.next(10, 1, 1), "a short good step leaves the radius");
    }
  }

  @Test
  void aLineSearchSetsTheRadiusFromTheStepThatItTook() {
    assertEquals(6, LINE_SEARCH.afterBacktracking(8, 0.25));
    assertEquals(20, LINE_SEARCH.afterFullStep(10, 20, 0.05));
    assertEquals(32, LINE_SEARCH.afterFullStep(10, 8, 0.5));
    assertEquals(2, GAUSS_NEWTON.afterBacktracking(8, 0.25));
    assertEquals(4, GAUSS_NEWTON.afterBacktracking(8, 1));
    assertEquals(20, GAUSS_NEWTON.afterFullStep(10, 10, 1));
  }

  @Test
  void theStepToTheBoundaryEndsOnIt() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double[] v = random.doubles(4, -0.7, 0.7).toArray();
      double ss = v[0] * v[0] + v[1] * v[1];
      double t = Boundary.stepLength(ss, v[0] * v[2] + v[1] * v[3], v[2] * v[2] + v[3] * v[3], 1);
      assertTrue(t > 0);
      assertEquals(1, Math.hypot(v[0] + t * v[2], v[1] + t * v[3]), 1e-14);
    }
  }
}
