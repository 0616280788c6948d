package dev.secant.problem.internal.likelihood;

import static dev.secant.formula.internal.Operation.ADD;
import static dev.secant.formula.internal.Operation.DIVIDE;
import static dev.secant.formula.internal.Operation.EXP;
import static dev.secant.formula.internal.Operation.GAMMA;
import static dev.secant.formula.internal.Operation.LESS;
import static dev.secant.formula.internal.Operation.LGAMMA;
import static dev.secant.formula.internal.Operation.LOG;
import static dev.secant.formula.internal.Operation.LOG1P;
import static dev.secant.formula.internal.Operation.MAX;
import static dev.secant.formula.internal.Operation.MULTIPLY;
import static dev.secant.formula.internal.Operation.NEGATE;
import static dev.secant.formula.internal.Operation.NORMCDF;
import static dev.secant.formula.internal.Operation.POWER;
import static dev.secant.formula.internal.Operation.SIGMOID;
import static dev.secant.formula.internal.Operation.SOFTPLUS;
import static dev.secant.formula.internal.Operation.SUBTRACT;
import static dev.secant.formula.internal.Operation.WHEN;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.TermDraws;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites log densities as textbooks print them. */
public final class LogDensities {
  /** Beyond this, the rounding of lgamma exceeds 1e-6, and an optimiser would take it for gain. */
  private static final double LARGEST_SHAPE = 1e9;

  private LogDensities() {}

  /** The same function, without the overflow and cancellation of log(1 + eᵘ) or log(1 − p). */
  static Expression stable(Expression density, List<String> parameters) {
    return Graphs.<Node>map(
            List.of(Node.of(density)),
            (node, arguments) -> stableForm(node.with(arguments), parameters))
        .get(0);
  }

  private static Node stableForm(Node node, List<String> parameters) {
    if (node.operation() == MULTIPLY
        && node.last().operation() == LOG
        && node.last().first().operation() == NORMCDF
        && Collections.disjoint(node.first().names(), parameters)) {
      return Node.of(
          WHEN, node.first(), node); // 0·log 0, for a row that is predicted with certainty.
    }
    if (node.operation() == POWER
        && !node.first().isNumber()
        && !Collections.disjoint(node.last().names(), parameters)) {
      // The derivatives of this form need no further power.
      return Node.of(node.last().times(node.first().log()).exp());
    }
    if (node.operation() == DIVIDE) {
      Node u = exponentAfterOne(node.last());
      if (u != null && node.first().is(1)) {
        return Node.of(SIGMOID, Node.of(NEGATE, u));
      }
      return u != null && node.first().equals(Node.of(EXP, u)) ? Node.of(SIGMOID, u) : node;
    }
    if (node.operation() == SUBTRACT && node.first().is(1)) {
      Node p = node.last();
      boolean symmetric = p.operation() == SIGMOID || p.operation() == NORMCDF;
      return symmetric ? Node.of(p.operation(), Node.of(NEGATE, p.first())) : node;
    }
    if (node.operation() == LOG1P && node.first().operation() == EXP) {
      return Node.of(SOFTPLUS, node.first().first());
    }
    return node.operation() == LOG ? logarithm(node.first()) : node;
  }

  private static Node logarithm(Node argument) {
    Node u = exponentAfterOne(argument);
    if (u != null) {
      return Node.of(SOFTPLUS, u);
    }
    if (argument.operation() == SIGMOID) {
      return Node.of(NEGATE, Node.of(SOFTPLUS, Node.of(NEGATE, argument.first())));
    }
    return argument.operation() == EXP ? argument.first() : Node.of(LOG, argument);
  }

  /** The u of 1 + exp(u), or null for another form. */
  private static @Nullable Node exponentAfterOne(Node sum) {
    if (sum.operation() != ADD || !(sum.first().is(1) || sum.last().is(1))) {
      return null;
    }
    Node other = sum.first().is(1) ? sum.last() : sum.first();
    return other.operation() == EXP ? other.first() : null;
  }

  /**
   * The components of any mixture: the summands under a logarithm, if several have parameters and
   * one has an exponential.
   */
  static List<Node> components(Expression density, List<String> parameters) {
    return Graphs.order(List.of(Node.of(density))).stream()
        .filter(node -> node.operation() == LOG && isSum(node.first()))
        .map(node -> TermDraws.summands(node.first()))
        .filter(terms -> terms.stream().noneMatch(t -> Collections.disjoint(t.names(), parameters)))
        .filter(terms -> Graphs.order(terms).stream().anyMatch(node -> node.operation() == EXP))
        .flatMap(List::stream)
        .toList();
  }

  private static boolean isSum(Node node) {
    return node.operation() == ADD && !node.isChoice();
  }

  /**
   * The conditions under which a component of a mixture has a negative factor, such as a weight.
   * The formula may have values there, and higher ones than any mixture has.
   */
  static List<Node> improperMixture(Expression density, List<String> parameters) {
    return components(density, parameters).stream()
        .flatMap(LogDensities::factors)
        .filter(
            factor ->
                factor.operation() != EXP && !Collections.disjoint(factor.names(), parameters))
        .map(factor -> Node.of(LESS, factor, Node.number(0)))
        .toList();
  }

  private static Stream<Node> factors(Node product) {
    return product.operation() == MULTIPLY || product.operation() == DIVIDE
        ? product.arguments().stream().flatMap(LogDensities::factors)
        : Stream.of(product);
  }

  /** The conditions under which the argument of a gamma function is no shape or count. */
  static List<Node> improperShape(Expression density, List<String> parameters) {
    List<Node> conditions = new ArrayList<>();
    for (Node node : Graphs.order(List.of(Node.of(density)))) {
      if ((node.operation() == LGAMMA || node.operation() == GAMMA)
          && !Collections.disjoint(node.names(), parameters)) {
        conditions.add(Node.of(LESS, node.first(), Node.number(0)));
        if (parameters.containsAll(node.names())) {
          conditions.add(Node.of(LESS, Node.number(LARGEST_SHAPE), node.first()));
        }
      }
    }
    return conditions;
  }

  /** The density, but NaN where one of some conditions holds. */
  static Expression excluding(Expression density, List<Node> conditions) {
    Expression guarded = density;
    for (Node condition : conditions) {
      guarded = guarded.plus(Node.of(WHEN, condition, Node.of(LOG, Node.number(-1))));
    }
    return guarded;
  }

  /**
   * Writes each log Σ cᵢ exp(uᵢ) as m + log Σ cᵢ exp(uᵢ − m), which does not underflow for m = max
   * uᵢ. It holds for any m, so m is a new name that derivatives treat as a constant.
   *
   * @param shifts receives the value of each new name
   */
  static Expression shifted(Expression density, Map<String, Expression> shifts) {
    BiFunction<Node, List<Node>, Node> rule =
        (original, arguments) -> {
          Node node = original.with(arguments);
          if (node.operation() != LOG || !isSum(node.first())) {
            return node;
          }
          Node shift = Node.name("#shift" + shifts.size());
          List<Node> exponents = new ArrayList<>();
          Node sum = over(node.first(), shift, exponents);
          if (exponents.stream().allMatch(Node::isNumber)) {
            return node;
          }
          Node largest = exponents.stream().reduce((a, b) -> Node.of(MAX, a, b)).orElseThrow();
          shifts.put(shift.name(), largest.substitute(shifts));
          return Node.of(ADD, shift, Node.of(LOG, sum));
        };
    return Graphs.map(List.of(Node.of(density)), rule).get(0);
  }

  /** A term over exp(shift). It adds the exponent of each summand to a list. */
  private static Node over(Node term, Node shift, List<Node> exponents) {
    if (isSum(term)) {
      return Node.of(
          ADD, over(term.first(), shift, exponents), over(term.last(), shift, exponents));
    }
    if (term.operation() == EXP) {
      exponents.add(term.first());
      return Node.of(EXP, Node.of(SUBTRACT, term.first(), shift));
    }
    if (term.operation() == MULTIPLY && factors(term.last()).anyMatch(f -> f.operation() == EXP)) {
      return Node.of(MULTIPLY, term.first(), over(term.last(), shift, exponents));
    }
    if (term.operation() == MULTIPLY || term.operation() == DIVIDE) {
      return Node.of(term.operation(), over(term.first(), shift, exponents), term.last());
    }
    exponents.add(Node.number(0));
    return Node.of(MULTIPLY, term, Node.of(EXP, Node.of(NEGATE, shift)));
  }
}
