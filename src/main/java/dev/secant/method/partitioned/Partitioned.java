package dev.secant.method.partitioned;

import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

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

  record Settings(ElementUpdate update, Initial initial, boolean scaled, StepOptions step)
      implements Serializable {}

  private static final Partitioned BFGS =
      new Partitioned(
          new Settings(ElementUpdate.BFGS_OR_SR1, Initial.PROJECTOR, true, StepOptions.STANDARD),
          null);

  private final Settings settings;
  private final @Nullable String name;

  private Partitioned(Settings settings, @Nullable String name) {
    this.settings = settings;
    this.name = name;
  }

  /** BFGS from scaled projectors, with SR1 for uses that are not convex, in a trust region. */
  public static Partitioned bfgs() {
    return BFGS;
  }

  /** The update of the element matrices; {@link ElementUpdate#BFGS_OR_SR1} by default. */
  public Partitioned update(ElementUpdate update) {
    return with(update, settings.initial, settings.scaled);
  }

  /** The first element matrices; {@link Initial#PROJECTOR} by default. */
  public Partitioned initial(Initial initial) {
    return with(settings.update, initial, settings.scaled);
  }

  /**
   * Whether a projector or an identity is multiplied by yᵀs/sᵀBs before its first update; true by
   * default.
   */
  public Partitioned firstScaling(boolean scaled) {
    return with(settings.update, settings.initial, scaled);
  }

  /**
   * Ends each inner solve when rᵀM⁻¹r has fallen by this factor, the paper's t. By default it grows
   * from 100 to 10⁴ as the steps shrink.
   */
  public Partitioned accuracy(double factor) {
    return with(settings.step.withAccuracy(factor));
  }

  /** Takes the diagonal as the preconditioner M, even where the problem has a hierarchy. */
  public Partitioned diagonalPreconditioner() {
    return with(settings.step.withDiagonal());
  }

  /** Uses this line search from the step 1, and no trust region. */
  public Partitioned lineSearch(LineSearch search) {
    return with(settings.step.withSearch(search));
  }

  /** Gives up a trial point as soon as the elements' lower bounds show it to be worse. */
  public Partitioned earlyExit() {
    return with(settings.step.withEarlyExit());
  }

  /** This method under another name in tables and plots. */
  public Partitioned named(String name) {
    return new Partitioned(settings, name);
  }

  @Override
  public String name() {
    String update = settings.update == ElementUpdate.DFP ? "DFP" : "BFGS";
    return name != null ? name : "partitioned " + update;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Partition partition = Partitions.require(run.problem(), name());
    return new ModelStepper(run, new SecantModel(run, partition, settings), settings.step);
  }

  @Override
  public String toString() {
    return "partitionedBfgs()"
        + (settings.update == BFGS.settings.update ? "" : ".update(" + settings.update + ")")
        + (settings.initial == BFGS.settings.initial ? "" : ".initial(" + settings.initial + ")")
        + (settings.scaled ? "" : ".firstScaling(false)")
        + settings.step;
  }

  private Partitioned with(ElementUpdate update, Initial initial, boolean scaled) {
    return new Partitioned(new Settings(update, initial, scaled, settings.step), name);
  }

  private Partitioned with(StepOptions step) {
    return new Partitioned(
        new Settings(settings.update, settings.initial, settings.scaled, step), name);
  }
}
