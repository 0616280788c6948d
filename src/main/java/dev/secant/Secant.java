package dev.secant;

import dev.secant.dsl.Minimization;
import dev.secant.formula.Expression;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.step.Wolfe;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.Nullspace;
import dev.secant.problem.Objective;
import dev.secant.problem.Sparsity;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.CodedObjective;
import dev.secant.problem.internal.CodedVectorFunction;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Session;
import dev.secant.study.Comparing;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Every entry point, for {@code import static dev.secant.Secant.*}. A sentence reads
 * verb(problem).from(start).with(method).until(stops).run(), where only the verb and {@code run()}
 * are required.
 */
public final class Secant {
  private Secant() {}

  // Problems

  /** An objective from code that fills the gradient and returns the value. */
  public static Objective objective(int size, Objective.Code code) {
    return new CodedObjective(size, code);
  }

  /** An objective from code that returns the value. Differences stand in for the gradient. */
  public static Objective objective(int size, ToDoubleFunction<double[]> value) {
    return new DifferencedObjective(size, value);
  }

  /** As many equations F(x) = 0 as unknowns, from code that fills F. */
  public static VectorFunction equations(int size, VectorFunction.Code code) {
    return new CodedVectorFunction("equations", size, size, code);
  }

  /** Any number of residuals, from code that fills them. */
  public static VectorFunction residuals(int size, int outputs, VectorFunction.Code code) {
    return new CodedVectorFunction("residuals", size, outputs, code);
  }

  /** Compares an objective's gradient with differences of its values at a point. */
  public static GradientCheck checkGradient(Objective objective, double... x) {
    return GradientCheck.of(objective, x);
  }

  /** An element function from a formula in the variables listed as {@code "a, b"}. */
  public static Element element(String variables, String formula) {
    return Element.of(variables, formula);
  }

  /** An element function from an expression in these variables. */
  public static Element element(List<String> variables, Expression expression) {
    return Element.of(variables, expression);
  }

  /** An element function from code that fills the gradient and returns the value. */
  public static Element element(int arity, Objective.Code code) {
    return Element.of(arity, code);
  }

  /** An element function from code that also reads the data given with {@code where}. */
  public static Element element(int arity, Element.CodeWithData code) {
    return Element.of(arity, code);
  }

  /** An empty sum of element functions on so many variables. */
  public static ElementSum sum(int variables) {
    return ElementSum.of(variables);
  }

  /**
   * The nullspace of an element that is unchanged when one number is added to all its variables.
   */
  public static Nullspace translation(int variables) {
    return Nullspace.translation(variables);
  }

  /**
   * The nullspace of an element that is unchanged when its points, listed one by one, move
   * together.
   */
  public static Nullspace translation(int points, int components) {
    return Nullspace.translation(points, components);
  }

  /** The pattern of the Hessian of an element sum or a grid problem. */
  public static Sparsity sparsity(Objective objective) {
    return Sparsity.of(objective);
  }

  // Verbs

  /** Begins a sentence that minimises an objective. */
  public static Minimization minimize(Objective objective) {
    return Minimization.of(objective);
  }

  /** Begins a sentence that runs several methods on one objective. */
  public static Comparing compare(Objective objective) {
    return Comparing.of(objective);
  }

  /** The result of the latest run, such as the best point so far of an interrupted cell. */
  public static Result lastResult() {
    return Session.lastResult()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "There is no result: the latest run has not ended with one."));
  }

  // Methods

  /** Limited-memory BFGS, for any objective with a gradient. */
  public static Lbfgs lbfgs() {
    return Lbfgs.standard();
  }

  /** The default line search, to adjust and give to a method. */
  public static Wolfe wolfe() {
    return Wolfe.standard();
  }

  // Stops

  /** Converged when the gradient's norm, in the problem's inner product, is at most this. */
  public static Stop gradientNorm(double tolerance) {
    return Rules.gradientNorm(tolerance);
  }

  /** Converged when no partial derivative is larger than this in magnitude. */
  public static Stop maxGradient(double tolerance) {
    return Rules.maxGradient(tolerance);
  }

  /** Converged when the gradient's norm is at most this share of its norm at the start. */
  public static Stop relativeGradient(double tolerance) {
    return Rules.relativeGradient(tolerance);
  }

  /** Converged when the residual's 2-norm is at most this. */
  public static Stop residualNorm(double tolerance) {
    return Rules.residualNorm(tolerance);
  }

  /** Converged when the residual's 2-norm is at most this share of its norm at the start. */
  public static Stop relativeResidual(double tolerance) {
    return Rules.relativeResidual(tolerance);
  }

  /** Converged when the value is at most this. */
  public static Stop targetValue(double target) {
    return Rules.targetValue(target);
  }

  /** A budget of iterations. */
  public static Stop iterations(int count) {
    return Rules.iterations(count);
  }

  /** A budget of calls of the problem's function. The start is evaluated in any case. */
  public static Stop evaluations(long count) {
    return Rules.evaluations(count);
  }

  /** A budget of time, checked between evaluations. */
  public static Stop seconds(double count) {
    return Rules.seconds(count);
  }

  // Tables, plots and files

  /** Whether the notebooks were asked to run at the papers' sizes, by {@code --paper-size}. */
  public static boolean paperSize() {
    return "paper".equals(System.getProperty("secant.size"));
  }
}
