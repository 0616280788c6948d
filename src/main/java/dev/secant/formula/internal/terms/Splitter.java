package dev.secant.formula.internal.terms;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

  /** A longer product or recurrence is cut, since an element's Hessian grows with its square. */
  private static final int WIDEST_ELEMENT = 100;

  /** Each layer costs a pass over all the variables; deeper terms stay inside their elements. */
  private static final int MOST_LAYERS = 32;

  /** Where that could make an element too wide, the passes may cover this many entries in all. */
  private static final int MOST_LAYER_ENTRIES = 20_000_000;

  private final NumberedGraph graph;

  /** The index of each node that is a variable or an intermediate of an earlier layer, or -1. */
  private final int[] indices;

  private final boolean[] linear;

  /** The coefficient of each node in the sum that is being split. */
  private final double[] weights;

  /** Room for {@link Shapes}. */
  private final int[] steps;

  private Splitter(NumberedGraph graph) {
    this.graph = graph;
    indices = new int[graph.size()];
    linear = new boolean[graph.size()];
    weights = new double[graph.size()];
    steps = new int[graph.size()];
    for (int node = 0; node < indices.length; node++) {
      indices[node] = node < graph.variables() ? node : -1;
      linear[node] = isLinear(node);
    }
  }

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
    NumberedGraph graph = new NumberedGraph(variables.size(), 0);
    return split(graph, graph.addAll(Node.all(outputs), variables, constants), longestInnerSum);
  }

  /** The same, with an output for each of some nodes of a graph. */
  public static List<Layer> split(NumberedGraph graph, int[] roots, int longestInnerSum) {
    Splitter splitter = new Splitter(graph);
    List<Layer> layers = new ArrayList<>();
    if (longestInnerSum < Integer.MAX_VALUE) {
      int next = graph.variables();
      for (int[] sums : splitter.intermediates(roots, longestInnerSum)) {
        layers.add(splitter.layer(sums));
        for (int sum : sums) {
          splitter.indices[sum] = next++;
        }
      }
    }
    layers.add(splitter.layer(roots));
    return layers;
  }

  /** Whether a node is a linear combination of its arguments. */
  private boolean isLinear(int node) {
    return switch (graph.operation(node)) {
      case ADD, SUBTRACT, NEGATE -> !graph.isChoice(node);
      case MULTIPLY -> isFactor(graph.first(node)) || isFactor(graph.last(node));
      case DIVIDE -> isFactor(graph.last(node)) && graph.value(graph.last(node)) != 0;
      default -> false;
    };
  }

  private boolean isFactor(int node) {
    return graph.isNumber(node) && Double.isFinite(graph.value(node));
  }

  /** The intermediates of each layer. */
  private List<int[]> intermediates(int[] roots, int longestInnerSum) {
    int size = graph.size();
    boolean[] used = new boolean[size];
    boolean[] inner = new boolean[size];
    int[] readers = new int[size];
    for (int root : roots) {
      used[root] = true;
    }
    for (int node = size - 1; node >= 0; node--) {
      for (int k = 0; used[node] && k < graph.operation(node).arity(); k++) {
        int argument = k == 0 ? graph.first(node) : graph.last(node);
        used[argument] = true;
        inner[argument] |= !linear[node];
        readers[argument]++;
      }
    }
    // A node's additive terms, operations and variables, as if nothing were shared; its last layer.
    float[] terms = new float[size];
    float[] operations = new float[size];
    float[] widths = new float[size];
    int[] depths = new int[size];
    Arrays.fill(widths, 0, graph.variables(), 1);
    boolean large = graph.variables() > WIDEST_ELEMENT;
    int mostLayers = Math.max(MOST_LAYERS, large ? MOST_LAYER_ENTRIES / graph.variables() : 0);
    Arrays.fill(terms, 0, graph.variables(), 1);
    List<IntStream.Builder> layers = new ArrayList<>();
    for (int node = 0; node < size; node++) {
      if (!used[node] || !graph.isOperation(node)) {
        continue;
      }
      int a = graph.first(node);
      int b = graph.last(node);
      boolean binary = graph.operation(node).arity() == 2;
      terms[node] = linear[node] ? terms[a] + (binary ? terms[b] : 0) : 1;
      operations[node] = 1 + operations[a] + (binary ? operations[b] : 0);
      widths[node] = widths[a] + (binary ? widths[b] : 0);
      depths[node] = Math.max(depths[a], depths[b]);
      boolean shared = readers[node] > 1;
      boolean apart =
          ((inner[node] || shared) && terms[node] > longestInnerSum)
              || (shared && operations[node] > LARGEST_COPIED)
              || (large && inner[node] && widths[node] > WIDEST_ELEMENT);
      if (apart && depths[node] < mostLayers && graph.operation(node) != Operation.WHEN) {
        if (depths[node] == layers.size()) {
          layers.add(IntStream.builder());
        }
        layers.get(depths[node]++).add(node);
        terms[node] = 1;
        operations[node] = 0;
        widths[node] = 1;
      }
    }
    return layers.stream().map(layer -> layer.build().toArray()).toList();
  }

  private Layer layer(int[] roots) {
    Shapes shapes = new Shapes();
    double[] constants = new double[roots.length];
    DoubleStream.Builder coefficients = DoubleStream.builder();
    IntStream.Builder columns = IntStream.builder();
    IntStream.Builder rows = IntStream.builder();
    for (int output = 0; output < constants.length; output++) {
      for (int term : terms(roots[output])) {
        if (graph.isNumber(term)) {
          constants[output] += weights[term] * graph.value(term);
        } else if (indices[term] >= 0) {
          coefficients.add(weights[term]);
          columns.add(indices[term]);
          rows.add(output);
        } else {
          shapes.add(output, weights[term], graph, term, indices, steps);
        }
      }
    }
    List<TermGroup> groups = shapes.groups();
    TermGroup linearTerms =
        TermGroup.linear(
            coefficients.build().toArray(), columns.build().toArray(), rows.build().toArray());
    if (linearTerms.count() > 0) {
      groups.add(linearTerms);
    }
    return new Layer(groups, constants);
  }

  /** The distinct terms of a sum from left to right. Their coefficients are left in the weights. */
  private int[] terms(int root) {
    int[] order = graph.order(root, this::isTerm);
    for (int node : order) {
      weights[node] = 0;
    }
    weights[root] = 1;
    for (int i = order.length - 1; i >= 0; i--) {
      if (!isTerm(order[i])) {
        distribute(order[i]);
      }
    }
    int count = 0;
    for (int node : order) {
      if (isTerm(node)) {
        order[count++] = node;
      }
    }
    return Arrays.copyOf(order, count);
  }

  private void distribute(int node) {
    double weight = weights[node];
    int a = graph.first(node);
    int b = graph.last(node);
    switch (graph.operation(node)) {
      case NEGATE -> weights[a] -= weight;
      case DIVIDE -> weights[a] += weight / graph.value(b);
      case MULTIPLY -> weights[isFactor(a) ? b : a] += weight * graph.value(isFactor(a) ? a : b);
      default -> {
        weights[a] += weight;
        weights[b] += graph.operation(node) == Operation.ADD ? weight : -weight;
      }
    }
  }

  private boolean isTerm(int node) {
    return !linear[node] || indices[node] >= 0;
  }
}
