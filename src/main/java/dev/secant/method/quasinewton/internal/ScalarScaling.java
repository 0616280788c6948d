package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** H₀ = δM for a fixed matrix M. A null operator is the identity. */
public final class ScalarScaling implements Scaling {
  /** The choice of δ. */
  public enum Factor {
    /** No scaling. */
    ONE,
    /** sᵀy / yᵀMy of the newest pair. */
    NEWEST,
    /** sᵀy / yᵀMy of the oldest pair. */
    OLDEST,
    /** sᵀM⁻¹s / sᵀy of the newest pair. */
    LARGE
  }

  private final @Nullable LinearOperator fixed;
  private final @Nullable LinearOperator inverseOfFixed;
  private final Factor rule;
  private final double[] work;
  private double factor = 1;

  private ScalarScaling(
      @Nullable LinearOperator fixed, @Nullable LinearOperator inverseOfFixed, Factor rule) {
    this.fixed = fixed;
    this.inverseOfFixed = inverseOfFixed;
    this.rule = rule;
    work = new double[fixed == null ? 0 : fixed.rows()];
  }

  /** A multiple of the identity of an inner product. */
  public static ScalarScaling in(Optional<InnerProduct> product, Factor rule) {
    return new ScalarScaling(
        product.map(InnerProduct::inverse).orElse(null),
        product.map(InnerProduct::weight).orElse(null),
        rule);
  }

  /** A multiple of an operator whose inverse is unknown, which rules out {@link Factor#LARGE}. */
  public static ScalarScaling of(LinearOperator fixed, Factor rule) {
    return new ScalarScaling(fixed, null, rule);
  }

  @Override
  public void update(PairMemory memory) {
    int pair = rule == Factor.OLDEST ? 0 : memory.size() - 1;
    double ys = memory.curvature(pair);
    factor =
        switch (rule) {
          case ONE -> 1;
          case LARGE ->
              Vectors.dot(memory.step(pair), times(inverseOfFixed, memory.step(pair))) / ys;
          case NEWEST, OLDEST ->
              fixed == null ? memory.scale(pair) : fitted(ys, memory.change(pair));
        };
  }

  private double fitted(double ys, double[] y) {
    double[] image = times(fixed, y);
    return Scales.over(ys, y, image, Vectors.dot(y, image));
  }

  private double[] times(@Nullable LinearOperator matrix, double[] v) {
    if (matrix == null) {
      return v;
    }
    matrix.apply(v, work);
    return work;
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

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("factor", new double[] {factor});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    factor = saved.getOrDefault("factor", new double[] {1})[0];
  }
}
