package dev.secant.method.multilevel;

import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The runs that {@link MeshRefinement} made on the coarse levels. Get them with {@code
 * result.detail(CoarseLevels.class)}.
 */
public final class CoarseLevels {
  private final List<Result> results;

  CoarseLevels(List<Result> results) {
    this.results = List.copyOf(results);
  }

  /** One result for each level below the finest that was solved, from the coarsest on. */
  public List<Result> results() {
    return results;
  }

  /** The iterations on all these levels. */
  public int iterations() {
    return results.stream().mapToInt(Result::iterations).sum();
  }

  /** The amount of one kind of work on all these levels. */
  public long count(Work work) {
    return results.stream().mapToLong(result -> result.count(work)).sum();
  }

  @Override
  public String toString() {
    return results.stream()
        .map(
            level ->
                "%s, n = %s: %s after %s iterations and %s evaluations"
                    .formatted(
                        level.method(),
                        level.problem().size(),
                        level.status(),
                        level.iterations(),
                        level.evaluations()))
        .collect(Collectors.joining("\n"));
  }
}
