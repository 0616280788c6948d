package dev.secant.problem.internal.element;

import dev.secant.formula.internal.Formula;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element;
import dev.secant.problem.internal.Chain;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One call of {@code add}: an element with the variables of each use, copied and checked. */
public final class Addition implements Serializable {
  /** How many earlier calls are searched for the same element. A loop's body has only a few. */
  private static final int RECENT_CALLS = 8;

  // A loop of small calls can fill the heap too, so every so often it has to leave some room:
  // enough for the calls until the next check, and for merging all those so far.
  private static final int CALLS_BETWEEN_CHECKS = 1024;
  private static final double SPARE_BYTES = 16 << 20;
  private static final double SPARE_BYTES_PER_CALL = 32;

  private static final double UNCHECKED_BYTES = 4096;

  private final ElementDefinition element;
  private final int count;
  private final int[] indices;
  private final int call;
  private final long usesBefore;

  /** Kept so that sums which share this call also share its compiled kernels. */
  private transient volatile @Nullable Uses alone;

  private Addition(ElementDefinition element, int count, int call, long usesBefore) {
    this.element = element;
    this.count = count;
    this.call = call;
    this.usesBefore = usesBefore;
    indices = new int[count * element.arity()];
  }

  /**
   * The call that follows some earlier ones. It calls {@code lists} once for each use, in order.
   */
  static Addition of(
      Chain<Addition> earlier, Element given, int variables, int count, IntFunction<int[]> lists) {
    ElementDefinition element = ElementDefinition.of(given);
    int arity = element.arity();
    if (count < 0 || (long) count * arity > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(
          "Cannot add %s uses of %s at once; the number must be from 0 to %s."
              .formatted(count, element.name(), Heap.LONGEST_ARRAY / arity));
    }
    double bytes = (double) Integer.BYTES * count * arity;
    if (bytes > UNCHECKED_BYTES) {
      Heap.reserveBytes("Adding " + count + " uses of " + element.name(), bytes);
    }
    if ((earlier.size() + 1) % CALLS_BETWEEN_CHECKS == 0) {
      Heap.reserveBytes(
          "Going on after " + earlier.size() + " calls of add",
          SPARE_BYTES + SPARE_BYTES_PER_CALL * earlier.size());
    }
    List<Addition> recent = earlier.newest(RECENT_CALLS);
    long usesBefore = recent.isEmpty() ? 0 : recent.get(0).usesAfter();
    Addition addition =
        new Addition(checked(element, count, recent), count, earlier.size(), usesBefore);
    for (int use = 0; use < count; use++) {
      addition.copy(use, lists.apply(use), variables);
    }
    return addition;
  }

  /** The element, sharing its formula with a recent call that parsed the same text. */
  @SuppressWarnings("ReferenceEquality")
  private static ElementDefinition checked(
      ElementDefinition element, int count, List<Addition> recent) {
    Formula formula = element.formula();
    ElementDefinition shared = element;
    for (Addition other : recent) {
      if (other.element == element && other.count == count) {
        return element;
      }
      if (formula != null && formula.equals(other.element.formula())) {
        shared = shared.sharingWith(other.element);
      }
    }
    shared.verify(count, List.of());
    return shared;
  }

  private void copy(int use, int @Nullable [] list, int variables) {
    int arity = element.arity();
    if (list == null || list.length != arity) {
      throw new IllegalArgumentException(
          "Cannot add %s: it has %s variables, but is given %s indices."
              .formatted(
                  label(use, count == 1 && call > 0), arity, list == null ? "no" : list.length));
    }
    for (int k = 0; k < arity; k++) {
      if (list[k] < 0 || list[k] >= variables) {
        throw new IllegalArgumentException(
            "In %s, %s is variable %s; the variables run from 0 to %s."
                .formatted(
                    label(use, count == 1 && call > 0),
                    element.variables().get(k),
                    list[k],
                    variables - 1));
      }
    }
    System.arraycopy(list, 0, indices, use * arity, arity);
  }

  /** How a message names a use, if need be with the call that added it. */
  String label(int use, boolean withCall) {
    if (!withCall) {
      return element.label(use);
    }
    String which = count == 1 ? "the element " + element.quotedName() : element.label(use);
    return which + " from call " + call + " of add (counting from 0)";
  }

  /** These uses as a group of their own. */
  Uses alone() {
    Uses known = alone;
    if (known == null) {
      known = new Uses(element, indices, List.of(this));
      alone = known;
    }
    return known;
  }

  ElementDefinition element() {
    return element;
  }

  int[] indices() {
    return indices;
  }

  int call() {
    return call;
  }

  /** The number of uses. */
  public int count() {
    return count;
  }

  /** The number of uses that earlier calls added. */
  public long usesBefore() {
    return usesBefore;
  }

  long usesAfter() {
    return usesBefore + count;
  }
}
