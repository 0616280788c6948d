package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Kernel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tangent and the adjoint of a formula row, each in one loop that stores no gradient. */
final class RowKernels {
  private final Kernel tangent;
  private final Kernel adjoint;
  private final double[] constants;
  private final int[] zeros;

  private RowKernels(ElementDefinition element, Formula formula) {
    List<String> variables = element.variables();
    Map<String, Double> values = element.constants();
    List<String> uniforms = List.copyOf(values.keySet());
    List<String> given = Stream.concat(variables.stream(), element.columns().stream()).toList();
    List<String> direction =
        Formula.freshNames(
            variables.size(), Stream.concat(given.stream(), uniforms.stream()).toList());
    List<String> inputs = Stream.concat(given.stream(), direction.stream()).toList();
    List<Expression> along = direction.stream().map(Expression::variable).toList();
    List<Expression> row = List.of(formula.expression());
    tangent = Kernel.compile(Derivatives.tangent(row, variables, along), inputs, uniforms);
    adjoint =
        Kernel.compile(Derivatives.adjoint(row, variables, along.subList(0, 1)), inputs, uniforms);
    constants = values.values().stream().mapToDouble(Double::doubleValue).toArray();
    zeros = new int[inputs.size()];
  }

  /** The kernels of a kind, unless it is code. */
  static Optional<RowKernels> of(ElementKind kind) {
    return Optional.ofNullable(kind.definition().formula())
        .map(formula -> new RowKernels(kind.definition(), formula));
  }

  /** Fills the values with the slopes along the direction. */
  void tangent(Workspace local, int count) {
    tangent.run(local.inputsAndDirection, zeros, constants, local.outputs, zeros, count);
  }

  /** Fills the gradients, each times the weight in the first row of the direction. */
  void adjoint(Workspace local, int count) {
    adjoint.run(local.inputsAndDirection, zeros, constants, local.gradient, zeros, count);
  }
}
