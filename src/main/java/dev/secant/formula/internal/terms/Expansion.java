package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Turns the terms of an indexed formula into groups with index and data arrays. Nothing is
 * unrolled. A sum at the top of an output, under factors without variables, adds its terms to that
 * output; any other sum becomes an intermediate, with one value for each tuple that it depends on.
 */
final class Expansion {
  /** Terms over the same ranges are one element up to this many variables, which saves passes. */
  private static final int WIDEST_MERGED = 8;

  private final Scope scope;
  private final Formula formula;
  private final Layers layers;

  /** The nodes that depend on variables. */
  private final Set<Node> active;

  /** The nodes that are a sum over an index, or a linear combination with one. */
  private final Set<Node> sums = new HashSet<>();

  /** Sets of tuples compare by identity, since they hold arrays. */
  private record Use(Node sum, IndexSet tuples) {}

  private final Map<Use, int[]> intermediates = new HashMap<>();

  /** An additive term, to be multiplied by its factor and divided by its divisor. */
  private record Term(Node node, boolean negative, Node factor, Node divisor) {
    Term of(Node other, boolean flip) {
      return new Term(other, negative ^ flip, factor, divisor);
    }

    Node scaled(Node body) {
      return divisor.is(1)
          ? times(factor, body)
          : Node.of(Operation.DIVIDE, times(factor, body), divisor);
    }

    Node signed(Node body) {
      return negative ? Node.of(Operation.NEGATE, scaled(body)) : scaled(body);
    }
  }

  Expansion(Scope scope, Formula formula, Layers layers) {
    this.scope = scope;
    this.formula = formula;
    this.layers = layers;
    active = scope.check(formula);
    for (Node node : Graphs.order(formula.sides())) {
      if (active.contains(node)
          && (node.operation() == Operation.SUM
              || (isLinear(node) && node.arguments().stream().anyMatch(sums::contains)))) {
        sums.add(node);
      }
    }
  }

  boolean hasVariables(Node node) {
    return active.contains(node);
  }

  Tabulation tabulate(IndexSet tuples, Node term) {
    return new Tabulation(scope, formula, active, tuples, term);
  }

  /** Adds left - right at each tuple to that tuple's output. */
  void add(Node left, Node right, IndexSet tuples, Layers.Open layer) {
    Node one = Node.number(1);
    Term first = new Term(left, false, one, one);
    add(right.is(0) ? List.of(first) : List.of(first, first.of(right, true)), tuples, layer);
  }

  private void add(List<Term> parts, IndexSet tuples, Layers.Open layer) {
    if (tuples.count() == 0) {
      return;
    }
    Node element = null;
    Set<Node> references = new HashSet<>();
    for (Term term : additiveTerms(parts)) {
      if (isOpened(term.node, tuples.indices().keySet())) {
        List<Node> ranges = new ArrayList<>();
        Set<String> indices = new HashSet<>(tuples.indices().keySet());
        Node body = term.node;
        do {
          ranges.add(body.first());
          indices.add(body.first().first().name());
          body = body.last();
        } while (isOpened(body, indices));
        add(List.of(term.of(body, false)), tabulate(tuples, term.node).extended(ranges), layer);
        continue;
      }
      Set<Node> own = references(term.node);
      long more = own.stream().filter(node -> !references.contains(node)).count();
      boolean fits = more == 0 || references.isEmpty() || references.size() + more <= WIDEST_MERGED;
      if (element != null && !fits) {
        addElement(element, tuples, layer);
        element = null;
        references.clear();
      }
      Operation join = term.negative ? Operation.SUBTRACT : Operation.ADD;
      element =
          element == null ? term.signed(term.node) : Node.of(join, element, term.scaled(term.node));
      references.addAll(own);
    }
    if (element != null) {
      addElement(element, tuples, layer);
    }
  }

  /** A sum that ignores an outer index is not repeated for it, but made an intermediate. */
  private boolean isOpened(Node node, Set<String> outerIndices) {
    return node.operation() == Operation.SUM
        && active.contains(node)
        && Scope.freeNames(node).containsAll(outerIndices);
  }

  private boolean isLinear(Node node) {
    return switch (node.operation()) {
      case ADD, SUBTRACT, NEGATE -> !node.isChoice();
      case MULTIPLY -> !active.contains(node.first()) || !active.contains(node.last());
      case DIVIDE -> !active.contains(node.last());
      default -> false;
    };
  }

  /** A shared sum is opened only once, since opening it everywhere could take exponential time. */
  private List<Term> additiveTerms(List<Term> parts) {
    List<Term> terms = new ArrayList<>();
    Set<Node> opened = new HashSet<>();
    Deque<Term> pending = new ArrayDeque<>(parts);
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      Node node = term.node;
      Operation operation = node.operation();
      boolean product = operation == Operation.MULTIPLY || operation == Operation.DIVIDE;
      if (!active.contains(node)
          || !isLinear(node)
          || (product && !sums.contains(node))
          || !opened.add(node)) {
        terms.add(term);
      } else if (operation == Operation.DIVIDE) {
        pending.push(
            new Term(node.first(), term.negative, term.factor, times(term.divisor, node.last())));
      } else if (operation == Operation.MULTIPLY) {
        int body = active.contains(node.first()) ? 0 : 1;
        Node factor = times(term.factor, node.arguments().get(1 - body));
        pending.push(new Term(node.arguments().get(body), term.negative, factor, term.divisor));
      } else {
        pending.push(term.of(node.last(), operation != Operation.ADD));
        if (operation != Operation.NEGATE) {
          pending.push(term.of(node.first(), false));
        }
      }
    }
    return terms;
  }

  private static Node times(Node factor, Node node) {
    return factor.is(1) ? node : Node.of(Operation.MULTIPLY, factor, node);
  }

  /** The variables, entries of variables and inner sums that a term takes. */
  private Set<Node> references(Node term) {
    Set<Node> found = new LinkedHashSet<>(Graphs.order(List.of(term), Tabulation::isReference));
    found.removeIf(node -> !Tabulation.isReference(node) || !active.contains(node));
    return found;
  }

  private void addElement(Node term, IndexSet tuples, Layers.Open layer) {
    Tabulation table = tabulate(tuples, term);
    List<Node> references = new ArrayList<>(references(term));
    if (references.isEmpty()) {
      layer.addConstants(table.values(term), tuples.outputs());
      return;
    }
    // Parts without variables are computed once, unless they are infinite somewhere, as 1/t is at
    // t = 0: the kernel can then still take the limit of the whole term.
    Set<Node> varying =
        Graphs.dependents(Graphs.order(List.of(term)), scope.variables().blocks().keySet());
    Map<Node, Boolean> leaves = new HashMap<>();
    Predicate<Node> isLeaf =
        node ->
            leaves.computeIfAbsent(
                node,
                unused ->
                    Tabulation.isReference(node)
                        || (!varying.contains(node)
                            && Vectors.firstNonFinite(table.values(node)) < 0));
    Map<Node, Node> renamed = new HashMap<>();
    Set<String> taken = new HashSet<>();
    Map<String, double[]> data = new LinkedHashMap<>();
    for (Node node : Graphs.order(List.of(term), isLeaf)) {
      if (node.isNumber() || !isLeaf.test(node)) {
        renamed.put(node, node.with(Graphs.lookUp(renamed, node.arguments())));
      } else if (!varying.contains(node) && node.names().isEmpty()) {
        renamed.put(node, Node.number(table.values(node)[0]));
      } else {
        String name = node.isName() ? node.name() : Diagnosis.brief(node);
        while (!taken.add(name)) {
          name += "'";
        }
        renamed.put(node, Node.name(name));
        if (!varying.contains(node)) {
          data.put(name, table.values(node));
        }
      }
    }
    String label = Diagnosis.brief(term);
    Map<Node, int[]> columns = new HashMap<>();
    references.forEach(node -> columns.put(node, indices(node, tuples, table)));
    // In the order of their first indices, as one would list them by hand.
    references.sort(Comparator.comparingInt(node -> Graphs.at(columns, node)[0]));
    List<String> names = references.stream().map(node -> Graphs.at(renamed, node).name()).toList();
    int[] indices = interleaved(label, Graphs.lookUp(columns, references), tuples.count());
    layer.add(
        new TermGroup(label, Graphs.at(renamed, term), names, data, indices, tuples.outputs()));
  }

  /** The index of a variable or an inner sum at each tuple, or a single one for all. */
  private int[] indices(Node reference, IndexSet tuples, Tabulation table) {
    if (reference.operation() == Operation.SUM) {
      return intermediate(reference, tuples);
    }
    Variables.Block block = scope.variables().blocks().get(Variables.nameOf(reference));
    int first = Objects.requireNonNull(block).first();
    int[] indices = table.positions(reference);
    for (int t = 0; t < indices.length; t++) {
      indices[t] += first;
    }
    return indices;
  }

  private static int[] interleaved(String label, List<int[]> columns, int count) {
    int arity = columns.size();
    long length = (long) arity * count;
    if (length > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(
          "The term " + label + " has " + length + " indices, more than an array holds.");
    }
    Heap.reserveBytes("The term " + label, (double) Integer.BYTES * length);
    int[] indices = new int[(int) length];
    for (int k = 0; k < arity; k++) {
      int[] column = columns.get(k);
      for (int t = 0; t < count; t++) {
        indices[t * arity + k] = column[column.length == 1 ? 0 : t];
      }
    }
    return indices;
  }

  /** The index of the intermediate that holds a sum at each tuple, or of a single one for all. */
  private int[] intermediate(Node sum, IndexSet tuples) {
    Set<String> names = Scope.freeNames(sum);
    boolean closed = names.stream().noneMatch(tuples.indices()::containsKey);
    Use use = new Use(sum, closed ? IndexSet.SINGLE : tuples);
    int[] indices = intermediates.get(use);
    if (indices == null) {
      IndexSet.Projection outer = use.tuples.onto(names);
      Layers.Open layer = new Layers.Open(outer.distinct().count());
      add(sum, Node.number(0), outer.distinct(), layer);
      int first = layers.close(layer);
      indices = Arrays.stream(outer.positions()).map(position -> first + position).toArray();
      intermediates.put(use, indices);
    }
    return indices;
  }
}
