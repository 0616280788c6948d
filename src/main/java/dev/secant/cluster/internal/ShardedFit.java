package dev.secant.cluster.internal;

import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RowModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A fit whose triangular factor is merged from those of its shards, always in the same order. */
public final class ShardedFit implements Fitted, AutoCloseable {
  private record RowCounts(
      int rows, int missing, int weightless, double dataNorm, double logFactors)
      implements Serializable {
    static RowCounts of(FitProblem part) {
      return new RowCounts(
          part.outputs(), part.missing(), part.weightless(), part.dataNorm(), part.logFactors());
    }
  }

  /** The whole table, or else the first file. */
  private final FitProblem local;

  /** Null for a table. */
  private final @Nullable List<String> files;

  private final Shards<FitProblem> shards;
  private final RowCounts counts;

  private ShardedFit(FitProblem local, @Nullable List<String> files, Shards<FitProblem> shards) {
    this.local = local;
    this.files = files;
    this.shards = shards;
    try {
      List<RowCounts> parts = shards.map((part, none) -> RowCounts.of(part), new double[0]);
      total(parts, part -> part.rows + part.missing + part.weightless);
      counts =
          new RowCounts(
              total(parts, RowCounts::rows),
              total(parts, RowCounts::missing),
              total(parts, RowCounts::weightless),
              parts.stream().mapToDouble(RowCounts::dataNorm).reduce(0, Math::hypot),
              parts.stream().mapToDouble(RowCounts::logFactors).sum());
    } catch (RuntimeException failure) {
      shards.release();
      throw failure;
    }
  }

  private static int total(List<RowCounts> parts, ToIntFunction<RowCounts> count) {
    long sum = parts.stream().mapToLong(count::applyAsInt).sum();
    if (sum > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "A fit takes at most 2,147,483,647 rows, and these files have "
              + sum
              + ". Minimise a sum of squares over them with sum(element, files).");
    }
    return (int) sum;
  }

  /** The rows of a table, distributed over a cluster. */
  public static ShardedFit of(FitProblem whole, SparkCluster cluster) {
    FitModel model = whole.model();
    long rows = whole.outputs();
    int parts = cluster.partsOf(rows);
    Shards<FitProblem> shards =
        cluster.distribute(
            "The fit",
            parts,
            part -> {
              int from = (int) (part * rows / parts);
              int to = (int) ((part + 1) * rows / parts);
              double[][] own =
                  Arrays.stream(whole.rows().columns())
                      .map(column -> Arrays.copyOfRange(column, from, to))
                      .toArray(double[][]::new);
              return () -> new FitProblem(model, FitRows.of(model, own));
            });
    return new ShardedFit(whole, null, shards);
  }

  /** The rows of files, read on a cluster or else here. */
  public static ShardedFit of(
      FitProblem first,
      List<String> files,
      List<Task<FitProblem>> readers,
      @Nullable SparkCluster cluster) {
    return new ShardedFit(
        first,
        files,
        cluster == null
            ? Shards.here(readers)
            : cluster
                .requireNoPartitions("A fit over files has one part for each file")
                .distribute("The fit", readers.size(), readers::get));
  }

  /** The result of a pass over each shard, in their order. */
  public <R> List<R> map(Shards.Pass<FitProblem, R> pass, double[] x) {
    return shards.map(pass, x);
  }

  @Override
  public IncrementalQr reduce(double[] x, @Nullable RobustLoss loss, Runnable poll) {
    poll.run();
    return IncrementalQr.merge(
        shards.map((part, at) -> part.reduce(at, loss, () -> {}), x), size() + 1);
  }

  @Override
  public RobustLoss.Sums sums(double[] x, RobustLoss loss) {
    List<RobustLoss.Sums> parts = shards.map((part, at) -> part.sums(at, loss), x);
    return parts.stream().reduce(RobustLoss.Sums::plus).orElseThrow();
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    if (files == null) {
      return local.diagnose(x);
    }
    List<String> faults = shards.map((part, at) -> part.diagnose(at).orElse(""), x);
    for (int k = 0; k < faults.size(); k++) {
      if (!faults.get(k).isEmpty()) {
        return Optional.of("In " + files.get(k) + ": " + faults.get(k));
      }
    }
    return Optional.empty();
  }

  @Override
  public FitProblem sample(int rows) {
    if (files == null) {
      return local.sample(rows);
    }
    List<double[][]> parts =
        shards.map(
            (part, fraction) -> part.rows().sample((int) Math.ceil(fraction[0] * part.outputs())),
            new double[] {(double) rows / outputs()});
    double[][] columns = new double[model().inputs().size()][];
    Arrays.setAll(
        columns, j -> parts.stream().flatMapToDouble(part -> Arrays.stream(part[j])).toArray());
    return new FitProblem(model(), FitRows.of(model(), columns));
  }

  @Override
  public int[] linearVariables() {
    return local.linearVariables();
  }

  @Override
  public FitRows rows() {
    throw rowsUnavailable();
  }

  @Override
  public double[] observed(double[] x) {
    throw rowsUnavailable();
  }

  @Override
  public double[] fitted(double[] x) {
    throw rowsUnavailable();
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    throw rowsUnavailable();
  }

  private static IllegalStateException rowsUnavailable() {
    return new IllegalStateException(
        "A fit over files does not gather its rows. To look at some, read one file with readTable"
            + " and pass it to the fit's predict.");
  }

  public FitModel model() {
    return local.model();
  }

  @Override
  public RowModel curve() {
    return local.curve();
  }

  @Override
  public List<String> columns() {
    return local.columns();
  }

  @Override
  public boolean isWeighted() {
    return local.isWeighted();
  }

  @Override
  public double logFactors() {
    return counts.logFactors;
  }

  @Override
  public double dataNorm() {
    return counts.dataNorm;
  }

  @Override
  public int outputs() {
    return counts.rows;
  }

  @Override
  public int missing() {
    return counts.missing;
  }

  @Override
  public int weightless() {
    return counts.weightless;
  }

  @Override
  public int size() {
    return local.size();
  }

  @Override
  public String name() {
    return local.name();
  }

  @Override
  public List<String> variables() {
    return local.variables();
  }

  @Override
  public Optional<double[]> start() {
    return local.start();
  }

  @Override
  public void close() {
    shards.release();
  }
}
