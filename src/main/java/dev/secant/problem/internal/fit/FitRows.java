package dev.secant.problem.internal.fit;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The rows of a table that a fit uses: those with no missing value and a weight above 0. */
public final class FitRows {
  private final double[][] columns;

  /** Empty if every row is used. */
  private final int[] sources;

  private final int missing;
  private final int weightless;

  private FitRows(double[][] columns, int[] sources, int missing, int weightless) {
    this.columns = columns;
    this.sources = sources;
    this.missing = missing;
    this.weightless = weightless;
  }

  /** Selects from one array for each of the model's inputs, and may keep the arrays. */
  public static FitRows of(FitModel model, double[][] all) {
    return of(model.columns(), model.weighted(), all);
  }

  /** The same for named columns, which one of factors follows if the rows are weighted. */
  public static FitRows of(List<String> names, boolean weighted, double[][] all) {
    int count = all[0].length;
    double[] factors = all[all.length - 1];
    if (count > 0
        && Arrays.stream(all).allMatch(column -> Vectors.firstNonFinite(column) < 0)
        && (!weighted || Arrays.stream(factors).allMatch(factor -> factor > 0))) {
      return new FitRows(all, new int[0], 0, 0);
    }
    int[] complete = IntStream.range(0, count).filter(row -> isComplete(all, row)).toArray();
    int[] used =
        weighted ? Arrays.stream(complete).filter(i -> factors[i] > 0).toArray() : complete;
    if (used.length == 0) {
      throw new IllegalArgumentException(
          "None of the table's "
              + count
              + " rows has a number in each of "
              + names
              + (weighted ? " and a weight above 0" : "")
              + ". Check how the table was read.");
    }
    double[][] kept = new double[all.length][];
    Arrays.setAll(kept, j -> Arrays.stream(used).mapToDouble(row -> all[j][row]).toArray());
    requireFinite(names, kept, used);
    return new FitRows(kept, used, count - complete.length, complete.length - used.length);
  }

  private static boolean isComplete(double[][] all, int row) {
    for (double[] column : all) {
      if (Double.isNaN(column[row])) {
        return false;
      }
    }
    return true;
  }

  private static void requireFinite(List<String> names, double[][] kept, int[] used) {
    for (int j = 0; j < names.size(); j++) {
      int bad = Vectors.firstNonFinite(kept[j]);
      if (bad >= 0) {
        throw new IllegalArgumentException(
            "The column \""
                + names.get(j)
                + "\" is infinite in row "
                + (used[bad] + 1)
                + ". Drop the row, or mark the value as missing.");
      }
    }
  }

  /** The arrays themselves, in the order of the model's inputs. */
  public double[][] columns() {
    return columns;
  }

  /**
   * The columns on one row from each of {@code size} equal stretches of the table. It is drawn with
   * a fixed seed, since a fixed stride would alias oscillations and repeating designs.
   */
  public double[][] sample(int size) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] sample = new double[columns.length][Math.min(size, count())];
    long strata = sample[0].length;
    for (int k = 0; k < strata; k++) {
      int row = (int) random.nextLong(k * (long) count() / strata, (k + 1L) * count() / strata);
      for (int j = 0; j < columns.length; j++) {
        sample[j][k] = columns[j][row];
      }
    }
    return sample;
  }

  /** Some of these rows, which keep their places in the table. */
  public FitRows select(int[] rows) {
    double[][] kept = new double[columns.length][];
    Arrays.setAll(kept, j -> Arrays.stream(rows).mapToDouble(row -> columns[j][row]).toArray());
    return new FitRows(kept, Arrays.stream(rows).map(this::source).toArray(), 0, 0);
  }

  /** These rows, chosen from several copies of a table that lie one below the other. */
  public FitRows fromCopies(int tableRows) {
    int[] within = IntStream.range(0, count()).map(row -> source(row) % tableRows).toArray();
    return new FitRows(columns, within, missing, weightless);
  }

  /** The sum of the logarithms of the last column. */
  double logFactors() {
    return Arrays.stream(columns[columns.length - 1]).map(Math::log).sum();
  }

  public int count() {
    return columns[0].length;
  }

  /** The index in the table of a row that is used. */
  public int source(int row) {
    return sources.length == 0 ? row : sources[row];
  }

  /** The rows left out for a missing value. */
  public int missing() {
    return missing;
  }

  /** The rows left out for a weight of 0. */
  public int weightless() {
    return weightless;
  }
}
