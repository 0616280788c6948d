package dev.secant.problem.internal;

import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.PartitionKinks;
import java.util.Optional;

/**
 * The terms of a problem's formulas that are not smooth everywhere: abs, min, max, conditions,
 * jumps, and roots or norms whose argument can be 0.
 */
public interface Kinks extends Structure {
  /**
   * The term that is nearest to its kink.
   *
   * @param term its text, with the use or row where there are many
   * @param distance the Euclidean distance from the point to the kink, to first order; 0 on it
   */
  record Nearest(String term, double distance) {}

  /** The nonsmooth terms; empty if there are none, or if the problem is not made of formulas. */
  static Optional<Kinks> of(Problem problem) {
    return problem
        .structure(Kinks.class)
        .or(() -> problem.structure(Partition.class).flatMap(PartitionKinks::of));
  }

  /** The nearest kink; empty if no free variable moves any term towards one. */
  Optional<Nearest> nearest(double[] x);

  /**
   * A smooth objective in the same variables that tends to the problem as mu tends to 0: |z|
   * becomes √(z² + w²), and min, max and norms follow. The width w is mu times the typical size at
   * x of z and of the parts it is made of, or mu if that is 0. Pass the same x while lowering mu.
   *
   * @return for residuals or equations F, ½‖F‖² of the smoothed ones; empty if there are only jumps
   *     and edges of the domain, or coded rows
   */
  Optional<Objective> smoothed(double[] x, double mu);
}
