package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.method.krylov.RitzPairs;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.krylov.internal.RecyclingPlan.Kind;
import dev.secant.run.Run;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Truncated solves of JᵀJs = −g for one J after another, each preconditioned by those before. */
public final class KrylovSequence {
  private final Run<?> run;
  private final KrylovOptions options;
  private final RecyclingPlan plan;
  private final List<Stop> stops;
  private final long degrees;
  private final ConjugateGradientLoop loop;
  private final double[] residual;
  private final double[] image;
  private final List<double[]> deflated = new ArrayList<>();
  private @Nullable Preconditioner preconditioner;
  private @Nullable LanczosSpace latest;
  private int pairs;

  /**
   * A sequence whose matrices J have {@code rows} rows, of which {@code degrees} are noisy data.
   */
  public KrylovSequence(
      Run<?> run,
      KrylovOptions options,
      RecyclingPlan plan,
      List<Stop> stops,
      int rows,
      long degrees) {
    int size = run.problem().size();
    options.requireSize(size);
    this.run = run;
    this.options = options;
    this.plan = plan;
    this.stops = stops;
    this.degrees = degrees;
    preconditioner = options.preconditioner();
    residual = new double[size];
    image = new double[rows];
    boolean reorthogonalized = options.reorthogonalized() || plan.kind() != Kind.NONE;
    loop =
        new ConjugateGradientLoop(size)
            .reorthogonalize(reorthogonalized)
            .poll(
                () -> {
                  run.count(Work.INNER_ITERATIONS, 1);
                  run.reserve(reorthogonalized ? 2L * size : 0);
                });
  }

  /** Refuses stops that do not apply to an inner solve. */
  public static List<Stop> checked(Stop... stops) {
    for (Stop stop : stops) {
      boolean known =
          stop.name().equals("iterations")
              ? stop.limit() >= 1
              : stop.name().equals("relativeResidual") || EnergyEstimate.measures(stop.name());
      if (!known) {
        throw new IllegalArgumentException(
            stop
                + " cannot end an inner solve. Use iterations (1 or more), relativeResidual,"
                + " energyError, relativeEnergyError or noiseLevel.");
      }
    }
    if (stops.length == 0) {
      throw new IllegalArgumentException("inner() needs a stop, such as iterations(20).");
    }
    return List.of(stops);
  }

  /** Overwrites {@code step}, whose iterative part stays within the radius; returns the state. */
  public State solve(LinearOperator jacobian, double[] gradient, double radius, double[] step) {
    LinearOperator transposed = jacobian.transposed();
    SymmetricProduct normal =
        (p, q) -> {
          run.count(Work.PRODUCTS, 2);
          jacobian.apply(p, image);
          transposed.apply(image, q);
          return Vectors.dot(image, image);
        };
    recycleLastSolve();
    EnergyEstimate energy = new EnergyEstimate(options.delay(), degrees);
    Vectors.scale(-1, gradient, residual);
    double first = Vectors.norm(residual);
    Arrays.fill(step, 0);
    Preconditioner used = preconditioner;
    if (!deflated.isEmpty()) {
      run.reserve(2L * deflated.size() * step.length);
      ConjugateBasis basis = ConjugateBasis.of(normal, deflated.toArray(double[][]::new));
      energy.addToTotal(Math.sqrt(basis.project(step, residual)));
      used = Preconditioners.of(basis.balance(step.length, preconditioner));
    }
    loop.precondition(used).truncate(radius, Norm.EUCLIDEAN).resume(normal, residual, step);
    while (loop.state() == State.RUNNING && !isDone(energy, first)) {
      if (loop.step() == State.RUNNING) {
        energy.add(loop.sqrtEnergyDecrease(loop.iterations() - 1));
      }
    }
    latest = plan.kind() == Kind.NONE ? null : LanczosSpace.of(loop, step.length, preconditioner);
    return loop.state();
  }

  /** The iterations of the last solve. */
  public int iterations() {
    return loop.iterations();
  }

  private boolean isDone(EnergyEstimate energy, double first) {
    double reduction = loop.residualNorm() / first;
    if (reduction <= 16 * LinearStepper.EPSILON
        || loop.iterations() >= LinearStepper.stagnationLimit(residual.length)) {
      return true;
    }
    for (Stop stop : stops) {
      boolean holds =
          switch (stop.name()) {
            case "iterations" -> loop.iterations() >= stop.limit();
            case "relativeResidual" -> reduction <= stop.limit() && reduction < 1;
            default -> energy.measure(stop.name()) <= stop.limit();
          };
      if (holds) {
        return true;
      }
    }
    return false;
  }

  /** Done only when another solve follows, since the last one's pairs would go unused. */
  private void recycleLastSolve() {
    LanczosSpace space = latest;
    latest = null;
    int newPairs = space == null ? 0 : Math.min(space.size(), plan.pairs() - pairs);
    if (space == null || newPairs == 0) {
      return;
    }
    run.reserve((2L * newPairs + 5) * residual.length);
    if (plan.kind() == Kind.LBFGS) {
      preconditioner = space.lbfgs(newPairs);
      pairs += newPairs;
      return;
    }
    RitzPairs kept = space.ritzPairs().converged(plan.tolerance()).largest(newPairs);
    pairs += kept.size();
    if (plan.kind() == Kind.DEFLATION) {
      deflated.addAll(List.of(kept.vectors()));
    } else if (kept.size() > 0) {
      preconditioner = kept.spectral();
    }
  }
}
