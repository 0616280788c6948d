package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Names;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.linalg.internal.Heap;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of scalars and of the entries of arrays, such as x[3], made only when asked for. */
public final class Variables extends AbstractList<String> implements RandomAccess, Serializable {
  private static final Pattern ENTRY =
      Pattern.compile("(.+)\\[ *(\\d{1,10}) *(?:, *(\\d{1,10}) *)?]", Pattern.DOTALL);

  /**
   * A scalar or an array among the variables.
   *
   * @param shape empty for a scalar, or the length, or the numbers of rows and of columns
   */
  public record Block(String name, int first, int[] shape) implements Serializable {
    /** The number of variables in it. */
    public int count() {
      return Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    }

    /** The declaration, such as u[3, 4]. */
    @Override
    public String toString() {
      return name + (shape.length == 0 ? "" : Arrays.toString(shape));
    }
  }

  private final Map<String, Block> byName = new LinkedHashMap<>();
  private final List<Block> blocks;
  private final int[] firsts;
  private final int size;

  /** The declared variables, with the sizes of the arrays worked out from the constants. */
  public Variables(List<Node> declarations, Map<String, Double> constants) {
    int next = 0;
    for (Node declared : declarations) {
      double[] sizes =
          indices(declared).stream().mapToDouble(n -> extent(declared, n, constants)).toArray();
      double count = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
      if (next + count > Heap.LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            "With %s there would be %.0f variables, more than an array holds."
                .formatted(declared, next + count));
      }
      int[] shape = Arrays.stream(sizes).mapToInt(extent -> (int) extent).toArray();
      byName.put(nameOf(declared), new Block(nameOf(declared), next, shape));
      next += (int) count;
    }
    size = next;
    blocks = List.copyOf(byName.values());
    firsts = blocks.stream().mapToInt(Block::first).toArray();
  }

  private static double extent(Node declared, Node size, Map<String, Double> constants) {
    for (String name : size.names()) {
      if (!constants.containsKey(name)) {
        throw new IllegalArgumentException(
            "The size of %s needs a value of %s. Give it with .where(\"%s\", value)."
                .formatted(declared, Names.brief(name), name));
      }
    }
    double extent = size.value(constants);
    if (!(extent >= 1) || extent != Math.rint(extent)) {
      throw new IllegalArgumentException(
          "In %s the size is %s; it must be a whole number, at least 1."
              .formatted(declared, Node.number(extent)));
    }
    return extent;
  }

  /** The name of a scalar, or of the array of an entry. */
  public static String nameOf(Node node) {
    return node.isName() ? node.name() : node.first().name();
  }

  /** The one or two indices of an entry, or none for a scalar. */
  static List<Node> indices(Node node) {
    if (node.isName()) {
      return List.of();
    }
    return node.last().operation() == Operation.PAIR
        ? node.last().arguments()
        : List.of(node.last());
  }

  /** The name of the entry at a position of an array that is stored row by row. */
  static String entry(String name, int[] shape, int at) {
    return switch (shape.length) {
      case 0 -> name;
      case 1 -> name + "[" + at + "]";
      default -> name + "[" + at / shape[1] + ", " + at % shape[1] + "]";
    };
  }

  /** The array of this name, or the single variable, in any list of names. */
  public static Optional<Block> find(List<String> names, String name) {
    Block block = names instanceof Variables variables ? variables.byName.get(name) : null;
    int index = block == null ? names.indexOf(name) : -1;
    if (index >= 0) {
      return Optional.of(new Block(name, index, new int[0]));
    }
    return names instanceof Variables ? Optional.ofNullable(block) : labelled(names, name);
  }

  /** Adjacent names such as a[A] and a[B], which a fit with groups has, as one array. */
  private static Optional<Block> labelled(List<String> names, String name) {
    int[] entries =
        IntStream.range(0, names.size()).filter(j -> names.get(j).startsWith(name + "[")).toArray();
    return entries.length > 0 && entries[entries.length - 1] - entries[0] == entries.length - 1
        ? Optional.of(new Block(name, entries[0], new int[] {entries.length}))
        : Optional.empty();
  }

  /** The scalars and arrays by name, in order. */
  public Map<String, Block> blocks() {
    return byName;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String get(int index) {
    int found = Arrays.binarySearch(firsts, Objects.checkIndex(index, size));
    Block block = blocks.get(found >= 0 ? found : -found - 2);
    return entry(block.name, block.shape, index - block.first);
  }

  @Override
  public int indexOf(@Nullable Object name) {
    Block scalar = byName.get(name);
    if (scalar != null) {
      return scalar.shape.length == 0 ? scalar.first : -1;
    }
    Matcher parts = ENTRY.matcher(String.valueOf(name));
    Block block = parts.matches() ? byName.get(parts.group(1)) : null;
    if (block == null || block.shape.length != (parts.group(3) == null ? 1 : 2)) {
      return -1;
    }
    int at = 0;
    for (int k = 0; k < block.shape.length; k++) {
      long index = Long.parseLong(parts.group(2 + k));
      if (index >= block.shape[k]) {
        return -1;
      }
      at = at * block.shape[k] + (int) index;
    }
    return block.first + at;
  }

  @Override
  public boolean contains(@Nullable Object name) {
    return indexOf(name) >= 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return (other instanceof Variables same && toString().equals(same.toString()))
        || super.equals(other);
  }

  @Override
  @SuppressWarnings("RedundantOverride") // Equal lists have equal hashes, whatever their class.
  public int hashCode() {
    return super.hashCode();
  }

  /** The declarations, such as [x[1000], T], and not every entry. */
  @Override
  public String toString() {
    return blocks.stream().map(Block::toString).collect(Collectors.joining(", ", "[", "]"));
  }
}
