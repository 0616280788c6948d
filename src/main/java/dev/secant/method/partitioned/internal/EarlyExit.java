package dev.secant.method.partitioned.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Gives up a trial point once the uses seen so far, with the lower bounds of the rest, exceed the
 * current value (Griewank and Toint 1982, Section 4). Chunks go in a few waves, those furthest
 * above their bounds first, and the test comes between waves, so it does not depend on the threads.
 */
final class EarlyExit {
  /** An element may fall below its stated bound by this fraction. */
  private static final double BOUND_ROUNDING = 1e-12;

  /** The relative rounding error allowed for in a partial sum. */
  private static final double SUM_ROUNDING = 1e-10;

  private static final int WAVES = 8;

  private final Run<Objective> run;
  private final Partition partition;
  private final double[] part;
  private final int[] counts;
  private final double[] floors;
  private final double[] values;
  private final int[] waveOf;
  private double ceiling = Double.POSITIVE_INFINITY;

  EarlyExit(Run<Objective> run, Partition partition) {
    this.run = run;
    this.partition = partition;
    part = new double[partition.size()];
    counts = new int[partition.chunks()];
    floors = new double[counts.length];
    values = new double[counts.length];
    waveOf = new int[counts.length];
    partition.sweep(
        null,
        chunk -> {
          counts[chunk.id()] = chunk.count();
          floors[chunk.id()] =
              chunk.count() * Partitions.kind(partition, chunk).definition().lowerBound();
          return 0;
        });
    if (Arrays.stream(floors).noneMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "earlyExit() needs a lower bound, and no element of "
              + run.problem().name()
              + " has one. Give it with element.atLeast(bound).");
    }
  }

  /** The value, or infinity with no gradient if the point is sure to be worse than the current. */
  double evaluate(double[] gradient, Partition.Visitor visitor) {
    Arrays.fill(gradient, 0);
    double value = 0;
    for (int wave = 0; wave < WAVES; wave++) {
      long uses = 0;
      double rest = 0;
      for (int id = 0; id < counts.length; id++) {
        uses += waveOf[id] == wave ? counts[id] : 0;
        rest += waveOf[id] >= wave ? floors[id] : 0;
      }
      if (uses == 0) {
        continue;
      }
      if (value + rest > ceiling + SUM_ROUNDING * (Math.abs(value) + Math.abs(rest))) {
        return Double.POSITIVE_INFINITY;
      }
      run.count(Work.ELEMENT_EVALUATIONS, uses);
      int now = wave;
      value +=
          partition.sweep(part, chunk -> waveOf[chunk.id()] == now ? visit(chunk, visitor) : 0);
      Vectors.addScaled(1, part, gradient);
    }
    return value;
  }

  /** Takes the last value as the one to beat, and ranks the chunks by their contribution to it. */
  void acceptPoint() {
    ceiling = Arrays.stream(values).sum();
    int[] order =
        IntStream.range(0, counts.length)
            .boxed()
            .sorted(Comparator.comparingDouble(id -> (floors[id] - values[id]) / counts[id]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int place = 0; place < order.length; place++) {
      waveOf[order[place]] = (int) ((long) place * WAVES / order.length);
    }
  }

  private double visit(Chunk chunk, Partition.Visitor visitor) {
    double value = visitor.visit(chunk);
    values[chunk.id()] = value;
    ElementKind kind = Partitions.kind(partition, chunk);
    double bound = kind.definition().lowerBound();
    double[] each = kind.workspace().values;
    for (int i = 0; i < chunk.count(); i++) {
      if (each[i] < bound - BOUND_ROUNDING * Math.abs(bound)) {
        throw new IllegalArgumentException(
            "%s has the value %s, below its atLeast(%s). Lower that bound."
                .formatted(
                    partition.origin(chunk.group(), chunk.use(i)).subject(), each[i], bound));
      }
    }
    return value;
  }
}
