package dev.secant.papers.cutest;

import dev.secant.problem.ElementSum;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Scalable unconstrained problems of CUTEst (Gould, Orban and Toint 2015), written from their
 * formulas, with their standard starts. Indices in the formulas count from 1.
 */
public enum Cutest {
  /** Σ (xᵢ² + xₙ²)² - 4xᵢ + 3. The Hessian is an arrowhead. */
  ARWHEAD(1),
  /** Σ (3 - 4xᵢ)² + (xᵢ² + 2xᵢ₊₁² + 3xᵢ₊₂² + 4xᵢ₊₃² + 5xₙ²)². */
  BDQRTIC(1),
  /** Σ cos(xᵢ² - xᵢ₊₁/2), with many local minima. */
  COSINE(1),
  /** The chained function of Cragg and Levy; n is even. Not convex. */
  CRAGGLVY(2),
  /** Dixon and Maany's function, version L; n is a multiple of 3. Not convex. */
  DIXMAANL(3),
  /** 16 + Σ (xᵢ - 2)⁴ + (xᵢxᵢ₊₁ - 2xᵢ₊₁)² + (xᵢ₊₁ + 1)². Not convex. */
  EDENSCH(1),
  /** Σ (xᵢ² + xᵢ₊₁²)² - 4xᵢ + 3. */
  ENGVAL1(1),
  /** The chained function of Freudenstein and Roth. Its known value is a local minimum. */
  FREUROTH(1),
  /** 1 + Σ 100(xᵢ - xᵢ₋₁²)² + (xᵢ - 1)². Not convex. */
  GENROSE(1),
  /** Σ 4(xᵢ² - x₁)² + (xᵢ - 1)². Not convex. */
  LIARWHD(1),
  /** (x₁ - x₂)² + (xₙ₋₁ - xₙ)² + Σ (xᵢ + xᵢ₊₁ + xₙ)⁴. Singular at the solution. */
  NONDQUAR(1),
  /** 10⁻⁵ Σ (xᵢ - 1)² + (Σ xᵢ² - ¼)², where one element touches every variable. */
  PENALTY1(1),
  /** Powell's singular function on blocks of 4. */
  POWELLSG(4),
  /** The function of Schmidt and Vetters. Not convex. */
  SCHMVETT(1),
  /** Σ (xᵢ - 1)² + r² + r⁴ with r = Σ i(xᵢ - 1), where one element touches every variable. */
  VARDIM(1),
  /** Wood's function on blocks of 4. Not convex. */
  WOODS(4);

  private static final int LEAST_SIZE = 6;

  private final int multiple;

  Cutest(int multiple) {
    this.multiple = multiple;
  }

  /** The problem in n variables. */
  public ElementSum problem(int n) {
    if (n < LEAST_SIZE || n % multiple != 0) {
      throw new IllegalArgumentException(
          "%s cannot have %s variables; give at least %s%s."
              .formatted(this, n, LEAST_SIZE, multiple > 1 ? ", a multiple of " + multiple : ""));
    }
    return Sums.of(this, n).named(name());
  }

  /** The known least value: exact, or as published to five or six digits for the usual sizes. */
  public OptionalDouble least(int n) {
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
}
