package dev.secant.formula.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Expressions as numbered instructions, with no names or numbers left in them: the structure by
 * which compiled code is cached. Values are numbered in this order: uniforms, literal numbers,
 * results of the prologue, inputs, results of the body. The first three are the same for every use
 * and live in registers.
 *
 * @param given the number of uniforms and literal numbers
 * @param outputs the value that each output takes
 * @param series whether the body takes exp and log by a {@link SeriesStage}
 */
record Program(
    int given,
    List<Instruction> prologue,
    int inputs,
    List<Instruction> body,
    List<Integer> outputs,
    boolean series) {

  /** result = operation(first, last); a function of one argument has first = last. */
  record Instruction(int result, Operation operation, int first, int last) {}

  /** The number of values that are the same for every use. */
  int registers() {
    return given + prologue.size();
  }

  int values() {
    return registers() + inputs + body.size();
  }

  Program withSeries(boolean wanted) {
    return new Program(given, prologue, inputs, body, outputs, wanted);
  }

  boolean isSeries(Instruction step) {
    return series && (step.operation() == Operation.EXP || step.operation() == Operation.LOG);
  }

  boolean isInput(int value) {
    return value >= registers() && value < registers() + inputs;
  }

  /** Numbers the nodes under lowered roots, and appends their literal numbers to a list. */
  static Program of(
      List<Node> roots, List<String> inputs, List<String> uniforms, List<Double> literals) {
    List<Node> order = Graphs.order(roots);
    var varying = Graphs.dependents(order, inputs);
    Map<Node, Integer> values = new HashMap<>();
    declare(uniforms, 0, values);
    for (Node node : order) {
      if (node.isNumber()) {
        values.put(node, uniforms.size() + literals.size());
        literals.add(node.number());
      }
    }
    int given = values.size();
    List<Instruction> prologue =
        number(order.stream().filter(node -> !varying.contains(node)).toList(), given, values);
    declare(inputs, given + prologue.size(), values);
    List<Instruction> body =
        number(
            order.stream().filter(varying::contains).toList(),
            given + prologue.size() + inputs.size(),
            values);
    return new Program(given, prologue, inputs.size(), body, Graphs.lookUp(values, roots), false);
  }

  private static void declare(List<String> names, int start, Map<Node, Integer> values) {
    for (int i = 0; i < names.size(); i++) {
      if (values.put(Node.name(names.get(i)), start + i) != null) {
        throw new IllegalArgumentException(
            "The name " + Names.brief(names.get(i)) + " is given two meanings; rename one.");
      }
    }
  }

  private static List<Instruction> number(List<Node> nodes, int start, Map<Node, Integer> values) {
    List<Instruction> instructions = new ArrayList<>();
    Map<Instruction, Integer> computed = new HashMap<>();
    for (Node node : nodes) {
      if (node.isName() && !values.containsKey(node)) {
        throw new IllegalArgumentException(Names.unknown(node.name(), List.of()));
      }
      if (node.arguments().isEmpty()) {
        continue;
      }
      Operation operation = node.operation();
      int a = Graphs.at(values, node.first());
      int b = Graphs.at(values, node.last());
      boolean swap = a > b && (operation == Operation.ADD || operation == Operation.MULTIPLY);
      Instruction key = new Instruction(0, operation, swap ? b : a, swap ? a : b);
      int next = start + instructions.size();
      Integer known = computed.putIfAbsent(key, next);
      if (known == null) {
        instructions.add(new Instruction(next, operation, key.first(), key.last()));
      }
      values.put(node, known == null ? next : known);
    }
    return instructions;
  }
}
