package dev.secant.dsl.internal;

import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.FileReaders;
import dev.secant.cluster.internal.ShardedFit;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.cluster.internal.Task;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.run.LeastSquaresSolver;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a fit's rows come from and where they are kept.
 *
 * @param files null for a table
 * @param weights how each file's weights are found
 * @param site null for this machine
 */
public record FitSource(
    @Nullable DataFiles files, @Nullable Weights weights, @Nullable SparkCluster site) {
  public static final FitSource LOCAL = new FitSource(null, null, null);

  /** A column or formula, with the constants as they were when it was named. */
  public record Weights(String text, Map<String, Double> constants, boolean absolute)
      implements Serializable {}

  public FitSource reading(DataFiles given) {
    return new FitSource(given, weights, site);
  }

  public FitSource weighted(Weights given) {
    return new FitSource(files, given, site);
  }

  public FitSource on(SparkCluster given) {
    return new FitSource(files, weights, given);
  }

  public boolean isLocalTable() {
    return files == null && site == null;
  }

  public void requireTable() {
    if (files != null) {
      throw new IllegalArgumentException(
          "A fit over files cannot take an array for its rows. Name a column or a formula.");
    }
  }

  /** The problem in parts; {@code known} holds the table's rows, or the first file's. */
  public ShardedFit shards(FitProblem known, LeastSquaresSolver method) {
    if (!(method instanceof LevenbergMarquardt)) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour "
              + (site == null ? "files(...)" : "on(...)")
              + ", since it needs all the residuals in one array. Leave out with(...).");
    }
    if (files == null) {
      return ShardedFit.of(known, Objects.requireNonNull(site));
    }
    FitModel model = known.model();
    Weights rule = weights;
    List<Task<FitProblem>> readers =
        FileReaders.of(files, table -> FitData.part(table, model, rule));
    return ShardedFit.of(known, files.paths(), readers, site);
  }
}
