package dev.secant.method.krylov.internal;

import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.util.Arrays;

/**
 * Estimates the error δ = ‖x − x*‖ in the energy norm from the amounts ψ by which steps lower δ².
 * The sum of the last d is a lower bound on δ² as it was d steps ago, and the sum of all estimates
 * δ² at the start (Hestenes and Stiefel, 1952; Strakoš and Tichý, 2005).
 */
public final class EnergyEstimate {
  public static final String ABSOLUTE = "energyError";
  public static final String RELATIVE = "relativeEnergyError";
  public static final String NOISE = "noiseLevel";

  /** With a delay of 1, one stalled step would be mistaken for convergence. */
  public static final int DELAY = 4;

  /** The latest √ψ; the squares themselves could leave the range of a double. */
  private final double[] latest;

  private final long degrees;
  private double total;
  private int count;

  /** An estimate for data with the given degrees of freedom. */
  public EnergyEstimate(int delay, long degrees) {
    latest = new double[delay];
    this.degrees = degrees;
  }

  /** The stop at which noise of unit variance would be below δ² with at most this probability. */
  public static Stop noiseLevel(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "noiseLevel takes a probability between 0 and 1, such as 0.001, not "
              + probability
              + ".");
    }
    return Rules.recorded(NOISE, probability);
  }

  /** Records the √ψ of a step. */
  void add(double root) {
    latest[count++ % latest.length] = root;
    addToTotal(root);
  }

  /**
   * Adds a √ψ to the total only, as for deflation, whose ψ does not estimate the remaining error.
   */
  void addToTotal(double root) {
    total = Math.hypot(total, root);
  }

  /** Records that the residual has vanished, so no later step would lower the error. */
  void markSolved() {
    Arrays.fill(latest, 0);
    count = Math.max(count, latest.length);
  }

  /** The measure of the stop with this name; NaN until d steps are taken. */
  double measure(String name) {
    double error =
        count < latest.length ? Double.NaN : Arrays.stream(latest).reduce(0, Math::hypot);
    return switch (name) {
      case RELATIVE -> error == 0 ? 0 : error / total;
      case NOISE -> ChiSquared.probability(error * error, degrees);
      default -> error;
    };
  }

  static boolean measures(String name) {
    return name.equals(ABSOLUTE) || name.equals(RELATIVE) || name.equals(NOISE);
  }
}
