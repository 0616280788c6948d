package dev.secant.linalg;

import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An inner product ⟨u, v⟩ = uᵀWv with W symmetric and positive definite. It says what "steepest"
 * and "small" mean for a problem. Objectives always fill in plain partial derivatives g; the
 * gradient in this inner product is W⁻¹g.
 */
public final class InnerProduct implements Serializable {
  private final String name;
  private final LinearOperator weight;
  private final LinearOperator inverse;
  private final @Nullable LinearOperator basis;

  private InnerProduct(
      String name, LinearOperator weight, LinearOperator inverse, @Nullable LinearOperator basis) {
    this.name = name;
    this.weight = weight;
    this.inverse = inverse;
    this.basis = basis;
    requireSize("weight", weight);
    requireSize("inverse", inverse);
    if (basis != null) {
      requireSize("basis", basis);
    }
  }

  /** The inner product with matrix W, given products with W and with W⁻¹. */
  public static InnerProduct of(String name, LinearOperator weight, LinearOperator inverse) {
    return new InnerProduct(name, weight, inverse, null);
  }

  /** The inner product Σ wᵢuᵢvᵢ, with its orthonormal basis. */
  public static InnerProduct weighted(double... weights) {
    double[] inverse = new double[weights.length];
    double[] basis = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] > 0 && Double.isFinite(weights[i]))) {
        throw new IllegalArgumentException(
            "Weight "
                + i
                + " is "
                + weights[i]
                + "; an inner product needs positive, finite ones.");
      }
      inverse[i] = 1 / weights[i];
      basis[i] = Math.sqrt(inverse[i]);
    }
    return of("weighted", LinearOperator.diagonal(weights), LinearOperator.diagonal(inverse))
        .withBasis(LinearOperator.diagonal(basis));
  }

  /**
   * Adds an orthonormal basis, which diagonal quasi-Newton updates need: the columns of an operator
   * E with EᵀWE = I. For W = LLᵀ, take E = L⁻ᵀ.
   */
  public InnerProduct withBasis(LinearOperator basis) {
    return new InnerProduct(name, weight, inverse, basis);
  }

  /** The number of entries in a vector. */
  public int size() {
    return weight.rows();
  }

  /** The matrix W. */
  public LinearOperator weight() {
    return weight;
  }

  /** The matrix W⁻¹, which turns partial derivatives into the gradient. */
  public LinearOperator inverse() {
    return inverse;
  }

  /** The orthonormal basis, if one was given. */
  public Optional<LinearOperator> basis() {
    return Optional.ofNullable(basis);
  }

  /** Returns uᵀWv. */
  public double dot(double[] u, double[] v) {
    if (u.length != size()) {
      throw new IllegalArgumentException(
          "The inner product takes vectors of " + size() + " entries, but got " + u.length + ".");
    }
    return Vectors.dot(u, weight.apply(v));
  }

  /** Returns √(vᵀWv). */
  public double norm(double[] v) {
    return Scales.root(v, weight.apply(v));
  }

  @Override
  public String toString() {
    return name;
  }

  private void requireSize(String role, LinearOperator operator) {
    if (operator.rows() != size() || operator.columns() != size()) {
      throw new IllegalArgumentException(
          "The inner product's "
              + role
              + " is "
              + operator.rows()
              + " × "
              + operator.columns()
              + "; it must be "
              + size()
              + " × "
              + size()
              + ".");
    }
  }
}
