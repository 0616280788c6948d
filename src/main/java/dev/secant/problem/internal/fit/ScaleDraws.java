package dev.secant.problem.internal.fit;

import java.util.SplittableRandom;

/**
 * Guesses for the parameters of a model whose form is unknown. Each is a pure number, or has the
 * size of a predictor, of its reciprocal, of the observations or of their ratio to a predictor.
 */
final class ScaleDraws {
  private ScaleDraws() {}

  /** Replaces each NaN in x. */
  static void fill(
      double[] x, double[][] columns, int predictors, double[] observed, SplittableRandom random) {
    for (int j = 0; j < x.length; j++) {
      if (Double.isNaN(x[j])) {
        double guess = guess(columns[random.nextInt(predictors)], observed, random);
        x[j] = Double.isFinite(guess) && guess != 0 ? guess : 1;
      }
    }
  }

  private static double guess(double[] predictor, double[] observed, SplittableRandom random) {
    int rows = observed.length;
    double one = predictor[random.nextInt(rows)];
    double gap = Math.abs(one - predictor[random.nextInt(rows)]);
    double length = gap * Math.pow(10, random.nextDouble(-1.5, 0.5));
    double height = observed[random.nextInt(rows)] * Math.pow(10, random.nextDouble(-0.5, 1));
    double sign = random.nextDouble() < 0.15 ? -1 : 1;
    return switch (random.nextInt(12)) {
      case 0, 1 -> sign * Math.exp(random.nextGaussian());
      case 2 -> predictor[random.nextInt(rows)] * Math.exp(random.nextGaussian());
      case 3, 4 -> predictor[prominentRow(observed, random)];
      case 5, 6 -> sign * length;
      case 7, 8 -> sign / length;
      case 9 -> random.nextDouble() * Math.min(rows, 100) / gap; // A frequency.
      case 10 -> sign * height;
      default -> sign * height / length;
    };
  }

  /** Of a few rows, the one whose observation is furthest from their mean, as a peak's is. */
  private static int prominentRow(double[] observed, SplittableRandom random) {
    int[] rows = random.ints(1 << random.nextInt(6), 0, observed.length).toArray();
    double mean = 0;
    for (int row : rows) {
      mean += observed[row] / rows.length;
    }
    int best = rows[0];
    for (int row : rows) {
      best = Math.abs(observed[row] - mean) > Math.abs(observed[best] - mean) ? row : best;
    }
    return best;
  }
}
