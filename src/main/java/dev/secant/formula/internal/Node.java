package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A node of the expression graph. Nodes are interned, so equal expressions are one object and
 * comparing them never descends. Nothing is simplified here: a formula prints as it was written.
 */
public final class Node implements Expression {
  private static final long serialVersionUID = 1;
  private static final Map<Node, WeakReference<Node>> INTERNED = new WeakHashMap<>();

  static final Node ZERO = number(0);
  static final Node ONE = number(1);

  private final Operation operation;
  private final transient List<Node> arguments;
  private final double number;
  private final String name;
  private final long hash;

  private Node(Operation operation, List<Node> arguments, double number, String name) {
    this.operation = operation;
    this.arguments = arguments;
    this.number = number;
    this.name = name;
    // 64 bits, so that the hashes along a chain such as x + x + x + ... do not fall into a cycle.
    long mixed =
        mix(Double.doubleToLongBits(number) + name.hashCode()) + operation.name().hashCode();
    for (Node argument : arguments) {
      mixed = mix(mixed) + argument.hash;
    }
    this.hash = mix(mixed);
  }

  private static long mix(long bits) {
    long product = (bits ^ (bits >>> 31)) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 29);
  }

  private static synchronized Node intern(Node node) {
    WeakReference<Node> reference = INTERNED.get(node);
    Node known = reference == null ? null : reference.get();
    if (known != null) {
      return known;
    }
    INTERNED.put(node, new WeakReference<>(node));
    return node;
  }

  public static Node number(double value) {
    return intern(new Node(Operation.NUMBER, List.of(), value, ""));
  }

  public static Node name(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("A name needs at least one character.");
    }
    return intern(new Node(Operation.NAME, List.of(), 0, name));
  }

  public static Node of(Operation operation, Node... arguments) {
    // A negative number has one form, so that its text parses back to it.
    if (operation == Operation.NEGATE && arguments[0].isNumber()) {
      return number(-arguments[0].number);
    }
    return intern(new Node(operation, List.of(arguments), 0, ""));
  }

  public static Node of(Expression expression) {
    if (expression instanceof Node node) {
      return node;
    }
    throw new IllegalArgumentException(
        "Build expressions with Expression.variable, constant or parse; got " + expression + ".");
  }

  public static List<Node> all(List<? extends Expression> expressions) {
    return expressions.stream().map(Node::of).toList();
  }

  /** if(condition, a, b), as a sum of two branches of which one is 0. */
  static Node choice(Node condition, Node a, Node b) {
    Node otherwise = of(Operation.EQUAL, condition, ZERO);
    return of(Operation.ADD, of(Operation.WHEN, condition, a), of(Operation.WHEN, otherwise, b));
  }

  /** Whether this has the form that {@link #choice} builds. */
  public boolean isChoice() {
    if (operation != Operation.ADD
        || first().operation != Operation.WHEN
        || last().operation != Operation.WHEN) {
      return false;
    }
    Node otherwise = last().first();
    return otherwise.operation == Operation.EQUAL
        && otherwise.first().equals(first().first())
        && otherwise.last().equals(ZERO);
  }

  /** The same operation on other arguments, of which any extra are ignored. */
  public Node with(List<Node> others) {
    return arguments.isEmpty()
        ? this
        : of(operation, others.subList(0, arguments.size()).toArray(Node[]::new));
  }

  public Operation operation() {
    return operation;
  }

  public List<Node> arguments() {
    return arguments;
  }

  public Node first() {
    return arguments.get(0);
  }

  /** The second argument, or the only one. */
  public Node last() {
    return arguments.get(arguments.size() - 1);
  }

  public double number() {
    return number;
  }

  public String name() {
    return name;
  }

  public boolean isNumber() {
    return operation == Operation.NUMBER;
  }

  public boolean isName() {
    return operation == Operation.NAME;
  }

  public boolean is(double value) {
    return isNumber() && number == value;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Arguments are interned.
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Node node
            && hash == node.hash
            && operation == node.operation
            && Double.compare(number, node.number) == 0
            && Objects.equals(name, node.name)
            && (arguments.isEmpty() || (first() == node.first() && last() == node.last())));
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }

  @Override
  public String toString() {
    return TextPrinter.print(this);
  }

  private Object writeReplace() {
    return new Text(toString());
  }

  /** The serial form: flat, however deep the graph. */
  private record Text(String text) implements Serializable {
    private Object readResolve() {
      return Parser.readBack(text);
    }
  }
}
