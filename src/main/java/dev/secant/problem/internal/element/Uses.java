package dev.secant.problem.internal.element;

import dev.secant.problem.Element;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An element with the variables of each of its uses, copied and checked. */
public final class Uses implements Serializable {
  private static final int MOST_INDICES = Integer.MAX_VALUE - 8;

  private final Element element;
  private final ElementKind kind;
  private final int count;
  private final int[] indices;

  private final int @Nullable [] numbers;

  private Uses(
      Element element, ElementKind kind, int count, int[] indices, int @Nullable [] numbers) {
    this.numbers = numbers;
    this.element = element;
    this.kind = kind;
    this.count = count;
    this.indices = indices;
  }

  /** So many uses, whose indices a function lists. It is called once for each use, in order. */
  public static Uses of(Element element, int variables, int count, IntFunction<int[]> lists) {
    int arity = element.arity();
    if (count < 0 || (long) count * arity > MOST_INDICES) {
      throw new IllegalArgumentException(
          "Cannot add %s uses of %s at once; the number must be from 0 to %s."
              .formatted(count, element.name(), MOST_INDICES / arity));
    }
    ElementKind kind = ElementKind.of(element, count, List.of());
    int[] indices = new int[count * arity];
    for (int use = 0; use < count; use++) {
      int[] list = lists.apply(use);
      if (list == null || list.length != arity) {
        throw new IllegalArgumentException(
            "Use %s of %s lists %s indices, but the element has %s variables."
                .formatted(use, element.name(), list == null ? "no" : list.length, arity));
      }
      for (int k = 0; k < arity; k++) {
        if (list[k] < 0 || list[k] >= variables) {
          throw new IllegalArgumentException(
              "Use %s of %s has index %s at position %s (%s); indices run from 0 to %s."
                  .formatted(
                      use, element.name(), list[k], k, element.variables().get(k), variables - 1));
        }
        indices[use * arity + k] = list[k];
      }
    }
    return new Uses(element, kind, count, indices, null);
  }

  /** Uses travel without their compiled kind. */
  private record Packed(Element element, int count, int[] indices) implements Serializable {
    private Object readResolve() {
      return new Uses(element, ElementKind.of(element, count, List.of()), count, indices, null);
    }
  }

  private Object writeReplace() {
    return new Packed(element, count, indices);
  }

  /** The same uses, with their data, in an order that is quick to visit. */
  Uses forLocality() {
    int arity = kind.arity();
    int[] order = UseOrder.of(indices, arity);
    if (order == null) {
      return this;
    }
    int[] moved = new int[indices.length];
    for (int use = 0; use < count; use++) {
      System.arraycopy(indices, order[use] * arity, moved, use * arity, arity);
    }
    ElementDefinition reordered = kind.definition().reordered(order);
    return new Uses(
        reordered, ElementKind.unchecked(reordered, count, List.of()), count, moved, order);
  }

  /** For each position, the number under which its use was added; null if they are the same. */
  int @Nullable [] numbers() {
    return numbers;
  }

  /** The element as the user described it. */
  public Element element() {
    return element;
  }

  /** The element ready to run. */
  public ElementKind kind() {
    return kind;
  }

  /** The number of uses. */
  public int count() {
    return count;
  }

  /** The index of a use's variable k. */
  public int index(int use, int k) {
    return indices[use * kind.arity() + k];
  }
}
