package dev.secant.formula.internal.terms;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Graphs;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * Terms of one shape: an element's formula with the indices and data of its uses. The arrays are
 * shared, and must not change.
 *
 * @param label the name for messages
 * @param data the other names of the formula, each with one value for every use or a single one
 * @param indices the index of use i's variable k, at {@code i * variables.size() + k}
 * @param outputs the output that each use is added to
 */
public record TermGroup(
    String label,
    Expression formula,
    List<String> variables,
    Map<String, double[]> data,
    int[] indices,
    int[] outputs) {

  /** The terms c × (one variable). */
  public static TermGroup linear(double[] coefficients, int[] indices, int[] outputs) {
    Expression term = Expression.variable("c").times(Expression.variable("v"));
    return new TermGroup("c*v", term, List.of("v"), Map.of("c", coefficients), indices, outputs);
  }

  /** A number, as a term of variable 0 for output 0. */
  public static TermGroup constant(double value) {
    Map<String, double[]> data = Map.of("c", new double[] {value});
    return new TermGroup(
        "the constant", Expression.variable("c"), List.of("v"), data, new int[1], new int[1]);
  }

  /** Whether the gradient has no variable in it. */
  public boolean isLinear() {
    return Collections.disjoint(
        Graphs.names(Derivatives.gradient(formula, variables)), new HashSet<>(variables));
  }

  /** The number of uses. */
  public int count() {
    return outputs.length;
  }

  /** The same uses of another formula in the same names. */
  public TermGroup withFormula(Expression other) {
    return new TermGroup(label, other, variables, data, indices, outputs);
  }

  /** The same uses, added to other outputs. */
  public TermGroup withOutputs(int[] others) {
    return new TermGroup(label, formula, variables, data, indices, others);
  }
}
