package dev.secant.problem;

import dev.secant.problem.internal.dynamics.Observed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measurements of a model's state, each with a time, a value and the standard deviation of its
 * independent error. A value of NaN is a gap and is left out. Times must fall on the model's steps.
 */
public final class Observations {
  private final List<Observed> parts;
  private final boolean measured;

  private Observations(List<Observed> parts, boolean measured) {
    this.parts = parts;
    this.measured = measured;
  }

  /** Observations of single entries of the state, whose indices, from 0, are the places. */
  public static Observations of(double[] times, int[] places, double[] values, double[] errors) {
    if (places.length != times.length
        || values.length != times.length
        || errors.length != times.length) {
      throw new IllegalArgumentException(
          "There are "
              + times.length
              + " times, "
              + places.length
              + " places, "
              + values.length
              + " values and "
              + errors.length
              + " errors. Give one of each for every observation.");
    }
    int[] order =
        present(values, errors)
            .boxed()
            .sorted((i, j) -> Double.compare(times[i], times[j]))
            .mapToInt(i -> i)
            .toArray();
    List<Observed> parts = new ArrayList<>();
    for (int from = 0, to = 1; from < order.length; from = to++) {
      while (to < order.length && times[order[to]] == times[order[from]]) {
        to++;
      }
      int[] rows = Arrays.copyOfRange(order, from, to);
      int[] entries = Arrays.stream(rows).map(i -> places[i]).toArray();
      parts.add(
          new Observed(times[rows[0]], null, entries, pick(values, rows), pick(errors, rows)));
    }
    return new Observations(List.copyOf(parts), true);
  }

  /**
   * Observations at one time of the outputs of an observation operator: a function of the state
   * with a tangent and an adjoint. Give one error for all the outputs, or one for each.
   */
  public static Observations through(
      VectorFunction operator, double time, double[] values, double... errors) {
    int count = operator.outputs();
    if (values.length != count || (errors.length != 1 && errors.length != count)) {
      throw new IllegalArgumentException(
          operator.name()
              + " has "
              + count
              + " outputs, but there are "
              + values.length
              + " values and "
              + errors.length
              + " errors. Give a value for each, with NaN for a gap.");
    }
    double[] each = errors.length == count ? errors : filled(count, errors[0]);
    int[] rows = present(values, each).toArray();
    return new Observations(
        List.of(new Observed(time, operator, rows, pick(values, rows), pick(each, rows))), true);
  }

  /** A plan to observe these places at each of these times. A twin experiment gives it values. */
  public static Observations network(double[] times, int[] places, double error) {
    double[] values = new double[places.length];
    double[] errors = filled(places.length, error);
    requireError(0, error);
    int[] entries = places.clone();
    return new Observations(
        Arrays.stream(times).mapToObj(t -> new Observed(t, null, entries, values, errors)).toList(),
        false);
  }

  /** A plan to observe the outputs of an observation operator at each of these times. */
  public static Observations network(double[] times, VectorFunction operator, double error) {
    double[] values = new double[operator.outputs()];
    return new Observations(
        Arrays.stream(times)
            .mapToObj(t -> through(operator, t, values, error).parts.get(0))
            .toList(),
        false);
  }

  /** These observations and some more. */
  public Observations and(Observations more) {
    return new Observations(
        Stream.concat(parts.stream(), more.parts.stream()).toList(), measured && more.measured);
  }

  /** The number of observations, without gaps. */
  public int size() {
    return parts.stream().mapToInt(Observed::count).reduce(0, Math::addExact);
  }

  /** The time of each observation. */
  public double[] times() {
    return parts.stream()
        .flatMapToDouble(p -> Arrays.stream(filled(p.count(), p.time())))
        .toArray();
  }

  /** The place of each observation, or -1 for one that is made through an operator. */
  public int[] places() {
    return parts.stream()
        .flatMapToInt(p -> Arrays.stream(p.places()).map(i -> p.operator() == null ? i : -1))
        .toArray();
  }

  /** The value of each observation; NaN in a plan. */
  public double[] values() {
    return measured
        ? parts.stream().flatMapToDouble(part -> Arrays.stream(part.values())).toArray()
        : filled(size(), Double.NaN);
  }

  /** The standard deviation of each observation's error. */
  public double[] errors() {
    return parts.stream().flatMapToDouble(part -> Arrays.stream(part.errors())).toArray();
  }

  List<Observed> parts() {
    return parts;
  }

  boolean isMeasured() {
    return measured;
  }

  /** This plan with values: the model's predictions from a true state, plus the stated errors. */
  Observations drawnAbout(Dynamics model, double[] truth, Random random) {
    List<Observed> drawn = new ArrayList<>();
    double[] state = truth;
    int reached = 0;
    for (Observed part :
        parts.stream().sorted(Comparator.comparingDouble(Observed::time)).toList()) {
      int step = model.steps(part.time());
      state = model.advance(state, (step - reached) * model.timeStep());
      reached = step;
      double[] exact = part.predict(state, new double[part.workspace()]);
      double[] values = new double[part.count()];
      Arrays.setAll(
          values, i -> exact[part.places()[i]] + part.errors()[i] * random.nextGaussian());
      drawn.add(new Observed(part.time(), part.operator(), part.places(), values, part.errors()));
    }
    return new Observations(List.copyOf(drawn), true);
  }

  private static IntStream present(double[] values, double[] errors) {
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw new IllegalArgumentException(
            "Observation " + i + " has the value " + values[i] + "; mark a gap with NaN.");
      } else if (!Double.isNaN(values[i])) {
        requireError(i, errors[i]);
      }
    }
    return IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i]));
  }

  private static void requireError(int index, double error) {
    if (!(error > 0 && Double.isFinite(error))) {
      throw new IllegalArgumentException(
          "Observation "
              + index
              + " has the error "
              + error
              + "; give a positive standard deviation.");
    }
  }

  private static double[] pick(double[] numbers, int[] rows) {
    return Arrays.stream(rows).mapToDouble(i -> numbers[i]).toArray();
  }

  private static double[] filled(int count, double number) {
    double[] numbers = new double[count];
    Arrays.fill(numbers, number);
    return numbers;
  }

  @Override
  public String toString() {
    long times = parts.stream().mapToDouble(Observed::time).distinct().count();
    return size() + (measured ? "" : " planned") + " observations at " + times + " times";
  }
}
