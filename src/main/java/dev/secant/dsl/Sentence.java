package dev.secant.dsl;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Bounds;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.Points;
import dev.secant.run.Observer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.internal.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The words that every sentence shares: verb(problem).from(start).with(method).until(stops).run().
 * A sentence is immutable; each word returns a new one.
 *
 * @param <S> the sentence's own type
 */
public abstract class Sentence<S extends Sentence<S>> {
  private final Problem problem;
  private final Settings settings;

  /** For Secant's own sentences. */
  protected Sentence(Problem problem, Settings settings) {
    this.problem = problem;
    this.settings = settings;
  }

  /** This sentence with other settings. */
  protected abstract S saying(Settings changed);

  /** What has been said so far. */
  protected final Settings settings() {
    return settings;
  }

  /** Starts at a point. Without this, a run starts at the problem's own start, or else at 0. */
  public final S from(double... start) {
    return saying(settings.withStart(Points.checkedStart(problem, start)));
  }

  /** Starts at a point given by the names of its variables. */
  public S from(Map<String, ? extends Number> start) {
    return from(byName("start", start, problem.start().orElseGet(() -> filled(Double.NaN))));
  }

  /**
   * Goes on from a result. On the same problem its history and counts carry on, and with the same
   * method so does what the method had learnt; budgets count from here. On another problem, only
   * its point is used: by name if the variables have the same names, and otherwise in order.
   */
  public final S from(Result result) {
    List<String> theirs = result.problem().variables();
    if (!theirs.equals(problem.variables())
        && Set.copyOf(theirs).equals(Set.copyOf(problem.variables()))) {
      return from(problem.variables().stream().mapToDouble(result::x).toArray());
    }
    Points.checkedStart(problem, result.x());
    return saying(settings.withPrevious(result));
  }

  /** Replaces the default stops. The run ends at the first that holds. */
  public final S until(Stop... stops) {
    if (stops.length == 0) {
      throw new IllegalArgumentException("until() needs a stop, such as gradientNorm(1e-6).");
    }
    return saying(settings.withStops(List.of(stops)));
  }

  /** Keeps every evaluation inside a box. A start outside it moves to the nearest point inside. */
  public final S within(double[] lower, double[] upper) {
    Points.requireLength(problem, "array of lower bounds", lower, problem.size());
    Points.requireLength(problem, "array of upper bounds", upper, problem.size());
    return saying(settings.withBounds(Bounds.of(lower, upper)));
  }

  /** Gives every variable the same bounds. */
  public final S within(double lower, double upper) {
    return within(filled(lower), filled(upper));
  }

  /** Bounds one named variable, and keeps the bounds that the others have. */
  public final S within(String variable, double lower, double upper) {
    if (!(lower <= upper)) {
      throw new IllegalArgumentException(
          "No number lies within [%s, %s], the bounds of %s. Give lower ≤ upper, with an infinity for an open side."
              .formatted(lower, upper, variable));
    }
    int index = indexOf("bound", variable);
    Bounds before = settings.bounds();
    if (before == null) {
      before = Bounds.of(filled(Double.NEGATIVE_INFINITY), filled(Double.POSITIVE_INFINITY));
    }
    return saying(settings.withBounds(before.within(index, lower, upper)));
  }

  /** Uses at most so many threads. The result is the same, bit for bit, for any number. */
  public final S threads(int count) {
    return saying(settings.withThreads(Points.requirePositive("threads", count)));
  }

  /** Adds an observer of the iterates. */
  public final S observe(Observer observer) {
    return saying(settings.withObserver(observer));
  }

  /**
   * Saves the run to a file as it goes. If the file exists, the same sentence takes up where the
   * saved run was, and its budgets count from the original start.
   */
  public final S checkpoint(Path file) {
    return saying(settings.withCheckpoint(file));
  }

  /** As {@link #checkpoint(Path)}. */
  public final S checkpoint(String file) {
    return checkpoint(Path.of(file));
  }

  private double[] filled(double value) {
    Heap.reserve(problem.name(), problem.size());
    double[] vector = new double[problem.size()];
    Arrays.fill(vector, value);
    return vector;
  }

  private int indexOf(String role, String name) {
    List<String> names = problem.variables();
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "The "
              + role
              + " names \""
              + name
              + "\", but the variables of "
              + problem.name()
              + (names.isEmpty() ? " go by index; give an array." : " are " + names + "."));
    }
    return index;
  }

  private double[] byName(String role, Map<String, ? extends Number> given, double[] vector) {
    given.forEach((name, value) -> vector[indexOf(role, name)] = value.doubleValue());
    for (int i = 0; i < vector.length; i++) {
      if (Double.isNaN(vector[i])) {
        throw new IllegalArgumentException(
            "The " + role + " has no number for " + Points.label(problem, i) + "; give it one.");
      }
    }
    return vector;
  }

  @Override
  public String toString() {
    return "A sentence about " + problem.name() + ", not yet run. End it with .run().";
  }
}
