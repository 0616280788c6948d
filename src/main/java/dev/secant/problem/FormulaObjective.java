package dev.secant.problem;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.internal.FormulaHessian;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.FormulaSet.Task;
import dev.secant.problem.internal.Points;
import java.util.List;
import java.util.Optional;

/**
 * An objective given by one formula in named variables, with an exact gradient and {@link Hessian}.
 * Any other name needs a value from {@link #where}; one without is refused at the first evaluation.
 */
public final class FormulaObjective implements Objective {
  private static final long serialVersionUID = 1;

  private final FormulaSet formulas;

  private FormulaObjective(FormulaSet formulas) {
    this.formulas = formulas;
  }

  /** A formula in the variables listed as {@code "x, y"}. */
  public static FormulaObjective of(String variables, String formula) {
    return of(Formula.names(variables), Formula.parse(formula));
  }

  /** An expression in these variables. */
  public static FormulaObjective of(List<String> variables, Expression expression) {
    return of(variables, Formula.of(expression));
  }

  private static FormulaObjective of(List<String> variables, Formula formula) {
    return new FormulaObjective(FormulaSet.of("objective", variables, List.of(formula)));
  }

  /** This objective with a value for a named constant. Nothing is compiled again. */
  public FormulaObjective where(String constant, double value) {
    return new FormulaObjective(formulas.where(constant, value));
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
    double[] results = formulas.run(Task.GRADIENT_AND_VALUE, x);
    System.arraycopy(results, 0, gradient, 0, size());
    return results[size()];
  }

  @Override
  public double value(double... x) {
    return formulas.run(Task.VALUES, x)[0];
  }

  /** The gradient at x, in a new array. */
  public double[] gradient(double... x) {
    double[] gradient = new double[size()];
    evaluate(x, gradient);
    return gradient;
  }

  /** The Hessian at a copy of x. A product costs a few gradients, and no matrix is stored. */
  public LinearOperator hessian(double... x) {
    Points.requireLength(this, "point", x, size());
    double[] point = x.clone();
    return LinearOperator.symmetric(
        size(),
        (vector, product) -> {
          Points.requireLength(this, "vector", vector, size());
          System.arraycopy(
              formulas.run(Task.HESSIAN_PRODUCT, point, vector), 0, product, 0, size());
        });
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    Hessian hessian = new FormulaHessian(formulas, this::hessian);
    return Optional.of(hessian).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return formulas.diagnose(x, index -> "");
  }

  @Override
  public String toString() {
    return name() + "(" + String.join(", ", variables()) + ") = " + formulas.text();
  }
}
