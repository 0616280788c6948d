package dev.secant.formula.internal;

/** What may stand between two sides. A symbol is listed before any that it begins with. */
public enum Relation {
  EQUAL("==", "=="),
  UNEQUAL("!=", "≠"),
  AT_MOST("<=", "≤"),
  AT_LEAST(">=", "≥"),
  BELOW("<", "<"),
  ABOVE(">", ">");

  final String symbol;
  final String typeset;

  Relation(String symbol, String typeset) {
    this.symbol = symbol;
    this.typeset = typeset;
  }

  /** The expression that is 1 where the relation holds, and otherwise 0. */
  Node of(Node left, Node right) {
    return switch (this) {
      case EQUAL -> Node.of(Operation.EQUAL, left, right);
      case UNEQUAL -> EQUAL.of(EQUAL.of(left, right), Node.ZERO);
      case AT_MOST -> Node.of(Operation.LESS_OR_EQUAL, left, right);
      case AT_LEAST -> AT_MOST.of(right, left);
      case BELOW -> Node.of(Operation.LESS, left, right);
      case ABOVE -> BELOW.of(right, left);
    };
  }
}
