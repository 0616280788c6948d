package dev.secant.problem.internal.nl;

import static dev.secant.formula.internal.Operation.*;

import dev.secant.formula.internal.Operation;
import dev.secant.formula.internal.terms.NumberedGraph;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The operators of .nl expressions by their codes, in terms of Secant's operations. */
final class NlOperators {
  /** Builds an operator's node from the nodes of its operands. It ignores those that it lacks. */
  @FunctionalInterface
  interface Rule {
    int apply(NumberedGraph graph, int a, int b, int c);
  }

  /**
   * An operator.
   *
   * @param operands their number, or {@link #LIST}
   */
  record Operator(int operands, Rule rule) {}

  /** A count precedes the operands, and the rule joins them two at a time from the left. */
  static final int LIST = -1;

  static final int PIECEWISE_LINEAR = 64;

  private static final @Nullable Operator[] BY_CODE = new Operator[79];

  /** Those of constraint programming and of strings. */
  private static final Map<Integer, String> REFUSED =
      Map.ofEntries(
          Map.entry(56, "precision"),
          Map.entry(59, "count"),
          Map.entry(60, "numberof"),
          Map.entry(61, "numberof"),
          Map.entry(62, "atleast"),
          Map.entry(63, "atmost"),
          Map.entry(65, "if with strings"),
          Map.entry(66, "exactly"),
          Map.entry(67, "!atleast"),
          Map.entry(68, "!atmost"),
          Map.entry(69, "!exactly"),
          Map.entry(74, "alldiff"),
          Map.entry(75, "!alldiff"));

  static {
    plain(0, ADD, SUBTRACT, MULTIPLY, DIVIDE);
    plain(5, POWER);
    plain(13, FLOOR, CEIL, ABS, NEGATE);
    plain(22, LESS, LESS_OR_EQUAL, EQUAL);
    plain(37, TANH, TAN, SQRT, SINH, SIN, LOG10, LOG, EXP, COSH, COS, ATANH, ATAN2, ATAN);
    plain(50, ASINH, ASIN, ACOSH, ACOS);
    plain(76, POWER);
    plain(78, POWER);
    define(77, 1, (g, a, b, c) -> g.apply(POWER, a, g.number(2)));
    define(54, LIST, (g, a, b, c) -> g.apply(ADD, a, b));
    define(11, LIST, (g, a, b, c) -> g.apply(MIN, a, b));
    define(12, LIST, (g, a, b, c) -> g.apply(MAX, a, b));
    define(6, 2, (g, a, b, c) -> positivePart(g, g.apply(SUBTRACT, a, b)));

    // The remainder and the quotient of a division that rounds towards 0; round; trunc.
    define(4, 2, (g, a, b, c) -> g.apply(SUBTRACT, a, g.apply(MULTIPLY, b, quotient(g, a, b))));
    define(55, 2, (g, a, b, c) -> quotient(g, a, b));
    define(57, 2, (g, a, b, c) -> toPlaces(g, a, b, 0.5));
    define(58, 2, (g, a, b, c) -> toPlaces(g, a, b, 0));

    // Conditions are 1 or 0: ≥, >, ≠, not, or, and, their lists, if, implies-else, iff.
    define(28, 2, (g, a, b, c) -> g.apply(LESS_OR_EQUAL, b, a));
    define(29, 2, (g, a, b, c) -> g.apply(LESS, b, a));
    define(30, 2, (g, a, b, c) -> not(g, g.apply(EQUAL, a, b)));
    define(34, 1, (g, a, b, c) -> not(g, a));
    Rule or = (g, a, b, c) -> not(g, g.apply(MULTIPLY, not(g, a), not(g, b)));
    Rule and = (g, a, b, c) -> not(g, g.apply(ADD, not(g, a), not(g, b)));
    define(20, 2, or);
    define(21, 2, and);
    define(70, LIST, and);
    define(71, LIST, or);
    define(35, 3, NumberedGraph::choice);
    define(72, 3, NumberedGraph::choice);
    define(73, 2, (g, a, b, c) -> g.apply(EQUAL, not(g, a), not(g, b)));
  }

  private NlOperators() {}

  /** The operator of the code that was just read. */
  static Operator of(int code, NlInput in) {
    Operator operator = code >= 0 && code < BY_CODE.length ? BY_CODE[code] : null;
    if (operator != null) {
      return operator;
    }
    String name = REFUSED.get(code);
    throw name == null
        ? in.damaged("There is no operator " + code + ".")
        : in.fault(
            "The model uses the operator \"%s\", which has no derivative. State it without that."
                .formatted(name));
  }

  /**
   * The function that is 0 at 0 and has the given slopes between breakpoints.
   *
   * @param pieces slope, breakpoint, slope and so on, with a slope last
   */
  static int piecewiseLinear(NumberedGraph g, double[] pieces, int x) {
    int sum = g.apply(MULTIPLY, g.number(pieces[0]), x);
    for (int k = 1; k < pieces.length; k += 2) {
      int beyond = positivePart(g, g.apply(SUBTRACT, x, g.number(pieces[k])));
      int hinge = g.apply(SUBTRACT, beyond, g.number(Math.max(0, -pieces[k])));
      sum = g.apply(ADD, sum, g.apply(MULTIPLY, g.number(pieces[k + 1] - pieces[k - 1]), hinge));
    }
    return sum;
  }

  /** Operations with consecutive codes. */
  private static void plain(int firstCode, Operation... operations) {
    for (int k = 0; k < operations.length; k++) {
      Operation operation = operations[k];
      boolean unary = operation.arity() == 1;
      define(
          firstCode + k, operation.arity(), (g, a, b, c) -> g.apply(operation, a, unary ? a : b));
    }
  }

  private static void define(int code, int operands, Rule rule) {
    BY_CODE[code] = new Operator(operands, rule);
  }

  private static int not(NumberedGraph g, int condition) {
    return g.apply(EQUAL, condition, g.number(0));
  }

  private static int positivePart(NumberedGraph g, int x) {
    return g.apply(MAX, x, g.number(0));
  }

  private static int quotient(NumberedGraph g, int a, int b) {
    return whole(g, g.apply(DIVIDE, a, b), 0);
  }

  /** sign(x) floor(|x| + shift). */
  private static int whole(NumberedGraph g, int x, double shift) {
    int size = g.apply(FLOOR, g.apply(ADD, g.apply(ABS, x), g.number(shift)));
    return g.apply(MULTIPLY, g.apply(SIGN, x), size);
  }

  private static int toPlaces(NumberedGraph g, int x, int places, double shift) {
    int scale = g.apply(POWER, g.number(10), places);
    return g.apply(DIVIDE, whole(g, g.apply(MULTIPLY, x, scale), shift), scale);
  }
}
