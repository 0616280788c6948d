package dev.secant.problem.internal.element;

import static java.util.function.BinaryOperator.minBy;
import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;

import dev.secant.formula.internal.Diagnosis;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partition.Origin;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the use of an element that causes a value or a gradient that is not finite. */
public final class ElementFaults {
  /**
   * The first use at fault.
   *
   * @param text the sentences that follow the use's name
   */
  public record Fault(Origin origin, String text) {}

  /** In {@code free}, each free variable has a 1 and each fixed one a 0. */
  private record Candidate(
      int group, int use, boolean hasValue, double[] point, double[] free, double[] data) {}

  private static final Comparator<Candidate> FIRST_IN_GROUP =
      Comparator.comparing(Candidate::hasValue).thenComparingInt(Candidate::use);

  private ElementFaults() {}

  /**
   * The first use with no finite value or, failing that, no finite derivative by a free variable.
   */
  public static Optional<Fault> first(Partition partition, double[] x) {
    double[] ones = new double[x.length];
    Arrays.fill(ones, 1);
    Candidate[] byChunk = new Candidate[partition.chunks()];
    partition.sweep(
        null,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          Workspace local = kind.load(chunk, x);
          kind.gradients(local, chunk.count());
          chunk.gatherDirection(ones, local.direction);
          IntStream.range(0, chunk.count())
              .filter(i -> !Double.isFinite(local.values[i]) || !hasFiniteGradient(local, i))
              .mapToObj(i -> candidate(chunk, local, i))
              .min(FIRST_IN_GROUP)
              .ifPresent(candidate -> byChunk[chunk.id()] = candidate);
          return 0;
        });
    return Arrays.stream(byChunk)
        .filter(Objects::nonNull)
        .collect(toMap(Candidate::group, identity(), minBy(FIRST_IN_GROUP)))
        .values()
        .stream()
        .map(candidate -> Map.entry(candidate, partition.origin(candidate.group, candidate.use)))
        .min(
            Comparator.comparing((Map.Entry<Candidate, Origin> found) -> found.getKey().hasValue)
                .thenComparingLong(found -> found.getValue().number()))
        .map(found -> explain(partition, found.getKey(), found.getValue()));
  }

  private static boolean hasFiniteGradient(Workspace local, int i) {
    for (int k = 0; k < local.gradient.length; k++) {
      if (local.direction[k][i] != 0 && !Double.isFinite(local.gradient[k][i])) {
        return false;
      }
    }
    return true;
  }

  private static Candidate candidate(Chunk chunk, Workspace local, int i) {
    return new Candidate(
        chunk.group(),
        chunk.use(i),
        Double.isFinite(local.values[i]),
        Lanes.column(local.point, i),
        Lanes.column(local.direction, i),
        Lanes.column(local.data, i));
  }

  /** Names the term at fault in the formula that the user wrote, not in a merged one. */
  private static Fault explain(Partition partition, Candidate at, Origin origin) {
    ElementDefinition element = origin.element();
    List<String> variables = element.variables();
    List<String> supplied = partition.groups().get(at.group).kind().supplied();
    Map<String, Double> values = new HashMap<>();
    element
        .data()
        .forEach((name, d) -> values.put(name, d.values()[d.perUse() ? origin.use() : 0]));
    IntStream.range(0, supplied.size()).forEach(j -> values.put(supplied.get(j), at.data[j]));
    IntStream.range(0, at.point.length).forEach(k -> values.put(variables.get(k), at.point[k]));
    List<String> free =
        IntStream.range(0, at.free.length)
            .filter(k -> at.free[k] != 0)
            .mapToObj(variables::get)
            .toList();
    String term =
        element
            .expression()
            .flatMap(e -> Diagnosis.explain(e, free, values))
            .map(" "::concat)
            .orElse("");
    String missing = at.hasValue ? "gradient" : "value";
    return new Fault(
        origin,
        " has no finite " + missing + " at " + InternalVariables.text(at.point) + "." + term);
  }
}
