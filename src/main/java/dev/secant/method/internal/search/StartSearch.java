package dev.secant.method.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A multistart search with a fixed seed. Each round draws a batch of candidates and runs a local
 * method from the best of them. The best of each batch, unlike the best few of one large batch,
 * rarely all lie in one basin. A problem takes part through a {@link Space}.
 */
public final class StartSearch {
  private static final long SEED = 1;

  /**
   * The end of a local run.
   *
   * @param start where it began
   * @param converged whether the point is a local minimum, and not merely the last iterate
   */
  public record Minimum(double[] start, double[] x, double value, boolean converged) {}

  /** What the search needs of a problem. */
  public interface Space {
    /** The candidates of one round, as new arrays. They may be variations of the best minimum. */
    Supplier<double[]> candidates(int round, @Nullable Minimum best, SplittableRandom random);

    /** A cheap value by which candidates are ranked, or NaN. It may improve x in place. */
    double score(double[] x);

    /** Runs a local method. */
    Minimum refine(double[] start);

    /** The difference below which minima near this value count as the same. */
    double tolerance(double value);

    /** Whether no point can be better than this value. */
    default boolean isLowestPossible(double value) {
      return false;
    }

    /**
     * The rounds in a row without a better minimum that end the search.
     *
     * @param hits the local runs that have reached the best one
     * @param usual the number that the effort gives
     */
    default int idleRounds(Minimum best, int hits, int usual) {
      return usual;
    }

    /** Of two minima with the same value, the one with the lower rank is kept. */
    default double rank(double[] x) {
      return 0;
    }
  }

  /**
   * How long to search.
   *
   * @param batch the candidates of a round
   * @param maxRounds the most local runs, that from the first point included
   * @param maxIdleRounds the rounds in a row without a better minimum that end the search
   */
  public record Effort(int batch, int maxRounds, int maxIdleRounds) {}

  private final Space space;
  private final List<Minimum> minima = new ArrayList<>();
  private @Nullable Minimum best;
  private int candidates;
  private boolean cutShort;

  private StartSearch(Space space) {
    this.space = space;
  }

  /** Refines the first point, and then searches. */
  public static StartSearch run(Space space, double[] first, Effort effort, SearchBudget budget) {
    StartSearch search = new StartSearch(space);
    SplittableRandom random = new SplittableRandom(SEED);
    search.round(first::clone, 1, budget);
    int idleRounds = 0;
    for (int round = 1; round < effort.maxRounds; round++) {
      if (budget.isSpent() || search.isSettled(idleRounds, effort)) {
        break;
      }
      boolean better =
          search.round(space.candidates(round, search.best, random), effort.batch, budget);
      idleRounds = better || search.best == null ? 0 : idleRounds + 1;
    }
    search.cutShort = budget.isSpent();
    return search;
  }

  private boolean isSettled(int idleRounds, Effort effort) {
    return best != null
        && (space.isLowestPossible(best.value)
            || idleRounds >= space.idleRounds(best, hits(), effort.maxIdleRounds));
  }

  private int hits() {
    Minimum lowest = best;
    return (int) minima.stream().filter(each -> lowest != null && isSame(each, lowest)).count();
  }

  /** Returns whether it found a better minimum. */
  private boolean round(Supplier<double[]> source, int batch, SearchBudget budget) {
    double[] chosen = null;
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < batch && !budget.isSpent(); k++) {
      double[] x = source.get();
      double score = space.score(x);
      candidates++;
      if (score < lowest && Double.isFinite(score)) {
        chosen = x;
        lowest = score;
      }
    }
    return chosen != null && add(space.refine(chosen));
  }

  private boolean add(Minimum found) {
    if (!Double.isFinite(found.value)) {
      return false;
    }
    minima.add(found);
    if (best == null || found.value < best.value - space.tolerance(best.value)) {
      best = found;
      return true;
    }
    boolean preferred =
        found.converged == best.converged
            ? found.converged ? space.rank(found.x) < space.rank(best.x) : found.value < best.value
            : found.converged;
    if (preferred && isSame(found, best)) {
      best = found;
    }
    return false;
  }

  private boolean isSame(Minimum one, Minimum other) {
    return Math.abs(one.value - other.value) <= space.tolerance(other.value);
  }

  /** The lowest point found; empty if no candidate had a finite value. */
  public Optional<Minimum> best() {
    return Optional.ofNullable(best);
  }

  /** The other local minima, one for each value, from the lowest up. */
  public List<Minimum> rivals() {
    List<Minimum> rivals = new ArrayList<>();
    Minimum last = best;
    for (Minimum next :
        minima.stream().sorted(Comparator.comparingDouble(Minimum::value)).toList()) {
      if (last != null && next.converged && next.value > last.value && !isSame(next, last)) {
        rivals.add(next);
        last = next;
      }
    }
    return rivals;
  }

  /** A sentence on the work done, which goes on from "Searched for a start". */
  public String summary() {
    return candidates
        + (candidates == 1 ? " candidate and " : " candidates and ")
        + minima.size()
        + (minima.size() == 1 ? " local run" : " local runs")
        + ", of which "
        + hits()
        + " reached the lowest value"
        + (cutShort ? ", until a budget or an interruption cut it short." : ".");
  }
}
