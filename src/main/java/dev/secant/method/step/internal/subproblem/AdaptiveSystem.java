package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.bounds.ActiveSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Starts with products and a diagonal preconditioner, which cost nothing to set up and are the
 * fastest on well-conditioned sums. Once a solve is slow, it assembles the Hessian for the rest of
 * the run.
 */
final class AdaptiveSystem implements NewtonSystem {
  /** The iterations of one solve that cost about as much as an assembly and a cheap inverse. */
  private static final int PATIENCE = 40;

  /** Makes the assembled system at a point, if there is one. */
  private @Nullable Function<double[], Optional<NewtonSystem>> assembled;

  private final int patience;
  private NewtonSystem current;
  private double[] x = {};
  private double[] gradient = {};

  /** A matrix with wide elements has about {@code width} times the entries that a product reads. */
  AdaptiveSystem(
      NewtonSystem products, int width, Function<double[], Optional<NewtonSystem>> assembled) {
    current = products;
    patience = Math.max(PATIENCE, 2 * width);
    this.assembled = assembled;
  }

  @Override
  public boolean moveTo(double[] point, double[] gradientThere) {
    x = point;
    gradient = gradientThere;
    return current.moveTo(x, gradient);
  }

  @Override
  public LinearOperator hessian() {
    return current.hessian();
  }

  @Override
  public double diagonal(int index) {
    return current.diagonal(index);
  }

  @Override
  public boolean hasDiagonal() {
    return current.hasDiagonal();
  }

  @Override
  public boolean hasCloseInverse() {
    return current.hasCloseInverse();
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    return current.inverse(held);
  }

  @Override
  public int patience() {
    return assembled != null ? patience : current.patience();
  }

  @Override
  public void solvedIn(int iterations) {
    current.solvedIn(iterations);
  }

  @Override
  public boolean strengthen() {
    return assembled != null ? assemble(x) && current.moveTo(x, gradient) : current.strengthen();
  }

  @Override
  public boolean setAddedDiagonal(double @Nullable [] added) {
    return (assembled == null || strengthen()) && current.setAddedDiagonal(added);
  }

  private boolean assemble(double[] point) {
    Optional<NewtonSystem> next = assembled == null ? Optional.empty() : assembled.apply(point);
    assembled = null;
    current = next.orElse(current);
    return next.isPresent();
  }

  @Override
  public void save(Map<String, double[]> saved) {
    current.save(saved);
  }

  @Override
  public void restore(Map<String, double[]> saved, double[] point, double[] gradientThere) {
    if (saved.containsKey(MatrixSystem.KEY)) {
      assemble(point);
    }
    current.restore(saved, point, gradientThere);
  }
}
