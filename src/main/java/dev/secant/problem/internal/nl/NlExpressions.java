package dev.secant.problem.internal.nl;

import dev.secant.formula.internal.Operation;
import dev.secant.formula.internal.terms.NumberedGraph;
import dev.secant.problem.internal.nl.NlOperators.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the prefix expressions of an .nl file into one graph, without recursion. */
final class NlExpressions {
  /** The most operators that may wait for their operands at once. */
  static final int DEEPEST_NESTING = 100_000;

  /** Files of the CUTE collection have about this many bytes for each distinct node. */
  private static final int BYTES_PER_NODE = 16;

  private final NlInput in;
  private final NumberedGraph graph;
  private final int variables;

  /** The node of each defined variable, or -1 before its segment. */
  private final int[] defined;

  /** The operators that wait, outermost first. The entries are reused. */
  private final List<Pending> pending = new ArrayList<>();

  private static final class Pending {
    final int[] operands = new int[3];
    Operator operator;
    int wanted;
    int taken;

    Pending(Operator operator) {
      this.operator = operator;
    }
  }

  NlExpressions(NlInput in, NlHeader header) {
    this.in = in;
    variables = header.variables();
    graph = new NumberedGraph(variables, in.remaining() / BYTES_PER_NODE);
    defined = new int[header.defined()];
    Arrays.fill(defined, -1);
  }

  NumberedGraph graph() {
    return graph;
  }

  /** Reads the rest of a V segment. Every use of the variable is then this one node. */
  void define() {
    int index = in.index("variable", variables + defined.length) - variables;
    if (index < 0 || defined[index] >= 0) {
      throw in.damaged("Variable " + (index + variables) + " cannot be defined here.");
    }
    int terms = in.count("linear terms");
    in.integer(); // Where it is used.
    in.endLine();
    int sum = -1;
    for (int k = 0; k < terms; k++) {
      int variable = variable();
      sum = plus(sum, graph.apply(Operation.MULTIPLY, graph.number(in.finite()), variable));
      in.endLine();
    }
    defined[index] = plus(sum, read());
  }

  private int plus(int sum, int term) {
    return sum < 0 ? term : term == graph.number(0) ? sum : graph.apply(Operation.ADD, sum, term);
  }

  /** Reads one expression, and returns its node. */
  int read() {
    int depth = 0;
    while (true) {
      char letter = in.letter();
      int code = letter == 'o' ? in.integer() : -1;
      if (letter == 'o' && code != NlOperators.PIECEWISE_LINEAR) {
        open(NlOperators.of(code, in), depth++);
        continue;
      }
      int node = letter == 'o' ? piecewiseLinear() : leaf(letter);
      while (depth > 0 && (node = give(pending.get(depth - 1), node)) >= 0) {
        depth--;
      }
      if (depth == 0) {
        return node;
      }
    }
  }

  private void open(Operator operator, int depth) {
    if (depth == DEEPEST_NESTING) {
      throw in.fault(
          "An expression is nested more than %s deep. Split it with further variables."
              .formatted(DEEPEST_NESTING));
    }
    in.endLine();
    if (depth == pending.size()) {
      pending.add(new Pending(operator));
    }
    Pending open = pending.get(depth);
    open.operator = operator;
    open.taken = 0;
    open.wanted = operator.operands() == NlOperators.LIST ? length() : operator.operands();
  }

  private int length() {
    int length = in.count("operands");
    if (length == 0) {
      throw in.expected("at least one operand");
    }
    in.endLine();
    return length;
  }

  /** Gives an operator its next operand. Returns the operator's node once it has all, or -1. */
  private int give(Pending open, int operand) {
    int[] operands = open.operands;
    NlOperators.Rule rule = open.operator.rule();
    if (open.operator.operands() == NlOperators.LIST) {
      operands[0] = open.taken == 0 ? operand : rule.apply(graph, operands[0], operand, 0);
      return ++open.taken == open.wanted ? operands[0] : -1;
    }
    operands[open.taken] = operand;
    return ++open.taken == open.wanted
        ? rule.apply(graph, operands[0], operands[1], operands[2])
        : -1;
  }

  private int leaf(char letter) {
    if (letter != 'v') {
      return graph.number(number(letter));
    }
    int node = variable();
    in.endLine();
    return node;
  }

  private double number(char letter) {
    double value =
        switch (letter) {
          case 'n' -> in.real();
          case 's' -> in.shortInteger();
          case 'l' -> in.integer();
          case 'f', 'h' ->
              throw in.fault(
                  "The model has imported functions, which Secant does not solve. Write them out"
                      + " in the model.");
          default -> throw in.expected("an operator, a variable or a number");
        };
    in.endLine();
    return value;
  }

  private int variable() {
    int index = in.index("variable", variables + defined.length);
    if (index >= variables && defined[index - variables] < 0) {
      throw in.damaged("Variable " + index + " is used before its definition.");
    }
    return index < variables ? index : defined[index - variables];
  }

  private int piecewiseLinear() {
    in.endLine();
    double[] pieces = new double[2 * length() - 1];
    for (int k = 0; k < pieces.length; k++) {
      pieces[k] = number(in.letter());
    }
    return NlOperators.piecewiseLinear(graph, pieces, leaf(in.letter()));
  }
}
