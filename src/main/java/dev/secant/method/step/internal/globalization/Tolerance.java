package dev.secant.method.step.internal.globalization;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.internal.Rule;
import java.io.Serializable;

/**
 * How small a gradient has to be to end a run.
 *
 * @param maximum whether the limit is on the largest entry, and not on the 2-norm
 */
public record Tolerance(double limit, boolean maximum) implements Serializable {
  /** Only a zero gradient is small enough. */
  public static final Tolerance NONE = new Tolerance(0, false);

  /** What a run's stops ask for, where that is a plain norm of the partial derivatives. */
  public static Tolerance of(Run<Objective> run) {
    boolean maximum =
        run.stops().stream().anyMatch(stop -> Rule.of(stop).norm() == Rule.Norm.LARGEST_ENTRY);
    boolean plain = maximum || run.problem().innerProduct().isEmpty();
    return plain ? new Tolerance(run.targetNorm(), maximum) : NONE;
  }

  public boolean isMetBy(double[] gradient) {
    return (maximum ? Vectors.maxAbs(gradient) : Vectors.norm(gradient)) <= limit;
  }

  /** The same tolerance on a grid whose cells are {@code volumes} times as large. */
  public Tolerance coarser(double volumes) {
    return new Tolerance(limit * (maximum ? volumes : Math.sqrt(volumes)), maximum);
  }
}
