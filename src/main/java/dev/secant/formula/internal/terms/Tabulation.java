package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.linalg.internal.Heap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one term that depend on no variable, at every tuple of an index set: its indices,
 * its data and the ends of its ranges. A part that is the same at every tuple has one value.
 */
final class Tabulation {
  /** The least that a use takes while it is laid out: indices, data, and entries of vectors. */
  private static final int BYTES_PER_USE = 48;

  private final Scope scope;
  private final Formula formula;
  private final Set<Node> active;
  private final IndexSet tuples;

  /** Null while conditions are tabulated, when no index is refused. */
  private final @Nullable Node term;

  private final Map<Node, double[]> known = new HashMap<>();

  Tabulation(Scope scope, Formula formula, Set<Node> active, IndexSet tuples, @Nullable Node term) {
    this.scope = scope;
    this.formula = formula;
    this.active = active;
    this.tuples = tuples;
    this.term = term;
  }

  /** The entry for a tuple in a column that may hold a single value. */
  static double at(double[] column, int tuple) {
    return column[column.length == 1 ? 0 : tuple];
  }

  /** The values of a node that depends on no variable. */
  double[] values(Node root) {
    for (Node node : Graphs.order(List.of(root), n -> known.containsKey(n) || isReference(n))) {
      if (!known.containsKey(node)) {
        known.put(node, compute(node));
      }
    }
    return Graphs.at(known, root);
  }

  /** Whether a node is a name, an entry of an array or a sum. */
  static boolean isReference(Node node) {
    return node.isName()
        || node.operation() == Operation.ENTRY
        || node.operation() == Operation.SUM;
  }

  private double[] compute(Node node) {
    return switch (node.operation()) {
      case NUMBER -> new double[] {node.number()};
      case NAME -> named(node);
      case ENTRY -> {
        double[] data = Objects.requireNonNull(scope.arrays().get(node.first().name())).values();
        int[] positions = positions(node);
        double[] column = column(positions.length);
        for (int t = 0; t < column.length && data.length > 0; t++) {
          column[t] = data[positions[t]];
        }
        yield column;
      }
      case SUM -> summed(node);
      default -> {
        double[] a = Graphs.at(known, node.first());
        double[] b = Graphs.at(known, node.last());
        double[] column = column(a.length == 1 ? b.length : a.length);
        Operation operation = node.operation();
        for (int t = 0; t < column.length; t++) {
          column[t] = operation.apply(at(a, t), at(b, t));
        }
        yield column;
      }
    };
  }

  private static double[] column(int length) {
    Heap.reserve("The data of a formula", length);
    return new double[length];
  }

  private double[] named(Node name) {
    int[] index = tuples.indices().get(name.name());
    return index != null
        ? DataArray.widened(index)
        : new double[] {Objects.requireNonNull(scope.constants().get(name.name()))};
  }

  private double[] summed(Node sum) {
    IndexSet.Projection outer = tuples.onto(Scope.freeNames(sum));
    IndexSet inner = over(outer.distinct(), sum).extended(List.of(sum.first()));
    double[] terms = over(inner, sum.last()).values(sum.last());
    double[] sums = new double[outer.distinct().count()];
    for (int t = 0; t < inner.count(); t++) {
      sums[inner.outputs()[t]] += at(terms, t);
    }
    return sums.length == 1
        ? sums
        : Arrays.stream(outer.positions()).mapToDouble(k -> sums[k]).toArray();
  }

  private Tabulation over(IndexSet others, Node otherTerm) {
    return new Tabulation(scope, formula, active, others, term == null ? null : otherTerm);
  }

  /** The tuples, each followed by all the values of some ranges. */
  IndexSet extended(List<Node> ranges) {
    // Ranges with fixed ends multiply, and are refused before the outer ones are laid out.
    double least = tuples.count();
    for (Node range : ranges) {
      if (!scope.constants().keySet().containsAll(range.last().names())) {
        break;
      }
      least *= Math.max(0, values(range.last().last())[0] - values(range.last().first())[0] + 1);
      reserve(range, least);
    }
    IndexSet all = tuples;
    for (Node range : ranges) {
      all = over(all, range).extended(range);
    }
    return all;
  }

  private IndexSet extended(Node range) {
    if (tuples.indices().containsKey(range.first().name())) {
      throw formula.error(
          "The index " + range.first() + " already has a range here; choose another name.", range);
    }
    double[] from = values(range.last().first());
    double[] to = values(range.last().last());
    int[] first = new int[tuples.count()];
    int[] lengths = new int[tuples.count()];
    double total = 0;
    for (int t = 0; t < first.length; t++) {
      first[t] = (int) at(from, t);
      if (first[t] != at(from, t) || (int) at(to, t) != at(to, t)) {
        throw formula.error(
            "The range %s is %s..%s%s; its ends must be whole numbers within ±2e9."
                .formatted(range, Node.number(at(from, t)), Node.number(at(to, t)), tuples.at(t)),
            range);
      }
      double length = Math.max(0, at(to, t) - first[t] + 1);
      lengths[t] = (int) length;
      total += length;
    }
    reserve(range, total);
    return tuples.extended(range.first().name(), first, lengths);
  }

  private void reserve(Node range, double terms) {
    String subject = "The range %s, with %.0f terms in all,".formatted(range, terms);
    if (terms > Heap.LONGEST_ARRAY) {
      throw formula.error(subject + " is longer than an array can be.", range);
    }
    if (terms > 0) {
      Heap.reserveBytes(subject, terms * BYTES_PER_USE);
    }
  }

  /** Where an entry lies in its array. One that a condition rules out is given position 0. */
  int[] positions(Node entry) {
    int[] shape = scope.shape(Variables.nameOf(entry));
    int[] shifted = shape.length == 1 ? shiftedIndex(entry.last(), shape[0]) : null;
    if (shifted != null) {
      return shifted;
    }
    List<double[]> indices = Variables.indices(entry).stream().map(this::values).toList();
    boolean fixed = indices.stream().allMatch(column -> column.length == 1);
    Heap.reserveBytes("The indices of a formula", fixed ? 0 : 4.0 * tuples.count());
    int[] positions = new int[fixed ? Math.min(1, tuples.count()) : tuples.count()];
    BitSet needed = null;
    for (int k = 0; k < shape.length; k++) {
      double[] column = indices.get(k);
      for (int t = 0; t < positions.length; t++) {
        double index = at(column, t);
        boolean valid = index >= 0 && index < shape[k] && index == (int) index;
        positions[t] = positions[t] * shape[k] + (valid ? (int) index : 0);
        if (!valid && term != null) {
          needed = needed == null ? needed(term, entry) : needed;
          if (fixed ? !needed.isEmpty() : needed.get(t)) {
            throw badIndex(term, entry, k, index, fixed ? needed.nextSetBit(0) : t);
          }
        }
      }
    }
    return positions;
  }

  /** The commonest case in one pass: an index plus or minus a whole number, all within a length. */
  private int @Nullable [] shiftedIndex(Node index, int length) {
    boolean adds = index.operation() == Operation.ADD;
    boolean shifts = (adds || index.operation() == Operation.SUBTRACT) && index.last().isNumber();
    int[] values = tuples.indices().get((shifts ? index.first() : index).name());
    double shift = !shifts ? 0 : adds ? index.last().number() : -index.last().number();
    if (values == null || shift != (int) shift) {
      return null;
    }
    Heap.reserveBytes("The indices of a formula", 4.0 * values.length);
    int[] positions = new int[values.length];
    for (int t = 0; t < values.length; t++) {
      long position = values[t] + (long) shift;
      if (position < 0 || position >= length) {
        return null;
      }
      positions[t] = (int) position;
    }
    return positions;
  }

  /** The tuples at which no condition on indices and data switches an entry off. */
  private BitSet needed(Node root, Node entry) {
    Tabulation conditions = new Tabulation(scope, formula, active, tuples, null);
    List<Node> order = Graphs.order(List.of(root), node -> node.operation() == Operation.SUM);
    Map<Node, BitSet> needed = new HashMap<>();
    order.forEach(node -> needed.put(node, new BitSet()));
    Graphs.at(needed, root).set(0, tuples.count());
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      BitSet here = Graphs.at(needed, node);
      if (node.arguments().isEmpty() || node.operation() == Operation.SUM) {
        continue;
      }
      Graphs.at(needed, node.first()).or(here);
      if (node.operation() == Operation.WHEN && !active.contains(node.first())) {
        double[] condition = conditions.values(node.first());
        here.stream()
            .filter(t -> at(condition, t) != 0)
            .forEach(Graphs.at(needed, node.last())::set);
      } else {
        Graphs.at(needed, node.last()).or(here);
      }
    }
    BitSet found = needed.get(entry);
    return found == null ? Graphs.at(needed, root) : found;
  }

  private IllegalArgumentException badIndex(Node root, Node entry, int k, double index, int tuple) {
    String name = Variables.nameOf(entry);
    int[] shape = scope.shape(name);
    String which = shape.length == 1 ? "index" : k == 0 ? "first index" : "second index";
    String fault =
        "In the term %s, the %s of %s is %s%s"
            .formatted(Diagnosis.brief(root), which, entry, Node.number(index), tuples.at(tuple));
    DataArray data = scope.arrays().get(name);
    String holds =
        data != null
            ? name + " has " + data
            : "the array is " + scope.variables().blocks().get(name);
    String range = shape[k] == 0 ? "" : ", so it runs from 0 to " + (shape[k] - 1);
    return formula.error(
        index == Math.rint(index)
            ? fault + ", but " + holds + range + "."
            : fault + ", which is not a whole number. To round it down, use floor(...).",
        entry);
  }
}
