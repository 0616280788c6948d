package dev.secant.problem.internal.fit;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.UpdatedMap;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The formula of a fit, with the role of each name. It is plain data, and holds no rows.
 *
 * @param columns the names that are columns; a name that is neither a column nor a constant is a
 *     parameter
 * @param weighted whether the rows have one more column, the factors of their residuals
 */
public record FitModel(
    Formula formula, List<String> columns, Map<String, Double> constants, boolean weighted)
    implements Serializable {

  /** The names on both sides of a formula, in order of appearance. */
  public static List<String> names(Formula formula) {
    return Stream.concat(Stream.of(formula.left()), formula.right().stream())
        .flatMap(side -> side.names().stream())
        .distinct()
        .toList();
  }

  public List<String> parameters() {
    return names(formula).stream()
        .filter(name -> !columns.contains(name) && !constants.containsKey(name))
        .toList();
  }

  /** The side without parameters; the left if both have some, and 0 if there is one side. */
  public Expression observed() {
    Expression right = formula.right().orElse(Expression.constant(0));
    return fitsLeft() ? right : formula.left();
  }

  /** The other side. */
  public Expression fitted() {
    return fitsLeft() ? formula.left() : formula.right().orElseThrow();
  }

  private boolean fitsLeft() {
    return !formula.right().map(this::hasParameters).orElse(false);
  }

  public boolean hasParameters(Expression side) {
    return !Collections.disjoint(side.names(), parameters());
  }

  /** The columns of the fitted side. */
  public List<String> predictors() {
    return columns.stream().filter(fitted().names()::contains).toList();
  }

  /** The names of the rows' columns, the factors included. */
  public List<String> inputs() {
    return weighted ? Stream.concat(columns.stream(), Stream.of(factor())).toList() : columns;
  }

  /** An expression times the row's factor. */
  public Expression scaled(Expression term) {
    return weighted ? Expression.variable(factor()).times(term) : term;
  }

  /** What is squared and summed. */
  public Expression residual() {
    return scaled(observed().minus(fitted()));
  }

  private String factor() {
    return Formula.freshNames(1, names(formula)).get(0);
  }

  public FitModel where(String constant, double value) {
    return new FitModel(formula, columns, UpdatedMap.with(constants, constant, value), weighted);
  }

  public FitModel withWeights() {
    return new FitModel(formula, columns, constants, true);
  }
}
