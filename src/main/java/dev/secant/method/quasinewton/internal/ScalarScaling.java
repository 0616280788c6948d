package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** H₀ = δM for a fixed matrix M, with δ = sᵀy / yᵀMy of the newest pair. */
public final class ScalarScaling implements Scaling {
  private final @Nullable LinearOperator fixed;
  private final double[] work;
  private double factor = 1;

  /** A null operator is the identity. */
  public ScalarScaling(@Nullable LinearOperator fixed) {
    this.fixed = fixed;
    work = new double[fixed == null ? 0 : fixed.rows()];
  }

  @Override
  public void update(PairMemory memory) {
    int newest = memory.size() - 1;
    double square = memory.changeSquare(newest);
    if (fixed != null) {
      fixed.apply(memory.change(newest), work);
      square = Vectors.dot(memory.change(newest), work);
    }
    factor = memory.curvature(newest) / square;
  }

  @Override
  public void reset() {
    factor = 1;
  }

  @Override
  public InitialInverse matrix() {
    return fixed == null
        ? InitialInverse.scalar(factor)
        : new InitialInverse.General(factor, fixed, work);
  }
}
