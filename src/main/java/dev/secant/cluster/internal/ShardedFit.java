package dev.secant.cluster.internal;

import dev.secant.formula.Expression;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A fit whose triangular factor is merged from those of its shards, always in the same order. */
public final class ShardedFit implements Fitted, AutoCloseable {
  private record Census(int rows, int missing, int weightless, double dataNorm)
      implements Serializable {
    static Census of(FitProblem part) {
      return new Census(part.outputs(), part.missing(), part.weightless(), part.dataNorm());
    }
  }

  /** The whole table, or else the first file. */
  private final FitProblem sample;

  /** Null for a table. */
  private final @Nullable List<String> files;

  private final Shards<FitProblem> shards;
  private final Census census;

  private ShardedFit(FitProblem sample, @Nullable List<String> files, Shards<FitProblem> shards) {
    this.sample = sample;
    this.files = files;
    this.shards = shards;
    try {
      List<Census> parts = shards.map((part, none) -> Census.of(part), new double[0]);
      total(parts, part -> part.rows + part.missing + part.weightless);
      census =
          new Census(
              total(parts, Census::rows),
              total(parts, Census::missing),
              total(parts, Census::weightless),
              parts.stream().mapToDouble(Census::dataNorm).reduce(0, Math::hypot));
    } catch (RuntimeException failure) {
      shards.release();
      throw failure;
    }
  }

  private static int total(List<Census> parts, ToIntFunction<Census> count) {
    long sum = parts.stream().mapToLong(count::applyAsInt).sum();
    if (sum > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "A fit takes at most 2,147,483,647 rows, and these files have "
              + sum
              + ". Minimise a sum of squares over them with sum(element, files).");
    }
    return (int) sum;
  }

  /** The rows of a table, dealt out to a cluster. */
  public static ShardedFit of(FitProblem whole, Site site) {
    FitModel model = whole.model();
    long rows = whole.outputs();
    int parts = site.partsOf(rows);
    Shards<FitProblem> shards =
        site.spread(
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
      FitProblem first, List<String> files, List<Task<FitProblem>> readers, @Nullable Site site) {
    return new ShardedFit(
        first,
        files,
        site == null
            ? Shards.here(readers)
            : site.uncut("A fit over files has one part for each file")
                .spread("The fit", readers.size(), readers::get));
  }

  @Override
  public IncrementalQr reduce(double[] x, Runnable poll) {
    poll.run();
    return IncrementalQr.merge(shards.map((part, at) -> part.reduce(at, () -> {}), x), size() + 1);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    if (files == null) {
      return sample.diagnose(x);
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
  public FitRows rows() {
    throw ungathered();
  }

  @Override
  public double[] values(Expression expression, double[] x) {
    throw ungathered();
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    throw ungathered();
  }

  private static IllegalStateException ungathered() {
    return new IllegalStateException(
        "A fit over files does not gather its rows. To look at some, read one file with readTable"
            + " and pass it to the fit's predict.");
  }

  @Override
  public FitModel model() {
    return sample.model();
  }

  @Override
  public double dataNorm() {
    return census.dataNorm;
  }

  @Override
  public int outputs() {
    return census.rows;
  }

  @Override
  public int missing() {
    return census.missing;
  }

  @Override
  public int weightless() {
    return census.weightless;
  }

  @Override
  public int size() {
    return sample.size();
  }

  @Override
  public String name() {
    return sample.name();
  }

  @Override
  public List<String> variables() {
    return sample.variables();
  }

  @Override
  public Optional<double[]> start() {
    return sample.start();
  }

  @Override
  public void close() {
    shards.release();
  }
}
