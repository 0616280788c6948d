package dev.secant.formula.internal.terms;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Names;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the elements of plain expressions. Each is split into additive terms, through constant
 * factors. Terms of the same shape form one group with their numbers as data, and all linear terms
 * form another. A long sum inside a function becomes an intermediate. Nothing recurses, and time
 * and memory are linear in the size of the graphs.
 */
public final class Splitter {
  /** An inner sum of more terms than this would make an element too wide for a stored Hessian. */
  public static final int LONGEST_INNER_SUM = 24;

  /** A shared term of more operations than this is computed once, and not in each element. */
  private static final int LARGEST_COPIED = 256;

  /** Each layer costs a pass over all the variables; deeper terms stay inside their elements. */
  private static final int MOST_LAYERS = 32;

  private final Map<Node, Integer> indices = new HashMap<>();
  private final Map<Node, Double> numbers = new HashMap<>();

  /** The intermediates of each layer. */
  private final List<List<Node>> intermediates = new ArrayList<>();

  private Splitter() {}

  /**
   * The layers of a function with one output for each expression.
   *
   * @param constants the value of each name that is not a variable
   * @param longestInnerSum the most terms of a sum that stays inside an element, usually {@link
   *     #LONGEST_INNER_SUM}; with {@code Integer.MAX_VALUE} there are no intermediates at all
   */
  public static List<Layer> split(
      List<? extends Expression> outputs,
      List<String> variables,
      Map<String, Double> constants,
      int longestInnerSum) {
    Splitter splitter = new Splitter();
    variables.forEach(name -> splitter.indices.put(Node.name(name), splitter.indices.size()));
    List<Node> roots = Node.all(outputs);
    splitter.numbers.putAll(numbers(roots, splitter.indices, constants));
    if (longestInnerSum < Integer.MAX_VALUE) {
      splitter.findIntermediates(Graphs.order(roots), longestInnerSum);
    }
    List<Layer> layers = new ArrayList<>();
    for (List<Node> sums : splitter.intermediates) {
      layers.add(splitter.layer(sums));
      sums.forEach(sum -> splitter.indices.put(sum, splitter.indices.size()));
    }
    layers.add(splitter.layer(roots));
    return layers;
  }

  /** The value of each node under the roots that depends on none of the variables. */
  static Map<Node, Double> numbers(
      List<Node> roots, Map<Node, Integer> variables, Map<String, Double> constants) {
    Map<Node, Double> numbers = new HashMap<>();
    for (Node node : Graphs.order(roots)) {
      if (node.isNumber()) {
        numbers.put(node, node.number());
      } else if (node.isName() && !variables.containsKey(node)) {
        Double value = constants.get(node.name());
        if (value == null) {
          throw new IllegalArgumentException(Names.unknown(node.name(), constants.keySet()));
        }
        numbers.put(node, value);
      } else if (!node.isName()) {
        Double a = numbers.get(node.first());
        Double b = numbers.get(node.last());
        if (a != null && b != null) {
          numbers.put(node, node.operation().apply(a, b));
        }
      }
    }
    return numbers;
  }

  /** Whether a node that is no number is a linear combination of its arguments. */
  private boolean isLinear(Node node) {
    return switch (node.operation()) {
      case ADD, SUBTRACT, NEGATE -> !node.isChoice();
      case MULTIPLY -> isFactor(node.first()) || isFactor(node.last());
      case DIVIDE -> isFactor(node.last()) && Graphs.at(numbers, node.last()) != 0;
      default -> false;
    };
  }

  private boolean isFactor(Node node) {
    return Double.isFinite(numbers.getOrDefault(node, Double.NaN));
  }

  /** A node's additive terms and its operations, as if nothing were shared, and its last layer. */
  private record Extent(double terms, double operations, int layers) {}

  private void findIntermediates(List<Node> order, int longestInnerSum) {
    Map<Node, Integer> readers = new HashMap<>();
    Set<Node> inner = new HashSet<>();
    for (Node node : order) {
      for (Node argument : node.arguments()) {
        readers.merge(argument, 1, Integer::sum);
        if (!isLinear(node)) {
          inner.add(argument);
        }
      }
    }
    Extent number = new Extent(0, 0, 0);
    Extent variable = new Extent(1, 0, 0);
    Map<Node, Extent> extents = new HashMap<>();
    for (Node node : order) {
      if (numbers.containsKey(node) || node.isName()) {
        extents.put(node, numbers.containsKey(node) ? number : variable);
        continue;
      }
      Extent a = Graphs.at(extents, node.first());
      Extent b = node.arguments().size() == 1 ? number : Graphs.at(extents, node.last());
      double terms = isLinear(node) ? a.terms + b.terms : 1;
      double operations = 1 + a.operations + b.operations;
      int layers = Math.max(a.layers, b.layers);
      boolean shared = readers.getOrDefault(node, 0) > 1;
      boolean apart =
          ((inner.contains(node) || shared) && terms > longestInnerSum)
              || (shared && operations > LARGEST_COPIED);
      if (apart && layers < MOST_LAYERS && node.operation() != Operation.WHEN) {
        if (layers == intermediates.size()) {
          intermediates.add(new ArrayList<>());
        }
        intermediates.get(layers).add(node);
        extents.put(node, new Extent(1, 0, layers + 1));
      } else {
        extents.put(node, new Extent(terms, operations, layers));
      }
    }
  }

  private Layer layer(List<Node> roots) {
    Shapes shapes = new Shapes();
    double[] constants = new double[roots.size()];
    DoubleStream.Builder coefficients = DoubleStream.builder();
    IntStream.Builder columns = IntStream.builder();
    IntStream.Builder rows = IntStream.builder();
    for (int output = 0; output < constants.length; output++) {
      Map<Integer, Double> linear = new TreeMap<>();
      for (var entry : terms(roots.get(output)).entrySet()) {
        Node term = entry.getKey();
        if (numbers.containsKey(term)) {
          constants[output] += entry.getValue() * Graphs.at(numbers, term);
        } else if (indices.containsKey(term)) {
          linear.put(Graphs.at(indices, term), entry.getValue());
        } else {
          shapes.add(output, entry.getValue(), term, indices, numbers);
        }
      }
      for (var entry : linear.entrySet()) {
        coefficients.add(entry.getValue());
        columns.add(entry.getKey());
        rows.add(output);
      }
    }
    List<TermGroup> groups = shapes.groups();
    TermGroup linear =
        TermGroup.linear(
            coefficients.build().toArray(), columns.build().toArray(), rows.build().toArray());
    if (linear.count() > 0) {
      groups.add(linear);
    }
    return new Layer(groups, constants);
  }

  /** The distinct terms of a sum from left to right, each with its total coefficient. */
  private Map<Node, Double> terms(Node root) {
    List<Node> order = Graphs.order(List.of(root), this::isTerm);
    Map<Node, Double> weights = new HashMap<>(Map.of(root, 1.0));
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      Double weight = weights.get(node);
      if (weight == null || isTerm(node)) {
        continue;
      }
      Node a = node.first();
      Node b = node.last();
      switch (node.operation()) {
        case NEGATE -> weights.merge(a, -weight, Double::sum);
        case DIVIDE -> weights.merge(a, weight / Graphs.at(numbers, b), Double::sum);
        case MULTIPLY ->
            weights.merge(
                isFactor(a) ? b : a, weight * Graphs.at(numbers, isFactor(a) ? a : b), Double::sum);
        default -> {
          weights.merge(a, weight, Double::sum);
          weights.merge(b, node.operation() == Operation.ADD ? weight : -weight, Double::sum);
        }
      }
    }
    Map<Node, Double> terms = new LinkedHashMap<>();
    for (Node node : order) {
      if (weights.containsKey(node) && isTerm(node)) {
        terms.put(node, Graphs.at(weights, node));
      }
    }
    return terms;
  }

  private boolean isTerm(Node node) {
    return numbers.containsKey(node) || indices.containsKey(node) || !isLinear(node);
  }
}
