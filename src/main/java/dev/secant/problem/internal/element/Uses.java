package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element;
import dev.secant.problem.internal.Chain;
import dev.secant.problem.internal.element.Partition.Origin;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An element ready to run, with the variables of each of its uses. */
public final class Uses {
  private final ElementKind kind;
  private final int count;
  private final int[] indices;
  private final List<Addition> additions;
  private final int @Nullable [] numbers;

  /** The uses of some calls of add, one call after the other. */
  Uses(ElementDefinition element, int[] indices, List<Addition> additions) {
    this(element, indices, additions, null);
  }

  private Uses(
      ElementDefinition element,
      int[] indices,
      List<Addition> additions,
      int @Nullable [] numbers) {
    this.indices = indices;
    this.additions = additions;
    this.numbers = numbers;
    count = indices.length / element.arity();
    kind = ElementKind.unchecked(element, count, List.of());
  }

  /** Checked uses whose indices a function lists. It is called once for each use, in order. */
  public static Uses of(Element element, int variables, int count, IntFunction<int[]> lists) {
    return Addition.of(Chain.empty(), element, variables, count, lists).alone();
  }

  /** The same uses, with their data, in an order that is quick to visit. */
  Uses forLocality() {
    int arity = kind.arity();
    int[] order = UseOrder.of(indices, arity);
    if (order == null) {
      return this;
    }
    int columns = kind.definition().columns().size();
    Heap.reserveBytes(
        "Sorting the uses of " + kind.name(), 4.0 * indices.length + 8.0 * columns * count);
    int[] moved = new int[indices.length];
    for (int use = 0; use < count; use++) {
      System.arraycopy(indices, order[use] * arity, moved, use * arity, arity);
    }
    return new Uses(kind.definition().reordered(order), moved, additions, order);
  }

  /** For each position, the number under which its use was added; null if they are the same. */
  int @Nullable [] numbers() {
    return numbers;
  }

  /** The calls of add that these uses come from: one, unless like calls were merged. */
  public List<Addition> additions() {
    return additions;
  }

  /** The origin of a use, given its number in the order of addition. */
  Origin origin(int use) {
    int call = 0;
    int within = use;
    while (within >= additions.get(call).count()) {
      within -= additions.get(call++).count();
    }
    Addition addition = additions.get(call);
    boolean withCall = additions.size() > 1 || (count == 1 && addition.call() > 0);
    return new Origin(
        addition.element(),
        within,
        addition.usesBefore() + within,
        addition.label(within, withCall));
  }

  /** The element of all the uses. */
  public Element element() {
    return kind.definition();
  }

  /** The element ready to run. */
  public ElementKind kind() {
    return kind;
  }

  /** The number of uses. */
  public int count() {
    return count;
  }

  /** Variable k of some consecutive uses, each as its entry in {@code renumbered}. */
  int[] row(int first, int length, int k, int[] renumbered) {
    int arity = kind.arity();
    int[] row = new int[length];
    for (int i = 0, at = first * arity + k; i < length; i++, at += arity) {
      row[i] = renumbered[indices[at]];
    }
    return row;
  }

  /** The index of a use's variable k. */
  public int index(int use, int k) {
    return indices[use * kind.arity() + k];
  }
}
