package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.ShardedSum;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.dsl.internal.Proxies;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.internal.search.Multistart;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The sentence that {@code minimize(objective)}, {@code maximize(objective)} or {@code
 * solve(model)} begins.
 */
public final class Minimization extends Sentence<Minimization> {
  private final Objective objective;
  private final @Nullable Minimizer method;
  private final @Nullable SparkCluster site;

  /** The local runs of a multistart, or 0 for none. */
  private final int starts;

  private Minimization(
      Objective objective,
      @Nullable Minimizer method,
      @Nullable SparkCluster site,
      int starts,
      Settings settings) {
    super(objective, settings);
    this.objective = objective;
    this.method = method;
    this.site = site;
    this.starts = starts;
  }

  /**
   * Begins the sentence.
   *
   * @param objective the function to minimise
   */
  public static Minimization of(Objective objective) {
    return new Minimization(objective, null, null, 0, Settings.NONE);
  }

  /**
   * Names the method. Without this, one is chosen from the problem's structure.
   *
   * @param minimizer the algorithm with its options
   */
  public Minimization with(Minimizer minimizer) {
    return new Minimization(objective, minimizer, site, starts, settings());
  }

  /**
   * Keeps the uses of a sum on a cluster, which computes each value and gradient. The method runs
   * on this machine, and is L-BFGS unless one is named. Any other objective is refused.
   *
   * @param cluster a cluster from {@code spark(...)}
   */
  public Minimization on(Cluster cluster) {
    ShardedSum.requireSum(objective);
    return new Minimization(objective, method, SparkCluster.of(cluster), starts, settings());
  }

  /** As {@link #multistart(int)}, with 20 local runs and 10 more for each variable, up to 200. */
  public Minimization multistart() {
    return multistart(20 + 10 * Math.min(18, objective.size()));
  }

  /**
   * Searches the bounds for the lowest of several minima. The method runs from the start, and from
   * points drawn with a fixed seed; the result is the best of these runs, and its notes tell of the
   * other minima. No finite search proves a minimum global. The search gets half of any budget of
   * evaluations or time.
   *
   * @param count the number of local runs
   * @throws IllegalArgumentException if the count is not positive, or from {@link #run()} unless
   *     every variable has finite bounds
   */
  public Minimization multistart(int count) {
    return new Minimization(
        objective, method, site, Points.requirePositive("count", count), settings());
  }

  /**
   * Adds constraints as text. They see the objective's variables and constants, and those of {@link
   * #where}. Variables without names are the array {@code x}.
   *
   * @param relations such as {@code "a + b = 1"}, {@code "1 <= a*b <= 2"} or {@code "for i =
   *     1..n-1: x[i] >= x[i-1]"}
   * @throws dev.secant.formula.FormulaException if a text has a syntax error, or from {@link
   *     #run()} if it has an unknown name
   */
  public Minimization subjectTo(String... relations) {
    return about(constrained().subjectTo(relations));
  }

  /**
   * Adds the constraint lower ≤ function(x) ≤ upper.
   *
   * @param function any objective in the same variables, such as an energy on the same grid
   * @param lower the least value allowed, or minus infinity
   * @param upper the greatest value allowed, or infinity; equal to lower for an equation
   * @throws IllegalArgumentException if the sizes differ, or no number lies between the sides
   */
  public Minimization subjectTo(Objective function, double lower, double upper) {
    return about(constrained().subjectTo(function, lower, upper));
  }

  /**
   * Adds a constraint for each output of a function, each with its own sides.
   *
   * @param function formulas, rows or code in the same variables
   * @param lower the least value allowed, or minus infinity
   * @param upper the greatest value allowed, or infinity; equal to lower for an equation
   * @throws IllegalArgumentException if the sizes differ, or no number lies between the sides
   */
  public Minimization subjectTo(VectorFunction function, double[] lower, double[] upper) {
    return about(constrained().subjectTo(function, lower, upper));
  }

  /**
   * Adds a constraint for each output of a function, all with the same sides.
   *
   * @param function formulas, rows or code in the same variables
   * @param lower the least value allowed, or minus infinity
   * @param upper the greatest value allowed, or infinity; equal to lower for an equation
   * @throws IllegalArgumentException if the sizes differ, or no number lies between the sides
   */
  public Minimization subjectTo(VectorFunction function, double lower, double upper) {
    return subjectTo(
        function, repeated(lower, function.outputs()), repeated(upper, function.outputs()));
  }

  /**
   * Adds the linear constraints lower ≤ Ax ≤ upper, each row with its own sides.
   *
   * @param matrix a dense or sparse A with a column for each variable, which is copied
   * @param lower the least value allowed, or minus infinity
   * @param upper the greatest value allowed, or infinity; equal to lower for an equation
   * @throws IllegalArgumentException if the sizes differ, or no number lies between the sides
   */
  public Minimization subjectTo(DMatrix matrix, double[] lower, double[] upper) {
    return about(constrained().subjectTo(matrix, lower, upper));
  }

  /**
   * Adds the linear constraints lower ≤ Ax ≤ upper, all rows with the same sides.
   *
   * @param matrix a dense or sparse A with a column for each variable, which is copied
   * @param lower the least value allowed, or minus infinity
   * @param upper the greatest value allowed, or infinity; equal to lower for an equation
   * @throws IllegalArgumentException if the sizes differ, or no number lies between the sides
   */
  public Minimization subjectTo(DMatrix matrix, double lower, double upper) {
    return subjectTo(
        matrix, repeated(lower, matrix.getNumRows()), repeated(upper, matrix.getNumRows()));
  }

  /**
   * Gives a value to a constant that only the text of the constraints has.
   *
   * @param constant its name
   * @param value a finite number
   * @throws IllegalArgumentException if the objective has that name, or the value is not finite
   */
  public Minimization where(String constant, double value) {
    return about(constrained().where(constant, value));
  }

  /**
   * Gives data that only the text of the constraints has, as {@code name[i]}.
   *
   * @param name the array's name
   * @param data finite numbers, which are copied
   * @throws IllegalArgumentException if the objective has that name, or an entry is not finite
   */
  public Minimization where(String name, double[] data) {
    return about(constrained().where(name, data));
  }

  /**
   * Gives data that only the text of the constraints has, as {@code name[i, j]}.
   *
   * @param name the array's name
   * @param rows finite numbers in rows of one length, which are copied
   * @throws IllegalArgumentException if the objective has that name, or an entry is not finite
   */
  public Minimization where(String name, double[][] rows) {
    return about(constrained().where(name, rows));
  }

  /**
   * The objective with the sense, constraints, bounds and start said so far, as one problem for
   * {@code compare} and {@code sweep}.
   */
  public ConstrainedProblem problem() {
    Bounds box = settings().bounds();
    Result previous = settings().previous();
    double[] start = previous == null ? settings().start() : previous.x();
    ConstrainedProblem whole = box == null ? constrained() : constrained().within(box);
    return start == null ? whole : whole.startingAt(start);
  }

  private ConstrainedProblem constrained() {
    return ConstrainedProblem.of(objective);
  }

  private Minimization about(ConstrainedProblem changed) {
    return new Minimization(changed, method, site, starts, settings());
  }

  private static double[] repeated(double side, int count) {
    double[] sides = new double[count];
    Arrays.fill(sides, side);
    return sides;
  }

  private Method<Objective> started(Method<Objective> local) {
    return starts == 0
        ? local
        : Multistart.of(objective, local, problem().bounds().orElse(null), starts);
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no variable
   * by more than 1e-6 of its size.
   *
   * @throws IllegalArgumentException if the method cannot honour an option or a stop, the run does
   *     not fit in memory, or the checkpoint is from another run
   * @throws dev.secant.run.SolveException if your own code throws; it holds the cause
   */
  public Result run() {
    Result previous = settings().previous();
    if (starts > 0 && previous != null) {
      return from(previous.x()).run(); // A continued run would skip the search.
    }
    return site == null
        ? Minimizers.run(objective, method, settings(), this::started)
        : runOn(site);
  }

  private Result runOn(SparkCluster cluster) {
    if (objective instanceof ConstrainedProblem
        || (method != null && method.supportsConstraints())) {
      throw new IllegalArgumentException(
          "A run on a cluster cannot honour subjectTo(...), maximize or a method for constraints. Leave out on(...).");
    }
    if (method instanceof Partitioned || method instanceof SparseQuasiNewton) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour on(...), since it needs the elements on this machine. Use a method"
              + " that needs only gradients, such as lbfgs().");
    }
    Minimizer chosen = method == null ? Lbfgs.standard() : method;
    Settings said = settings().withDefaultStops(DefaultStops.minimization());
    if (method == null) {
      said =
          said.withNote("Chose " + chosen.name() + " because a cluster sends back only gradients.");
    }
    try (ShardedSum sum = ShardedSum.of(objective, cluster)) {
      sum.load();
      return Proxies.run(objective, sum, started(chosen), said, result -> result);
    }
  }

  @Override
  protected Minimization saying(Settings changed) {
    return new Minimization(objective, method, site, starts, changed);
  }
}
