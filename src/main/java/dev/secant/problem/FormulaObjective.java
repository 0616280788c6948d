package dev.secant.problem;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.terms.DataArray;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * An objective given by one formula in named variables, with an exact gradient and {@link Hessian}.
 * Any other name needs a value from {@link #where}; one without is refused at the first evaluation.
 * A formula with sums over indices, or with many terms, is evaluated as elements on all cores.
 */
public final class FormulaObjective implements Objective {
  private static final long serialVersionUID = 1;

  private final FormulaSet formulas;

  private FormulaObjective(FormulaSet formulas) {
    this.formulas = formulas;
  }

  /**
   * A formula in the variables listed as {@code "x, y"}, or with arrays as {@code "x[n], T"}.
   *
   * @throws dev.secant.formula.FormulaException if either text has a syntax error
   */
  public static FormulaObjective of(String variables, String formula) {
    return new FormulaObjective(
        FormulaSet.objective(Formula.declarations(variables), Formula.indexed(formula)));
  }

  /** An expression in these variables. */
  public static FormulaObjective of(List<String> variables, Expression expression) {
    return new FormulaObjective(
        FormulaSet.objective(variables.stream().map(Node::name).toList(), Formula.of(expression)));
  }

  /**
   * This objective with a value for a named constant, such as the size of an array.
   *
   * @param constant a name in the formula that is neither a variable nor an index
   * @param value its value
   * @throws IllegalArgumentException if no formula has that constant, or the value is not finite
   */
  public FormulaObjective where(String constant, double value) {
    return new FormulaObjective(formulas.where(constant, value));
  }

  /**
   * This objective with a copy of the data that a formula reads as {@code name[i]}, counting from
   * 0.
   *
   * @param name the array's name
   * @param data its entries
   * @throws IllegalArgumentException if no formula has that array, or an entry is not finite
   */
  public FormulaObjective where(String name, double[] data) {
    return new FormulaObjective(formulas.where(name, DataArray.of(name, data)));
  }

  /**
   * As {@link #where(String, double[])}, for whole numbers, such as those in {@code x[from[k]]}.
   */
  public FormulaObjective where(String name, int[] data) {
    return where(name, DataArray.widened(data));
  }

  /** As {@link #where(String, double[])}, for a list or a table's column without missing values. */
  public FormulaObjective where(String name, Iterable<? extends Number> data) {
    return new FormulaObjective(formulas.where(name, DataArray.of(name, data)));
  }

  /**
   * This objective with a copy of a matrix, which a formula reads as {@code name[row, column]}.
   *
   * @param name the array's name
   * @param rows its rows
   * @throws IllegalArgumentException if no formula has that array, the rows differ in length, or an
   *     entry is not finite
   */
  public FormulaObjective where(String name, double[][] rows) {
    return new FormulaObjective(formulas.where(name, DataArray.of(name, rows)));
  }

  /** As {@link #where(String, double[][])}, for whole numbers, such as the corners of cells. */
  public FormulaObjective where(String name, int[][] rows) {
    return where(name, Arrays.stream(rows).map(DataArray::widened).toArray(double[][]::new));
  }

  /** The formula, with its constants still as names. */
  public Expression expression() {
    return formulas.expressions().get(0);
  }

  /** The formula and the values of its constants in LaTeX, without delimiters. */
  public String latex() {
    return formulas.latex();
  }

  @Override
  public int size() {
    return formulas.size();
  }

  @Override
  public String name() {
    return formulas.name();
  }

  @Override
  public List<String> variables() {
    return formulas.variables();
  }

  @Override
  public Optional<double[]> start() {
    return formulas.start();
  }

  @Override
  public FormulaObjective named(String name) {
    return new FormulaObjective(formulas.named(name));
  }

  @Override
  public FormulaObjective startingAt(double... start) {
    return new FormulaObjective(formulas.startingAt(start));
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireGradient(this, x, gradient);
    return formulas.objective().evaluate(x, gradient);
  }

  @Override
  public double value(double... x) {
    Points.requireLength(this, "point", x, size());
    return formulas.objective().value(x);
  }

  /** The gradient at x, in a new array. */
  public double[] gradient(double... x) {
    double[] gradient = new double[size()];
    evaluate(x, gradient);
    return gradient;
  }

  /** The Hessian at a copy of x. A product costs a few gradients, and no dense matrix is stored. */
  public LinearOperator hessian(double... x) {
    Points.requireLength(this, "point", x, size());
    return structure(Hessian.class).orElseThrow().at(x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return formulas.structure(kind);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return formulas.diagnose(x);
  }

  @Override
  public String toString() {
    return formulas.toString();
  }
}
