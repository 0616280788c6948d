package dev.secant.formula.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A polynomial in numbered symbols, with exact coefficients.
 *
 * @param terms the coefficient, never zero, of each sorted list of factors
 */
record Polynomial(Map<List<Integer>, Rational> terms) {
  static Polynomial of(Rational constant) {
    return new Polynomial(constant.isZero() ? Map.of() : Map.of(List.of(), constant));
  }

  static Polynomial symbol(int symbol) {
    return new Polynomial(Map.of(List.of(symbol), Rational.ONE));
  }

  Polynomial plus(Polynomial other) {
    Map<List<Integer>, Rational> sum = new HashMap<>(terms);
    other.terms.forEach((factors, coefficient) -> add(sum, factors, coefficient));
    return new Polynomial(sum);
  }

  Polynomial negate() {
    return times(of(Rational.ONE.negate()));
  }

  Polynomial times(Polynomial other) {
    Map<List<Integer>, Rational> product = new HashMap<>();
    for (var left : terms.entrySet()) {
      for (var right : other.terms.entrySet()) {
        List<Integer> factors = new ArrayList<>(left.getKey());
        factors.addAll(right.getKey());
        Collections.sort(factors);
        add(product, factors, left.getValue().times(right.getValue()));
      }
    }
    return new Polynomial(product);
  }

  boolean isConstant() {
    return terms.keySet().stream().allMatch(List::isEmpty);
  }

  Rational constant() {
    return terms.getOrDefault(List.of(), Rational.ZERO);
  }

  private static void add(
      Map<List<Integer>, Rational> terms, List<Integer> factors, Rational coefficient) {
    if (terms.merge(factors, coefficient, Rational::plus).isZero()) {
      terms.remove(factors);
    }
  }
}
