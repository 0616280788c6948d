package dev.secant.method.partitioned;

import dev.secant.method.step.LineSearch;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Partition;
import dev.secant.problem.internal.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.function.Consumer;

/**
 * Partitioned quasi-Newton and Newton methods (Griewank and Toint 1982), for element sums and grid
 * problems. Each use of an element has its own small matrix Bᵢ on its internal variables. A step
 * solves (Σ Bᵢ) s = -g by preconditioned conjugate gradients, without assembling the sum.
 */
public final class Partitioned implements Minimizer {
  /** The matrix that each use starts from. */
  public enum Initial {
    /** Its Hessian by differences, for one more gradient for each variable of the element. */
    DIFFERENCES,
    /** I - NNᵀ, where the columns of N are an orthonormal basis of the element's nullspace. */
    PROJECTOR,
    /** The identity on all the element's variables, which ignores its nullspace. */
    IDENTITY
  }

  private static final Partitioned BFGS = new Partitioned(new Options());
  private static final Partitioned NEWTON = BFGS.with(next -> next.newton = true).named("Newton");

  private final Options options;

  private Partitioned(Options options) {
    this.options = options;
  }

  /** BFGS from scaled projectors, with SR1 for uses that are not convex, in a trust region. */
  public static Partitioned bfgs() {
    return BFGS;
  }

  /**
   * Newton's method in a trust region. Hessians are exact for formulas and differenced for code. It
   * also takes an objective without elements that has a {@link Hessian}.
   */
  public static Partitioned newton() {
    return NEWTON;
  }

  /** Chooses the update of the element matrices. */
  public Partitioned update(ElementUpdate update) {
    return secant("update", next -> next.update = update);
  }

  /** Chooses the first element matrices. */
  public Partitioned initial(Initial initial) {
    return secant("initial", next -> next.initial = initial);
  }

  /** Whether a projector or an identity is multiplied by yᵀs/sᵀBs before its first update. */
  public Partitioned firstScaling(boolean scaled) {
    return secant("firstScaling", next -> next.scaled = scaled);
  }

  /** Makes Newton's method difference every element along all its variables, formula or not. */
  public Partitioned differences() {
    if (!options.newton) {
      throw new IllegalArgumentException(
          "differences() is an option of newton(); for a start by differences use initial.");
    }
    return with(next -> next.differences = true);
  }

  /** Ends each inner solve when rᵀM⁻¹r has fallen by this factor, the paper's t. */
  public Partitioned accuracy(double factor) {
    return new Partitioned(options.withAccuracy(factor));
  }

  /** Preconditions by the diagonal alone, even where the problem has a hierarchy. */
  public Partitioned diagonalPreconditioner() {
    return with(next -> next.multilevel = false);
  }

  /** Uses this line search from the step 1, and no trust region. */
  public Partitioned lineSearch(LineSearch search) {
    return with(
        next -> {
          next.search = search;
          next.trustRegion = false;
        });
  }

  /** Gives up a trial point as soon as the elements' lower bounds show it to be worse. */
  public Partitioned earlyExit() {
    return with(next -> next.earlyExit = true);
  }

  /** Solves the coarser levels of the problem's hierarchy first. */
  public Partitioned refined() {
    return refined(ElementRefinement.standard()).named(name() + ", refined");
  }

  /** Solves the coarser levels first, in this way. */
  public Partitioned refined(ElementRefinement refinement) {
    return with(next -> next.refinement = refinement);
  }

  /** This method under another name. */
  public Partitioned named(String name) {
    return with(next -> next.name = name);
  }

  @Override
  public String name() {
    return options.name;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    if (options.refinement != null) {
      CoarseLevels.hierarchy(run.problem());
    }
    return new ModelStepper(run, model(run, options), options);
  }

  @Override
  public String toString() {
    return options.newton
        ? "newton(%s, %s)"
            .formatted(options.differences ? "differences" : "exact", options.stepText())
        : "partitioned(%s, %s, %s, %s)"
            .formatted(
                options.update,
                options.initial,
                options.scaled ? "scaled" : "unscaled",
                options.stepText());
  }

  static Model model(Run<Objective> run, Options options) {
    Objective problem = run.problem();
    if (options.newton
        && !options.differences
        && !options.earlyExit
        && problem.structure(Partition.class).isEmpty()) {
      return new OperatorModel(
          run,
          problem
              .structure(Hessian.class)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "%s needs second derivatives, and %s has none."
                                  .formatted(options.name, problem.name())
                              + " Write it as a formula or with elements, or use withHessian.")));
    }
    Partition partition = Partitions.require(problem, options.name);
    return options.newton
        ? new NewtonModel(run, partition, options)
        : new SecantModel(run, partition, options);
  }

  private Partitioned secant(String option, Consumer<Options> change) {
    if (options.newton) {
      throw new IllegalArgumentException(
          option + " is an option of partitionedBfgs(); Newton's method updates no matrix.");
    }
    return with(change);
  }

  private Partitioned with(Consumer<Options> change) {
    return new Partitioned(options.with(change));
  }
}
