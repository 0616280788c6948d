package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.nio.DoubleBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Collects the terms of one layer, and groups those that differ only in variables and numbers. */
final class Shapes {
  // In the code of a shape, each step is an operation's ordinal and its two earlier steps, or:
  private static final long VARIABLE = -1;
  private static final long DATUM = -2;
  private static final long LITERAL = -3;

  /** The whole and half powers up to this size compile to products, so they stay literal. */
  private static final int LARGEST_LITERAL_POWER = 16;

  private final Map<LongBuffer, Uses> groups = new LinkedHashMap<>();

  /** The code and the data of the term that is being added. */
  private LongBuffer code = LongBuffer.allocate(0);

  private double[] data = {};

  /** The uses of one shape. The first datum of each is the term's coefficient. */
  private static final class Uses {
    final IntStream.Builder indices = IntStream.builder();
    final IntStream.Builder outputs = IntStream.builder();
    final DoubleStream.Builder data = DoubleStream.builder();
  }

  /**
   * Adds a multiple of a term to an output.
   *
   * @param variables the index of each node that is a variable or an intermediate, or else -1
   * @param steps room for a number for each node
   */
  void add(
      int output, double coefficient, NumberedGraph graph, int term, int[] variables, int[] steps) {
    int[] order = graph.order(term, node -> variables[node] >= 0);
    if (code.capacity() < 6 * order.length) {
      code = LongBuffer.allocate(6 * order.length);
      data = new double[order.length];
    }
    code.clear();
    int count = 0;
    for (int node : order) {
      if (variables[node] >= 0) {
        steps[node] = append(VARIABLE, 0, 0);
      } else if (!graph.isNumber(node)) {
        Operation operation = graph.operation(node);
        int a = graph.first(node);
        int b = graph.last(node);
        // Each occurrence of a number is a datum of its own: equal numbers may be a coincidence.
        if (graph.isNumber(b) && isLiteral(operation, graph.value(b))) {
          steps[b] = append(LITERAL, Double.doubleToLongBits(graph.value(b)), 0);
        } else if (graph.isNumber(a) || graph.isNumber(b)) {
          int number = graph.isNumber(a) ? a : b;
          steps[number] = append(DATUM, 0, 0);
          data[count++] = graph.value(number);
        }
        steps[node] = append(operation.ordinal(), steps[a], steps[b]);
      }
    }
    Uses uses = groups.get(code.flip());
    if (uses == null) {
      uses = new Uses();
      groups.put(LongBuffer.wrap(Arrays.copyOf(code.array(), code.limit())), uses);
    }
    for (int node : order) {
      if (variables[node] >= 0) {
        uses.indices.add(variables[node]);
      }
    }
    uses.data.add(coefficient);
    for (int k = 0; k < count; k++) {
      uses.data.add(data[k]);
    }
    uses.outputs.add(output);
  }

  /** Adds a step to the code, and returns its number. */
  private int append(long kind, long first, long last) {
    return code.put(kind).put(first).put(last).position() / 3 - 1;
  }

  private static boolean isLiteral(Operation parent, double number) {
    return parent == Operation.POWER
        && Math.abs(number) <= LARGEST_LITERAL_POWER
        && 2 * number == Math.rint(2 * number);
  }

  /** The groups, in the order of their first terms. This may be called once. */
  List<TermGroup> groups() {
    List<TermGroup> all = new ArrayList<>();
    groups.forEach((shape, uses) -> all.add(group(shape.array(), uses)));
    return all;
  }

  private static TermGroup group(long[] code, Uses uses) {
    int[] outputs = uses.outputs.build().toArray();
    Columns columns = new Columns(uses.data.build().toArray(), outputs.length);
    Node coefficient = columns.next();
    List<String> variables = new ArrayList<>();
    List<Node> steps = new ArrayList<>();
    Operation[] operations = Operation.values();
    for (int at = 0; at < code.length; at += 3) {
      if (code[at] == VARIABLE) {
        variables.add("v" + (variables.size() + 1));
        steps.add(Node.name(variables.get(variables.size() - 1)));
      } else if (code[at] == DATUM) {
        steps.add(columns.next());
      } else if (code[at] == LITERAL) {
        steps.add(Node.number(Double.longBitsToDouble(code[at + 1])));
      } else {
        Operation operation = operations[(int) code[at]];
        Node[] arguments = {steps.get((int) code[at + 1]), steps.get((int) code[at + 2])};
        steps.add(Node.of(operation, Arrays.copyOf(arguments, operation.arity())));
      }
    }
    Node term = steps.get(steps.size() - 1);
    Node formula = coefficient.is(1) ? term : Node.of(Operation.MULTIPLY, coefficient, term);
    int[] indices = uses.indices.build().toArray();
    return new TermGroup(
        Diagnosis.brief(formula), formula, variables, columns.named, indices, outputs);
  }

  /** Hands out the data by column. One that is constant becomes a number; equal ones one name. */
  private static final class Columns {
    final Map<String, double[]> named = new LinkedHashMap<>();
    private final Map<DoubleBuffer, String> names = new HashMap<>();
    private final double[] byUse;
    private final int count;
    private int taken;

    Columns(double[] byUse, int count) {
      this.byUse = byUse;
      this.count = count;
    }

    Node next() {
      int first = taken++;
      double[] column = new double[count];
      Arrays.setAll(column, use -> byUse[use * (byUse.length / count) + first]);
      if (Double.isFinite(column[0]) && Arrays.stream(column).allMatch(v -> v == column[0])) {
        return Node.number(column[0]);
      }
      String name =
          names.computeIfAbsent(DoubleBuffer.wrap(column), key -> "c" + (named.size() + 1));
      named.put(name, column);
      return Node.name(name);
    }
  }
}
