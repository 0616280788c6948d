package dev.secant.dsl;

import dev.secant.formula.internal.terms.Variables;
import dev.secant.formula.internal.terms.Variables.Block;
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
import java.util.function.IntToDoubleFunction;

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

  /** The options given so far. */
  protected final Settings settings() {
    return settings;
  }

  /**
   * Starts at a point. Without this, a run starts at the problem's own start, or else at 0.
   *
   * @param start one finite number for each variable; entries for fixed variables may be included,
   *     and are ignored
   * @throws IllegalArgumentException if the start does not fit the variables, or is not finite
   */
  public final S from(double... start) {
    return saying(settings.withStart(Points.checkedStart(problem, start)));
  }

  /**
   * Starts at a point given by the names of its variables. An array's name sets all its entries.
   *
   * @param start a number for each variable that the problem's own start does not give
   * @throws IllegalArgumentException if the start does not fit the variables, or is not finite
   */
  public S from(Map<String, ? extends Number> start) {
    return from(byName("start", start, problem.start().orElseGet(() -> filled(Double.NaN))));
  }

  /**
   * Starts an array of variables, or one variable, at these values. The others keep the start given
   * so far, or else the problem's own, or else 0.
   *
   * @param name an array's name, as x for {@code "x[n]"}, or a variable's
   * @param values one for each entry, row by row, or a single one for all
   * @throws IllegalArgumentException if there is no such name, or the number of values is wrong
   */
  public S from(String name, double... values) {
    Block block = values.length == 1 ? find("start", name) : find("start", name, values);
    double[] given = settings.start();
    double[] start = given != null ? given.clone() : problem.start().orElseGet(() -> filled(0));
    for (int k = 0; k < block.count(); k++) {
      start[block.first() + k] = values[values.length == 1 ? 0 : k];
    }
    return from(start);
  }

  /**
   * Goes on from a result. On the same problem its history and counts carry on, and with the same
   * method so does what the method had learnt; budgets count from here. On another problem, only
   * its point is used: by name if the variables have the same names, and otherwise in order.
   *
   * @param result the run to go on from
   * @throws IllegalArgumentException if the start does not fit the variables, or is not finite
   */
  public final S from(Result result) {
    List<String> theirs = result.problem().variables();
    if (!theirs.equals(problem.variables())
        && theirs.size() == problem.size()
        && Set.copyOf(theirs).equals(Set.copyOf(problem.variables()))) {
      return from(problem.variables().stream().mapToDouble(result::x).toArray());
    }
    Points.checked(problem, "start", result.x());
    return saying(settings.withPrevious(result));
  }

  /**
   * Replaces the default stops. The run ends at the first that holds.
   *
   * @param stops convergence tests and budgets, such as {@code gradientNorm(1e-8), iterations(500)}
   * @throws IllegalArgumentException if there is no stop
   */
  public final S until(Stop... stops) {
    if (stops.length == 0) {
      throw new IllegalArgumentException("until() needs a stop, such as gradientNorm(1e-6).");
    }
    return saying(settings.withStops(List.of(stops)));
  }

  /**
   * Keeps every evaluation inside a box. A start outside it moves to the nearest point inside.
   *
   * @param lower the least value of each variable, which may be −∞
   * @param upper the largest value of each variable, which may be +∞
   * @throws IllegalArgumentException if a lower bound is above its upper one, or the bounds do not
   *     fit the variables
   */
  public final S within(double[] lower, double[] upper) {
    return saying(
        settings.withBounds(
            Bounds.of(
                Points.onUnknowns(problem, "array of lower bounds", lower),
                Points.onUnknowns(problem, "array of upper bounds", upper))));
  }

  /**
   * Gives each variable its own lower bound, and all the same upper one.
   *
   * @param lower the least value of each variable, which may be −∞
   * @param upper the largest value, such as {@code Double.POSITIVE_INFINITY}
   * @throws IllegalArgumentException if a lower bound is above the upper one, or the bounds do not
   *     fit the variables
   */
  public final S within(double[] lower, double upper) {
    return within(lower, filled(upper));
  }

  /**
   * Gives each variable its own upper bound, and all the same lower one.
   *
   * @param lower the least value, such as {@code Double.NEGATIVE_INFINITY}
   * @param upper the largest value of each variable, which may be +∞
   * @throws IllegalArgumentException if the lower bound is above an upper one, or the bounds do not
   *     fit the variables
   */
  public final S within(double lower, double[] upper) {
    return within(filled(lower), upper);
  }

  /**
   * Gives every variable the same bounds.
   *
   * @param lower the least value, which may be −∞
   * @param upper the largest value, which may be +∞
   * @throws IllegalArgumentException if a lower bound is above its upper one, or the bounds do not
   *     fit the variables
   */
  public final S within(double lower, double upper) {
    return within(filled(lower), filled(upper));
  }

  /**
   * Bounds one named variable or a whole array, and keeps the bounds that the others have.
   *
   * @param variable the variable's name
   * @param lower the least value, which may be −∞
   * @param upper the largest value, which may be +∞
   * @throws IllegalArgumentException if a lower bound is above its upper one, or the bounds do not
   *     fit the variables
   */
  public final S within(String variable, double lower, double upper) {
    if (!(lower <= upper)) {
      throw new IllegalArgumentException(
          "No number lies within [%s, %s], the bounds of %s. Give lower ≤ upper, with an infinity for an open side."
              .formatted(lower, upper, variable));
    }
    return within(find("bound", variable), k -> lower, k -> upper);
  }

  /**
   * Bounds each entry of an array of variables, and keeps the bounds that the others have.
   *
   * @param array its name, as x for {@code "x[n]"}; one with two indices is taken row by row
   * @param lower a lower bound for each entry, or minus infinity
   * @param upper an upper bound for each entry, or infinity
   * @throws IllegalArgumentException if there is no such array, a length differs from its own, or a
   *     lower bound exceeds its upper bound
   */
  public final S within(String array, double[] lower, double[] upper) {
    find("lower bound", array, lower);
    return within(find("upper bound", array, upper), k -> lower[k], k -> upper[k]);
  }

  private S within(Block block, IntToDoubleFunction lower, IntToDoubleFunction upper) {
    Bounds before = settings.bounds();
    if (before != null && block.count() == 1) {
      return saying(
          settings.withBounds(
              before.within(block.first(), lower.applyAsDouble(0), upper.applyAsDouble(0))));
    }
    double[] lowers = filled(Double.NEGATIVE_INFINITY);
    double[] uppers = filled(Double.POSITIVE_INFINITY);
    if (before != null) {
      Arrays.setAll(lowers, before::lower);
      Arrays.setAll(uppers, before::upper);
    }
    for (int k = 0; k < block.count(); k++) {
      lowers[block.first() + k] = lower.applyAsDouble(k);
      uppers[block.first() + k] = upper.applyAsDouble(k);
    }
    return within(lowers, uppers);
  }

  /**
   * Limits the number of threads. The result is the same, bit for bit, for any number.
   *
   * @param count the most threads, at least 1
   * @throws IllegalArgumentException if the count is below 1
   */
  public final S threads(int count) {
    return saying(settings.withThreads(Points.requirePositive("threads", count)));
  }

  /**
   * Adds an observer of the iterates.
   *
   * @param observer code that is called with the start and each accepted iterate
   */
  public final S observe(Observer observer) {
    return saying(settings.withObserver(observer));
  }

  /**
   * Saves the run to a file as it goes. If the file exists, the same sentence takes up where the
   * saved run was, and its budgets count from the original start.
   *
   * @param file the checkpoint, which is replaced atomically at each write
   */
  public final S checkpoint(Path file) {
    return saying(settings.withCheckpoint(file));
  }

  /**
   * As {@link #checkpoint(Path)}.
   *
   * @param file the checkpoint, which is replaced atomically at each write
   */
  public final S checkpoint(String file) {
    return checkpoint(Path.of(file));
  }

  private double[] filled(double value) {
    Heap.reserve(problem.name(), problem.size());
    double[] vector = new double[problem.size()];
    Arrays.fill(vector, value);
    return vector;
  }

  /** The variable or the array that has a name. */
  private Block find(String role, String name) {
    List<String> names = problem.variables();
    return Variables.find(names, name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The %s names \"%s\", but the variables of %s %s."
                        .formatted(
                            role,
                            name,
                            problem.name(),
                            names.isEmpty() ? "go by index; give an array" : "are " + names)));
  }

  /** The same, refused unless there is one value for each of its entries. */
  private Block find(String role, String name, double[] values) {
    Block block = find(role, name);
    if (values.length != block.count()) {
      throw new IllegalArgumentException(
          "The %s of %s has %s entries, but needs %s."
              .formatted(role, block, values.length, block.count()));
    }
    return block;
  }

  private double[] byName(String role, Map<String, ? extends Number> given, double[] vector) {
    // Whole arrays first, so that an entry such as x[0] overrides its array in any map.
    for (boolean arrays : new boolean[] {true, false}) {
      given.forEach(
          (name, value) -> {
            Block block = find(role, name);
            if (arrays == (block.shape().length > 0)) {
              Arrays.fill(
                  vector, block.first(), block.first() + block.count(), value.doubleValue());
            }
          });
    }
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
