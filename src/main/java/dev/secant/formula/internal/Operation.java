package dev.secant.formula.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What a node of an expression graph computes. */
public enum Operation {
  NUMBER(0),
  NAME(0),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  /** Comparisons are 1 where they hold, and otherwise 0. */
  LESS(2),
  LESS_OR_EQUAL(2),
  EQUAL(2),
  /** An array's name and its index, or a {@link #PAIR} of indices. */
  ENTRY(2),
  /** A {@link #RANGE} and the term that is summed over it. */
  SUM(2),
  /** The name of an index, and the {@link #PAIR} of its first and last values. */
  RANGE(2),
  PAIR(2),
  POWER(2),
  SQRT(1),
  CBRT(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  LOG1P(1),
  LOG10(1),
  LOG2(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  ATAN2(2),
  HYPOT(2),
  SINH(1),
  COSH(1),
  TANH(1),
  ASINH(1),
  ACOSH(1),
  ATANH(1),
  ERF(1),
  ERFC(1),
  NORMCDF(1),
  SIGMOID(1),
  SOFTPLUS(1),
  GAMMA(1),
  LGAMMA(1),
  DIGAMMA(1),
  /** The order, and then the argument. */
  POLYGAMMA(2),
  ABS(1),
  SIGN(1),
  MIN(2),
  MAX(2),
  FLOOR(1),
  CEIL(1),
  /** The remainder with the sign of the divisor. */
  MOD(2),
  /** 1 where the argument is positive, and 0 where it is not. */
  STEP(1),
  /** The second argument where the first is not 0; elsewhere 0, even if the second is NaN. */
  WHEN(2);

  private static final Map<String, Operation> FUNCTIONS = functions();

  private final int arity;

  Operation(int arity) {
    this.arity = arity;
  }

  private static Map<String, Operation> functions() {
    Map<String, Operation> functions = new LinkedHashMap<>();
    Arrays.stream(values())
        .filter(operation -> operation.compareTo(POWER) >= 0)
        .forEach(operation -> functions.put(operation.spelling(), operation));
    functions.put("ln", LOG);
    functions.put("arcsin", ASIN);
    functions.put("arccos", ACOS);
    functions.put("arctan", ATAN);
    return functions;
  }

  static Set<String> functionNames() {
    return FUNCTIONS.keySet();
  }

  /** Applies a function by name; min, max and hypot take two arguments or more. */
  public static Node call(String name, List<Node> arguments) {
    if (name.equals("if")) {
      if (arguments.size() != 3) {
        throw new IllegalArgumentException(
            "if takes 3 arguments, as in if(x < 1, a, b), but got " + arguments.size() + ".");
      }
      return Node.choice(arguments.get(0), arguments.get(1), arguments.get(2));
    }
    Operation function = FUNCTIONS.get(name);
    if (function == null) {
      throw new IllegalArgumentException(Names.unknownFunction(name));
    }
    boolean chains = function == MIN || function == MAX || function == HYPOT;
    if (chains ? arguments.size() < 2 : arguments.size() != function.arity) {
      String wanted =
          function.arity == 1 ? "1 argument" : chains ? "2 or more arguments" : "2 arguments";
      throw new IllegalArgumentException(
          name + " takes " + wanted + ", but got " + arguments.size() + ".");
    }
    if (function == POLYGAMMA && !isOrder(arguments.get(0))) {
      throw new IllegalArgumentException(
          "The order of polygamma must be a whole number from 0 on, as in polygamma(1, x).");
    }
    return function.arity == 1
        ? Node.of(function, arguments.get(0))
        : arguments.stream().reduce((a, b) -> Node.of(function, a, b)).orElseThrow();
  }

  private static boolean isOrder(Node node) {
    return node.isNumber() && node.number() >= 0 && node.number() == Math.rint(node.number());
  }

  /** The error for a sum or an array entry where only a plain formula will do. */
  static IllegalArgumentException notPlain() {
    return new IllegalArgumentException(
        "An expression with sums or indices is evaluated and differentiated only as part of"
            + " objective(...), equations(...) or residuals(...).");
  }

  /** Whether this belongs to a sum or an array entry, and so has no value of its own. */
  boolean isIndexed() {
    return this == ENTRY || this == SUM || this == RANGE || this == PAIR;
  }

  boolean isComparison() {
    return this == LESS || this == LESS_OR_EQUAL || this == EQUAL;
  }

  public int arity() {
    return arity;
  }

  /** The function's name in text, and in {@link Math} or {@link Functions}. */
  String spelling() {
    return switch (this) {
      case POWER -> "pow";
      case LESS_OR_EQUAL -> "lessOrEqual";
      default -> name().toLowerCase(Locale.ROOT);
    };
  }

  /** The value, rounded as compiled code rounds it. A function of one argument ignores b. */
  public double apply(double a, double b) {
    return switch (this) {
      case NUMBER, NAME -> throw new IllegalStateException(this + " has no arguments.");
      case ENTRY, SUM, RANGE, PAIR -> throw notPlain();
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case POWER -> Math.pow(a, b);
      case SQRT -> Math.sqrt(a);
      case CBRT -> Math.cbrt(a);
      case EXP -> Math.exp(a);
      case EXPM1 -> Math.expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case LOG10 -> Math.log10(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ABS -> Math.abs(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case ATAN2 -> Math.atan2(a, b);
      case HYPOT -> Math.hypot(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LOG2 -> Functions.log2(a);
      case ASINH -> Functions.asinh(a);
      case ACOSH -> Functions.acosh(a);
      case ATANH -> Functions.atanh(a);
      case ERF -> Functions.erf(a);
      case ERFC -> Functions.erfc(a);
      case NORMCDF -> Functions.normcdf(a);
      case SIGMOID -> Functions.sigmoid(a);
      case SOFTPLUS -> Functions.softplus(a);
      case GAMMA -> GammaFunctions.gamma(a);
      case LGAMMA -> GammaFunctions.lgamma(a);
      case DIGAMMA -> GammaFunctions.digamma(a);
      case POLYGAMMA -> GammaFunctions.polygamma(a, b);
      case MOD -> Functions.mod(a, b);
      case LESS -> Functions.less(a, b);
      case LESS_OR_EQUAL -> Functions.lessOrEqual(a, b);
      case EQUAL -> Functions.equal(a, b);
      case SIGN -> Functions.sign(a);
      case STEP -> Functions.step(a);
      case WHEN -> Functions.when(a, b);
    };
  }
}
