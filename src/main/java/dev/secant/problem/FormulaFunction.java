package dev.secant.problem;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.FormulaJacobian;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.FormulaSet.Task;
import dev.secant.problem.internal.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Equations or residuals with one formula for each output, an exact tangent and adjoint, and a
 * {@link SparseJacobian}. The output of {@code left = right} is left - right. A name that is not a
 * variable needs a value from {@link #where}; one without is refused at the first evaluation.
 */
public final class FormulaFunction implements VectorFunction {
  private static final long serialVersionUID = 1;

  private final FormulaSet formulas;

  private FormulaFunction(FormulaSet formulas) {
    this.formulas = formulas;
  }

  /** Formulas or equations in the variables listed as {@code "x, y"}. */
  public static FormulaFunction of(String variables, String... formulas) {
    List<Formula> parsed = Arrays.stream(formulas).map(Formula::equation).toList();
    return new FormulaFunction(FormulaSet.of("equations", Formula.names(variables), parsed));
  }

  /** Expressions in these variables. */
  public static FormulaFunction of(List<String> variables, List<? extends Expression> outputs) {
    List<Formula> wrapped = outputs.stream().map(Formula::of).toList();
    return new FormulaFunction(FormulaSet.of("equations", variables, wrapped));
  }

  /** This function with a value for a named constant. Nothing is compiled again. */
  public FormulaFunction where(String constant, double value) {
    return new FormulaFunction(formulas.where(constant, value));
  }

  /** The outputs, with their constants still as names. */
  public List<Expression> expressions() {
    return formulas.expressions();
  }

  /** Whether some formula has two sides. */
  boolean hasEquation() {
    return formulas.hasEquation();
  }

  /** The formulas, one on each line, and their constants in LaTeX, without delimiters. */
  public String latex() {
    return formulas.latex();
  }

  @Override
  public int size() {
    return formulas.size();
  }

  @Override
  public int outputs() {
    return expressions().size();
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
  public FormulaFunction named(String name) {
    return new FormulaFunction(formulas.named(name));
  }

  @Override
  public FormulaFunction startingAt(double... start) {
    return new FormulaFunction(formulas.startingAt(start));
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    System.arraycopy(formulas.run(Task.VALUES, x), 0, outputs, 0, outputs());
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
  public void applyTangent(double[] x, double[] vector, double[] product) {
    Points.requireTangent(this, x, vector, product);
    System.arraycopy(formulas.run(Task.TANGENT, x, vector), 0, product, 0, outputs());
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireAdjoint(this, x, vector, product);
    System.arraycopy(formulas.run(Task.ADJOINT, x, vector), 0, product, 0, size());
  }

  /** The Jacobian at x as a new matrix. */
  public DMatrixSparseCSC sparseJacobian(double... x) {
    return new FormulaJacobian(formulas).at(x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    SparseJacobian jacobian = new FormulaJacobian(formulas);
    return Optional.of(jacobian).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return formulas.diagnose(x, index -> "Formula " + (index + 1) + " of " + outputs() + ": ");
  }

  @Override
  public String toString() {
    return name() + " in " + String.join(", ", variables()) + ": " + formulas.text();
  }
}
