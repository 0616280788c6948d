package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A subexpression of a model, with what it depends on and its values on the rows of a table. */
final class ModelTerm {
  final Operation operation;
  final List<ModelTerm> arguments;

  /** The indices of the nonlinear parameters in it. */
  final BitSet parameters = new BitSet();

  final boolean hasData;
  final boolean hasLinearParameter;

  /** 0 without data; 2 where a sum or function ties a parameter's scale to the data; else 1. */
  final int priority;

  final int depth;

  /** One entry without data, and otherwise one for each row. */
  private double[] values;

  /** The nonlinear parameters at which the values were computed. */
  private double[] computedAt = {Double.NaN};

  private ModelTerm(Node node, List<ModelTerm> arguments, Names names) {
    operation = node.operation();
    this.arguments = arguments;
    boolean linear = node.isName() && names.linear.contains(node.name());
    if (node.isName() && !linear && names.parameters.contains(node.name())) {
      parameters.set(names.parameters.indexOf(node.name()));
    }
    arguments.forEach(argument -> parameters.or(argument.parameters));
    hasLinearParameter = linear || arguments.stream().anyMatch(term -> term.hasLinearParameter);
    hasData =
        names.columns.containsKey(node.name()) || arguments.stream().anyMatch(term -> term.hasData);
    boolean monomial =
        arguments.isEmpty()
            || operation == Operation.MULTIPLY
            || operation == Operation.DIVIDE
            || operation == Operation.NEGATE;
    int own = !hasData ? 0 : monomial || parameters.isEmpty() ? 1 : 2;
    priority = arguments.stream().mapToInt(term -> term.priority).reduce(own, Math::max);
    depth = 1 + arguments.stream().mapToInt(term -> term.depth).max().orElse(0);
    double number = names.constants.getOrDefault(node.name(), node.number());
    values = names.columns.getOrDefault(node.name(), new double[] {number});
  }

  /** The roles of a model's names. */
  record Names(
      List<String> parameters,
      Set<String> linear,
      Map<String, Double> constants,
      Map<String, double[]> columns) {}

  static ModelTerm of(Expression model, Names names) {
    return Graphs.<ModelTerm>map(
            List.of(Node.of(model)), (node, arguments) -> new ModelTerm(node, arguments, names))
        .get(0);
  }

  ModelTerm first() {
    return arguments.get(0);
  }

  ModelTerm last() {
    return arguments.get(arguments.size() - 1);
  }

  /** Whether one of its nonlinear parameters is still NaN. */
  boolean isOpen(double[] x) {
    for (int j = parameters.nextSetBit(0); j >= 0; j = parameters.nextSetBit(j + 1)) {
      if (Double.isNaN(x[j])) {
        return true;
      }
    }
    return false;
  }

  /** The values of a term without linear parameters. The array must not be changed. */
  double[] values(double[] x) {
    if (arguments.isEmpty()) {
      return parameters.isEmpty() ? values : new double[] {x[parameters.nextSetBit(0)]};
    }
    double[] at = new double[parameters.cardinality()];
    for (int k = 0, j = -1; k < at.length; k++) {
      j = parameters.nextSetBit(j + 1);
      at[k] = x[j];
    }
    if (!Arrays.equals(at, computedAt)) {
      double[] a = first().values(x);
      double[] b = last().values(x);
      values = new double[Math.max(a.length, b.length)];
      boolean square = operation == Operation.POWER && b.length == 1 && b[0] == 2;
      for (int i = 0; i < values.length; i++) {
        double left = a[a.length == 1 ? 0 : i];
        values[i] = square ? left * left : operation.apply(left, b[b.length == 1 ? 0 : i]);
      }
      computedAt = at;
    }
    return values;
  }

  /** The nonlinear parameters of each summand, such as each peak of a spectrum. */
  List<BitSet> summands() {
    List<ModelTerm> nonlinear =
        arguments.stream().filter(term -> !term.parameters.isEmpty()).toList();
    boolean splits =
        switch (operation) {
          case ADD, SUBTRACT, NEGATE -> true;
          case MULTIPLY -> nonlinear.size() == 1;
          case DIVIDE -> last().parameters.isEmpty();
          default -> false;
        };
    if (!splits) {
      return List.of(parameters);
    }
    List<BitSet> all = new ArrayList<>();
    nonlinear.forEach(term -> all.addAll(term.summands()));
    return all.stream().distinct().toList();
  }
}
