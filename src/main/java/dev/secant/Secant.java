package dev.secant;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.FileSum;
import dev.secant.dsl.Analysis;
import dev.secant.dsl.Assimilation;
import dev.secant.dsl.EquationSolving;
import dev.secant.dsl.Fit;
import dev.secant.dsl.Fitting;
import dev.secant.dsl.LeastSquares;
import dev.secant.dsl.LinearSolving;
import dev.secant.dsl.Minimization;
import dev.secant.formula.Expression;
import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.io.TableFormat;
import dev.secant.io.internal.MatrixMarket;
import dev.secant.io.internal.TableFiles;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.Cascade;
import dev.secant.method.equations.DirectNewton;
import dev.secant.method.equations.NewtonGmres;
import dev.secant.method.equations.internal.EquationStops;
import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Gmres;
import dev.secant.method.krylov.Lsqr;
import dev.secant.method.krylov.internal.EnergyEstimate;
import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.method.leastsquares.LinearEstimate;
import dev.secant.method.leastsquares.internal.Stationarity;
import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.method.newton.Newton;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.quasinewton.Bfgs;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.quasinewton.NonlinearCg;
import dev.secant.method.quasinewton.VariableStorageCg;
import dev.secant.method.step.SafeguardedCubic;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.method.step.Wolfe;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.FormulaFunction;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.Nullspace;
import dev.secant.problem.Objective;
import dev.secant.problem.Observations;
import dev.secant.problem.ProductCheck;
import dev.secant.problem.RowFunction;
import dev.secant.problem.Sparsity;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.CodedObjective;
import dev.secant.problem.internal.CodedVectorFunction;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Session;
import dev.secant.study.Comparing;
import dev.secant.study.Comparison;
import dev.secant.study.Setting;
import dev.secant.study.Sweep;
import dev.secant.study.Sweeping;
import dev.secant.view.Plot;
import dev.secant.view.Verdicts;
import dev.secant.view.internal.Analyses;
import dev.secant.view.internal.Exports;
import dev.secant.view.internal.Fields;
import dev.secant.view.internal.Fits;
import dev.secant.view.internal.Plots;
import dev.secant.view.internal.Runs;
import dev.secant.view.internal.Sweeps;
import dev.secant.view.internal.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;

/**
 * Every entry point, for {@code import static dev.secant.Secant.*}. A sentence reads
 * verb(problem).from(start).with(method).until(stops).run(), where only the verb and {@code run()}
 * are required.
 *
 * <pre>{@code
 * var rosenbrock = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");
 * var best = minimize(rosenbrock).from(-1.2, 1).with(lbfgs()).until(gradientNorm(1e-8)).run();
 * plot(best);
 * }</pre>
 *
 * <p>Problems, methods, stops and results are immutable. The class that each function returns has
 * its options, equations and source.
 */
public final class Secant {
  private Secant() {}

  // Objectives, equations and formulas

  /** An objective from code that fills the gradient and returns the value. */
  public static Objective objective(int size, Objective.Code code) {
    return new CodedObjective(size, code);
  }

  /** An objective from code that returns the value. Differences stand in for the gradient. */
  public static Objective objective(int size, ToDoubleFunction<double[]> value) {
    return new DifferencedObjective(size, value);
  }

  /** A formula to minimise, in variables listed as {@code "x, y"}; its derivatives are exact. */
  public static FormulaObjective objective(String variables, String formula) {
    return FormulaObjective.of(variables, formula);
  }

  /** A generated expression to minimise, in these variables. */
  public static FormulaObjective objective(List<String> variables, Expression expression) {
    return FormulaObjective.of(variables, expression);
  }

  /** As many equations F(x) = 0 as unknowns, from code that fills F. */
  public static VectorFunction equations(int size, VectorFunction.Code code) {
    return new CodedVectorFunction("equations", size, size, code);
  }

  /** Equations such as {@code "x*y = 1"}, in variables listed as {@code "x, y"}. */
  public static FormulaFunction equations(String variables, String... equations) {
    return FormulaFunction.of(variables, equations);
  }

  /** Generated expressions that are to be zero, in these variables. */
  public static FormulaFunction equations(
      List<String> variables, List<? extends Expression> outputs) {
    return FormulaFunction.of(variables, outputs);
  }

  /** Any number of residuals, from code that fills them. */
  public static VectorFunction residuals(int size, int outputs, VectorFunction.Code code) {
    return new CodedVectorFunction("residuals", size, outputs, code);
  }

  /** Residuals for least squares, in variables listed as {@code "x, y"}. */
  public static FormulaFunction residuals(String variables, String... residuals) {
    return FormulaFunction.of(variables, residuals).named("residuals");
  }

  /** Generated residuals for least squares, in these variables. */
  public static FormulaFunction residuals(
      List<String> variables, List<? extends Expression> outputs) {
    return FormulaFunction.of(variables, outputs).named("residuals");
  }

  /** A formula as an object, to differentiate, combine or display. */
  public static Expression expression(String formula) {
    return Expression.parse(formula);
  }

  /** A name to build expressions from. */
  public static Expression variable(String name) {
    return Expression.variable(name);
  }

  /** A number to build expressions from. */
  public static Expression constant(double value) {
    return Expression.constant(value);
  }

  /** Compares an objective's gradient with differences of its values at a point. */
  public static GradientCheck checkGradient(Objective objective, double... x) {
    return GradientCheck.of(objective, x);
  }

  /** Checks a tangent against differences and an adjoint by the dot-product test. */
  public static ProductCheck checkProducts(VectorFunction function, double... x) {
    return ProductCheck.of(function, x);
  }

  // Element functions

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
   * One use of an element for each row of some files. Its variables are the unknowns; other names
   * are columns.
   */
  public static Objective sum(Element element, DataFiles files) {
    return FileSum.of(element, files);
  }

  /** One use of an element for each row, on the variables whose indices some columns hold. */
  public static Objective sum(
      int variables, Element element, DataFiles files, String... indexColumns) {
    return FileSum.of(variables, element, files, indexColumns);
  }

  /** A large system on so many variables; each use of an element that is added is one row. */
  public static RowFunction rows(int variables) {
    return RowFunction.of(variables);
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

  // Grids

  /** A grid on the unit box with so many nodes along each of its axes, edges included. */
  public static Grid grid(int... nodes) {
    return Grid.of(nodes);
  }

  /** Your own levels, given by their prolongations from the coarsest on. */
  public static Hierarchy hierarchy(LinearOperator... prolongations) {
    return Hierarchy.of(prolongations);
  }

  /** The first field of a result on a grid. */
  public static Field field(Result result) {
    return Field.of(result.problem(), result.x());
  }

  /** A named field of a result on a grid. */
  public static Field field(Result result, String name) {
    return Field.of(result.problem(), result.x(), name);
  }

  /** All fields of a result on a grid. */
  public static List<Field> fields(Result result) {
    return Field.all(result.problem(), result.x());
  }

  // Models and observations

  /** The model dx/dt = rate(x), with Runge-Kutta steps and their tangent and adjoint derived. */
  public static Dynamics dynamics(VectorFunction rate, double timeStep) {
    return Dynamics.rungeKutta(rate, timeStep);
  }

  /**
   * A model from your own step, which maps one state to the next and has a tangent and an adjoint.
   */
  public static Dynamics stepping(VectorFunction step, double timeStep) {
    return Dynamics.stepping(step, timeStep);
  }

  /** Observations from a table with the columns time, place (an index), value and error. */
  public static Observations observations(Table table) {
    return Analyses.observations(table, List.of());
  }

  /**
   * Observations from a table in which a place may also be the name of one of the model's
   * variables.
   */
  public static Observations observations(Table table, Dynamics model) {
    return Analyses.observations(table, model.variables());
  }

  /** A twin experiment: a background and observations drawn about a known true state. */
  public static AssimilationProblem twin(
      Dynamics model, double[] truth, Covariance covariance, Observations network, long seed) {
    return AssimilationProblem.twin(model, truth, covariance, network, seed);
  }

  /** The best linear unbiased estimate from a background with covariance B and y = Hx + N(0, R). */
  public static LinearEstimate blue(
      double[] background, DMatrix b, DMatrix h, double[] y, DMatrix r) {
    return LinearEstimate.of(background, b, h, y, r);
  }

  // Verbs

  /** Begins a sentence that minimises an objective. */
  public static Minimization minimize(Objective objective) {
    return Minimization.of(objective);
  }

  /** Begins a sentence that solves Ax = b, by least squares if the matrix is not square. */
  public static LinearSolving solve(DMatrix matrix, double[] b) {
    return LinearSolving.of(LinearSystem.of(matrix, b));
  }

  /** As {@link #solve(DMatrix, double[])}, for a matrix known by its products. */
  public static LinearSolving solve(LinearOperator matrix, double[] b) {
    return LinearSolving.of(LinearSystem.of(matrix, b));
  }

  /** Begins a sentence that solves as many equations F(x) = 0 as there are unknowns. */
  public static EquationSolving solve(VectorFunction equations) {
    return EquationSolving.of(equations);
  }

  /** Begins a sentence that minimises ½‖r(x)‖², for residuals r. */
  public static LeastSquares leastSquares(VectorFunction residuals) {
    return LeastSquares.of(residuals);
  }

  /** Begins a sentence that fits a formula, such as "y = a*exp(-k*t)", to a table's columns. */
  public static Fitting fit(String formula, Table table) {
    return Fitting.of(formula, table);
  }

  /** Begins a sentence that fits a formula to arrays, given by name. */
  public static Fitting fit(String formula, Map<String, double[]> columns) {
    return Fitting.of(formula, columns);
  }

  /** Begins a fit of a formula to the rows of several files. */
  public static Fitting fit(String formula, DataFiles files) {
    return Fitting.of(formula, files);
  }

  /** Begins a sentence that corrects a model's background state by observations (4D-Var). */
  public static Assimilation assimilate(
      Dynamics model, double[] background, Covariance covariance, Observations observations) {
    return Assimilation.of(AssimilationProblem.of(model, background, covariance, observations));
  }

  /**
   * Begins 4D-Var on a table with the columns time, place (an index or a name), value and error.
   */
  public static Assimilation assimilate(
      Dynamics model, double[] background, Covariance covariance, Table observations) {
    return assimilate(model, background, covariance, observations(observations, model));
  }

  /** Begins 4D-Var on a twin experiment or another ready problem. */
  public static Assimilation assimilate(AssimilationProblem problem) {
    return Assimilation.of(problem);
  }

  /** Begins a sentence that runs several methods on one objective. */
  public static Comparing compare(Objective objective) {
    return Comparing.of(objective);
  }

  /** Begins a sentence that runs several solvers on one system of equations. */
  public static Comparing compare(VectorFunction equations) {
    return Comparing.of(equations);
  }

  /** Begins a sentence that runs several solvers on Ax = b. */
  public static Comparing compare(DMatrix matrix, double[] b) {
    return Comparing.of(LinearSystem.of(matrix, b));
  }

  /** As {@link #compare(DMatrix, double[])}, for a matrix known by its products. */
  public static Comparing compare(LinearOperator matrix, double[] b) {
    return Comparing.of(LinearSystem.of(matrix, b));
  }

  /** Begins a sentence that runs every problem with every method at every setting. */
  public static Sweeping sweep(Objective... problems) {
    return Sweeping.of(problems);
  }

  /** Begins a sweep whose problems are made from its factors, each only while it is in use. */
  public static Sweeping sweep(Setting.Recipe<Objective> problem) {
    return Sweeping.of(problem);
  }

  /** The result of the latest run, such as the best point so far of an interrupted cell. */
  public static Result lastResult() {
    return Session.lastResult()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "There is no result: the latest run has not ended with one."));
  }

  // Minimisers

  /** Limited-memory BFGS, for any objective with a gradient. */
  public static Lbfgs lbfgs() {
    return Lbfgs.standard();
  }

  /** BFGS with a full matrix, for up to a few thousand variables. */
  public static Bfgs bfgs() {
    return Bfgs.standard();
  }

  /** Nonlinear conjugate gradients with Beale-Powell restarts. */
  public static NonlinearCg nonlinearCg() {
    return NonlinearCg.standard();
  }

  /** Buckley and LeNir's cycles of BFGS steps and preconditioned conjugate gradients. */
  public static VariableStorageCg variableStorageCg() {
    return VariableStorageCg.standard();
  }

  /** L-BFGS with further pairs from each coarse grid, for any objective with a hierarchy. */
  public static MultiSecant multiSecant() {
    return MultiSecant.standard();
  }

  /** Partitioned BFGS, for element sums and grid problems, convex or not. */
  public static Partitioned partitionedBfgs() {
    return Partitioned.bfgs();
  }

  /** Newton's method in a trust region, from elements, a Hessian or only gradients. */
  public static Newton newton() {
    return Newton.standard();
  }

  /** Trust-region Newton with multigrid, for a problem with a hierarchy. It honours bounds. */
  public static Multilevel multilevel() {
    return Multilevel.standard();
  }

  /** The recursive multilevel trust-region method; {@link #multilevel()} is the faster one. */
  public static RecursiveTrustRegion recursiveTrustRegion() {
    return RecursiveTrustRegion.standard();
  }

  /** A method that solves each level of a hierarchy from the solution of the one below. */
  public static MeshRefinement meshRefinement(Minimizer method) {
    return MeshRefinement.of(method);
  }

  // Line searches and trust-region steps

  /** The default line search, to adjust and give to a method. */
  public static Wolfe wolfe() {
    return Wolfe.standard();
  }

  /** The line search of Gilbert and Lemaréchal, to adjust and give to a method. */
  public static SafeguardedCubic safeguardedCubic() {
    return SafeguardedCubic.standard();
  }

  /** Truncated conjugate gradients, for {@link Newton#step}. */
  public static TrustRegionStep steihaugToint() {
    return TrustRegionStep.steihaugToint();
  }

  /** The exact trust-region step of a small problem, for {@link Newton#step}. */
  public static TrustRegionStep moreSorensen() {
    return TrustRegionStep.moreSorensen();
  }

  /** Gauss-Seidel smoothing, for {@link Newton#step}. */
  public static TrustRegionStep gaussSeidel() {
    return TrustRegionStep.gaussSeidel();
  }

  // Solvers of equations

  /** The default for equations: cheap methods first, and stronger ones when progress stops. */
  public static Cascade cascade() {
    return Cascade.standard();
  }

  /** The adjoint Broyden method for equations, with safeguards and a limited memory. */
  public static AdjointBroyden adjointBroyden() {
    return AdjointBroyden.standard();
  }

  /** Newton's method for equations without a matrix, by GMRES. */
  public static NewtonGmres newtonGmres() {
    return NewtonGmres.standard();
  }

  /** Newton's method for equations, with a factorised Jacobian and a dogleg trust region. */
  public static DirectNewton doglegNewton() {
    return DirectNewton.dogleg();
  }

  /** Newton's method for equations, damped in a way that ignores their scales. */
  public static DirectNewton dampedNewton() {
    return DirectNewton.damped();
  }

  // Solvers of least squares

  /** Levenberg-Marquardt, for least squares in up to a few hundred unknowns, with any bounds. */
  public static LevenbergMarquardt levenbergMarquardt() {
    return LevenbergMarquardt.standard();
  }

  /**
   * Truncated Gauss-Newton, for least squares of any size; on an assimilation, incremental 4D-Var.
   */
  public static GaussNewton gaussNewton() {
    return GaussNewton.standard();
  }

  // Solvers of linear systems

  /** Conjugate gradients, for a symmetric positive definite matrix. */
  public static ConjugateGradient conjugateGradient() {
    return ConjugateGradient.standard();
  }

  /** The form of conjugate gradients for linear least squares. */
  public static ConjugateGradient cgls() {
    return ConjugateGradient.cgls();
  }

  /** LSQR, for linear least squares with a matrix of any shape and rank. */
  public static Lsqr lsqr() {
    return Lsqr.standard();
  }

  /** GMRES, for any square matrix. Add {@code restart(m)} to bound its memory. */
  public static Gmres gmres() {
    return Gmres.standard();
  }

  /** The full orthogonalisation method, for any square matrix. */
  public static Gmres fom() {
    return Gmres.fom();
  }

  // Convergence tests

  /** Converged when ‖∇f(x)‖ ≤ tolerance, in the norm of the problem's inner product. */
  public static Stop gradientNorm(double tolerance) {
    return Rules.gradientNorm(tolerance);
  }

  /** Converged when maxᵢ |∂f/∂xᵢ| ≤ tolerance. */
  public static Stop maxGradient(double tolerance) {
    return Rules.maxGradient(tolerance);
  }

  /** Converged when ‖∇f(x)‖ ≤ tolerance × ‖∇f(x₀)‖, where x₀ is the start. */
  public static Stop relativeGradient(double tolerance) {
    return Rules.relativeGradient(tolerance);
  }

  /** Converged when f(x) ≤ target. */
  public static Stop targetValue(double target) {
    return Rules.targetValue(target);
  }

  /** Converged when ‖F(x)‖₂ ≤ tolerance; for a linear system, F(x) = Ax − b. */
  public static Stop residualNorm(double tolerance) {
    return Rules.residualNorm(tolerance);
  }

  /** Converged when ‖F(x)‖₂ ≤ tolerance × ‖F(x₀)‖₂, where x₀ is the start. */
  public static Stop relativeResidual(double tolerance) {
    return Rules.relativeResidual(tolerance);
  }

  /** Converged when moving the unknowns by this share of their sizes could explain the residual. */
  public static Stop scaledResidual(double tolerance) {
    return EquationStops.scaledResidual(tolerance);
  }

  /** Levenberg-Marquardt's test: the cosine between the residuals and the model's tangent plane. */
  public static Stop stationarity(double tolerance) {
    return Stationarity.stop(tolerance);
  }

  /** Converged when a Krylov solver's estimate of its error in the energy norm is at most this. */
  public static Stop energyError(double tolerance) {
    return Rules.recorded(EnergyEstimate.ABSOLUTE, tolerance);
  }

  /**
   * Converged when the estimate of {@link #energyError} is at most this share of the error at the
   * start.
   */
  public static Stop relativeEnergyError(double tolerance) {
    return Rules.recorded(EnergyEstimate.RELATIVE, tolerance);
  }

  /**
   * Converged when the squared energy-norm error is below the noise in data of unit variance: under
   * the χ² quantile of this probability, such as 0.001.
   */
  public static Stop noiseLevel(double probability) {
    return EnergyEstimate.noiseLevel(probability);
  }

  // Budgets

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

  // Tables

  /** A run's history: one row for the start and one for each iterate. */
  public static Table table(Result result) {
    return Runs.table(result);
  }

  /** One row for each run: its outcome, work, value and norm. */
  public static Table table(Comparison comparison) {
    return Runs.table(comparison);
  }

  /** One row for each node: its coordinates and the field's value. */
  public static Table table(Field field) {
    return Fields.table(field);
  }

  /** A table from rows, with its columns' names separated by commas. */
  public static Table table(String columns, List<? extends List<?>> rows) {
    return Tables.of(columns, rows);
  }

  /** A table with one row for each item, as the function gives it. */
  public static <T> Table table(
      String columns, Iterable<T> items, Function<? super T, ? extends List<?>> row) {
    return Tables.of(columns, items, row);
  }

  /** One row for each run of a sweep. */
  public static Table table(Sweep sweep) {
    return Sweeps.table(sweep);
  }

  /** One row for each observation: time, place, value and error. */
  public static Table table(Observations observations) {
    return Analyses.table(observations);
  }

  /** One row for each observation, beside what the background and the analysis predict for it. */
  public static Table table(Analysis analysis) {
    return Analyses.observed(analysis);
  }

  /** One row for each entry of the state at a time: the analysis, the background and any truth. */
  public static Table table(Analysis analysis, double time) {
    return Analyses.states(analysis, time);
  }

  /** A fit's parameters, with their estimates and standard errors. */
  public static Table table(Fit fit) {
    return Fits.table(fit);
  }

  /** The rows that a fit used, with their fitted values and residuals. */
  public static Table residualTable(Fit fit) {
    return Fits.residuals(fit);
  }

  /** A long table spread out, with a column for each value of the column key. */
  public static Table pivot(Table table, String rowKeys, String columnKey, String value) {
    return Tables.pivot(table, rowKeys, columnKey, value);
  }

  /** A list to fill with claims, their evidence and whether they hold. */
  public static Verdicts verdicts(String title) {
    return Verdicts.of(title);
  }

  // Plots

  /** An empty plot to add lines and points to. */
  public static Plot plot() {
    return Plots.empty();
  }

  /** The gradient or residual norm by iteration. */
  public static Plot plot(Result result) {
    return Runs.plot(result);
  }

  /** One column of a run's history against another. */
  public static Plot plot(Result result, String x, String y) {
    return Runs.plot(result, x, y);
  }

  /** Each run's gradient or residual norm against its evaluations. */
  public static Plot plot(Comparison comparison) {
    return Runs.plot(comparison);
  }

  /** One column of each run's history against another. */
  public static Plot plot(Comparison comparison, String x, String y) {
    return Runs.plot(comparison, x, y);
  }

  /** A field as a line, a heat map, or three slices through its centre. */
  public static Plot plot(Field field) {
    return Fields.plot(field);
  }

  /** Where a Hessian can be non-zero. */
  public static Plot plot(Sparsity sparsity) {
    return Plots.of(sparsity);
  }

  /** A line through the values against their indices. */
  public static Plot plot(double[] y) {
    return Plots.of(y);
  }

  /** A line of y against x. */
  public static Plot plot(double[] x, double[] y) {
    return Plots.of(x, y);
  }

  /** A heat map of values[row][column]. */
  public static Plot plot(double[][] values) {
    return Plots.heatMap(values);
  }

  /** A line of one column against another. */
  public static Plot plot(Table table, String x, String y) {
    return Plots.of(table, x, y);
  }

  /** A line of one column against another for each value of a third. */
  public static Plot plot(Table table, String x, String y, String group) {
    return Plots.of(table, x, y, group);
  }

  /** A line for each of several columns against one. */
  public static Plot plot(Table table, String x, List<String> ys) {
    return Plots.of(table, x, ys);
  }

  /** The performance profile of a sweep's evaluations. */
  public static Plot plot(Sweep sweep) {
    return Sweeps.profile(sweep, "evaluations");
  }

  /** The performance profile of a cost, such as "iterations" or "seconds". */
  public static Plot plot(Sweep sweep, String cost) {
    return Sweeps.profile(sweep, cost);
  }

  /** A fit's data and curve, beside its residuals. */
  public static Plot plot(Fit fit) {
    return Fits.plot(fit);
  }

  /** Slices of a 3D field across one axis (0 for x), on one colour scale. */
  public static Plot plotSlices(Field field, int axis, double... coordinates) {
    return Fields.slices(field, axis, coordinates);
  }

  /** Points of 2 or 3 components each, joined by links. */
  public static Plot plotNetwork(double[] points, int components, int[][] links) {
    return Plots.network(points, components, links);
  }

  /** The state at a time from the analysis, the background and any truth, with its observations. */
  public static Plot plotState(Analysis analysis, double time) {
    return Analyses.state(analysis, time);
  }

  /** One entry of the state through the window and on to a time, with its observations. */
  public static Plot plotForecast(Analysis analysis, int place, double until) {
    return Analyses.forecast(analysis, place, until);
  }

  /** In a twin experiment, the errors of the forecasts from the analysis and the background. */
  public static Plot plotErrors(Analysis analysis, double until) {
    return Analyses.errors(analysis, until);
  }

  /** Charts side by side, as one chart. */
  public static Plot beside(Chart<?, ?>... charts) {
    return Plots.beside(List.of(charts));
  }

  // Files

  /** Reads a table from a text file, however it was saved. */
  public static Table readTable(String path) {
    return TableFiles.read(Path.of(path));
  }

  /** Reads a table from a text file, however it was saved. */
  public static Table readTable(Path path) {
    return TableFiles.read(path);
  }

  /** Reads a table, with options that settle what its file leaves open. */
  public static Table readTable(String path, TableFormat format) {
    return format.read(Path.of(path));
  }

  /** Reads a table, with options that settle what its file leaves open. */
  public static Table readTable(Path path, TableFormat format) {
    return format.read(path);
  }

  /** The options of readTable, with none set. */
  public static TableFormat tableFormat() {
    return TableFormat.detected();
  }

  /** Reads a Matrix Market file. */
  public static DMatrixSparseCSC readMatrix(String path) {
    return MatrixMarket.read(Path.of(path));
  }

  /** Reads a Matrix Market file. */
  public static DMatrixSparseCSC readMatrix(Path path) {
    return MatrixMarket.read(path);
  }

  /** The runs that a sweep's file holds. */
  public static Sweep readSweep(String file) {
    return Sweep.read(Path.of(file));
  }

  /** The runs that a sweep's file holds. */
  public static Sweep readSweep(Path file) {
    return Sweep.read(file);
  }

  /** Saves a table, result, field or vector as CSV, or a chart as PNG, SVG or PDF. */
  public static void save(Object thing, String path) {
    Exports.save(thing, Path.of(path));
  }

  /** Saves a table, result, field or vector as CSV, or a chart as PNG, SVG or PDF. */
  public static void save(Object thing, Path path) {
    Exports.save(thing, path);
  }

  // Large runs

  /** A Spark cluster for {@code .on(...)}, by its master: "local[2]" or "spark://host:7077". */
  public static Cluster spark(String master) {
    return Cluster.spark(master);
  }

  /** Your own SparkContext or JavaSparkContext, for {@code .on(...)}. */
  public static Cluster spark(Object context) {
    return Cluster.spark(context);
  }

  /** Files that together are one table, by name or by a pattern such as "data/*.csv". */
  public static DataFiles files(String... patterns) {
    return DataFiles.of(patterns);
  }

  /** Whether the notebooks were asked to run at the papers' sizes, by {@code --paper-size}. */
  public static boolean paperSize() {
    return "paper".equals(System.getProperty("secant.size"));
  }
}
