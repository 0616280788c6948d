package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The directions along which a formula's Hessian vanishes everywhere and for all data, proved from
 * its graph.
 *
 * <p>The formula is expanded as a polynomial in its variables, its data, and opaque terms such as
 * sqrt(p) whose arguments are polynomials again. A direction d is flat if d·∇p is the zero
 * polynomial for every such argument p, and d·∇f is free of variables for the whole formula f. Each
 * coefficient gives one linear condition on d. Flatness that rests on an identity such as sin² +
 * cos² = 1 is missed; none is ever claimed wrongly.
 */
public final class Flatness {
  // Beyond these sizes a term is left opaque, which is safe.
  private static final int MOST_TERMS = 500;
  private static final int MOST_PRODUCTS = 400;
  private static final int HIGHEST_DEGREE = 12;
  private static final int MOST_BITS = 4096;

  private final int variables;

  /** Each node's value as compiled code has it, or NaN if it needs a variable or data. */
  private final Map<Node, Double> rounded;

  /** The variables come first; each later symbol has the arguments of its opaque term. */
  private final List<List<Polynomial>> symbols = new ArrayList<>();

  private final Map<Object, Polynomial> symbolsByKey = new HashMap<>();
  private final BitSet varying = new BitSet();
  private final ExactSpan curved;

  private Flatness(Node root, List<String> names, Map<String, ? extends Number> uniforms) {
    this.variables = names.size();
    Map<String, Number> values = new HashMap<>();
    root.names().forEach(name -> values.put(name, Double.NaN));
    values.putAll(uniforms);
    names.forEach(name -> values.put(name, Double.NaN));
    rounded = Graphs.values(List.of(root), values);
    names.forEach(name -> symbol(Node.name(name), List.of()));
    varying.set(0, variables);
    curved = new ExactSpan(variables);

    Polynomial whole = Graphs.map(List.of(root), this::expand).get(0);
    BitSet reached = new BitSet();
    for (var condition : conditions(whole, reached).entrySet()) {
      if (varies(condition.getKey())) {
        curved.add(condition.getValue());
      }
    }
    // A symbol's arguments hold only earlier symbols, so one pass backwards reaches them all.
    for (int s = reached.length() - 1; s >= variables; s = reached.previousSetBit(s - 1)) {
      for (Polynomial argument : symbols.get(s)) {
        conditions(argument, reached).values().forEach(curved::add);
      }
    }
  }

  /** Analyses a formula. A name that is neither a variable nor a uniform is data of any value. */
  public static Flatness of(
      Expression function, List<String> variables, Map<String, ? extends Number> uniforms) {
    return new Flatness(Node.of(function), Formula.checkedNames(variables), uniforms);
  }

  /** The coefficients of the internal variables, in reduced row echelon form. */
  public double[][] range() {
    return curved.rows();
  }

  /** For each monomial of d·∇p, its coefficient as a row in d. Marks the symbols that p holds. */
  private Map<List<Integer>, Rational[]> conditions(Polynomial polynomial, BitSet reached) {
    Map<List<Integer>, Rational[]> rows = new HashMap<>();
    for (var term : polynomial.terms().entrySet()) {
      for (Integer factor : term.getKey()) {
        reached.set(factor);
        if (factor < variables) {
          List<Integer> rest = new ArrayList<>(term.getKey());
          rest.remove(factor);
          Rational[] row = rows.computeIfAbsent(rest, key -> curved.zeroRow());
          row[factor] = row[factor].plus(term.getValue());
        }
      }
    }
    return rows;
  }

  private Polynomial expand(Node node, List<Polynomial> arguments) {
    if (arguments.isEmpty()) {
      return number(node, Graphs.at(rounded, node));
    }
    Polynomial a = arguments.get(0);
    Polynomial b = arguments.get(arguments.size() - 1);
    Polynomial result =
        switch (node.operation()) {
          case ADD -> a.plus(b);
          case SUBTRACT -> a.plus(b.negate());
          case NEGATE -> a.negate();
          case MULTIPLY -> product(a, b);
          case DIVIDE -> product(a, reciprocal(b));
          case POWER ->
              isSmallWhole(b)
                  ? power(a, b.constant().numerator().intValue())
                  : opaque(node, arguments);
          default -> opaque(node, arguments);
        };
    return isLarge(result) ? symbol(result, List.of(result)) : result;
  }

  private Polynomial opaque(Node node, List<Polynomial> arguments) {
    if (arguments.stream().allMatch(Polynomial::isConstant)) {
      return number(node, Graphs.at(rounded, node));
    }
    return symbol(List.of(node.operation(), arguments), arguments);
  }

  private Polynomial number(Node node, double value) {
    return Double.isFinite(value) ? Polynomial.of(Rational.of(value)) : symbol(node, List.of());
  }

  private Polynomial reciprocal(Polynomial b) {
    return b.isConstant() && !b.constant().isZero()
        ? Polynomial.of(b.constant().reciprocal())
        : symbol(List.of(Operation.DIVIDE, b), List.of(b));
  }

  private Polynomial product(Polynomial a, Polynomial b) {
    int fewer = Math.min(a.terms().size(), b.terms().size());
    return fewer > 1 && a.terms().size() * b.terms().size() > MOST_PRODUCTS
        ? symbol(a, List.of(a)).times(symbol(b, List.of(b)))
        : a.times(b);
  }

  private Polynomial power(Polynomial base, int exponent) {
    Polynomial power = Polynomial.of(Rational.ONE);
    for (int k = 0; k < exponent; k++) {
      power = product(power, base);
    }
    return power;
  }

  private static boolean isSmallWhole(Polynomial exponent) {
    double value = exponent.constant().toDouble();
    return exponent.isConstant()
        && value >= 0
        && value <= 4
        && exponent.constant().denominator().bitLength() == 1;
  }

  private static boolean isLarge(Polynomial polynomial) {
    return polynomial.terms().size() > MOST_TERMS
        || polynomial.terms().entrySet().stream()
            .anyMatch(
                term ->
                    term.getKey().size() > HIGHEST_DEGREE || term.getValue().bits() > MOST_BITS);
  }

  private Polynomial symbol(Object key, List<Polynomial> arguments) {
    return symbolsByKey.computeIfAbsent(
        key,
        unused -> {
          varying.set(
              symbols.size(),
              arguments.stream().flatMap(p -> p.terms().keySet().stream()).anyMatch(this::varies));
          symbols.add(arguments);
          return Polynomial.symbol(symbols.size() - 1);
        });
  }

  private boolean varies(List<Integer> factors) {
    return factors.stream().anyMatch(varying::get);
  }
}
