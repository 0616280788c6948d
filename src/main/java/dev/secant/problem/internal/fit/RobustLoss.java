package dev.secant.problem.internal.fit;

import dev.secant.problem.Loss;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A loss as a change of each residual r to sign(r)·c·√ρ(r²/c²). Half the sum of the squares is then
 * the robust objective, so any least-squares method minimises it.
 */
public record RobustLoss(Kind kind, double scale) implements Loss {
  /** The functions ρ, as SciPy's least_squares defines them. */
  public enum Kind {
    HUBER("huber", 1.345),
    SOFT_L1("softL1", 1.287),
    CAUCHY("cauchy", 2.385);

    private final String word;

    /** The scale, in standard deviations, that is 95% efficient for Gaussian noise. */
    private final double tuning;

    Kind(String word, double tuning) {
      this.word = word;
      this.tuning = tuning;
    }
  }

  /**
   * Sums over the rows, with ψ(r) = rρ′ the derivative of the loss.
   *
   * @param influences Σ (ψ/c)²
   * @param curvatures Σ ψ′
   * @param squaredCurvatures Σ ψ′²
   * @param beyond the number of rows with |r| above the scale
   */
  public record Sums(double influences, double curvatures, double squaredCurvatures, int beyond)
      implements Serializable {
    public Sums plus(Sums other) {
      return new Sums(
          influences + other.influences,
          curvatures + other.curvatures,
          squaredCurvatures + other.squaredCurvatures,
          beyond + other.beyond);
    }
  }

  /** A loss whose scale is to be estimated. */
  public static RobustLoss estimated(Kind kind) {
    return new RobustLoss(kind, Double.NaN);
  }

  public static RobustLoss of(Kind kind, double scale) {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException(
          "%s was given the scale %s. Give a residual's typical size, above 0, or nothing to have it estimated."
              .formatted(kind.word, scale));
    }
    return new RobustLoss(kind, scale);
  }

  public static RobustLoss of(Loss loss) {
    if (loss instanceof RobustLoss own) {
      return own;
    }
    throw new IllegalArgumentException("A loss must come from huber, softL1 or cauchy.");
  }

  public boolean hasScale() {
    return !Double.isNaN(scale);
  }

  /** This loss for noise of a known standard deviation. */
  public RobustLoss forNoise(double deviation) {
    return new RobustLoss(kind, kind.tuning * deviation);
  }

  public double tuning() {
    return kind.tuning;
  }

  @Override
  public double weight(double residual) {
    double u = Math.abs(residual / scale);
    return switch (kind) {
      case HUBER -> u <= 1 ? 1 : 1 / u;
      case SOFT_L1 -> 1 / Math.hypot(1, u);
      case CAUCHY -> 1 / (1 + u * u);
    };
  }

  /** Whether a row counts as weighted down. */
  public boolean isBeyondScale(double residual) {
    return Math.abs(residual) > scale;
  }

  /** √(ρ(u²)/u²) for u = r/c, in forms that keep their digits at small u. */
  private double shrinkage(double residual) {
    double u = Math.abs(residual / scale);
    return switch (kind) {
      case HUBER -> u <= 1 ? 1 : Math.sqrt(2 * u - 1) / u;
      case SOFT_L1 -> Math.sqrt(2 / (1 + Math.hypot(1, u)));
      case CAUCHY -> u < 1e-8 ? 1 : Math.sqrt(u > 1e8 ? 2 * Math.log(u) : Math.log1p(u * u)) / u;
    };
  }

  /** Changes the residuals in place. */
  public void apply(double[] residuals) {
    Arrays.setAll(residuals, i -> residuals[i] * shrinkage(residuals[i]));
  }

  /** The derivative of each changed residual by the original one. */
  public double[] derivatives(double[] residuals) {
    return Arrays.stream(residuals).map(r -> weight(r) / shrinkage(r)).toArray();
  }

  /** Changes the first {@code count} rows of [J F], given by columns, in place. */
  public void apply(double[][] columns, int count) {
    double[] residuals = columns[columns.length - 1];
    for (int i = 0; i < count; i++) {
      double shrinkage = shrinkage(residuals[i]);
      if (shrinkage != 1) {
        double derivative = weight(residuals[i]) / shrinkage;
        for (int j = 0; j < columns.length - 1; j++) {
          columns[j][i] *= derivative;
        }
        residuals[i] *= shrinkage;
      }
    }
  }

  public Sums sums(double[] residuals) {
    double influences = 0;
    double curvatures = 0;
    double squares = 0;
    int beyond = 0;
    for (double residual : residuals) {
      double weight = weight(residual);
      double influence = weight * residual / scale;
      double curvature =
          switch (kind) {
            case HUBER -> isBeyondScale(residual) ? 0 : 1;
            case SOFT_L1 -> weight * weight * weight;
            case CAUCHY -> weight * (2 * weight - 1);
          };
      influences += influence * influence;
      curvatures += curvature;
      squares += curvature * curvature;
      beyond += isBeyondScale(residual) ? 1 : 0;
    }
    return new Sums(influences, curvatures, squares, beyond);
  }

  public String word() {
    return kind.word;
  }

  @Override
  public String toString() {
    return kind.word + "(" + (hasScale() ? scale : "") + ")";
  }
}
