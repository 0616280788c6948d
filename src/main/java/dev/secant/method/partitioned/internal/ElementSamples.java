package dev.secant.method.partitioned.internal;

import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.InternalVariables;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.problem.internal.element.Workspace;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates a partition in one run, and keeps each use's gradient at the last two points. */
public final class ElementSamples implements Objective {
  /**
   * A chunk's uses at one point, with a row for each variable and an entry for each use.
   *
   * @param point the internal variables
   * @param gradient the derivatives by the internal variables
   * @param wholeGradient the derivatives that are kept, among them those rows
   */
  public record Sample(double[][] point, double[][] gradient, double[][] wholeGradient) {}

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
  public ElementSamples(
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

  /** Samples that keep only the whole gradients that differences start from. */
  public static ElementSamples ofGradients(
      Run<Objective> run, Partition partition, boolean exitEarly) {
    List<InternalVariables> none =
        partition.groups().stream()
            .map(group -> InternalVariables.ofRange(group.kind().arity(), new double[0][]))
            .toList();
    return new ElementSamples(run, partition, none, true, exitEarly);
  }

  @Override
  public int size() {
    return partition.size();
  }

  @Override
  public String name() {
    return run.problem().name();
  }

  /** At a point that an early exit abandons: a lower bound on the value, and a gradient of NaN. */
  @Override
  public double evaluate(double[] x, double[] gradient) {
    if (earlyExit == null) {
      run.count(
          Work.ELEMENT_EVALUATIONS,
          partition.groups().stream().mapToLong(Partition.Group::uses).sum());
    } else if (!earlyExit.evaluate(x)) {
      Arrays.fill(gradient, Double.NaN);
      return earlyExit.lowerBound();
    }
    return partition.sweep(gradient, chunk -> visit(chunk, x));
  }

  /** Makes the point last evaluated the current one. */
  public void acceptPoint() {
    Sample[] older = current;
    current = latest;
    latest = older;
    if (earlyExit != null) {
      earlyExit.acceptPoint();
    }
  }

  /** Copies the whole gradients at the current point into a workspace. */
  void loadGradients(Chunk chunk, Workspace local) {
    double[][] gradient = current[chunk.id()].wholeGradient;
    for (int k = 0; k < gradient.length; k++) {
      System.arraycopy(gradient[k], 0, local.gradient[k], 0, chunk.count());
    }
  }

  /** The variables that a group's samples are taken on. */
  public InternalVariables coordinates(int group) {
    return coordinates.get(group);
  }

  /** A chunk at the current point. */
  public Sample current(Chunk chunk) {
    return current[chunk.id()];
  }

  /** A chunk at the point last evaluated. */
  public Sample latest(Chunk chunk) {
    return latest[chunk.id()];
  }

  private double visit(Chunk chunk, double[] x) {
    ElementKind kind = Partitions.kind(partition, chunk);
    Workspace local = kind.load(chunk, x);
    if (earlyExit == null) {
      kind.gradients(local, chunk.count());
    } else {
      earlyExit.load(chunk, local);
    }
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
      double[][] kept = new double[rows][count];
      double[][] pivots = new double[internal.rank()][];
      Arrays.setAll(pivots, j -> kept[wholeGradients ? internal.pivot(j) : j]);
      latest[chunk.id()] = new Sample(new double[internal.rank()][count], pivots, kept);
    }
    Sample sample = latest[chunk.id()];
    internal.reduce(local.point, sample.point, count);
    for (int j = 0; j < rows; j++) {
      double[] row = local.gradient[wholeGradients ? j : internal.pivot(j)];
      System.arraycopy(row, 0, sample.wholeGradient[j], 0, count);
    }
  }
}
