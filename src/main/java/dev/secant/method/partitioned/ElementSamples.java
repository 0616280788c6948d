package dev.secant.method.partitioned;

import dev.secant.problem.Objective;
import dev.secant.problem.internal.ElementKind;
import dev.secant.problem.internal.InternalVariables;
import dev.secant.problem.internal.Lanes;
import dev.secant.problem.internal.Partition;
import dev.secant.problem.internal.Partition.Chunk;
import dev.secant.problem.internal.Partitions;
import dev.secant.problem.internal.Workspace;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates a partition in one run, and keeps each use's gradient at the last two points. */
final class ElementSamples implements Objective {
  /** The internal variables and gradients of a chunk's uses at one point. */
  private record Sample(double[][] point, double[][] gradient) {}

  /** A change below this share of a number is taken for rounding. */
  private static final double NOISE = 1e-13;

  private final Run<Objective> run;
  private final Partition partition;
  private final List<InternalVariables> coordinates;
  private final boolean wholeGradients;
  private final @Nullable EarlyExit earlyExit;
  private Sample[] current;
  private Sample[] latest;

  /**
   * Samples on the given variables of each group; with none given, nothing is kept.
   *
   * @param wholeGradients whether differences need every entry, and not just the pivots'
   */
  ElementSamples(
      Run<Objective> run,
      Partition partition,
      List<InternalVariables> coordinates,
      boolean wholeGradients,
      boolean exitEarly) {
    this.run = run;
    this.partition = partition;
    this.coordinates = coordinates;
    this.wholeGradients = wholeGradients;
    earlyExit = exitEarly ? new EarlyExit(run, partition) : null;
    current = new Sample[partition.chunks()];
    latest = new Sample[partition.chunks()];
  }

  @Override
  public int size() {
    return partition.size();
  }

  @Override
  public String name() {
    return run.problem().name();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    if (earlyExit != null) {
      return earlyExit.evaluate(gradient, chunk -> visit(chunk, x));
    }
    run.count(
        Work.ELEMENT_EVALUATIONS,
        partition.groups().stream().mapToLong(Partition.Group::uses).sum());
    return partition.sweep(gradient, chunk -> visit(chunk, x));
  }

  /** Makes the point last evaluated the current one. */
  void settle() {
    Sample[] older = current;
    current = latest;
    latest = older;
    if (earlyExit != null) {
      earlyExit.settle();
    }
  }

  /** Copies the whole gradients at the current point into a workspace. */
  void loadGradients(Chunk chunk, Workspace local) {
    double[][] gradient = current[chunk.id()].gradient;
    for (int k = 0; k < gradient.length; k++) {
      System.arraycopy(gradient[k], 0, local.gradient[k], 0, chunk.count());
    }
  }

  /** Fills each use's pair from the current point to the one last evaluated. */
  void pairs(Chunk chunk, Pairs pairs) {
    Sample from = current[chunk.id()];
    Sample to = latest[chunk.id()];
    InternalVariables internal = coordinates.get(chunk.group());
    int count = chunk.count();
    for (int j = 0; j < internal.rank(); j++) {
      int row = wholeGradients ? internal.pivot(j) : j;
      Lanes.subtract(to.point[j], from.point[j], pairs.s[j], count);
      Lanes.subtract(to.gradient[row], from.gradient[row], pairs.y[j], count);
      // A variable that is fixed at the edge of the domain may have no finite derivative.
      if (!Double.isFinite(Lanes.sum(pairs.y[j], count))) {
        double[] change = pairs.y[j];
        Arrays.setAll(change, i -> Double.isFinite(change[i]) ? change[i] : 0);
      }
    }
    pairs.measure(count);
    for (int j = 0; j < internal.rank(); j++) {
      int row = wholeGradients ? internal.pivot(j) : j;
      Lanes.addProduct(to.point[j], to.point[j], pairs.stepNoise, count);
      Lanes.addProduct(to.gradient[row], to.gradient[row], pairs.gradientNoise, count);
    }
    Lanes.scale(NOISE * NOISE, pairs.stepNoise, count);
    for (int i = 0; i < count; i++) {
      double square = pairs.gradientNoise[i];
      pairs.gradientNoise[i] = Double.isFinite(square) ? NOISE * NOISE * square : 0;
    }
  }

  private double visit(Chunk chunk, double[] x) {
    ElementKind kind = Partitions.kind(partition, chunk);
    Workspace local = kind.load(chunk, x);
    kind.gradients(local, chunk.count());
    if (!coordinates.isEmpty()) {
      keep(chunk, coordinates.get(chunk.group()), local);
    }
    chunk.scatter(local.gradient);
    return Lanes.sum(local.values, chunk.count());
  }

  private void keep(Chunk chunk, InternalVariables internal, Workspace local) {
    int count = chunk.count();
    int rows = wholeGradients ? internal.arity() : internal.rank();
    if (latest[chunk.id()] == null) {
      latest[chunk.id()] = new Sample(new double[internal.rank()][count], new double[rows][count]);
    }
    Sample sample = latest[chunk.id()];
    internal.reduce(local.point, sample.point, count);
    for (int j = 0; j < rows; j++) {
      double[] row = local.gradient[wholeGradients ? j : internal.pivot(j)];
      System.arraycopy(row, 0, sample.gradient[j], 0, count);
    }
  }
}
