package dev.secant.method.constrained;

import dev.secant.method.constrained.internal.augmented.MultiplierStepper;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * The method of multipliers (Nocedal and Wright, 17.3 and 17.4). It minimises the objective plus a
 * shifted quadratic penalty of the constraints, within the bounds, and then updates the
 * multipliers.
 *
 * <p>It factorises nothing, so it suits very large problems with few constraints, such as an
 * integral over a grid. An iteration is one of the inner minimiser. The history has the columns
 * "violation" and "penalty".
 */
public final class AugmentedLagrangian implements Minimizer {
  private static final long serialVersionUID = 1;
  private static final AugmentedLagrangian STANDARD =
      new AugmentedLagrangian(null, "augmented Lagrangian");

  private final @Nullable Minimizer inner;
  private final String name;

  private AugmentedLagrangian(@Nullable Minimizer inner, String name) {
    this.inner = inner;
    this.name = name;
  }

  /** The method over multilevel Newton for an energy on a grid, and otherwise over L-BFGS. */
  public static AugmentedLagrangian standard() {
    return STANDARD;
  }

  /**
   * Names the inner minimiser.
   *
   * @param minimizer one that needs only gradients, such as {@code lbfgs().memory(30)} or {@code
   *     newton()}
   * @throws IllegalArgumentException if it is itself a method for constraints
   */
  public AugmentedLagrangian minimizer(Minimizer minimizer) {
    if (minimizer.supportsConstraints()) {
      throw new IllegalArgumentException(
          minimizer.name() + " honours constraints itself; give it to with(...) directly.");
    }
    return new AugmentedLagrangian(minimizer, name);
  }

  /** This method under another name in tables and plots. */
  public AugmentedLagrangian named(String newName) {
    return new AugmentedLagrangian(inner, newName);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean supportsBounds() {
    return inner == null || inner.supportsBounds();
  }

  @Override
  public boolean supportsConstraints() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    return new MultiplierStepper(run, inner);
  }

  @Override
  public String toString() {
    return "augmentedLagrangian()" + (inner == null ? "" : ".minimizer(" + inner + ")");
  }
}
