package dev.secant.method.constrained.internal.verdict;

import java.util.Optional;

/**
 * A stepper that holds the derivatives and factors which the default test needs, and so makes the
 * test itself at little cost.
 */
public interface Certifier {
  /** A lower point that the last test found beside a stationary one. */
  Optional<double[]> betterPoint();

  /** Whether the first-order conditions hold, so that {@link #certify} is worth its cost. */
  boolean isCandidate();

  /**
   * Completes the test. The point may move onto its bounds by a rounding error.
   *
   * @param halted whether the method can go no further, so that the relaxed measure applies
   * @return the measure, which is above the tolerance if the test fails
   */
  double certify(boolean halted);
}
