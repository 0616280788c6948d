package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** Quantities of a model's solution at given times, with their derivatives by the parameters. */
public final class OdeSolver {
  private final OdeSystem system;
  private final Differentiated initial;
  private final Differentiated quantities;

  /**
   * Values to compute.
   *
   * @param quantity the index of each one's quantity
   * @param order their indices by rising time
   */
  record Samples(double[] times, int[] quantity, int[] order) {
    static Samples of(double[] times, int[] quantity) {
      int[] order =
          IntStream.range(0, times.length)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> times[i]))
              .mapToInt(i -> i)
              .toArray();
      return new Samples(times, quantity, order);
    }
  }

  /** The quantities are formulas of the states, the time, the parameters and the constants. */
  OdeSolver(OdeModel model, List<Expression> quantities) {
    system = new OdeSystem(model, model.parameters(quantities));
    initial = system.compile(model.initialValues());
    this.quantities = system.compile(quantities);
  }

  /** The states of a model without parameters: one array for each, with a value for each time. */
  public static double[][] simulate(OdeModel model, double[] times) {
    model.requireValues(model.parameters(List.of()));
    int size = model.states().size();
    double[] each = new double[Math.multiplyExact(size, times.length)];
    Arrays.setAll(each, at -> times[at / size]);
    Samples samples =
        Samples.of(each, IntStream.range(0, each.length).map(i -> i % size).toArray());
    OdeSolver solver =
        new OdeSolver(model, model.states().stream().map(Expression::variable).toList());
    solver.requireTimes(times);
    double[][] values = new double[1][each.length];
    String failure = solver.solve(new double[0], samples, values, Integration.Effort.SIMULATION);
    if (!failure.isEmpty() && Thread.currentThread().isInterrupted()) {
      throw new CancellationException(failure);
    }
    if (!failure.isEmpty()) {
      throw new IllegalArgumentException(failure + " Check the model, or end at an earlier time.");
    }
    double[][] states = new double[size][times.length];
    for (int at = 0; at < each.length; at++) {
      states[at % size][at / size] = values[0][at];
    }
    return states;
  }

  boolean hasSwitches() {
    return system.switchCount > 0;
  }

  void requireTimes(double[] times) {
    OdeModel model = system.model;
    for (double time : times) {
      if (!(time >= model.initialTime() && Double.isFinite(time))) {
        throw new IllegalArgumentException(
            "The model starts at %s = %s, so it has no value at %s. Give finite times from there on, or start earlier with initiallyAt(time, ...)."
                .formatted(model.time(), model.initialTime(), time));
      }
    }
  }

  /**
   * Integrates once for all the samples.
   *
   * @param columns receives the values in its first array, and in any others the derivatives by
   *     each parameter; NaN from where the integration fails
   * @return why it failed, or an empty text
   */
  String solve(double[] x, Samples samples, double[][] columns, Integration.Effort effort) {
    int size = system.size;
    int[] order = samples.order();
    double[] uniforms = system.uniforms(x);
    double[] solution = new double[size * columns.length];
    double[] derivatives = new double[columns.length - 1];
    double[][] point = new double[size + 1][1];
    point[size][0] = system.model.initialTime();
    double[][] outputs = initial.outputs(1);
    initial.evaluate(point, uniforms, outputs, 1);
    for (int i = 0; i < size; i++) {
      solution[i] = outputs[i][0];
      initial.chain(i, outputs, 0, solution, derivatives);
      for (int k = 0; k < derivatives.length; k++) {
        solution[(k + 1) * size + i] = derivatives[k];
      }
    }
    double end = order.length == 0 ? point[size][0] : samples.times()[order[order.length - 1]];
    Integration integration = new Integration(system, x, solution.clone(), end, effort);
    outputs = quantities.outputs(1);
    point[size][0] = Double.NaN;
    boolean reached = false;
    boolean interpolates = effort.interpolates() && !hasSwitches();
    int last = 0;
    for (int at : order) {
      if (samples.times()[at] != point[size][0]) {
        double time = samples.times()[at];
        // A stiff step may cross a fast transient unresolved, so it at most doubles the time gone
        // by.
        double limit = interpolates ? time + (time - system.model.initialTime()) : time;
        while (last + 1 < order.length && samples.times()[order[last + 1]] <= limit) {
          last++;
        }
        reached = integration.solutionAt(time, samples.times()[order[last]], solution);
        for (int i = 0; i <= size; i++) {
          point[i][0] = i < size ? solution[i] : time;
        }
        quantities.evaluate(point, uniforms, outputs, 1);
      }
      quantities.chain(samples.quantity()[at], outputs, 0, solution, derivatives);
      columns[0][at] = reached ? outputs[samples.quantity()[at]][0] : Double.NaN;
      for (int k = 0; k < derivatives.length; k++) {
        columns[k + 1][at] = reached ? derivatives[k] : Double.NaN;
      }
    }
    return integration.failure();
  }
}
