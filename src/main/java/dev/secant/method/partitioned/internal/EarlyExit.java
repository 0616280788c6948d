package dev.secant.method.partitioned.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.LowerBound;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Workspace;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;

/**
 * Abandons a trial point once the uses seen so far, with the lower bounds of the rest, exceed the
 * current value (Griewank and Toint 1982, Section 4). A use is bounded by its element's constant
 * and, if that is convex, by its tangent at the current point. The uses go in a few batches, and
 * the test comes between batches, so it does not depend on the threads.
 *
 * <p>A bound can only reject a point. Every point that is accepted was evaluated in full, so a
 * wrong bound costs work but changes no value or gradient.
 */
final class EarlyExit {
  /** An element may fall below its stated constant by this fraction. */
  private static final double BOUND_ROUNDING = 1e-12;

  /** The rounding error allowed for in a sum, relative to the sizes of its terms. */
  private static final double SUM_ROUNDING = 1e-10;

  private static final int BATCHES = 16;

  private final Run<Objective> run;
  private final Partition partition;
  private final List<Group> groups;
  private final double[] currentX;
  private final double[] latestX;

  /** The value that rejects a trial; infinite until there is a current point. */
  private double ceiling = Double.POSITIVE_INFINITY;

  EarlyExit(Run<Objective> run, Partition partition) {
    if (partition.groups().stream()
        .allMatch(group -> group.kind().definition().lowerBound().equals(LowerBound.NONE))) {
      throw new IllegalArgumentException(
          "earlyExit() needs a lower bound, and no element of "
              + run.problem().name()
              + " has one. Declare it with element.convex() or element.atLeast(bound).");
    }
    this.run = run;
    this.partition = partition;
    run.reserve(
        partition.groups().stream().mapToLong(g -> g.uses() * (2L * g.kind().arity() + 4)).sum());
    groups = partition.groups().stream().map(Group::new).toList();
    currentX = new double[partition.size()];
    latestX = new double[partition.size()];
  }

  /** Evaluates the uses at x, and says whether all were, or the point was abandoned. */
  boolean evaluate(double[] x) {
    Vectors.copy(x, latestX);
    if (ceiling < Double.POSITIVE_INFINITY) {
      partition.sweep(null, this::bound);
      groups.forEach(Group::assignBatches);
    }
    // Once a tangent has failed, the bounds of this point are not to be trusted.
    boolean trusted = true;
    for (int next = 0; next < BATCHES; next++) {
      int batch = next;
      long uses = groups.stream().mapToLong(group -> group.count(batch)).sum();
      if (uses > 0) {
        if (trusted && lowerBound() > ceiling) {
          return false;
        }
        run.count(Work.ELEMENT_EVALUATIONS, uses);
        partition.sweep(null, chunk -> visit(chunk, batch));
        trusted &= !dropFailedTangents();
      }
    }
    return true;
  }

  /** The sum of the values found at the latest point and the bounds of the other uses. */
  double lowerBound() {
    return groups.stream().mapToDouble(group -> Arrays.stream(group.latest[0]).sum()).sum();
  }

  /** Copies a chunk's values and gradients at the latest point into a workspace. */
  void load(Chunk chunk, Workspace local) {
    double[][] rows = groups.get(chunk.group()).latest;
    System.arraycopy(rows[0], chunk.first(), local.values, 0, chunk.count());
    for (int k = 1; k < rows.length; k++) {
      System.arraycopy(rows[k], chunk.first(), local.gradient[k - 1], 0, chunk.count());
    }
  }

  /** Makes the latest point, which was evaluated in full, the current one. */
  void acceptPoint() {
    Vectors.copy(latestX, currentX);
    ceiling = lowerBound();
    for (Group group : groups) {
      ceiling += SUM_ROUNDING * Arrays.stream(group.latest[0]).map(Math::abs).sum();
      double[][] older = group.current;
      group.current = group.latest;
      group.latest = older;
    }
  }

  /**
   * Puts each use's bound in place of its value, and estimates how far its value will exceed that:
   * a tangent by about the square of the step, and a constant by as much as now.
   */
  private double bound(Chunk chunk) {
    Group group = groups.get(chunk.group());
    Workspace local = group.kind.workspace();
    int count = chunk.count();
    chunk.gatherPoint(latestX, local.direction);
    chunk.gatherPoint(currentX, local.point);
    for (int k = 0; k < group.kind.arity(); k++) {
      Lanes.subtract(local.direction[k], local.point[k], local.direction[k], count);
    }
    group.kind.internal().reduce(local.direction, local.gradient, count);
    Lanes.dots(local.gradient, local.gradient, group.kind.internal().rank(), local.values, count);
    for (int i = 0; i < count; i++) {
      int use = chunk.first() + i;
      double tangent = group.convex ? tangent(group, use, local, i) : Double.NEGATIVE_INFINITY;
      group.latest[0][use] = tangent > group.constant ? tangent : group.constant;
      double excess = group.convex ? local.values[i] : group.current[0][use] - group.constant;
      group.order[use] = (long) Float.floatToIntBits((float) excess) << Integer.SIZE | use;
    }
    return 0;
  }

  /** fᵢ + gᵢᵀsᵢ, less its rounding error. NaN if a derivative is not finite. */
  private static double tangent(Group group, int use, Workspace local, int lane) {
    double value = group.current[0][use];
    double size = Math.abs(value);
    for (int k = 0; k < group.kind.arity(); k++) {
      double slope = group.current[k + 1][use];
      double step = local.direction[k][lane];
      value += slope * step;
      size += Math.abs(slope) * (Math.abs(step) + Math.abs(local.point[k][lane]));
    }
    return value - BOUND_ROUNDING * size;
  }

  /** Evaluates a chunk's uses of one batch, moved together to the front of the workspace. */
  private double visit(Chunk chunk, int batch) {
    Group group = groups.get(chunk.group());
    int[] lanes = new int[chunk.count()];
    int count = 0;
    for (int i = 0; i < lanes.length; i++) {
      if (group.batches[chunk.first() + i] == batch) {
        lanes[count++] = i;
      }
    }
    if (count == 0) {
      return 0;
    }
    Workspace local = group.kind.load(chunk, latestX);
    compact(local.point, lanes, count);
    compact(local.data, lanes, count);
    group.kind.gradients(local, count);
    for (int i = 0; i < count; i++) {
      int use = chunk.first() + lanes[i];
      double value = local.values[i];
      if (value < group.constant - BOUND_ROUNDING * Math.abs(group.constant)) {
        String subject = partition.origin(chunk.group(), chunk.use(lanes[i])).subject();
        throw new IllegalArgumentException(
            "%s has the value %s, below its atLeast(%s). Lower that bound."
                .formatted(subject, value, group.constant));
      }
      if (value < group.latest[0][use] && group.latest[0][use] > group.constant) {
        group.belowTangent = true;
      }
      group.latest[0][use] = value;
      for (int k = 0; k < local.gradient.length; k++) {
        group.latest[k + 1][use] = local.gradient[k][i];
      }
    }
    return 0;
  }

  private static void compact(double[][] rows, int[] lanes, int count) {
    for (double[] row : rows) {
      for (int i = 0; i < count; i++) {
        row[i] = row[lanes[i]];
      }
    }
  }

  private boolean dropFailedTangents() {
    boolean any = false;
    for (Group group : groups) {
      if (group.convex && group.belowTangent) {
        group.convex = false;
        any = true;
        run.note(
            "A value of %s lay below a tangent, so earlyExit() ignored its convex() from then on."
                .formatted(group.kind.name()));
      }
    }
    return any;
  }

  /** The uses of one kind. The rows of a point are their values, then their derivatives. */
  private static final class Group {
    final ElementKind kind;
    final double constant;
    final byte[] batches;

    /** Each use's expected excess over its bound in the high half, and its number in the low. */
    final long[] order;

    double[][] current;
    double[][] latest;
    boolean convex;
    volatile boolean belowTangent;

    Group(Partition.Group uses) {
      kind = uses.kind();
      constant = kind.definition().lowerBound().constant();
      convex = kind.definition().lowerBound().tangent();
      batches = new byte[uses.uses()];
      order = new long[uses.uses()];
      current = new double[kind.arity() + 1][uses.uses()];
      latest = new double[kind.arity() + 1][uses.uses()];
      Arrays.fill(latest[0], Double.NEGATIVE_INFINITY);
    }

    /** The largest excess first. Uses with no bound are all in the first batch. */
    void assignBatches() {
      boolean bounded = convex || constant > Double.NEGATIVE_INFINITY;
      Arrays.sort(order);
      for (int place = 0; place < order.length; place++) {
        int use = (int) order[order.length - 1 - place];
        batches[use] = (byte) (bounded ? (long) place * BATCHES / order.length : 0);
      }
    }

    long count(int batch) {
      long count = 0;
      for (byte each : batches) {
        count += each == batch ? 1 : 0;
      }
      return count;
    }
  }
}
