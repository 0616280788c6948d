package dev.secant.method.step.internal.globalization;

import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.step.internal.globalization.ProgressMonitor.Rule;
import org.junit.jupiter.api.Test;

class ProgressMonitorTest {
  private static int stepsToStagnation(Rule rule, int weight) {
    ProgressMonitor monitor = new ProgressMonitor(rule, 1, 1);
    while (!monitor.hasStagnated()) {
      monitor.add(1, 0, 1, weight);
    }
    return monitor.steps();
  }

  @Test
  void eachPresetHasItsPatience() {
    assertEquals(14, stepsToStagnation(Rule.LINE_SEARCH, 1));
    assertEquals(11, stepsToStagnation(Rule.TRUST_REGION, 1));
    assertEquals(3, stepsToStagnation(Rule.TRUST_REGION, 3));
    assertEquals(31, stepsToStagnation(Rule.LEVENBERG_MARQUARDT, 1));
    assertEquals(11, stepsToStagnation(Rule.GAUSS_NEWTON, 1));
    assertEquals(5, stepsToStagnation(Rule.residual(0.5, 5), 1));
  }

  @Test
  void aLowerValueOrALowerMeasureIsProgressAndNoiseIsNot() {
    ProgressMonitor monitor = new ProgressMonitor(Rule.TRUST_REGION, 1, 1);
    monitor.add(0.95, 0.1, 0.995, 1);
    assertEquals(1, monitor.idleSteps());
    monitor.add(0.85, 0.1, 2, 1);
    assertEquals(0, monitor.idleSteps());
    monitor.add(0.85, 0.1, 1.5, 1);
    assertEquals(1, monitor.idleSteps());
    monitor.add(0.85, 0.1, 0.9, 1);
    assertEquals(0, monitor.idleSteps());
    monitor.addIdle(0, 0);
    assertEquals(1, monitor.idleSteps());
  }

  @Test
  void leastSquaresCompareWithTheMeasureAtTheLastProgress() {
    ProgressMonitor monitor = new ProgressMonitor(Rule.GAUSS_NEWTON, 1, 1);
    monitor.add(0.5, 0, 2, 1);
    monitor.add(0.5, 0, 1.5, 1);
    assertEquals(0, monitor.idleSteps());
  }

  @Test
  void divergenceNeedsAHugePointAndAGradientThatStays() {
    ProgressMonitor monitor = new ProgressMonitor(Rule.MODEL, 0, 1);
    for (int step = 0; step <= 10; step++) {
      assertFalse(monitor.hasDiverged(1, 1e13));
      monitor.add(1);
    }
    assertTrue(monitor.hasDiverged(1, 1e13));
    assertFalse(monitor.hasDiverged(100, 1e13));
    monitor.add(0.5);
    assertFalse(monitor.hasDiverged(1, 1e13));
    assertEquals(-2e100, ProgressMonitor.unboundedBelow(2));
    assertEquals(-1e100, ProgressMonitor.unboundedBelow(1e-9));
  }
}
