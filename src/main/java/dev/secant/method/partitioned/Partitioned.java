package dev.secant.method.partitioned;

import dev.secant.method.partitioned.internal.PartitionedOptions;
import dev.secant.method.partitioned.internal.SecantModel;
import dev.secant.method.partitioned.internal.UpdateRule;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.function.Consumer;

/**
 * Partitioned quasi-Newton updates, for element sums and grid problems, with or without bounds.
 * Each use of an element learns its own small matrix Bᵢ on its internal variables. A step solves (Σ
 * Bᵢ) s = −g by preconditioned conjugate gradients, without assembling the sum.
 *
 * <p>A. Griewank and Ph. L. Toint, <i>Partitioned variable metric updates for large structured
 * optimization problems</i>, 1982.
 */
public final class Partitioned implements Minimizer {
  /** The matrix that each use starts from. */
  public enum Initial {
    /** Its Hessian by differences, for one more gradient for each variable of the element. */
    DIFFERENCES,
    /** I − NNᵀ, where the columns of N are an orthonormal basis of the element's nullspace. */
    PROJECTOR,
    /** The identity on all the element's variables, which ignores its nullspace. */
    IDENTITY
  }

  private static final Partitioned BFGS = new Partitioned(new PartitionedOptions());

  private final PartitionedOptions options;

  private Partitioned(PartitionedOptions options) {
    this.options = options;
  }

  /** BFGS from scaled projectors, with SR1 for uses that are not convex, in a trust region. */
  public static Partitioned bfgs() {
    return BFGS;
  }

  /**
   * The same with Powell's symmetric Broyden update for every use, which needs no convexity and may
   * leave a matrix indefinite. The paper reports a trial of it; {@link #bfgs()} is usually faster.
   */
  public static Partitioned psb() {
    return BFGS.with(next -> next.update = UpdateRule.PSB);
  }

  /** The update of the element matrices; {@link ElementUpdate#BFGS_OR_SR1} by default. */
  public Partitioned update(ElementUpdate update) {
    return with(next -> next.update = UpdateRule.of(update));
  }

  /** The first element matrices; {@link Initial#PROJECTOR} by default. */
  public Partitioned initial(Initial initial) {
    return with(next -> next.initial = initial);
  }

  /**
   * Whether a projector or an identity is multiplied by yᵀs/sᵀBs before its first update; true by
   * default.
   */
  public Partitioned firstScaling(boolean scaled) {
    return with(next -> next.scaled = scaled);
  }

  /**
   * Ends each inner solve when rᵀM⁻¹r has fallen by this factor, the paper's t. By default it grows
   * from 100 to 10⁴ as the steps shrink.
   */
  public Partitioned accuracy(double factor) {
    return with(next -> next.step = next.step.withAccuracy(factor));
  }

  /** Takes the diagonal as the preconditioner M, even where the problem has a hierarchy. */
  public Partitioned diagonalPreconditioner() {
    return with(next -> next.step = next.step.withDiagonal());
  }

  /** Uses this line search from the step 1, and no trust region. */
  public Partitioned lineSearch(LineSearch search) {
    return with(next -> next.step = next.step.withSearch(search));
  }

  /** Gives up a trial point as soon as the elements' lower bounds show it to be worse. */
  public Partitioned earlyExit() {
    return with(next -> next.step = next.step.withEarlyExit());
  }

  /** This method under another name in tables and plots. */
  public Partitioned named(String name) {
    return with(next -> next.name = name);
  }

  @Override
  public String name() {
    String update = options.update == UpdateRule.BFGS_OR_SR1 ? "BFGS" : options.update.name();
    return options.name != null ? options.name : "partitioned " + update;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Partition partition = Partitions.require(run.problem(), name());
    return new ModelStepper(run, new SecantModel(run, partition, options), options.step);
  }

  @Override
  public String toString() {
    String update = options.update == BFGS.options.update ? "" : ".update(" + options.update + ")";
    return (options.update == UpdateRule.PSB ? "Partitioned.psb()" : "partitionedBfgs()" + update)
        + (options.initial == BFGS.options.initial ? "" : ".initial(" + options.initial + ")")
        + (options.scaled ? "" : ".firstScaling(false)")
        + options.step;
  }

  private Partitioned with(Consumer<PartitionedOptions> change) {
    return new Partitioned(options.with(change));
  }
}
