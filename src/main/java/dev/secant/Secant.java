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
import dev.secant.dsl.LikelihoodFit;
import dev.secant.dsl.LinearSolving;
import dev.secant.dsl.MaximumLikelihood;
import dev.secant.dsl.Minimization;
import dev.secant.dsl.Uncertainty;
import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.internal.WarmUp;
import dev.secant.io.TableFormat;
import dev.secant.io.internal.FileTable;
import dev.secant.io.internal.MatrixMarket;
import dev.secant.io.internal.TableFiles;
import dev.secant.linalg.Factorization;
import dev.secant.linalg.LinearOperator;
import dev.secant.mesh.Mesh;
import dev.secant.method.constrained.AugmentedLagrangian;
import dev.secant.method.constrained.InteriorPoint;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.Cascade;
import dev.secant.method.equations.DirectNewton;
import dev.secant.method.equations.NewtonGmres;
import dev.secant.method.equations.internal.EquationStops;
import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Direct;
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
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.FormulaFunction;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.Loss;
import dev.secant.problem.Nullspace;
import dev.secant.problem.Objective;
import dev.secant.problem.Observations;
import dev.secant.problem.Ode;
import dev.secant.problem.ProductCheck;
import dev.secant.problem.RowFunction;
import dev.secant.problem.Sparsity;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.CodedObjective;
import dev.secant.problem.internal.CodedVectorFunction;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.nl.NlModel;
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
import dev.secant.view.internal.Contours;
import dev.secant.view.internal.Deformations;
import dev.secant.view.internal.Exports;
import dev.secant.view.internal.Fields;
import dev.secant.view.internal.Fits;
import dev.secant.view.internal.Images;
import dev.secant.view.internal.Meshes;
import dev.secant.view.internal.Odes;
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

  /**
   * An objective from code that fills the gradient and returns the value.
   *
   * @param size the number of variables
   * @param code takes x and an array to fill with the gradient, and returns the value
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static Objective objective(int size, Objective.Code code) {
    return new CodedObjective(size, code);
  }

  /**
   * An objective from code that returns the value. Differences stand in for the gradient.
   *
   * @param size the number of variables
   * @param value takes x and returns the value, or NaN outside the domain
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static Objective objective(int size, ToDoubleFunction<double[]> value) {
    return new DifferencedObjective(size, value);
  }

  /**
   * A formula to minimise, in variables listed as {@code "x, y"}; its derivatives are exact.
   *
   * @param variables the names of the variables, separated by commas, in the order of the vector x;
   *     an array has its size, as in "x[n], u[m, n], T"
   * @param formula the formula's text, such as "100*(y - x^2)^2 + (1 - x)^2" or "sum(i = 0..n-1,
   *     w[i]*x[i]^2)"
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaObjective objective(String variables, String formula) {
    return FormulaObjective.of(variables, formula);
  }

  /**
   * A generated expression to minimise, in these variables.
   *
   * @param variables the names of the variables, in the order of the vector x
   * @param expression the function, built with {@link #variable} and {@link #constant}
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaObjective objective(List<String> variables, Expression expression) {
    return FormulaObjective.of(variables, expression);
  }

  /**
   * As many equations F(x) = 0 as unknowns, from code that fills F.
   *
   * @param size the number of unknowns, which is also the number of equations
   * @param code takes x and an array to fill with F(x)
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static VectorFunction equations(int size, VectorFunction.Code code) {
    return new CodedVectorFunction("equations", size, size, code);
  }

  /**
   * Equations such as {@code "x*y = 1"}, in variables listed as {@code "x, y"}.
   *
   * @param variables the names of the variables, separated by commas, in the order of the vector x;
   *     an array has its size, as in "x[n], u[m, n], T"
   * @param equations one text for each equation; one without "=" is set to 0, and "for i = 1..n-1:
   *     u[i] = u[i-1]^2" is a family
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaFunction equations(String variables, String... equations) {
    return FormulaFunction.of(variables, equations);
  }

  /**
   * Generated expressions that are to be zero, in these variables.
   *
   * @param variables the names of the variables, in the order of the vector x
   * @param outputs one expression for each entry of F
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaFunction equations(
      List<String> variables, List<? extends Expression> outputs) {
    return FormulaFunction.of(variables, outputs);
  }

  /**
   * Any number of residuals, from code that fills them.
   *
   * @param size the number of variables
   * @param outputs the number of residuals
   * @param code takes x and an array to fill with F(x)
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static VectorFunction residuals(int size, int outputs, VectorFunction.Code code) {
    return new CodedVectorFunction("residuals", size, outputs, code);
  }

  /**
   * Residuals for least squares, in variables listed as {@code "x, y"}.
   *
   * @param variables the names of the variables, separated by commas, in the order of the vector x;
   *     an array has its size, as in "x[n], u[m, n], T"
   * @param residuals one text for each residual; "a = b" stands for a - b, and "for i = 0..m-1:
   *     a*t[i] = y[i]" is a family
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaFunction residuals(String variables, String... residuals) {
    return FormulaFunction.of(variables, residuals).named("residuals");
  }

  /**
   * Generated residuals for least squares, in these variables.
   *
   * @param variables the names of the variables, in the order of the vector x
   * @param outputs one expression for each entry of F
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static FormulaFunction residuals(
      List<String> variables, List<? extends Expression> outputs) {
    return FormulaFunction.of(variables, outputs).named("residuals");
  }

  /**
   * A formula as an object, to differentiate, combine or display.
   *
   * @param formula the formula's text, such as "100*(y - x^2)^2 + (1 - x)^2"
   * @throws FormulaException if the text cannot be read; the message marks the place
   */
  public static Expression expression(String formula) {
    return Expression.parse(formula);
  }

  /**
   * A name to build expressions from.
   *
   * @param name the name, as problems list it
   */
  public static Expression variable(String name) {
    return Expression.variable(name);
  }

  /**
   * A number to build expressions from.
   *
   * @param value a finite number
   * @throws IllegalArgumentException if the number is NaN or infinite
   */
  public static Expression constant(double value) {
    return Expression.constant(value);
  }

  /**
   * Compares an objective's gradient with differences of its values at a point.
   *
   * @param objective the function of the variables
   * @param x the point, with one entry for each variable
   * @throws IllegalArgumentException if the point has the wrong length
   */
  public static GradientCheck checkGradient(Objective objective, double... x) {
    return GradientCheck.of(objective, x);
  }

  /**
   * Checks a tangent against differences and an adjoint by the dot-product test.
   *
   * @param function a function with a hand-written tangent, adjoint or both
   * @param x the point, with one entry for each variable
   * @throws IllegalArgumentException if the point has the wrong length
   */
  public static ProductCheck checkProducts(VectorFunction function, double... x) {
    return ProductCheck.of(function, x);
  }

  // Element functions

  /**
   * An element function from a formula in the variables listed as {@code "a, b"}.
   *
   * @param variables the names of the variables, separated by commas, in the order of the vector x;
   *     an array has its size, as in "x[n], u[m, n], T"
   * @param formula the formula's text, such as "100*(y - x^2)^2 + (1 - x)^2"
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static Element element(String variables, String formula) {
    return Element.of(variables, formula);
  }

  /**
   * An element function from an expression in these variables.
   *
   * @param variables the names of the variables, in the order of the vector x
   * @param expression the function, built with {@link #variable} and {@link #constant}
   * @throws FormulaException if a formula cannot be read or a name is listed twice; the message
   *     marks the place
   */
  public static Element element(List<String> variables, Expression expression) {
    return Element.of(variables, expression);
  }

  /**
   * An element function from code that fills the gradient and returns the value.
   *
   * @param arity the number of variables of one element
   * @param code takes the element's variables and an array to fill with their gradient, and returns
   *     the value
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static Element element(int arity, Objective.Code code) {
    return Element.of(arity, code);
  }

  /**
   * An element function from code that also reads the data given with {@code where}.
   *
   * @param arity the number of variables of one element
   * @param code takes the element's variables, its data and an array to fill with the gradient, and
   *     returns the value
   * @throws IllegalArgumentException if the number of variables is below 1
   */
  public static Element element(int arity, Element.CodeWithData code) {
    return Element.of(arity, code);
  }

  /**
   * An empty sum of element functions, to which {@code add} gives its terms.
   *
   * @param variables the number of variables
   * @throws IllegalArgumentException if a count is below 1
   */
  public static ElementSum sum(int variables) {
    return ElementSum.of(variables);
  }

  /**
   * One use of an element for each row of some files. Its variables are the unknowns; other names
   * are columns.
   *
   * @param element the function that is added up
   * @param files the files, from {@link #files}
   */
  public static Objective sum(Element element, DataFiles files) {
    return FileSum.of(element, files);
  }

  /**
   * One use of an element for each row, on the variables whose indices some columns hold.
   *
   * @param variables the number of variables
   * @param element the function that is added up
   * @param files the files, from {@link #files}
   * @param indexColumns for each variable of the element, the column that holds its index, counted
   *     from 0
   * @throws IllegalArgumentException if a count is below 1
   */
  public static Objective sum(
      int variables, Element element, DataFiles files, String... indexColumns) {
    return FileSum.of(variables, element, files, indexColumns);
  }

  /**
   * An empty system of equations or residuals. Each use of an element that is added is one row.
   *
   * @param variables the number of variables
   * @throws IllegalArgumentException if a count is below 1
   */
  public static RowFunction rows(int variables) {
    return RowFunction.of(variables);
  }

  /**
   * The nullspace of an element that is unchanged when one number is added to all its variables.
   *
   * @param variables the number of variables of the element
   * @throws IllegalArgumentException if a count is below 1
   */
  public static Nullspace translation(int variables) {
    return Nullspace.translation(variables);
  }

  /**
   * The nullspace of an element that is unchanged when its points, listed one by one, move
   * together.
   *
   * @param points the number of points in the element
   * @param components the number of coordinates of each point
   * @throws IllegalArgumentException if a count is below 1
   */
  public static Nullspace translation(int points, int components) {
    return Nullspace.translation(points, components);
  }

  /**
   * The pattern of the Hessian of an element sum or a grid problem.
   *
   * @param objective the function of the variables
   * @throws IllegalArgumentException if the objective is not made of elements
   */
  public static Sparsity sparsity(Objective objective) {
    return Sparsity.of(objective);
  }

  // Grids

  /**
   * A grid on the unit box with evenly spaced nodes, those on the edges included.
   *
   * @param nodes for each of 1 to 3 axes, the number of nodes, at least 3
   * @throws IllegalArgumentException if the counts are not as described, or the grid does not fit
   *     in memory
   */
  public static Grid grid(int... nodes) {
    return Grid.of(nodes);
  }

  /**
   * A mesh of triangles or tetrahedra from arrays, which are copied. Fields keep their numbering.
   *
   * @param points a row of 2 or 3 coordinates for each node
   * @param cells for each cell, its 3 or 4 nodes, counted from 0
   * @throws IllegalArgumentException if a row is not as described, or a cell is flat or repeated
   */
  public static Mesh mesh(double[][] points, int[][] cells) {
    return Mesh.of(points, cells);
  }

  /**
   * A mesh of a disc around the origin. Its boundary is the side "outer".
   *
   * @param radius the disc's radius
   * @param edge the length of a typical edge
   * @throws IllegalArgumentException if either is not positive, or the mesh does not fit in memory
   */
  public static Mesh disc(double radius, double edge) {
    return Mesh.disc(radius, edge);
  }

  /**
   * A mesh of a polygon, whose edges are the sides "edge1", "edge2" and so on. {@code withHole} and
   * {@code withRoundHole} cut holes.
   *
   * @param edge the length of a typical edge of a triangle
   * @param corners x and y of each corner, in order along the boundary
   * @throws IllegalArgumentException if the outline crosses itself, or the mesh does not fit in
   *     memory
   */
  public static Mesh polygon(double edge, double... corners) {
    return Mesh.polygon(edge, corners);
  }

  /**
   * Reads a Gmsh mesh of version 2.2 or 4.1, with its named sides and regions.
   *
   * @param path the .msh file, as text or binary
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or has a cell
   *     that is flat or not supported; the message names the line or the cell
   */
  public static Mesh readMesh(String path) {
    return Mesh.read(Path.of(path));
  }

  /**
   * Reads a Gmsh mesh of version 2.2 or 4.1, with its named sides and regions.
   *
   * @param path the .msh file, as text or binary
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or has a cell
   *     that is flat or not supported; the message names the line or the cell
   */
  public static Mesh readMesh(Path path) {
    return Mesh.read(path);
  }

  /**
   * Your own levels, given by their prolongations from the coarsest on.
   *
   * @param prolongations each takes a vector from one level to the next finer one
   * @throws IllegalArgumentException if there is no prolongation, or their sizes do not fit
   *     together
   */
  public static Hierarchy hierarchy(LinearOperator... prolongations) {
    return Hierarchy.of(prolongations);
  }

  /**
   * The first field of a result on a grid or a mesh.
   *
   * @param result the end of a run
   * @throws IllegalArgumentException if the result has no such field
   */
  public static Field field(Result result) {
    return Field.of(result.problem(), result.x());
  }

  /**
   * A named field of a result on a grid or a mesh.
   *
   * @param result the end of a run
   * @param name the field's name in the energy, such as "u"
   * @throws IllegalArgumentException if the result has no such field
   */
  public static Field field(Result result, String name) {
    return Field.of(result.problem(), result.x(), name);
  }

  /**
   * All fields of a result on a grid or a mesh.
   *
   * @param result the end of a run
   * @throws IllegalArgumentException if the result has no such field
   */
  public static List<Field> fields(Result result) {
    return Field.all(result.problem(), result.x());
  }

  // Models and observations

  /**
   * A model that is a system of differential equations, to simulate, fit or assimilate with.
   *
   * @param time the name of the independent variable
   * @param equations one for each state, as {@code "y' = -k*y"} or {@code "dy/dt = -k*y"}; one
   *     without a derivative, as {@code "N = S + I"}, names a term for the others
   * @throws IllegalArgumentException if an equation cannot be read, or a state has two
   */
  public static Ode ode(String time, String... equations) {
    return Ode.of(time, equations);
  }

  /**
   * Integrates a model, stiff or not, and returns a row for each time with the time and the states.
   *
   * @param model with its initial values, and a value from {@code where} for each parameter
   * @param times in any order, and none before the initial time
   * @throws IllegalArgumentException if a value is missing, or the solution blows up
   */
  public static Table simulate(Ode model, double... times) {
    return Odes.table(model, times);
  }

  /**
   * Differential equations as the model of an assimilation, integrated adaptively.
   *
   * @param model with a value from {@code where} for each parameter of its rates
   * @param timeStep the time between two states, above 0
   * @throws IllegalArgumentException if the rates have a parameter or name the time
   */
  public static Dynamics dynamics(Ode model, double timeStep) {
    return model.dynamics(timeStep);
  }

  /**
   * The model dx/dt = rate(x), with Runge-Kutta steps and their tangent and adjoint derived.
   *
   * @param rate the right side of the differential equation, as a function of the state
   * @param timeStep the time between two states, above 0
   * @throws IllegalArgumentException if the time step is not positive
   */
  public static Dynamics dynamics(VectorFunction rate, double timeStep) {
    return Dynamics.rungeKutta(rate, timeStep);
  }

  /**
   * A model from your own step, which maps one state to the next and has a tangent and an adjoint.
   *
   * @param step the map from one state to the next
   * @param timeStep the time between two states, above 0
   * @throws IllegalArgumentException if the time step is not positive
   */
  public static Dynamics stepping(VectorFunction step, double timeStep) {
    return Dynamics.stepping(step, timeStep);
  }

  /**
   * Observations from a table with the columns time, place (an index), value and error.
   *
   * @param table one row for each observation; the error is a standard deviation
   * @throws IllegalArgumentException if a column is missing
   */
  public static Observations observations(Table table) {
    return Analyses.observations(table, List.of());
  }

  /**
   * Observations from a table in which a place may also be the name of one of the model's
   * variables.
   *
   * @param table one row for each observation; the error is a standard deviation
   * @param model the dynamics, from {@link #dynamics} or {@link #stepping}
   * @throws IllegalArgumentException if a column is missing
   */
  public static Observations observations(Table table, Dynamics model) {
    return Analyses.observations(table, model.variables());
  }

  /**
   * A twin experiment: a background and observations drawn about a known true state.
   *
   * @param model the dynamics, from {@link #dynamics} or {@link #stepping}
   * @param truth the true state at time 0
   * @param covariance the covariance of the background's errors
   * @param network the times, places and errors to observe with
   * @param seed the seed of the random errors
   */
  public static AssimilationProblem twin(
      Dynamics model, double[] truth, Covariance covariance, Observations network, long seed) {
    return AssimilationProblem.twin(model, truth, covariance, network, seed);
  }

  /**
   * The best linear unbiased estimate from a background with covariance B and y = Hx + N(0, R).
   *
   * @param background the prior estimate of the state
   * @param b the covariance B of the background's errors
   * @param h the observation operator H
   * @param y the observed values
   * @param r the covariance R of their errors
   */
  public static LinearEstimate blue(
      double[] background, DMatrix b, DMatrix h, double[] y, DMatrix r) {
    return LinearEstimate.of(background, b, h, y, r);
  }

  // Verbs

  /**
   * Begins a sentence that minimises an objective.
   *
   * @param objective the function of the variables
   */
  public static Minimization minimize(Objective objective) {
    return Minimization.of(
        objective instanceof ConstrainedProblem model ? model.maximizing(false) : objective);
  }

  /**
   * Begins a sentence that maximises an objective. Its result, history and observers show the
   * objective's own values.
   *
   * @param objective the function of the variables
   */
  public static Minimization maximize(Objective objective) {
    return Minimization.of(ConstrainedProblem.of(objective).maximizing(true));
  }

  /**
   * Begins a sentence that solves a model in its own sense, with its own constraints, bounds and
   * start.
   *
   * @param model a problem from {@link #readModel(String)} or {@link Minimization#problem()}
   */
  public static Minimization solve(ConstrainedProblem model) {
    return Minimization.of(model);
  }

  /**
   * Begins a sentence that solves Ax = b, by least squares if the matrix is not square.
   *
   * @param matrix the matrix A, dense or sparse
   * @param b the right side, with one entry for each row of A
   * @throws IllegalArgumentException if the matrix is empty, or b has the wrong length
   */
  public static LinearSolving solve(DMatrix matrix, double[] b) {
    return LinearSolving.of(LinearSystem.of(matrix, b));
  }

  /**
   * As {@link #solve(DMatrix, double[])}, for a matrix known by its products.
   *
   * @param matrix the products with A
   * @param b the right side, with one entry for each row of A
   * @throws IllegalArgumentException if the matrix is empty, or b has the wrong length
   */
  public static LinearSolving solve(LinearOperator matrix, double[] b) {
    return LinearSolving.of(LinearSystem.of(matrix, b));
  }

  /**
   * Begins a sentence that solves as many equations F(x) = 0 as there are unknowns.
   *
   * @param equations the function F, from {@link #equations(String, String...)} or {@link #rows}
   * @throws IllegalArgumentException if the numbers of equations and unknowns differ
   */
  public static EquationSolving solve(VectorFunction equations) {
    return EquationSolving.of(equations);
  }

  /**
   * Begins a sentence that minimises ½‖r(x)‖², for residuals r.
   *
   * @param residuals the function r, with any number of outputs
   */
  public static LeastSquares leastSquares(VectorFunction residuals) {
    return LeastSquares.of(residuals);
  }

  /**
   * Begins a sentence that fits a formula, such as "y = a*exp(-k*t)", to a table's columns.
   *
   * @param formula the observed quantity, "=" and the model; names that are not columns are the
   *     parameters
   * @param table the data, with one row for each observation
   * @throws FormulaException if the formula cannot be read
   */
  public static Fitting fit(String formula, Table table) {
    return Fitting.of(formula, table);
  }

  /**
   * Begins a sentence that fits a formula to arrays, given by name.
   *
   * @param formula the observed quantity, "=" and the model; names that are not columns are the
   *     parameters
   * @param columns the data, as arrays of one length; NaN is a missing value
   * @throws FormulaException if the formula cannot be read
   */
  public static Fitting fit(String formula, Map<String, double[]> columns) {
    return Fitting.of(formula, columns);
  }

  /**
   * Begins a sentence that fits a curve written as Java code, as SciPy's curve_fit does. Its
   * derivatives are taken by differences.
   *
   * @param parameters their names, such as "a, k"
   * @param curve such as {@code (x, p) -> p[0] * Math.exp(-p[1] * x)}
   * @param x the predictor, which the fit calls "x"
   * @param y the observations, which it calls "y"; NaN is a missing value
   */
  public static Fitting fit(String parameters, Fitting.Curve curve, double[] x, double[] y) {
    return Fitting.of(
        "y", "x", parameters, (row, p) -> curve.at(row[0], p), Map.of("x", x, "y", y));
  }

  /**
   * Begins a sentence that fits a model written as Java code to a table's columns.
   *
   * @param observed a column, or a formula of columns
   * @param predictors the columns that the code gets, such as "t, dose"
   * @param parameters their names, such as "a, k"
   * @param model such as {@code (x, p) -> p[0] * x[1] * Math.exp(-p[1] * x[0])}
   * @param table the data, with one row for each observation
   */
  public static Fitting fit(
      String observed, String predictors, String parameters, Fitting.Model model, Table table) {
    return Fitting.of(observed, predictors, parameters, model, table);
  }

  /**
   * Begins a sentence that fits a model written as Java code to arrays, given by name.
   *
   * @param observed a column, or a formula of columns
   * @param predictors the columns that the code gets, such as "t, dose"
   * @param parameters their names, such as "a, k"
   * @param model such as {@code (x, p) -> p[0] * x[1] * Math.exp(-p[1] * x[0])}
   * @param columns the data, as arrays of one length; NaN is a missing value
   */
  public static Fitting fit(
      String observed,
      String predictors,
      String parameters,
      Fitting.Model model,
      Map<String, double[]> columns) {
    return Fitting.of(observed, predictors, parameters, model, columns);
  }

  /**
   * The standard errors, correlations and intervals of any least-squares result.
   *
   * @param result the end of a fit or of {@code leastSquares(...).run()}
   * @throws IllegalArgumentException if the result is not one of least squares
   */
  public static Uncertainty uncertainty(Result result) {
    return Uncertainty.of(result);
  }

  /**
   * Huber's loss, for {@code loss(...)}: squares up to the scale, and linear growth beyond.
   *
   * @param scale the size of a weighted residual beyond which it counts for less; SciPy's f_scale
   * @throws IllegalArgumentException if the scale is not above 0
   */
  public static Loss huber(double scale) {
    return RobustLoss.of(RobustLoss.Kind.HUBER, scale);
  }

  /** As {@link #huber(double)}, with the scale estimated as 1.345 times the noise. */
  public static Loss huber() {
    return RobustLoss.estimated(RobustLoss.Kind.HUBER);
  }

  /**
   * A smooth loss like Huber's, for {@code loss(...)}: ρ(z) = 2(√(1 + z) − 1).
   *
   * @param scale the size of a weighted residual beyond which it counts for less; SciPy's f_scale
   * @throws IllegalArgumentException if the scale is not above 0
   */
  public static Loss softL1(double scale) {
    return RobustLoss.of(RobustLoss.Kind.SOFT_L1, scale);
  }

  /** As {@link #softL1(double)}, with the scale estimated as 1.287 times the noise. */
  public static Loss softL1() {
    return RobustLoss.estimated(RobustLoss.Kind.SOFT_L1);
  }

  /**
   * The loss ρ(z) = log(1 + z), for {@code loss(...)}. It all but ignores gross outliers, and may
   * have several minima.
   *
   * @param scale the size of a weighted residual beyond which it counts for less; SciPy's f_scale
   * @throws IllegalArgumentException if the scale is not above 0
   */
  public static Loss cauchy(double scale) {
    return RobustLoss.of(RobustLoss.Kind.CAUCHY, scale);
  }

  /** As {@link #cauchy(double)}, with the scale estimated as 2.385 times the noise. */
  public static Loss cauchy() {
    return RobustLoss.estimated(RobustLoss.Kind.CAUCHY);
  }

  /**
   * Begins a fit of a formula to the rows of several files.
   *
   * @param formula the observed quantity, "=" and the model; names that are not columns are the
   *     parameters
   * @param files the files, from {@link #files}
   * @throws FormulaException if the formula cannot be read
   */
  public static Fitting fit(String formula, DataFiles files) {
    return Fitting.of(formula, files);
  }

  /**
   * Begins a sentence that fits the parameters of differential equations to a table.
   *
   * @param model from {@link #ode}, with an initial value for each state
   * @param observed for each quantity a column, "=" and a formula of the states, as in {@code
   *     "cases = I, deaths = f*R"}
   * @param table the data, with a column named as the time, in any order
   * @throws IllegalArgumentException if a column or an initial value is missing, or a time is
   *     before the initial one
   */
  public static Fitting fit(Ode model, String observed, Table table) {
    return Fitting.of(model, observed, table);
  }

  /**
   * Begins a sentence that fits the parameters of differential equations to arrays, given by name.
   *
   * @param model from {@link #ode}, with an initial value for each state
   * @param observed for each quantity a column, "=" and a formula of the states, as in {@code
   *     "cases = I, deaths = f*R"}
   * @param columns the data, as arrays of one length; NaN is a missing value
   * @throws IllegalArgumentException if a column or an initial value is missing, or a time is
   *     before the initial one
   */
  public static Fitting fit(Ode model, String observed, Map<String, double[]> columns) {
    return Fitting.of(model, observed, columns);
  }

  /**
   * Begins a sentence that maximises the likelihood of a table.
   *
   * @param logDensity the logarithm of one row's density or probability, such as {@code "log(rate)
   *     - rate*z"}; names that are not columns are the parameters
   * @param table the data, with one row for each independent observation
   * @throws FormulaException if the formula cannot be read
   */
  public static MaximumLikelihood maximumLikelihood(String logDensity, Table table) {
    return MaximumLikelihood.of(logDensity, table);
  }

  /**
   * Begins a sentence that maximises the likelihood of arrays, given by name.
   *
   * @param logDensity the logarithm of one row's density or probability, such as {@code "log(rate)
   *     - rate*z"}; names that are not columns are the parameters
   * @param columns the data, as arrays of one length; NaN is a missing value
   * @throws FormulaException if the formula cannot be read
   */
  public static MaximumLikelihood maximumLikelihood(
      String logDensity, Map<String, double[]> columns) {
    return MaximumLikelihood.of(logDensity, columns);
  }

  /**
   * Begins a sentence that maximises the likelihood of the rows of several files.
   *
   * @param logDensity the logarithm of one row's density or probability, such as {@code "log(rate)
   *     - rate*z"}; names that are not columns are the parameters
   * @param files the files, from {@link #files}
   * @throws FormulaException if the formula cannot be read
   */
  public static MaximumLikelihood maximumLikelihood(String logDensity, DataFiles files) {
    return MaximumLikelihood.of(logDensity, files);
  }

  /**
   * Begins a sentence that corrects a model's background state by observations (4D-Var).
   *
   * @param model the dynamics, from {@link #dynamics} or {@link #stepping}
   * @param background the prior estimate of the state
   * @param covariance the covariance of the background's errors
   * @param observations what was observed, when, and with what error
   */
  public static Assimilation assimilate(
      Dynamics model, double[] background, Covariance covariance, Observations observations) {
    return Assimilation.of(AssimilationProblem.of(model, background, covariance, observations));
  }

  /**
   * Begins 4D-Var on a table with the columns time, place (an index or a name), value and error.
   *
   * @param model the dynamics, from {@link #dynamics} or {@link #stepping}
   * @param background the prior estimate of the state
   * @param covariance the covariance of the background's errors
   * @param observations what was observed, when, and with what error
   */
  public static Assimilation assimilate(
      Dynamics model, double[] background, Covariance covariance, Table observations) {
    return assimilate(model, background, covariance, observations(observations, model));
  }

  /**
   * Begins 4D-Var on a twin experiment or another ready problem.
   *
   * @param problem the model with its background and observations
   */
  public static Assimilation assimilate(AssimilationProblem problem) {
    return Assimilation.of(problem);
  }

  /**
   * Begins a sentence that runs several methods on one objective.
   *
   * @param objective the function of the variables
   */
  public static Comparing compare(Objective objective) {
    return Comparing.of(objective);
  }

  /**
   * Begins a sentence that runs several solvers on one system of equations.
   *
   * @param equations the function F, from {@link #equations(String, String...)} or {@link #rows}
   * @throws IllegalArgumentException if the numbers of equations and unknowns differ
   */
  public static Comparing compare(VectorFunction equations) {
    return Comparing.of(equations);
  }

  /**
   * Begins a sentence that runs several solvers on Ax = b.
   *
   * @param matrix the matrix A, dense or sparse
   * @param b the right side, with one entry for each row of A
   * @throws IllegalArgumentException if the matrix is empty, or b has the wrong length
   */
  public static Comparing compare(DMatrix matrix, double[] b) {
    return Comparing.of(LinearSystem.of(matrix, b));
  }

  /**
   * As {@link #compare(DMatrix, double[])}, for a matrix known by its products.
   *
   * @param matrix the products with A
   * @param b the right side, with one entry for each row of A
   * @throws IllegalArgumentException if the matrix is empty, or b has the wrong length
   */
  public static Comparing compare(LinearOperator matrix, double[] b) {
    return Comparing.of(LinearSystem.of(matrix, b));
  }

  /**
   * Begins a sentence that runs every problem with every method at every setting.
   *
   * @param problems the objectives to run
   * @throws IllegalArgumentException if there is no problem
   */
  public static Sweeping sweep(Objective... problems) {
    return Sweeping.of(problems);
  }

  /**
   * As {@link #sweep(Objective...)}, for a list.
   *
   * @param problems the objectives to run
   * @throws IllegalArgumentException if there is no problem
   */
  public static Sweeping sweep(List<? extends Objective> problems) {
    return Sweeping.of(problems.toArray(Objective[]::new));
  }

  /**
   * Begins a sweep whose problems are made from its factors, each only while it is in use.
   *
   * @param problem makes the objective from the values of the factors
   */
  public static Sweeping sweep(Setting.Recipe<Objective> problem) {
    return Sweeping.of(problem);
  }

  /**
   * Begins a sweep over the .nl models of a folder. Each is read only while it is in use.
   *
   * @param folder the folder of models, as {@code readModel} takes them
   * @throws IllegalArgumentException if there is no such folder, or it holds no .nl file
   */
  public static Sweeping sweepModels(String folder) {
    return Sweeping.ofModels(Path.of(folder));
  }

  /**
   * Begins a sweep over the .nl models of a folder. Each is read only while it is in use.
   *
   * @param folder the folder of models, as {@code readModel} takes them
   * @throws IllegalArgumentException if there is no such folder, or it holds no .nl file
   */
  public static Sweeping sweepModels(Path folder) {
    return Sweeping.ofModels(folder);
  }

  /**
   * The result of the latest run, such as the best point so far of an interrupted cell.
   *
   * @throws IllegalStateException if no run has ended with a result
   */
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

  /** A sparse primal-dual interior-point method, for constraints and bounds. */
  public static InteriorPoint interiorPoint() {
    return InteriorPoint.standard();
  }

  /** The method of multipliers over an inner minimiser, for large problems with few constraints. */
  public static AugmentedLagrangian augmentedLagrangian() {
    return AugmentedLagrangian.standard();
  }

  /** Trust-region Newton with multigrid, for a problem with a hierarchy. It honours bounds. */
  public static Multilevel multilevel() {
    return Multilevel.standard();
  }

  /** The recursive multilevel trust-region method; {@link #multilevel()} is the faster one. */
  public static RecursiveTrustRegion recursiveTrustRegion() {
    return RecursiveTrustRegion.standard();
  }

  /**
   * A method that solves each level of a hierarchy from the solution of the one below.
   *
   * @param method the minimiser for each level
   */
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

  /**
   * The direct method for linear systems: a sparse Cholesky, LDLᵀ, LU or QR factorisation with
   * iterative refinement. It also serves as the linear solver of a Newton-type method.
   */
  public static Direct direct() {
    return Direct.standard();
  }

  /**
   * Factorises a matrix once, for many right-hand sides: {@code factorize(matrix).solve(b)}.
   *
   * @param matrix any EJML matrix, of any shape and rank; repeated entries add up
   * @throws IllegalArgumentException if the matrix is empty, has an entry that is not finite, or
   *     has factors too large for the heap
   */
  public static Factorization factorize(DMatrix matrix) {
    return Factorization.of(matrix);
  }

  /** The full orthogonalisation method, for any square matrix. */
  public static Gmres fom() {
    return Gmres.fom();
  }

  // Convergence tests

  /**
   * Converged when ‖∇f(x)‖ ≤ tolerance, in the norm of the problem's inner product.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop gradientNorm(double tolerance) {
    return Rules.gradientNorm(tolerance);
  }

  /**
   * Converged when maxᵢ |∂f/∂xᵢ| ≤ tolerance.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop maxGradient(double tolerance) {
    return Rules.maxGradient(tolerance);
  }

  /**
   * Converged when ‖∇f(x)‖ ≤ tolerance × ‖∇f(x₀)‖, where x₀ is the start.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop relativeGradient(double tolerance) {
    return Rules.relativeGradient(tolerance);
  }

  /**
   * Converged when f(x) ≤ target.
   *
   * @param target the value to reach
   */
  public static Stop targetValue(double target) {
    return Rules.targetValue(target);
  }

  /**
   * Converged when ‖F(x)‖₂ ≤ tolerance; for a linear system, F(x) = Ax − b.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop residualNorm(double tolerance) {
    return Rules.residualNorm(tolerance);
  }

  /**
   * Converged when ‖F(x)‖₂ ≤ tolerance × ‖F(x₀)‖₂, where x₀ is the start.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop relativeResidual(double tolerance) {
    return Rules.relativeResidual(tolerance);
  }

  /**
   * Converged when moving the unknowns by this fraction of their sizes could explain the residual.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop scaledResidual(double tolerance) {
    return EquationStops.scaledResidual(tolerance);
  }

  /**
   * Levenberg-Marquardt's test: the cosine between the residuals and the model's tangent plane.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop stationarity(double tolerance) {
    return Stationarity.stop(tolerance);
  }

  /**
   * Converged when a Krylov solver's estimate of its error in the energy norm is at most this.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop energyError(double tolerance) {
    return Rules.recorded(EnergyEstimate.ABSOLUTE, tolerance);
  }

  /**
   * Converged when the estimate of {@link #energyError} is at most this fraction of the error at
   * the start.
   *
   * @param tolerance the largest measure that counts as converged, 0 or more
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop relativeEnergyError(double tolerance) {
    return Rules.recorded(EnergyEstimate.RELATIVE, tolerance);
  }

  /**
   * Converged when the squared energy-norm error is below the noise in data of unit variance: under
   * the χ² quantile of this probability, such as 0.001.
   *
   * @param probability a number between 0 and 1
   * @throws IllegalArgumentException if the number is no probability
   */
  public static Stop noiseLevel(double probability) {
    return EnergyEstimate.noiseLevel(probability);
  }

  // Budgets

  /**
   * A budget of iterations.
   *
   * @param count the most steps to take
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop iterations(int count) {
    return Rules.iterations(count);
  }

  /**
   * A budget of calls of the problem's function. The start is evaluated in any case.
   *
   * @param count the most calls to make
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop evaluations(long count) {
    return Rules.evaluations(count);
  }

  /**
   * A budget of time, checked between evaluations.
   *
   * @param count the most seconds to run
   * @throws IllegalArgumentException if the number is negative or NaN
   */
  public static Stop seconds(double count) {
    return Rules.seconds(count);
  }

  // Tables

  /**
   * A run's history: one row for the start and one for each iterate. For a problem with constraints
   * it is instead a row for each constraint, with its state, slack and price.
   *
   * @param result the end of a run
   */
  public static Table table(Result result) {
    return Runs.table(result);
  }

  /**
   * One row for each run: its outcome, work, value and norm.
   *
   * @param comparison the end of {@code compare(...).run()}
   */
  public static Table table(Comparison comparison) {
    return Runs.table(comparison);
  }

  /**
   * One row for each node: its coordinates and the field's value.
   *
   * @param field values on a domain, from {@link #field(Result)}
   */
  public static Table table(Field field) {
    return Fields.table(field);
  }

  /**
   * A table from rows, with its columns' names separated by commas.
   *
   * @param columns the names, such as "n, error"
   * @param rows a list of values for each row, one for each column
   * @throws IllegalArgumentException if a row has the wrong number of values
   */
  public static Table table(String columns, List<? extends List<?>> rows) {
    return Tables.of(columns, rows);
  }

  /**
   * A table with one row for each item, as the function gives it.
   *
   * @param columns the names, such as "n, error"
   * @param items the things to list
   * @param row gives an item's values, one for each column
   * @throws IllegalArgumentException if a row has the wrong number of values
   */
  public static <T> Table table(
      String columns, Iterable<T> items, Function<? super T, ? extends List<?>> row) {
    return Tables.of(columns, items, row);
  }

  /**
   * One row for each run of a sweep.
   *
   * @param sweep the end of {@code sweep(...).run()}
   */
  public static Table table(Sweep sweep) {
    return Sweeps.table(sweep);
  }

  /**
   * One row for each observation: time, place, value and error.
   *
   * @param observations the observations to list
   */
  public static Table table(Observations observations) {
    return Analyses.table(observations);
  }

  /**
   * One row for each observation, beside what the background and the analysis predict for it.
   *
   * @param analysis the end of {@code assimilate(...).run()}
   */
  public static Table table(Analysis analysis) {
    return Analyses.observed(analysis);
  }

  /**
   * One row for each entry of the state at a time: the analysis, the background and any truth.
   *
   * @param analysis the end of {@code assimilate(...).run()}
   * @param time a time of the model
   */
  public static Table table(Analysis analysis, double time) {
    return Analyses.states(analysis, time);
  }

  /**
   * A fit's parameters, with their estimates and standard errors.
   *
   * @param fit the end of {@code fit(...).run()}
   */
  public static Table table(Fit fit) {
    return Fits.table(fit);
  }

  /**
   * The parameters of a likelihood, with their estimates and standard errors.
   *
   * @param fit the end of {@code maximumLikelihood(...).run()}
   */
  public static Table table(LikelihoodFit fit) {
    return Fits.table(fit);
  }

  /**
   * The rows that a fit used, with their fitted values and residuals.
   *
   * @param fit the end of {@code fit(...).run()}
   */
  public static Table residualTable(Fit fit) {
    return Fits.residuals(fit);
  }

  /**
   * A long table spread out, with a column for each value of the column key.
   *
   * @param table the table that holds the named columns
   * @param rowKeys the columns that identify a row, separated by commas
   * @param columnKey the column whose values become the new columns
   * @param value the column that fills the cells
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Table pivot(Table table, String rowKeys, String columnKey, String value) {
    return Tables.pivot(table, rowKeys, columnKey, value);
  }

  /**
   * A list to fill with claims, their evidence and whether they hold.
   *
   * @param title the heading of the list
   */
  public static Verdicts verdicts(String title) {
    return Verdicts.of(title);
  }

  // Plots

  /** An empty plot to add lines and points to. */
  public static Plot plot() {
    return Plots.empty();
  }

  /**
   * The gradient or residual norm by iteration.
   *
   * @param result the end of a run
   */
  public static Plot plot(Result result) {
    return Runs.plot(result);
  }

  /**
   * One column of a run's history against another.
   *
   * @param result the end of a run
   * @param x the column for the horizontal axis
   * @param y the column for the vertical axis
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Result result, String x, String y) {
    return Runs.plot(result, x, y);
  }

  /**
   * Each run's gradient or residual norm against its evaluations.
   *
   * @param comparison the end of {@code compare(...).run()}
   */
  public static Plot plot(Comparison comparison) {
    return Runs.plot(comparison);
  }

  /**
   * One column of each run's history against another.
   *
   * @param comparison the end of {@code compare(...).run()}
   * @param x the column for the horizontal axis
   * @param y the column for the vertical axis
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Comparison comparison, String x, String y) {
    return Runs.plot(comparison, x, y);
  }

  /**
   * A field as a line, a heat map, or three slices through its centre.
   *
   * @param field values on a domain, from {@link #field(Result)}
   */
  public static Plot plot(Field field) {
    return Fields.plot(field);
  }

  /**
   * The edges of a mesh, or of a solid's visible surface. Beyond 20,000 triangles, colours show the
   * length of the edges instead.
   *
   * @param mesh from {@code disc}, {@code polygon}, {@code mesh} or {@code readMesh}
   */
  public static Plot plot(Mesh mesh) {
    return Meshes.plot(mesh);
  }

  /**
   * Where a Hessian can be non-zero.
   *
   * @param sparsity a pattern from {@link #sparsity}
   */
  public static Plot plot(Sparsity sparsity) {
    return Plots.of(sparsity);
  }

  /**
   * A line through the values against their indices.
   *
   * @param y the vertical coordinates
   */
  public static Plot plot(double[] y) {
    return Plots.of(y);
  }

  /**
   * A line of y against x.
   *
   * @param x the horizontal coordinates
   * @param y the vertical coordinates
   * @throws IllegalArgumentException if the lengths differ
   */
  public static Plot plot(double[] x, double[] y) {
    return Plots.of(x, y);
  }

  /**
   * A heat map of values[row][column], as a matrix is printed: row 0 is at the top.
   *
   * @param values the rows, all of one length
   */
  public static Plot plot(double[][] values) {
    return Plots.heatMap(values);
  }

  /**
   * A line of one column against another.
   *
   * @param table the table that holds the named columns
   * @param x the column for the horizontal axis
   * @param y the column for the vertical axis
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Table table, String x, String y) {
    return Plots.of(table, x, y);
  }

  /**
   * A line of one column against another for each value of a third.
   *
   * @param table the table that holds the named columns
   * @param x the column for the horizontal axis
   * @param y the column for the vertical axis
   * @param group the column whose values tell the lines apart
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Table table, String x, String y, String group) {
    return Plots.of(table, x, y, group);
  }

  /**
   * A line for each of several columns against one.
   *
   * @param table the table that holds the named columns
   * @param x the column for the horizontal axis
   * @param ys the columns for the vertical axis
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Table table, String x, List<String> ys) {
    return Plots.of(table, x, ys);
  }

  /**
   * The performance profile of a sweep's evaluations.
   *
   * @param sweep the end of {@code sweep(...).run()}
   */
  public static Plot plot(Sweep sweep) {
    return Sweeps.profile(sweep, "evaluations");
  }

  /**
   * The performance profile of a cost, such as "iterations" or "seconds".
   *
   * @param sweep the end of {@code sweep(...).run()}
   * @param cost the column of the sweep's table to rank the methods by
   * @throws IllegalArgumentException if a named column does not exist; the message lists those that
   *     do
   */
  public static Plot plot(Sweep sweep, String cost) {
    return Sweeps.profile(sweep, cost);
  }

  /**
   * Each state of a differential equation against time.
   *
   * @param model with its initial values, and a value from {@code where} for each parameter
   * @param end the last time; the first is the initial time
   * @throws IllegalArgumentException if a value is missing, or the solution blows up
   */
  public static Plot plot(Ode model, double end) {
    return Odes.plot(model, end);
  }

  /**
   * A fit's data and curve, beside its residuals.
   *
   * @param fit the end of {@code fit(...).run()}
   */
  public static Plot plot(Fit fit) {
    return Fits.plot(fit);
  }

  /**
   * Slices of a 3D field across one axis (0 for x), on one colour scale.
   *
   * @param field values on a domain, from {@link #field(Result)}
   * @param axis 0, 1 or 2 for x, y or z
   * @param coordinates where along that axis to cut
   * @throws IllegalArgumentException if the field is not 3D, or there are no coordinates or more
   *     than 24
   */
  public static Plot plotSlices(Field field, int axis, double... coordinates) {
    return Fields.slices(field, axis, coordinates);
  }

  /**
   * The contour lines of a plane field, coloured by their values.
   *
   * @param field values on a domain, from {@link #field(Result)}
   * @param levels the values to draw; none for about a dozen round ones
   * @throws IllegalArgumentException if the field is not 2D, or there are more than 200 levels
   */
  public static Plot plotContours(Field field, double... levels) {
    return Contours.plot(field, levels);
  }

  /**
   * A body moved by a displacement and coloured by its length, magnified so that it shows.
   *
   * @param result the end of a run whose first fields are the displacements along the axes
   * @throws IllegalArgumentException unless the domain is 2D or 3D, with a field for each axis
   */
  public static Plot plotDeformed(Result result) {
    return Deformations.plot(fields(result));
  }

  /**
   * A body moved by a multiple of a displacement, and coloured by its length.
   *
   * @param result the end of a run whose first fields are the displacements along the axes
   * @param scale the multiple; 1 for the true shape
   * @throws IllegalArgumentException unless the domain is 2D or 3D, with a field for each axis
   */
  public static Plot plotDeformed(Result result, double scale) {
    return Deformations.plot(fields(result), scale);
  }

  /**
   * Points of 2 or 3 components each, joined by links.
   *
   * @param points the coordinates, point by point
   * @param components the number of coordinates of each point
   * @param links pairs of indices of points
   * @throws IllegalArgumentException if the numbers do not form points of 2 or 3 components
   */
  public static Plot plotNetwork(double[] points, int components, int[][] links) {
    return Plots.network(points, components, links);
  }

  /**
   * The state at a time from the analysis, the background and any truth, with its observations.
   *
   * @param analysis the end of {@code assimilate(...).run()}
   * @param time a time of the model
   */
  public static Plot plotState(Analysis analysis, double time) {
    return Analyses.state(analysis, time);
  }

  /**
   * One entry of the state through the window and on to a time, with its observations.
   *
   * @param analysis the end of {@code assimilate(...).run()}
   * @param place the index of the entry in the state
   * @param until the time at which the forecast ends
   */
  public static Plot plotForecast(Analysis analysis, int place, double until) {
    return Analyses.forecast(analysis, place, until);
  }

  /**
   * In a twin experiment, the errors of the forecasts from the analysis and the background.
   *
   * @param analysis the end of {@code assimilate(...).run()}
   * @param until the time at which the forecast ends
   */
  public static Plot plotErrors(Analysis analysis, double until) {
    return Analyses.errors(analysis, until);
  }

  /**
   * Charts side by side, as one chart.
   *
   * @param charts from 1 to 36 plots
   * @throws IllegalArgumentException if there are no charts, or too many
   */
  public static Plot beside(Chart<?, ?>... charts) {
    return Plots.beside(List.of(charts));
  }

  // Files

  /**
   * Reads a table from a text file or an .xlsx workbook, and reports any lines that it skips.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static Table readTable(String path) {
    return TableFiles.read(Path.of(path));
  }

  /**
   * Reads a table from a text file or an .xlsx workbook, and reports any lines that it skips.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static Table readTable(Path path) {
    return TableFiles.read(path);
  }

  /**
   * Reads a table, with options that settle what its file leaves open.
   *
   * @param path the file to read
   * @param format the options, from {@link #tableFormat}
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static Table readTable(String path, TableFormat format) {
    return format.read(Path.of(path));
  }

  /**
   * Reads a table, with options that settle what its file leaves open.
   *
   * @param path the file to read
   * @param format the options, from {@link #tableFormat}
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static Table readTable(Path path, TableFormat format) {
    return format.read(path);
  }

  /**
   * The lines of a file that became neither a row nor the header, as a table with the columns
   * {@code line}, {@code reason} and {@code text}.
   *
   * @param table a table as {@code readTable} returned it
   * @throws IllegalArgumentException for any other table, such as a copy
   */
  public static Table skippedLines(Table table) {
    return FileTable.skippedLines(table);
  }

  /** The options of readTable, with none set. */
  public static TableFormat tableFormat() {
    return TableFormat.detected();
  }

  /**
   * Reads a Matrix Market file.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static DMatrixSparseCSC readMatrix(String path) {
    return MatrixMarket.read(Path.of(path));
  }

  /**
   * Reads a Matrix Market file.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged, ambiguous or too large; the
   *     message names the line and the remedy
   */
  public static DMatrixSparseCSC readMatrix(Path path) {
    return MatrixMarket.read(path);
  }

  /**
   * Reads a PNG image as a field on the unit square, the right way up: a node for each pixel, from
   * 0 for black to 1 for white.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or a side has
   *     fewer than 3 pixels
   */
  public static Field readImage(String path) {
    return Images.read(Path.of(path));
  }

  /**
   * Reads a PNG image as a field on the unit square, the right way up: a node for each pixel, from
   * 0 for black to 1 for white.
   *
   * @param path the file to read
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or a side has
   *     fewer than 3 pixels
   */
  public static Field readImage(Path path) {
    return Images.read(path);
  }

  /**
   * Reads an .nl file of AMPL, Pyomo or JuMP, with the names in any .col and .row files beside it.
   * The model keeps its first objective with its sense, and its start, bounds and order.
   *
   * @param path the file to read, in the text or the binary form
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or has integer
   *     variables, complementarity, logical constraints or imported functions
   */
  public static ConstrainedProblem readModel(String path) {
    return NlModel.read(Path.of(path)).problem();
  }

  /**
   * Reads an .nl file of AMPL, Pyomo or JuMP, with the names in any .col and .row files beside it.
   * The model keeps its first objective with its sense, and its start, bounds and order.
   *
   * @param path the file to read, in the text or the binary form
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or has integer
   *     variables, complementarity, logical constraints or imported functions
   */
  public static ConstrainedProblem readModel(Path path) {
    return NlModel.read(path).problem();
  }

  /**
   * The runs that a sweep's file holds.
   *
   * @param file the file to read
   * @throws java.io.UncheckedIOException if the file cannot be read
   */
  public static Sweep readSweep(String file) {
    return Sweep.read(Path.of(file));
  }

  /**
   * The runs that a sweep's file holds.
   *
   * @param file the file to read
   * @throws java.io.UncheckedIOException if the file cannot be read
   */
  public static Sweep readSweep(Path file) {
    return Sweep.read(file);
  }

  /**
   * Saves a table, result, field or vector as CSV; a chart as PNG, SVG or PDF; a mesh, a field, a
   * list of fields or a result's fields as VTU for ParaView; or a plane field as a grey PNG image.
   *
   * @param thing what to save
   * @param path the file to write, whose extension chooses the format
   * @throws IllegalArgumentException if the thing cannot be saved in that format
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static void save(Object thing, String path) {
    Exports.save(thing, Path.of(path));
  }

  /**
   * Saves a table, result, field or vector as CSV; a chart as PNG, SVG or PDF; a mesh, a field, a
   * list of fields or a result's fields as VTU for ParaView; or a plane field as a grey PNG image.
   *
   * @param thing what to save
   * @param path the file to write, whose extension chooses the format
   * @throws IllegalArgumentException if the thing cannot be saved in that format
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static void save(Object thing, Path path) {
    Exports.save(thing, path);
  }

  // Large runs

  /**
   * A Spark cluster for {@code .on(...)}, by its master: "local[2]" or "spark://host:7077".
   *
   * @param master the address of Spark's master
   * @throws IllegalStateException if Spark is not on the class path
   */
  public static Cluster spark(String master) {
    return Cluster.spark(master);
  }

  /**
   * Your own SparkContext or JavaSparkContext, for {@code .on(...)}.
   *
   * @param context a running context, which stays open
   * @throws IllegalStateException if Spark is not on the class path
   */
  public static Cluster spark(Object context) {
    return Cluster.spark(context);
  }

  /**
   * Files that together are one table, by name or by a pattern such as "data/*.csv".
   *
   * @param patterns paths, with * and ? as wildcards in the name
   * @throws IllegalArgumentException if a pattern matches no file
   */
  public static DataFiles files(String... patterns) {
    return DataFiles.of(patterns);
  }

  /**
   * Solves small problems of each kind for some seconds, so that Java has compiled the solvers
   * before your first large problem. It changes no result. A Jupyter kernel does this by itself.
   *
   * <p>To overlap it with other work, call it on a thread of its own. It returns early if that
   * thread is interrupted, and a later call goes on from there. Once done, it returns at once.
   */
  public static void warmUp() {
    WarmUp.shared().finish();
  }

  /** Whether the notebooks were asked to run at the papers' sizes, by {@code --paper-size}. */
  public static boolean paperSize() {
    return "paper".equals(System.getProperty("secant.size"));
  }
}
