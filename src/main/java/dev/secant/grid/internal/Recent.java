package dev.secant.grid.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** A function's immutable values for the keys that were used last. Threads may share it. */
public final class Recent<K, V> {
  private final int capacity;
  private final Function<K, V> function;
  private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);

  /** The function runs under a lock, so it should be quick. */
  public Recent(int capacity, Function<K, V> function) {
    this.capacity = capacity;
    this.function = function;
  }

  public synchronized V get(K key) {
    V value = values.computeIfAbsent(key, function);
    if (values.size() > capacity) {
      values.remove(values.keySet().iterator().next());
    }
    return value;
  }
}
