package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Graphs;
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
import java.util.stream.LongStream;

/** Collects the terms of one layer, and groups those that differ only in variables and numbers. */
final class Shapes {
  // In the code of a shape, each step is an operation's ordinal and its two earlier steps, or:
  private static final long VARIABLE = -1;
  private static final long DATUM = -2;
  private static final long LITERAL = -3;

  /** The whole and half powers up to this size compile to products, so they stay literal. */
  private static final int LARGEST_LITERAL_POWER = 16;

  private final Map<LongBuffer, Uses> groups = new LinkedHashMap<>();

  /** The uses of one shape. The first datum of each is the term's coefficient. */
  private static final class Uses {
    final IntStream.Builder indices = IntStream.builder();
    final IntStream.Builder outputs = IntStream.builder();
    final DoubleStream.Builder data = DoubleStream.builder();
  }

  /**
   * Adds a multiple of a term to an output.
   *
   * @param variables the index of each node that is a variable or an intermediate
   * @param numbers the value of each node that depends on none
   */
  void add(
      int output,
      double coefficient,
      Node term,
      Map<Node, Integer> variables,
      Map<Node, Double> numbers) {
    List<Node> order =
        Graphs.order(
            List.of(term), node -> variables.containsKey(node) || numbers.containsKey(node));
    LongStream.Builder code = LongStream.builder();
    Map<Node, Integer> steps = new HashMap<>();
    List<Integer> indices = new ArrayList<>();
    List<Double> data = new ArrayList<>(List.of(coefficient));
    int next = 0;
    for (Node node : order) {
      if (variables.containsKey(node)) {
        code.add(VARIABLE).add(0).add(0);
        indices.add(variables.get(node));
        steps.put(node, next++);
      } else if (!numbers.containsKey(node)) {
        // Each occurrence of a number is a datum of its own: equal numbers may be a coincidence.
        int[] arguments = new int[2];
        for (int k = 0; k < node.arguments().size(); k++) {
          Double number = numbers.get(node.arguments().get(k));
          arguments[k] = number == null ? Graphs.at(steps, node.arguments().get(k)) : next++;
          if (number != null && isLiteral(node.operation(), k, number)) {
            code.add(LITERAL).add(Double.doubleToLongBits(number)).add(0);
          } else if (number != null) {
            code.add(DATUM).add(0).add(0);
            data.add(number);
          }
        }
        code.add(node.operation().ordinal()).add(arguments[0]).add(arguments[1]);
        steps.put(node, next++);
      }
    }
    Uses uses = groups.computeIfAbsent(LongBuffer.wrap(code.build().toArray()), key -> new Uses());
    indices.forEach(uses.indices::add);
    data.forEach(uses.data::add);
    uses.outputs.add(output);
  }

  private static boolean isLiteral(Operation parent, int argument, double number) {
    return parent == Operation.POWER
        && argument == 1
        && Math.abs(number) <= LARGEST_LITERAL_POWER
        && 2 * number == Math.rint(2 * number);
  }

  /** The groups, in the order of their first terms. This may be called once. */
  List<TermGroup> groups() {
    List<TermGroup> all = new ArrayList<>();
    groups.forEach((code, uses) -> all.add(group(code.array(), uses)));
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
