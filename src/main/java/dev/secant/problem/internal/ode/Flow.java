package dev.secant.problem.internal.ode;

import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The map from a state to the state a fixed time later. It is NaN where the integration fails. */
public final class Flow implements VectorFunction {
  private static final long serialVersionUID = 1;

  /**
   * The most entries of Jacobians that are kept: an inner loop uses those of a trajectory often.
   */
  private static final int KEPT_ENTRIES = 1 << 21;

  private record Compiled(OdeSystem system, Map<DoubleBuffer, double[]> solutions) {}

  private final OdeModel model;
  private final double duration;
  private transient @Nullable Compiled compiled;

  public Flow(OdeModel model, double duration) {
    List<String> names = Graphs.names(model.rates());
    if (names.contains(model.time())) {
      throw new IllegalArgumentException(
          "The rates of a model for assimilation cannot name %s. Add a state such as clock' = 1, and use that."
              .formatted(model.time()));
    }
    model.requireValues(model.parameters(List.of()).stream().filter(names::contains).toList());
    this.model = model;
    this.duration = duration;
  }

  private synchronized Compiled compiled() {
    if (compiled == null) {
      // One parameter for each initial value, which the rates do not name.
      List<String> starts = Formula.freshNames(size(), Graphs.names(model.rates()));
      compiled = new Compiled(new OdeSystem(model, starts), new ConcurrentHashMap<>());
    }
    return compiled;
  }

  /** The state, followed by the given number of columns of the Jacobian. */
  private double[] advance(double[] x, int columns) {
    double[] solution = Arrays.copyOf(x, size() * (columns + 1));
    for (int k = 0; k < columns; k++) {
      solution[(k + 1) * size() + k] = 1;
    }
    double end = model.initialTime() + duration;
    Integration integration =
        new Integration(compiled().system(), x, solution, end, Integration.Effort.FIT);
    if (!integration.advanceTo(end)) {
      Arrays.fill(solution, Double.NaN);
    }
    return solution;
  }

  private double[] withJacobian(double[] x) {
    Map<DoubleBuffer, double[]> kept = compiled().solutions();
    if ((long) kept.size() * (size() * size() + 32) > KEPT_ENTRIES) {
      kept.clear();
    }
    return kept.computeIfAbsent(DoubleBuffer.wrap(x.clone()), key -> advance(x, size()));
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    System.arraycopy(advance(x, 0), 0, outputs, 0, size());
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    multiply(x, vector, product, 1, size());
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    multiply(x, vector, product, size(), 1);
  }

  private void multiply(double[] x, double[] vector, double[] product, int rowStride, int stride) {
    double[] solution = withJacobian(x);
    Arrays.fill(product, 0);
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) {
        product[i] += solution[size() + i * rowStride + j * stride] * vector[j];
      }
    }
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public int size() {
    return model.states().size();
  }

  @Override
  public int outputs() {
    return size();
  }

  @Override
  public String name() {
    return model.name();
  }

  @Override
  public List<String> variables() {
    return model.states();
  }
}
