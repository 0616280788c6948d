package dev.secant.problem.internal.element;

import dev.secant.problem.Problem;
import java.util.Optional;

/** An objective's value, gradient and diagnosis, computed from its partition. */
public final class Partitions {
  private Partitions() {}

  /** A problem's partition; {@code subject} names what needs it, to begin a sentence. */
  public static Partition require(Problem problem, String subject) {
    return problem
        .structure(Partition.class)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    subject
                        + " needs element functions, and "
                        + problem.name()
                        + " has none. Build it with sum(n).add(element, ...) or on a grid."));
  }

  /** The kind of element that a chunk uses. */
  public static ElementKind kind(Partition partition, Partition.Chunk chunk) {
    return partition.groups().get(chunk.group()).kind();
  }

  /** Overwrites the gradient and returns the value. */
  public static double evaluate(Partition partition, double[] x, double[] gradient) {
    return partition.sweep(
        gradient,
        chunk -> {
          Workspace local = kind(partition, chunk).evaluate(chunk, x);
          chunk.scatter(local.gradient);
          return Lanes.sum(local.values, chunk.count());
        });
  }

  /** The value alone. */
  public static double value(Partition partition, double[] x) {
    return partition.sweep(
        null,
        chunk -> {
          ElementKind kind = kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          kind.values(local, chunk.count());
          return Lanes.sum(local.values, chunk.count());
        });
  }

  /** Names the first use whose value or gradient is not finite. */
  public static Optional<String> diagnose(Partition partition, double[] x) {
    return ElementFaults.first(partition, x).map(fault -> fault.origin().subject() + fault.text());
  }
}
