package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Names;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the names of indexed formulas stand for, apart from their indices. */
public record Scope(
    Variables variables, Map<String, Double> constants, Map<String, DataArray> arrays) {
  /** Sums and entries within each other; their expansion recurses. */
  private static final int DEEPEST_NESTING = 100;

  /** Named terms can double the number of sums at each step. */
  private static final int MOST_SUMS = 100_000;

  /** The shape of a variable, a constant or data; empty for a scalar. */
  int[] shape(String name) {
    Variables.Block block = variables.blocks().get(name);
    DataArray array = arrays.get(name);
    return block != null ? block.shape() : array != null ? array.shape() : new int[0];
  }

  /** Refuses names that are unknown or misused, and returns the nodes that depend on variables. */
  Set<Node> check(Formula formula) {
    Set<String> known = new LinkedHashSet<>(variables.blocks().keySet());
    known.addAll(constants.keySet());
    known.addAll(arrays.keySet());
    formula.requireNewTerms(known);
    List<Node> order = Graphs.order(formula.roots());
    Set<Node> active = Graphs.dependents(order, variables.blocks().keySet());
    Set<String> indices = new HashSet<>();
    Map<Node, Integer> depths = new HashMap<>();
    Map<Node, Double> sums = new HashMap<>();
    List<Node> scalars = new ArrayList<>(formula.sides());
    for (Node node : order) {
      Operation operation = node.operation();
      boolean named = operation == Operation.ENTRY || operation == Operation.RANGE;
      scalars.addAll(named ? List.of(node.last()) : node.arguments());
      if (operation == Operation.ENTRY) {
        checkEntry(formula, node, known);
      } else if (operation == Operation.RANGE) {
        indices.add(node.first().name());
        if (known.contains(node.first().name())) {
          throw formula.error(node.first() + " already has a meaning; choose another index.", node);
        }
      }
      if (named && active.contains(node.last())) {
        throw formula.error("An index cannot depend on a variable, as in " + node + ".", node);
      }
      int depth = node.arguments().stream().mapToInt(a -> Graphs.at(depths, a)).max().orElse(0);
      depths.put(node, depth + (named || operation == Operation.SUM ? 1 : 0));
      double count = node.arguments().stream().mapToDouble(a -> Graphs.at(sums, a)).sum();
      sums.put(node, count + (operation == Operation.SUM ? 1 : 0));
      if (count > MOST_SUMS) {
        throw formula.error(
            "With its named terms written out, the formula has more than " + MOST_SUMS + " sums.",
            node);
      }
      if (depth > DEEPEST_NESTING) {
        throw formula.error("Sums and indices nest more than " + DEEPEST_NESTING + " deep.", node);
      }
    }
    for (Node node : scalars) {
      if (node.isName() && !indices.contains(node.name())) {
        checkScalar(formula, node, known);
      }
    }
    Set<String> ranged = new HashSet<>();
    for (Node root : formula.roots()) {
      for (String name : freeNames(root)) {
        if (indices.contains(name) && !ranged.contains(name)) {
          Node index = Node.name(name);
          throw formula.error(
              "The index " + index + " is used outside the sum or family that gives its range.",
              index);
        }
      }
      if (root.operation() == Operation.RANGE) {
        ranged.add(root.first().name());
      }
    }
    return active;
  }

  /** The names in a term, but for the indices of its own sums. */
  static Set<String> freeNames(Node term) {
    Set<String> names = new LinkedHashSet<>();
    Node root = term.operation() == Operation.RANGE ? term.last() : term;
    for (Node node : Graphs.order(List.of(root), inner -> inner.operation() == Operation.SUM)) {
      if (node.isName()) {
        names.add(node.name());
      } else if (node.operation() == Operation.SUM) {
        Set<String> inside = freeNames(node.last());
        inside.remove(node.first().first().name());
        names.addAll(inside);
        names.addAll(freeNames(node.first()));
      }
    }
    return names;
  }

  private void checkScalar(Formula formula, Node name, Set<String> known) {
    if (!known.contains(name.name())) {
      throw formula.error(
          Names.unknown(name.name(), known)
              + " A constant gets its value from .where(name, value), and an index its range from"
              + " sum or for.",
          name);
    }
    if (shape(name.name()).length > 0) {
      throw formula.error(name + " is an array; give it an index, as in " + name + "[i].", name);
    }
  }

  private void checkEntry(Formula formula, Node entry, Set<String> known) {
    Node name = entry.first();
    if (!known.contains(name.name())) {
      throw formula.error(
          "The array %s is unknown.%s List it among the variables as %s[n], or give its data with .where(\"%s\", values)."
              .formatted(name, Formula.suggestion(name.name(), known), name, name.name()),
          entry);
    }
    int dimension = shape(name.name()).length;
    if (dimension != Variables.indices(entry).size()) {
      String takes =
          List.of("is one number, and takes no index", "takes one index", "takes two indices")
              .get(dimension);
      throw formula.error(name + " " + takes + ", unlike in " + entry + ".", entry);
    }
  }
}
