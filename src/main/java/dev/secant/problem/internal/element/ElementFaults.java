package dev.secant.problem.internal.element;

import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the use of an element that is to blame for a value or a gradient that is not finite. */
public final class ElementFaults {
  /**
   * One use at fault.
   *
   * @param free 1 for each free variable, and 0 for each fixed one
   */
  public record Fault(
      ElementKind kind,
      int group,
      int use,
      boolean hasValue,
      double[] point,
      double[] free,
      double[] data) {
    /** The sentences that follow the use's name. */
    public String text() {
      return " has no finite %s at %s."
              .formatted(hasValue ? "gradient" : "value", InternalVariables.text(point))
          + kind.diagnose(point, free, data).map(term -> " " + term).orElse("");
    }
  }

  private static final Comparator<Fault> FIRST =
      Comparator.comparing(Fault::hasValue)
          .thenComparingInt(Fault::group)
          .thenComparingInt(Fault::use);

  private ElementFaults() {}

  /** The first use with no finite value or, failing that, no finite slope by a free variable. */
  public static Optional<Fault> first(Partition partition, double[] x) {
    double[] ones = new double[x.length];
    Arrays.fill(ones, 1);
    Fault[] faults = new Fault[partition.chunks()];
    partition.sweep(
        null,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          kind.gradients(local, chunk.count());
          chunk.gatherDirection(ones, local.direction);
          IntPredicate faulty = i -> !Double.isFinite(local.values[i]) || !hasSlopes(local, i);
          IntStream.range(0, chunk.count())
              .filter(faulty)
              .mapToObj(i -> fault(kind, chunk, local, i))
              .min(FIRST)
              .ifPresent(fault -> faults[chunk.id()] = fault);
          return 0;
        });
    return Arrays.stream(faults).filter(Objects::nonNull).min(FIRST);
  }

  private static boolean hasSlopes(Workspace local, int i) {
    for (int k = 0; k < local.gradient.length; k++) {
      if (local.direction[k][i] != 0 && !Double.isFinite(local.gradient[k][i])) {
        return false;
      }
    }
    return true;
  }

  private static Fault fault(ElementKind kind, Chunk chunk, Workspace local, int i) {
    return new Fault(
        kind,
        chunk.group(),
        chunk.use(i),
        Double.isFinite(local.values[i]),
        Lanes.column(local.point, i),
        Lanes.column(local.direction, i),
        Lanes.column(local.data, i));
  }
}
