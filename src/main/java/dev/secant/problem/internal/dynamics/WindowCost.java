package dev.secant.problem.internal.dynamics;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Spare;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The cost of an assimilation, for minimisers. It keeps its trajectory's memory between calls. */
public final class WindowCost implements Objective {
  private record Memory(WindowSweeps sweeps, double[] residuals) {}

  private final VectorFunction problem;
  private final Spare<Memory> memory;

  /** The cost ½‖F‖² of a problem, given a source of working memory for it. */
  public WindowCost(VectorFunction problem, Supplier<WindowSweeps> sweeps) {
    this.problem = problem;
    memory = new Spare<>(() -> new Memory(sweeps.get(), new double[problem.outputs()]));
  }

  @Override
  public double evaluate(double[] control, double[] gradient) {
    Points.requireGradient(this, control, gradient);
    double[] value = new double[1];
    memory.lend(
        held -> {
          held.sweeps().evaluate(control, held.residuals());
          held.sweeps().adjoint(held.residuals(), gradient);
          value[0] = Vectors.dot(held.residuals(), held.residuals()) / 2;
        });
    return value[0];
  }

  @Override
  public int size() {
    return problem.size();
  }

  @Override
  public String name() {
    return problem.name();
  }

  @Override
  public Optional<String> diagnose(double[] control) {
    return problem.diagnose(control);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WindowCost cost && cost.problem.equals(problem);
  }

  @Override
  public int hashCode() {
    return problem.hashCode();
  }

  @Override
  public String toString() {
    return "The cost of " + name() + " (" + size() + " variables)";
  }
}
