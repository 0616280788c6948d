package dev.secant.method.quasinewton;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Operators;
import dev.secant.method.quasinewton.internal.DiagonalScaling;
import dev.secant.method.quasinewton.internal.ScalarScaling;
import dev.secant.method.quasinewton.internal.ScalarScaling.Factor;
import dev.secant.method.quasinewton.internal.Scaling;
import dev.secant.problem.Objective;
import java.io.Serializable;
import java.util.function.Function;

/**
 * The matrix H₀ that the stored pairs update at each iteration. Identity and diagonal are meant in
 * the objective's inner product uᵀWv: on partial derivatives they act as W⁻¹ and as EDEᵀ, where E
 * is the orthonormal basis. Names such as M1QN2.A are those of Gilbert and Lemaréchal (1989).
 */
public final class InitialMatrix implements Serializable {
  private interface Factory extends Function<Objective, Scaling>, Serializable {}

  private final String name;
  private final Factory factory;

  private InitialMatrix(String name, Factory factory) {
    this.name = name;
    this.factory = factory;
  }

  /** The default: {@link #diagonal()}, or {@link #scalar()} for an inner product with no basis. */
  public static InitialMatrix standard() {
    return new InitialMatrix(
        "standard", objective -> (hasBasis(objective) ? diagonal() : scalar()).start(objective));
  }

  /** The identity, never scaled. */
  public static InitialMatrix identity() {
    return multiple("identity", Factor.ONE);
  }

  /** The identity times δ′ = ⟨y,s⟩/⟨y,y⟩ of the newest pair, as in M1QN2.A. */
  public static InitialMatrix scalar() {
    return multiple("scalar", Factor.NEWEST);
  }

  /** The identity times δ′ of the oldest stored pair, as in M1QN2.B. */
  public static InitialMatrix oldestScalar() {
    return multiple("oldest scalar", Factor.OLDEST);
  }

  /** The identity times δ″ = ⟨s,s⟩/⟨y,s⟩ ≥ δ′ of the newest pair, as in M1QN2.C. */
  public static InitialMatrix largeScalar() {
    return multiple("large scalar", Factor.LARGE);
  }

  /** A diagonal that learns from every pair, as in M1QN3.B2. */
  public static InitialMatrix diagonal() {
    return diagonal(DiagonalUpdate.SCALED_DIRECT_BFGS);
  }

  /** A diagonal that starts as δ′I of the first pair and is updated with each later one. */
  public static InitialMatrix diagonal(DiagonalUpdate update) {
    return diagonal(update, false);
  }

  /** As {@link #diagonal(DiagonalUpdate)}, but δ′I is updated with the first pair too. */
  public static InitialMatrix diagonalFromFirstPair(DiagonalUpdate update) {
    return diagonal(update, true);
  }

  /**
   * Your own symmetric positive definite approximation of the inverse Hessian, never scaled. For
   * one that is right only up to a factor, use {@link LineSearchMethod#preconditioner}.
   */
  public static InitialMatrix fixed(LinearOperator inverseHessian) {
    return given("fixed matrix", inverseHessian, Factor.ONE);
  }

  static InitialMatrix preconditioner(LinearOperator inverseHessian) {
    return given("preconditioner", inverseHessian, Factor.NEWEST);
  }

  /** The working state of one run. */
  Scaling start(Objective objective) {
    return factory.apply(objective);
  }

  private static InitialMatrix multiple(String name, Factor factor) {
    return new InitialMatrix(name, objective -> ScalarScaling.in(objective.innerProduct(), factor));
  }

  private static InitialMatrix diagonal(DiagonalUpdate update, boolean fromFirstPair) {
    String name =
        "diagonal"
            + (update == DiagonalUpdate.SCALED_DIRECT_BFGS ? "" : " " + update)
            + (fromFirstPair ? " from the first pair" : "");
    return new InitialMatrix(
        name,
        objective -> {
          InnerProduct product = objective.innerProduct().orElse(null);
          if (!hasBasis(objective)) {
            throw new IllegalArgumentException(
                "The initial matrix \""
                    + name
                    + "\" needs an orthonormal basis, and the inner product \""
                    + product
                    + "\" has none. Add one with withBasis(...), or use InitialMatrix.scalar().");
          }
          return new DiagonalScaling(objective.size(), product, update, fromFirstPair);
        });
  }

  private static boolean hasBasis(Objective objective) {
    return objective.innerProduct().map(product -> product.basis().isPresent()).orElse(true);
  }

  private static InitialMatrix given(String role, LinearOperator operator, Factor factor) {
    int size = operator.rows();
    if (operator.columns() != size) {
      throw new IllegalArgumentException(
          "The " + role + " is " + size + " × " + operator.columns() + "; it must be square.");
    }
    double square = Operators.probe(operator);
    if (!(square > 0 && Double.isFinite(square))) {
      throw new IllegalArgumentException(
          "The "
              + role
              + " gave vᵀMv = "
              + square
              + " for a trial vector; it must be positive definite.");
    }
    return new InitialMatrix(
        role + " " + Operators.fingerprint(operator),
        objective -> {
          if (objective.size() != size) {
            throw new IllegalArgumentException(
                "The "
                    + role
                    + " is for "
                    + size
                    + " variables, but "
                    + objective.name()
                    + " has "
                    + objective.size()
                    + ".");
          }
          return ScalarScaling.of(operator, factor);
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
