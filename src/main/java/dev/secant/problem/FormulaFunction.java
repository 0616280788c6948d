package dev.secant.problem;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.terms.DataArray;
import dev.secant.problem.internal.FormulaSet;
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

  /**
   * Formulas or equations in the variables listed as {@code "x, y"}, or with arrays as {@code
   * "u[n]"}. One that begins like {@code "for i = 0..n-1:"} gives an output for each index.
   *
   * @throws dev.secant.formula.FormulaException if a text has a syntax error
   */
  public static FormulaFunction of(String variables, String... formulas) {
    List<Formula> parsed = Arrays.stream(formulas).map(Formula::indexedEquation).toList();
    return new FormulaFunction(FormulaSet.equations(Formula.declarations(variables), parsed));
  }

  /** Expressions in these variables. */
  public static FormulaFunction of(List<String> variables, List<? extends Expression> outputs) {
    List<Formula> wrapped = outputs.stream().map(Formula::of).toList();
    return new FormulaFunction(
        FormulaSet.equations(variables.stream().map(Node::name).toList(), wrapped));
  }

  /**
   * This function with a value for a named constant, such as the size of an array.
   *
   * @param constant a name in the formula that is neither a variable nor an index
   * @param value its value
   * @throws IllegalArgumentException if no formula has that constant, or the value is not finite
   */
  public FormulaFunction where(String constant, double value) {
    return new FormulaFunction(formulas.where(constant, value));
  }

  /**
   * This function with a copy of the data that a formula reads as {@code name[i]}, counting from 0.
   *
   * @param name the array's name
   * @param data its entries
   * @throws IllegalArgumentException if no formula has that array, or an entry is not finite
   */
  public FormulaFunction where(String name, double[] data) {
    return new FormulaFunction(formulas.where(name, DataArray.of(name, data)));
  }

  /**
   * As {@link #where(String, double[])}, for whole numbers, such as those in {@code x[from[k]]}.
   */
  public FormulaFunction where(String name, int[] data) {
    return where(name, DataArray.widened(data));
  }

  /** As {@link #where(String, double[])}, for a list or a table's column without missing values. */
  public FormulaFunction where(String name, Iterable<? extends Number> data) {
    return new FormulaFunction(formulas.where(name, DataArray.of(name, data)));
  }

  /**
   * This function with a copy of a matrix, which a formula reads as {@code name[row, column]}.
   *
   * @param name the array's name
   * @param rows its rows
   * @throws IllegalArgumentException if no formula has that array, the rows differ in length, or an
   *     entry is not finite
   */
  public FormulaFunction where(String name, double[][] rows) {
    return new FormulaFunction(formulas.where(name, DataArray.of(name, rows)));
  }

  /** As {@link #where(String, double[][])}, for whole numbers, such as the corners of cells. */
  public FormulaFunction where(String name, int[][] rows) {
    return where(name, Arrays.stream(rows).map(DataArray::widened).toArray(double[][]::new));
  }

  /** The outputs, with their constants still as names. A family is one expression. */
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
    return formulas.outputs();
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
    formulas.function().evaluate(x, outputs);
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
    formulas.function().applyTangent(x, vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireAdjoint(this, x, vector, product);
    formulas.function().applyAdjoint(x, vector, product);
  }

  /** The Jacobian at x as a new matrix. */
  public DMatrixSparseCSC sparseJacobian(double... x) {
    Points.requireLength(this, "point", x, size());
    return structure(SparseJacobian.class)
        .orElseGet(() -> formulas.asElements().jacobianAssembly())
        .at(x);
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
