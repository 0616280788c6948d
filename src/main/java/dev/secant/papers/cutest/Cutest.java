package dev.secant.papers.cutest;

import dev.secant.papers.cutest.internal.Sums;
import dev.secant.problem.ElementSum;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Scalable unconstrained problems of CUTEst, with their standard starts. Indices count from 1.
 *
 * <p>Source: Gould, Orban and Toint, "CUTEst: a constrained and unconstrained testing environment
 * with safe threads for mathematical optimization", 2015. The formulas and starts are those of the
 * problem files in Gratton and Toint's translation, S2MPJ.
 */
public enum Cutest {
  /** Σ (xᵢ² + xₙ²)² - 4xᵢ + 3. The Hessian is an arrowhead. */
  ARWHEAD(1),
  /** Σ (3 - 4xᵢ)² + (xᵢ² + 2xᵢ₊₁² + 3xᵢ₊₂² + 4xᵢ₊₃² + 5xₙ²)². */
  BDQRTIC(1),
  /** Σ cos(xᵢ² - xᵢ₊₁/2), with many local minima. */
  COSINE(1),
  /**
   * Cragg and Levy's Σ (eᵃ - b)⁴ + 100(b - c)⁶ + (tan(c - d) + c - d)⁴ + a⁸ + (d - 1)², where a to
   * d are x₂ᵢ₋₁ to x₂ᵢ₊₂; n is even. Not convex.
   */
  CRAGGLVY(2),
  /**
   * Dixon and Maany's 1 + Σ wᵢxᵢ² + 0.26 (Σ xᵢ²(xᵢ₊₁ + xᵢ₊₁²)² + Σ xᵢ²xᵢ₊ₘ⁴ + Σ wᵢxᵢxᵢ₊₂ₘ), with n
   * = 3m and wᵢ = (i/n)². Not convex.
   */
  DIXMAANL(3),
  /** 16 + Σ (xᵢ - 2)⁴ + (xᵢxᵢ₊₁ - 2xᵢ₊₁)² + (xᵢ₊₁ + 1)². Not convex. */
  EDENSCH(1),
  /** Σ (xᵢ² + xᵢ₊₁²)² - 4xᵢ + 3. */
  ENGVAL1(1),
  /**
   * Freudenstein and Roth's Σ (a - 13 + 5b² - b³ - 2b)² + (a - 29 + b² + b³ - 14b)², with a = xᵢ
   * and b = xᵢ₊₁. Its known value is a local minimum.
   */
  FREUROTH(1),
  /** 1 + Σ 100(xᵢ - xᵢ₋₁²)² + (xᵢ - 1)². Not convex. */
  GENROSE(1),
  /** Σ 4(xᵢ² - x₁)² + (xᵢ - 1)². Not convex. */
  LIARWHD(1),
  /** (x₁ - x₂)² + (xₙ₋₁ - xₙ)² + Σ (xᵢ + xᵢ₊₁ + xₙ)⁴. Singular at the solution. */
  NONDQUAR(1),
  /** 10⁻⁵ Σ (xᵢ - 1)² + (Σ xᵢ² - ¼)², where one element touches every variable. */
  PENALTY1(1),
  /**
   * Powell's Σ (a + 10b)² + 5(c - d)² + (b - 2c)⁴ + 10(a - d)⁴ on blocks of 4. Singular at the
   * solution.
   */
  POWELLSG(4),
  /**
   * Schmidt and Vetters's -Σ 1/(1 + (a - b)²) + sin((3.141593 b + c)/2) + exp(-((a + c)/b - 2)²),
   * where a to c are xᵢ to xᵢ₊₂. Not convex.
   */
  SCHMVETT(1),
  /** Σ (xᵢ - 1)² + r² + r⁴ with r = Σ i(xᵢ - 1), where one element touches every variable. */
  VARDIM(1),
  /**
   * Wood's Σ 100(b - a²)² + (1 - a)² + 90(d - c²)² + (1 - c)² + 10(b + d - 2)² + (b - d)²/10 on
   * blocks of 4. Not convex.
   */
  WOODS(4);

  private static final int LEAST_SIZE = 6;

  private final int multiple;

  Cutest(int multiple) {
    this.multiple = multiple;
  }

  /** The problem in n variables. */
  public ElementSum problem(int n) {
    requireSize(n);
    return Sums.of(this, n).named(name());
  }

  /**
   * The least value in n variables, if it is known: exact, or to five or six digits for the usual
   * sizes. Those digits are the problem files', except for ENGVAL1, and PENALTY1 with n = 1000,
   * where the files have none and they are computed.
   */
  public OptionalDouble least(int n) {
    requireSize(n);
    Map<Integer, Double> known =
        switch (this) {
          case BDQRTIC -> Map.of(100, 378.769, 1000, 3983.82);
          case COSINE -> Map.of(n, 1.0 - n);
          case CRAGGLVY -> Map.of(1000, 336.42, 5000, 1688.2);
          case DIXMAANL, GENROSE -> Map.of(n, 1.0);
          case EDENSCH -> Map.of(36, 219.28, 2000, 12003.2);
          case ENGVAL1 -> Map.of(1000, 1108.19, 5000, 5548.67);
          case FREUROTH -> Map.of(1000, 1.2147e5, 5000, 6.0816e5);
          case PENALTY1 -> Map.of(10, 7.08765e-5, 1000, 9.68618e-3);
          case SCHMVETT -> Map.of(n, 6 - 3.0 * n);
          default -> Map.of(n, 0.0);
        };
    Double value = known.get(n);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private void requireSize(int n) {
    if (n < LEAST_SIZE || n % multiple != 0) {
      throw new IllegalArgumentException(
          "%s cannot have %s variables; give at least %s%s."
              .formatted(this, n, LEAST_SIZE, multiple > 1 ? ", a multiple of " + multiple : ""));
    }
  }
}
