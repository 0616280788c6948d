package dev.secant.problem.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list that grows at its end in constant time, by sharing its earlier items. Nothing
 * recurses along it, so its length is no limit.
 *
 * @param <T> the items
 */
public final class Chain<T> implements Serializable {
  private final transient @Nullable Chain<T> earlier;
  private final transient @Nullable T last;
  private final transient int size;

  private Chain(@Nullable Chain<T> earlier, @Nullable T last, int size) {
    this.earlier = earlier;
    this.last = last;
    this.size = size;
  }

  public static <T> Chain<T> empty() {
    return new Chain<>(null, null, 0);
  }

  public Chain<T> with(T item) {
    return new Chain<>(this, item, Math.addExact(size, 1));
  }

  public int size() {
    return size;
  }

  /** The items from first to last, in a new list. */
  public List<T> toList() {
    List<T> items = newest(size);
    Collections.reverse(items);
    return items;
  }

  /** Up to {@code count} items from the last one backwards, in a new list. */
  public List<T> newest(int count) {
    List<T> items = new ArrayList<>(Math.min(count, size));
    for (Chain<T> at = this;
        at != null && at.last != null && items.size() < count;
        at = at.earlier) {
      items.add(at.last);
    }
    return items;
  }

  private Object writeReplace() {
    return new Flat<>(toList());
  }

  private record Flat<T>(List<T> items) implements Serializable {
    private Object readResolve() {
      Chain<T> chain = empty();
      for (T item : items) {
        chain = chain.with(item);
      }
      return chain;
    }
  }
}
