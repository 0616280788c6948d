package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Names;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.linalg.internal.Heap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * An expression graph in arrays, for graphs of millions of nodes. The variables are the first
 * nodes, and every node comes after its arguments. Equal nodes are one, and an operation on numbers
 * is a number. It is not thread-safe.
 */
public final class NumberedGraph {
  private static final Operation[] OPERATIONS = Operation.values();

  /** With the table of nodes and the arrays of {@link Splitter}. */
  private static final int BYTES_PER_NODE = 64;

  private final int variables;
  private int size;
  private byte[] operations;

  /** The first argument in the high half and the last in the low half, or the bits of a number. */
  private long[] contents;

  /** Open addressing: a node plus 1, or 0 for a free place. */
  private int[] table;

  private int[] visits = {};
  private int visit;
  private int[] path = new int[16];
  private int[] visited = new int[16];

  /** A graph of variables alone, with room for about {@code expected} further nodes. */
  public NumberedGraph(int variables, int expected) {
    this.variables = variables;
    size = variables;
    operations = new byte[variables + expected + 8];
    contents = new long[operations.length];
    table = newTable();
    Arrays.fill(operations, 0, variables, (byte) Operation.NAME.ordinal());
  }

  /** The node of a number. */
  public int number(double value) {
    return node(Operation.NUMBER, Double.doubleToLongBits(value));
  }

  /** The node of a function of one argument. */
  public int apply(Operation operation, int argument) {
    return apply(operation, argument, argument);
  }

  /** The node of an operation. One of a single argument has it twice. */
  public int apply(Operation operation, int first, int last) {
    return isNumber(first) && isNumber(last)
        ? number(operation.apply(value(first), value(last)))
        : node(operation, (long) first << 32 | last);
  }

  /** The node of if(condition, a, b), in the form that {@link Node#isChoice} knows. */
  public int choice(int condition, int a, int b) {
    if (isNumber(condition)) {
      return value(condition) != 0 ? a : b;
    }
    int otherwise = apply(Operation.EQUAL, condition, number(0));
    return apply(
        Operation.ADD, apply(Operation.WHEN, condition, a), apply(Operation.WHEN, otherwise, b));
  }

  /**
   * Adds expressions, and returns their nodes.
   *
   * @param names the name of each variable
   * @param constants the value of each other name
   */
  int[] addAll(List<Node> roots, List<String> names, Map<String, Double> constants) {
    Map<Node, Integer> nodes = new HashMap<>();
    for (int i = 0; i < variables; i++) {
      nodes.put(Node.name(names.get(i)), i);
    }
    for (Node node : Graphs.order(roots)) {
      if (node.isNumber()) {
        nodes.put(node, number(node.number()));
      } else if (!node.isName()) {
        int first = Graphs.at(nodes, node.first());
        nodes.put(node, apply(node.operation(), first, Graphs.at(nodes, node.last())));
      } else if (!nodes.containsKey(node)) {
        Double value = constants.get(node.name());
        if (value == null) {
          throw new IllegalArgumentException(Names.unknown(node.name(), constants.keySet()));
        }
        nodes.put(node, number(value));
      }
    }
    return roots.stream().mapToInt(root -> Graphs.at(nodes, root)).toArray();
  }

  private int node(Operation operation, long content) {
    if (size == operations.length) {
      grow();
    }
    byte code = (byte) operation.ordinal();
    int place = place(code, content);
    if (table[place] == 0) {
      operations[size] = code;
      contents[size] = content;
      table[place] = ++size;
    }
    return table[place] - 1;
  }

  private int place(byte code, long content) {
    long hash = (content ^ (content >>> 29) ^ ((long) code << 56)) * 0x9E3779B97F4A7C15L;
    int mask = table.length - 1;
    int place = (int) (hash >>> Long.numberOfLeadingZeros(mask));
    while (table[place] != 0
        && (contents[table[place] - 1] != content || operations[table[place] - 1] != code)) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private void grow() {
    Heap.reserveBytes("An expression of over " + size + " terms", 2.0 * size * BYTES_PER_NODE);
    operations = Arrays.copyOf(operations, 2 * size);
    contents = Arrays.copyOf(contents, 2 * size);
    table = newTable();
    for (int node = variables; node < size; node++) {
      table[place(operations[node], contents[node])] = node + 1;
    }
  }

  /** At most half full. */
  private int[] newTable() {
    return new int[Math.multiplyExact(4, Integer.highestOneBit(operations.length - variables))];
  }

  int size() {
    return size;
  }

  int variables() {
    return variables;
  }

  Operation operation(int node) {
    return OPERATIONS[operations[node]];
  }

  int first(int node) {
    return (int) (contents[node] >>> 32);
  }

  /** The second argument, or the only one. */
  int last(int node) {
    return (int) contents[node];
  }

  boolean isNumber(int node) {
    return operation(node) == Operation.NUMBER;
  }

  /** Whether a node has arguments. */
  boolean isOperation(int node) {
    return node >= variables && !isNumber(node);
  }

  double value(int number) {
    return Double.longBitsToDouble(contents[number]);
  }

  /** Whether a node has the form that {@link #choice} builds. */
  boolean isChoice(int node) {
    if (operation(node) != Operation.ADD
        || operation(first(node)) != Operation.WHEN
        || operation(last(node)) != Operation.WHEN) {
      return false;
    }
    int otherwise = first(last(node));
    return operation(otherwise) == Operation.EQUAL
        && first(otherwise) == first(first(node))
        && isNumber(last(otherwise))
        && value(last(otherwise)) == 0;
  }

  /** Each node under a root once, arguments first and from left to right, down to the leaves. */
  int[] order(int root, IntPredicate isLeaf) {
    if (visits.length < size) {
      visits = new int[size];
    }
    visit++;
    int count = 0;
    int depth = 0;
    path[depth++] = root;
    while (depth > 0) {
      int node = path[depth - 1];
      boolean inner = isOperation(node) && !isLeaf.test(node);
      int next = !inner ? node : visits[first(node)] != visit ? first(node) : last(node);
      if (inner && visits[next] != visit) {
        path = depth < path.length ? path : Arrays.copyOf(path, 2 * depth);
        path[depth++] = next;
      } else {
        visited = count < visited.length ? visited : Arrays.copyOf(visited, 2 * count);
        visited[count++] = node;
        visits[node] = visit;
        depth--;
      }
    }
    return Arrays.copyOf(visited, count);
  }
}
