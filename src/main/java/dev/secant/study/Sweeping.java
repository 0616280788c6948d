package dev.secant.study;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.nl.NlModel;
import dev.secant.run.Minimizer;
import dev.secant.run.Stop;
import dev.secant.study.Setting.Recipe;
import dev.secant.study.internal.Block;
import dev.secant.study.internal.ClusterExecutor;
import dev.secant.study.internal.Executor;
import dev.secant.study.internal.LocalExecutor;
import dev.secant.study.internal.SweepRunner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sentence that {@code sweep(problems)} begins: every problem with every method at every
 * combination of the factors. It is immutable; each word returns a new one.
 */
public final class Sweeping {
  private final List<Block> blocks;
  private final LocalExecutor executor;
  private final @Nullable SparkCluster site;
  private final @Nullable Path file;
  private final List<Consumer<Sweep.Row>> observers;

  private Sweeping(
      List<Block> blocks,
      LocalExecutor executor,
      @Nullable SparkCluster site,
      @Nullable Path file,
      List<Consumer<Sweep.Row>> observers) {
    this.blocks = blocks;
    this.executor = executor;
    this.site = site;
    this.file = file;
    this.observers = observers;
  }

  /** Begins a sweep over problems that exist already. */
  public static Sweeping of(Objective... problems) {
    require(problems.length > 0, "A sweep needs at least one problem.");
    return begin(constants(problems));
  }

  /** Begins a sweep over problems made from the factors. Each exists only while it is in use. */
  public static Sweeping of(Recipe<Objective> problem) {
    return begin(List.of(problem));
  }

  /**
   * Begins a sweep over the .nl models of a folder, by name. Each is read only while it is in use.
   *
   * @param folder the folder; on a cluster, every machine needs it under the same path
   * @throws IllegalArgumentException if there is no such folder, or it holds no .nl file
   */
  public static Sweeping ofModels(Path folder) {
    List<String> names = NlModel.filesIn(folder).stream().map(NlModel::stem).toList();
    String place = folder.toAbsolutePath().toString();
    return of(setting -> NlModel.read(Path.of(place, setting.text("problem") + ".nl")).problem())
        .over("problem", names);
  }

  private static Sweeping begin(List<Recipe<Objective>> problems) {
    return new Sweeping(
        List.of(Block.of(problems)), LocalExecutor.ALL_CORES, null, null, List.of());
  }

  /**
   * Adds a factor, which becomes a column of the table. One called "problem" or "method" supplies
   * the labels of that column.
   */
  public Sweeping over(String factor, List<?> values) {
    return changing(block -> block.over(factor, values));
  }

  /** As {@link #over(String, List)}. */
  public Sweeping over(String factor, Object... values) {
    return over(factor, Arrays.asList(values));
  }

  /** Names the methods. */
  public Sweeping with(Minimizer... methods) {
    require(methods.length > 0, "with() needs a method, such as lbfgs().");
    List<Recipe<Minimizer>> recipes = constants(methods);
    return changing(block -> block.withMethods(recipes));
  }

  /** As {@link #with(Minimizer...)}, for a list. */
  public Sweeping with(List<? extends Minimizer> methods) {
    return with(methods.toArray(Minimizer[]::new));
  }

  /** Makes the method from the factors. */
  public Sweeping with(Recipe<Minimizer> method) {
    return changing(block -> block.withMethods(List.of(method)));
  }

  /** Replaces the default stops. */
  public Sweeping until(Stop... stops) {
    require(stops.length > 0, "until() needs a stop, such as gradientNorm(1e-6).");
    List<Stop> all = List.of(stops);
    return until(setting -> all);
  }

  /** Makes the stops from the factors. */
  public Sweeping until(Recipe<List<Stop>> stops) {
    return changing(block -> block.withStops(stops));
  }

  /** Starts every run at one point. Without this, each problem has its own start, or else 0. */
  public Sweeping from(double... start) {
    double[] copy = start.clone();
    return changing(block -> block.withStart(copy));
  }

  /** Keeps every run inside one box. */
  public Sweeping within(double[] lower, double[] upper) {
    Bounds box = Bounds.of(lower, upper);
    return changing(block -> block.withBounds(size -> box));
  }

  /** Gives every variable of every problem the same bounds. */
  public Sweeping within(double lower, double upper) {
    Bounds.of(filled(1, lower), filled(1, upper));
    return changing(
        block -> block.withBounds(size -> Bounds.of(filled(size, lower), filled(size, upper))));
  }

  /**
   * Adds the runs of another sweep, such as a baseline that needs fewer factors. Words that follow
   * apply to both.
   */
  public Sweeping and(Sweeping other) {
    require(
        other.file == null
            && other.site == null
            && other.observers.isEmpty()
            && other.executor.equals(LocalExecutor.ALL_CORES),
        "Put checkpoint, observe, threads, atOnce and on after and(...), not inside it.");
    return new Sweeping(joined(blocks, other.blocks), executor, site, file, observers);
  }

  /** Uses at most this number of threads in all. Only the seconds depend on it. */
  public Sweeping threads(int count) {
    Points.requirePositive("threads", count);
    return new Sweeping(blocks, new LocalExecutor(count, executor.atOnce()), site, file, observers);
  }

  /**
   * Does at most this number of runs at a time, to save memory or to time them; they share the
   * threads.
   */
  public Sweeping atOnce(int runs) {
    Points.requirePositive("runs at once", runs);
    return new Sweeping(blocks, new LocalExecutor(executor.threads(), runs), site, file, observers);
  }

  /** Does each run as one task of a cluster. The rows and the checkpoint stay on this machine. */
  public Sweeping on(Cluster cluster) {
    SparkCluster chosen =
        SparkCluster.of(cluster).requireNoPartitions("A sweep has one task for each run");
    return new Sweeping(blocks, executor, chosen, file, observers);
  }

  /** Saves each finished run to a CSV file at once, and reuses the runs that the file holds. */
  public Sweeping checkpoint(Path path) {
    return new Sweeping(blocks, executor, site, path, observers);
  }

  /** As {@link #checkpoint(Path)}. */
  public Sweeping checkpoint(String path) {
    return checkpoint(Path.of(path));
  }

  /**
   * Adds an observer of each new row. It is called on the calling thread, once the row is saved.
   */
  public Sweeping observe(Consumer<Sweep.Row> observer) {
    return new Sweeping(blocks, executor, site, file, joined(observers, List.of(observer)));
  }

  /** Does the runs that are missing. If it is interrupted, it returns those that had finished. */
  public Sweep run() {
    require(
        blocks.stream().noneMatch(block -> block.methods().isEmpty()),
        "Name the methods to sweep: add .with(lbfgs(), ...).");
    require(
        site == null || executor.equals(LocalExecutor.ALL_CORES),
        "A sweep on a cluster cannot honour threads(...) or atOnce(...). Give the cluster the"
            + " settings spark.task.cpus and spark.cores.max.");
    Executor place = site == null ? executor : new ClusterExecutor(site);
    return SweepRunner.run(blocks, place, file, row -> observers.forEach(o -> o.accept(row)));
  }

  @Override
  public String toString() {
    long runs = blocks.stream().mapToLong(Block::runs).sum();
    return runs == 0
        ? "A sweep with no methods yet. Name them with .with(...)."
        : "A sweep of " + runs + " runs, not yet run. End it with .run().";
  }

  private Sweeping changing(UnaryOperator<Block> change) {
    return new Sweeping(blocks.stream().map(change).toList(), executor, site, file, observers);
  }

  private static <T> List<Recipe<T>> constants(T[] things) {
    return List.of(things).stream().<Recipe<T>>map(thing -> setting -> thing).toList();
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static double[] filled(int size, double value) {
    double[] vector = new double[size];
    Arrays.fill(vector, value);
    return vector;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
