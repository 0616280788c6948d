package dev.secant.problem;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.Linearization;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.dynamics.Observed;
import dev.secant.problem.internal.dynamics.Trajectory;
import dev.secant.problem.internal.dynamics.WindowCost;
import dev.secant.problem.internal.dynamics.WindowSweeps;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Strong-constraint 4D-Var: find the state x at time 0 that minimises J = ½‖x − x_b‖²_B⁻¹ + ½ Σ
 * ((hⱼ(x(tⱼ)) − yⱼ)/σⱼ)². The unknowns are the control variables v of x = x_b + Sv, where B = SSᵀ.
 * As a vector function it is v followed by the scaled misfits, so that J = ½‖F(v)‖². See Gratton,
 * "Optimization methods for variational data assimilation", 2006.
 */
public final class AssimilationProblem implements VectorFunction {
  private final Dynamics model;
  private final double[] background;
  private final Covariance covariance;
  private final Observations observations;
  private final double @Nullable [] truth;
  private final long storedVectors;
  private final int steps;
  private final int outputs;

  private AssimilationProblem(
      Dynamics model,
      double[] background,
      Covariance covariance,
      Observations observations,
      double @Nullable [] truth,
      long storedVectors) {
    this.model = model;
    this.background = background;
    this.covariance = covariance;
    this.observations = observations;
    this.truth = truth;
    this.storedVectors = storedVectors;
    steps = observations.parts().stream().mapToInt(p -> model.steps(p.time())).max().orElse(0);
    outputs = Math.addExact(size(), observations.size());
  }

  /**
   * The problem of correcting a background state at time 0 by later observations.
   *
   * @param model a model with a tangent and an adjoint
   * @param background the earlier estimate x_b of the state
   * @param covariance the covariance B of the background's errors
   * @param observations measured values, at times that fall on the model's steps
   * @throws IllegalArgumentException if the sizes disagree, or derivatives or values are missing
   */
  public static AssimilationProblem of(
      Dynamics model, double[] background, Covariance covariance, Observations observations) {
    check(model, "background", background, covariance, observations);
    if (!observations.isMeasured()) {
      throw new IllegalArgumentException(
          "A network of observations has no values. Give measured ones, or pass it to twin(...).");
    }
    return new AssimilationProblem(
        model, background.clone(), covariance, observations, null, defaultVectors(model));
  }

  /**
   * A twin experiment: draws a background about a known true state, and observations about its
   * trajectory, with exactly the errors that the cost assumes. The network's values are not used.
   */
  public static AssimilationProblem twin(
      Dynamics model, double[] truth, Covariance covariance, Observations network, long seed) {
    check(model, "true state", truth, covariance, network);
    // Random's normal numbers are the same on every JVM, but neighbouring seeds give similar first
    // ones.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double[] noise = new double[covariance.root().columns()];
    Arrays.setAll(noise, i -> random.nextGaussian());
    double[] background = covariance.root().apply(noise);
    Vectors.addScaled(1, truth, background);
    Observations drawn = network.drawnAbout(model, truth, random);
    return new AssimilationProblem(
        model, background, covariance, drawn, truth.clone(), defaultVectors(model));
  }

  private static long defaultVectors(Dynamics model) {
    // An array costs its header and a reference beside its entries.
    return Runtime.getRuntime().maxMemory() / 4 / (Double.BYTES * (model.size() + 4L));
  }

  private static void check(
      Dynamics model,
      String role,
      double[] state,
      Covariance covariance,
      Observations observations) {
    Points.checked(model.function(), role, state);
    requireStateSize("The covariance", covariance.size(), model);
    requireDerivatives(model.function());
    if (observations.size() == 0) {
      throw new IllegalArgumentException("There are no observations, or all are gaps; give some.");
    }
    for (Observed part : observations.parts()) {
      VectorFunction operator = part.operator();
      if (operator != null) {
        requireStateSize("The observation operator", operator.size(), model);
        requireDerivatives(operator);
        continue;
      }
      for (int place : part.places()) {
        if (place < 0 || place >= model.size()) {
          throw new IllegalArgumentException(
              "An observation at time "
                  + part.time()
                  + " has the place "
                  + place
                  + ", but the state's entries run from 0 to "
                  + (model.size() - 1)
                  + ".");
        }
      }
    }
  }

  private static void requireStateSize(String what, int size, Dynamics model) {
    if (size != model.size()) {
      throw new IllegalArgumentException(
          what + " has " + size + " variables, but the model's state has " + model.size() + ".");
    }
  }

  private static void requireDerivatives(VectorFunction function) {
    if (!function.hasTangent() || !function.hasAdjoint()) {
      throw new IllegalArgumentException(
          "Assimilation needs the derivatives of "
              + function.name()
              + ". Give it .tangent(...) and .adjoint(...), or write it as formulas or rows.");
    }
  }

  /**
   * This problem with at most {@code states} state vectors stored for its trajectory; by default
   * they may fill a quarter of the heap. Fewer cost more model runs and change no result (Griewank,
   * "Achieving logarithmic growth of temporal and spatial complexity in reverse automatic
   * differentiation", 1992).
   */
  public AssimilationProblem storing(int states) {
    Points.requirePositive("stored states", states);
    return new AssimilationProblem(model, background, covariance, observations, truth, states);
  }

  /** The model. */
  public Dynamics model() {
    return model;
  }

  /** A copy of the background state x_b. */
  public double[] background() {
    return background.clone();
  }

  /** The covariance of the background's errors. */
  public Covariance covariance() {
    return covariance;
  }

  /** The observations, in the order of their misfits. */
  public Observations observations() {
    return observations;
  }

  /** A copy of the true state at time 0, in a twin experiment. */
  public Optional<double[]> truth() {
    return Optional.ofNullable(truth).map(double[]::clone);
  }

  /** The time of the last observation. */
  public double window() {
    return steps * model.timeStep();
  }

  /** The state x_b + Sv at time 0 for some control variables v. */
  public double[] state(double[] control) {
    double[] state = covariance.root().apply(control);
    Vectors.addScaled(1, background, state);
    return state;
  }

  /**
   * The cost J(v) as an objective. Its gradient takes one run of the model and one of the adjoint.
   */
  public Objective cost() {
    return new WindowCost(this, () -> sweeps(storedVectors, Dynamics::pollThread));
  }

  @Override
  public int size() {
    return covariance.root().columns();
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public String name() {
    return "assimilation into " + model.name();
  }

  @Override
  public void evaluate(double[] control, double[] residuals) {
    Points.requireValues(this, control, residuals);
    evaluatedAt(control, residuals, 1);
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
  public void applyTangent(double[] control, double[] vector, double[] product) {
    Points.requireTangent(this, control, vector, product);
    evaluatedAt(control, product, 1).tangent(vector, product);
  }

  @Override
  public void applyAdjoint(double[] control, double[] vector, double[] product) {
    Points.requireAdjoint(this, control, vector, product);
    evaluatedAt(control, new double[outputs], storedVectors).adjoint(vector, product);
  }

  private WindowSweeps evaluatedAt(double[] control, double[] residuals, long stored) {
    WindowSweeps sweeps = sweeps(stored, Dynamics::pollThread);
    sweeps.evaluate(control, residuals);
    return sweeps;
  }

  private WindowSweeps sweeps(long stored, Runnable poll) {
    return new WindowSweeps(
        model,
        background,
        covariance.root(),
        observations.parts(),
        model.newTrajectory(steps, stored, poll));
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return kind == Linearization.Source.class
        ? Optional.of(kind.cast(new Source(this)))
        : Optional.empty();
  }

  @Override
  public Optional<String> diagnose(double[] control) {
    return Optional.of(
        "The model or an observation operator is not finite within the window; a shorter time step"
            + " may keep it stable.");
  }

  @Override
  public String toString() {
    return (truth == null ? "Assimilation of " : "Twin experiment with ")
        + observations
        + "; "
        + model;
  }

  private record Source(AssimilationProblem problem) implements Linearization.Source {
    @Override
    public Linearization linearization(Runnable poll) {
      return problem.sweeps(problem.storedVectors, poll);
    }

    @Override
    public long workspace() {
      Dynamics model = problem.model;
      return (2 + Trajectory.footprint(model.stages(), problem.steps, problem.storedVectors))
          * model.size();
    }

    @Override
    public int degreesOfFreedom() {
      return problem.outputs - problem.size();
    }
  }
}
