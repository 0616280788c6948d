package dev.secant.dsl.internal;

import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.FileReaders;
import dev.secant.cluster.internal.ShardedFit;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.cluster.internal.Task;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Result;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a fit's rows come from and where they are kept.
 *
 * @param files null for a table
 * @param weights how each file's weights are found
 * @param site null for this machine
 */
public record FitSource(
    @Nullable DataFiles files, @Nullable FitWeights weights, @Nullable SparkCluster site) {
  public static final FitSource LOCAL = new FitSource(null, null, null);

  public FitSource reading(DataFiles given) {
    return new FitSource(given, weights, site);
  }

  public FitSource weighted(FitWeights given) {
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

  /** The minimisations of a profile. Files are read again, once for each interval. */
  public Supplier<Profile.Refit> refits(Regression known, @Nullable RobustLoss loss, int threads) {
    if (files == null) {
      return () -> ResidualErrors.refit(RobustResiduals.of(known, loss), threads);
    }
    return () -> {
      ShardedFit shards = shards(known, LevenbergMarquardt.standard());
      Profile.Refit refit = ResidualErrors.refit(RobustResiduals.of(shards, loss), threads);
      return new Profile.Refit() {
        @Override
        public Result run(double[] start, Bounds bounds) {
          return refit.run(start, bounds);
        }

        @Override
        public void close() {
          shards.close();
        }
      };
    };
  }

  /** The problem in parts; {@code known} holds the table's rows, or the first file's. */
  public ShardedFit shards(Regression problem, LeastSquaresSolver method) {
    if (!(problem instanceof FitProblem known)) {
      throw new IllegalArgumentException(
          "%s cannot honour %s. Fit a table on this machine."
              .formatted(
                  problem.groups().isNone() ? "A model that is no formula" : "perGroup(...)",
                  files == null ? "on(...)" : "files(...)"));
    }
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
    FitWeights rule = weights;
    List<Task<FitProblem>> readers =
        FileReaders.of(files, table -> FitData.part(table, model, rule));
    return ShardedFit.of(known, files.paths(), readers, site);
  }
}
