package dev.secant.problem.internal.likelihood;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sums over rows of a log density, its gradient and the lower triangle of its Hessian, in that
 * order and in one pass. It holds no rows, and compiles where it is first used.
 */
public final class RowSums implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String FACTORIAL = "#factorial";

  final FitModel model;
  private final Expression logDensity;
  private final boolean guarded;
  private transient @Nullable Compiled compiled;

  /**
   * The kernel, whose inputs are the columns and then the log-factorials.
   *
   * @param factorials terms such as lgamma(y + 1), which are slow and free of parameters
   * @param inputs those of each set of rows, kept for as long as the rows are
   */
  private record Compiled(
      FitKernel kernel, List<Node> factorials, Map<FitRows, double[][]> inputs) {}

  public RowSums(FitModel model) {
    this(model, model.formula().expression(), false);
  }

  RowSums(FitModel model, Expression logDensity, boolean guarded) {
    this.logDensity = logDensity;
    this.model = model;
    this.guarded = guarded;
  }

  boolean isMixture() {
    return !LogDensities.components(logDensity, model.parameters()).isEmpty();
  }

  /** The same sums, but with the value NaN where a mixture has a negative component. */
  RowSums guarded() {
    return isMixture() ? new RowSums(model, logDensity, true) : this;
  }

  private synchronized Compiled compiled() {
    if (compiled == null) {
      List<String> parameters = model.parameters();
      Expression stable = LogDensities.stable(logDensity, parameters);
      List<Node> improper = new ArrayList<>(LogDensities.improperShape(stable, parameters));
      if (guarded) {
        improper.addAll(LogDensities.improperMixture(stable, parameters));
      }
      List<Node> factorials = new ArrayList<>();
      Map<String, Expression> shifts = new HashMap<>();
      Expression density = LogDensities.shifted(withoutFactorials(stable, factorials), shifts);
      List<Expression> outputs = new ArrayList<>();
      outputs.add(LogDensities.excluding(density, improper));
      outputs.addAll(Derivatives.gradient(density, parameters));
      outputs.addAll(Derivatives.hessian(density, parameters));
      if (!shifts.isEmpty()) {
        outputs.replaceAll(output -> output.substitute(shifts));
      }
      List<String> inputs = new ArrayList<>(model.columns());
      IntStream.range(0, factorials.size()).forEach(k -> inputs.add(FACTORIAL + k));
      var kernel = FitKernel.summing(model, List.copyOf(SharedExponentials.of(outputs)), inputs);
      compiled = new Compiled(kernel, factorials, Collections.synchronizedMap(new WeakHashMap<>()));
    }
    return compiled;
  }

  /** The density with a new name for each lgamma of data. It adds those terms to a list. */
  private Expression withoutFactorials(Expression density, List<Node> factorials) {
    Map<Node, Node> names = new HashMap<>();
    for (Node node : Graphs.order(List.of(Node.of(density)))) {
      if (node.operation() == Operation.LGAMMA
          && !model.hasParameters(node)
          && !Collections.disjoint(node.names(), model.columns())) {
        names.put(node, Node.name(FACTORIAL + factorials.size()));
        factorials.add(node);
      }
    }
    return Graphs.<Node>map(
            List.of(Node.of(density)),
            (node, arguments) -> names.getOrDefault(node, node.with(arguments)))
        .get(0);
  }

  public double[] over(FitRows rows, double[] x) {
    Compiled known = compiled();
    double[][] inputs = known.inputs.get(rows);
    if (inputs == null) {
      int at = rows.columns().length;
      inputs = Arrays.copyOf(rows.columns(), at + known.factorials.size());
      for (Node term : known.factorials) {
        inputs[at] = new double[rows.count()];
        FitKernel.of(model, term, model.columns()).evaluate(rows.columns(), x, inputs[at++]);
      }
      known.inputs.put(rows, inputs);
    }
    return known.kernel.sums(inputs, rows.count(), x);
  }
}
