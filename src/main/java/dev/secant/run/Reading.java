package dev.secant.run;

/**
 * A stop beside its measure at the returned point. Results hold these; it is not for implementing.
 */
public interface Reading {
  /** The test or budget. */
  Stop stop();

  /** The stop's measure; for a budget, the amount spent. */
  double measure();

  /** Whether the test is met or the budget is spent. */
  boolean holds();
}
