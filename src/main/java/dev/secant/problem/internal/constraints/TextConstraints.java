package dev.secant.problem.internal.constraints;

import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.terms.DataArray;
import dev.secant.formula.internal.terms.Outputs;
import dev.secant.formula.internal.terms.Scope;
import dev.secant.formula.internal.terms.Variables;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.UpdatedMap;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.constraints.ConstraintSource.Block;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads constraints given as text against the names of an objective. */
public final class TextConstraints implements Serializable {
  /** No names beyond the objective's. */
  public static final TextConstraints PLAIN = new TextConstraints(Map.of(), Map.of());

  private static final long serialVersionUID = 1;

  private final Map<String, Double> constants;
  private final Map<String, DataArray> arrays;

  private TextConstraints(Map<String, Double> constants, Map<String, DataArray> arrays) {
    this.constants = constants;
    this.arrays = arrays;
  }

  /** The same with a constant that only the constraints use. */
  public TextConstraints where(Objective objective, String name, double value) {
    requireNew(objective, name);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "The constant " + name + " is " + value + "; give a finite number.");
    }
    return new TextConstraints(UpdatedMap.with(constants, name, value), arrays);
  }

  /** The same with an array that only the constraints use. */
  public TextConstraints where(Objective objective, String name, DataArray data) {
    requireNew(objective, name);
    return new TextConstraints(constants, UpdatedMap.with(arrays, name, data));
  }

  private static void requireNew(Objective objective, String name) {
    Scope own = scopeOf(objective);
    if (own.variables().blocks().containsKey(name)) {
      throw new IllegalArgumentException(
          name + " is a variable. To hold it at a value, give it equal bounds with within(...).");
    }
    if (own.constants().containsKey(name) || own.arrays().containsKey(name)) {
      throw new IllegalArgumentException(
          "The objective has a value for "
              + name
              + ", which the constraints share. Change it there.");
    }
  }

  /** The formulas as one block, so that terms of one shape share an element. */
  Block block(Objective objective, List<Formula> formulas) {
    Scope own = scopeOf(objective);
    Scope scope =
        new Scope(
            own.variables(), joined(own.constants(), constants), joined(own.arrays(), arrays));
    Outputs outputs = new Outputs(formulas, scope);
    CompositeFunction function = new CompositeFunction(scope.variables(), outputs.layers());
    List<String> names =
        new AbstractList<>() {
          @Override
          public String get(int output) {
            return outputs.label(output);
          }

          @Override
          public int size() {
            return function.outputs();
          }
        };
    return new Block(function, outputs.lower(), outputs.upper(), names);
  }

  /** Variables without names of their own are the array x. */
  private static Scope scopeOf(Objective objective) {
    Objective named = objective instanceof Negated negated ? negated.original() : objective;
    Optional<FormulaSet> formula = named.structure(FormulaSet.class);
    if (formula.isPresent()) {
      return formula.get().scope();
    }
    List<Node> declared =
        named.variables().isEmpty()
            ? Formula.declarations("x[" + named.size() + "]")
            : named.variables().stream().map(Node::name).toList();
    return new Scope(new Variables(declared, Map.of()), Map.of(), Map.of());
  }

  private static <T> Map<String, T> joined(Map<String, T> first, Map<String, T> second) {
    Map<String, T> all = new LinkedHashMap<>(first);
    all.putAll(second);
    return all;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextConstraints same
        && constants.equals(same.constants)
        && arrays.equals(same.arrays);
  }

  @Override
  public int hashCode() {
    return constants.hashCode();
  }
}
