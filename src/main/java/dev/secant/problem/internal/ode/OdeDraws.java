package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.TermDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws a model's parameters in the units of the data. The sizes of the states come from their
 * observations and initial values. Each term of a rate then changes its state by about that size
 * within one of the observed times.
 */
final class OdeDraws {
  /** The number of typical values that stand for a state or for the time. */
  private static final int TYPICAL = 32;

  /** Rates, capacities and amounts are mostly positive. */
  private static final double ALL_POSITIVE = 0.8;

  private final OdeModel model;
  private final List<String> parameters;
  private final Map<String, double[]> columns = new HashMap<>();
  private final List<TermDraws.Group> groups;

  OdeDraws(
      OdeModel model, List<Expression> quantities, OdeSolver.Samples samples, double[] observed) {
    this.model = model;
    parameters = model.parameters(quantities);
    int[] order = samples.order();
    columns.put(
        model.time(), typical(Arrays.stream(order).mapToDouble(i -> samples.times()[i]).toArray()));
    Expression elapsed =
        column(
            typical(
                Arrays.stream(order)
                    .mapToDouble(i -> samples.times()[i] - model.initialTime())
                    .toArray()));
    List<Expression> last = new ArrayList<>();
    Map<String, double[]> sizes = new HashMap<>();
    for (int q = 0; q < quantities.size(); q++) {
      int index = q;
      double[] values =
          Arrays.stream(order)
              .filter(i -> samples.quantity()[i] == index)
              .mapToDouble(i -> observed[i])
              .toArray();
      Expression quantity = quantities.get(q);
      Expression size = column(typical(values));
      TermDraws.summands(quantity).forEach(term -> last.add(term.dividedBy(size)));
      if (isKnown(quantity)) {
        double[] states = typical(Node.of(quantity).isName() ? values : inverted(quantity, values));
        quantity.names().stream()
            .filter(model.states()::contains)
            .forEach(state -> sizes.putIfAbsent(state, states));
      }
    }
    sizeStates(sizes, observed);
    List<Expression> first = new ArrayList<>();
    List<Expression> rates = new ArrayList<>();
    List<Expression> initialValues = model.initialValues();
    for (int i = 0; i < initialValues.size(); i++) {
      String name = model.states().get(i);
      Expression state = Expression.variable(name);
      double[] seen = sizes.get(name);
      Expression early = seen == null ? state : column(typical(new double[] {seen[0]}));
      List<Node> terms = TermDraws.summands(initialValues.get(i));
      terms.forEach(term -> (terms.size() == 1 ? first : last).add(term.dividedBy(early)));
      TermDraws.summands(model.rates().get(i))
          .forEach(term -> rates.add(term.times(elapsed).dividedBy(state)));
    }
    TermDraws draws = new TermDraws(parameters, model.constants(), columns);
    groups = Stream.of(first, rates, last).map(draws::of).toList();
  }

  /** An unobserved state has the size of its initial value, or else those of the other states. */
  private void sizeStates(Map<String, double[]> observedSizes, double[] observed) {
    columns.putAll(observedSizes);
    List<Expression> initialValues = model.initialValues();
    for (int i = 0; i < initialValues.size(); i++) {
      double size =
          TermDraws.summands(initialValues.get(i)).stream()
              .filter(this::isKnown)
              .mapToDouble(term -> Math.abs(valueAt(term, 0)))
              .sum();
      if (size > 0 && Double.isFinite(size)) {
        columns.putIfAbsent(model.states().get(i), typical(new double[] {size / 3, size}));
      }
    }
    double[] known =
        model.states().stream()
            .filter(columns::containsKey)
            .map(columns::get)
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    double[] others = typical(known.length > 0 ? known : observed);
    model.states().forEach(state -> columns.putIfAbsent(state, others));
  }

  private boolean isKnown(Expression formula) {
    return formula.names().stream().noneMatch(parameters::contains);
  }

  private double valueAt(Expression formula, double everyState) {
    Map<String, Double> values = new HashMap<>(model.constants());
    model.states().forEach(state -> values.put(state, everyState));
    values.put(model.time(), model.initialTime());
    return formula.value(values);
  }

  /**
   * For each value, the size of the states that gives it most nearly, such as 1000 for log10(V) =
   * 3.
   */
  private double[] inverted(Expression quantity, double[] values) {
    double[] sizes =
        IntStream.rangeClosed(-100, 100).mapToDouble(k -> Math.scalb(1.0, k)).toArray();
    double[] images = Arrays.stream(sizes).map(size -> valueAt(quantity, size)).toArray();
    return Arrays.stream(values)
        .map(
            value ->
                IntStream.range(0, sizes.length)
                    .boxed()
                    .min(Comparator.comparingDouble(k -> Math.abs(images[k] - value)))
                    .filter(k -> k > 0 && k < sizes.length - 1)
                    .map(k -> sizes[k])
                    .orElse(0.0))
        .toArray();
  }

  /** A fixed number of the magnitudes that are not 0, in their order; ones if there are none. */
  private static double[] typical(double[] values) {
    double[] sizes = Arrays.stream(values).map(Math::abs).filter(size -> size > 0).toArray();
    double[] typical = new double[TYPICAL];
    Arrays.setAll(
        typical,
        k ->
            sizes.length == 0
                ? 1
                : sizes[(int) Math.round(k * (sizes.length - 1.0) / (TYPICAL - 1))]);
    return typical;
  }

  private Expression column(double[] values) {
    String name = Formula.freshNames(1, columns.keySet()).get(0);
    columns.put(name, values);
    return Expression.variable(name);
  }

  /** Replaces each NaN in x. */
  void fill(double[] x, SplittableRandom random) {
    int[] open = IntStream.range(0, x.length).filter(j -> Double.isNaN(x[j])).toArray();
    boolean positive = random.nextDouble() < ALL_POSITIVE;
    groups.forEach(group -> group.fill(x, random));
    for (int j : open) {
      x[j] =
          !Double.isFinite(x[j])
              ? Math.exp(random.nextGaussian())
              : positive ? Math.abs(x[j]) : x[j];
    }
  }
}
