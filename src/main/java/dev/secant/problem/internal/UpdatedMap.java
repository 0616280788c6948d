package dev.secant.problem.internal;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map in insertion order whose updates are applied when it is first read, so that a
 * loop of {@code where} calls takes linear time.
 *
 * @param <V> the values
 */
public final class UpdatedMap<V> extends AbstractMap<String, V> implements Serializable {
  private final transient Map<String, V> base;
  private final transient Chain<Entry<String, V>> updates;
  private transient volatile @Nullable Map<String, V> applied;

  private UpdatedMap(Map<String, V> base, Chain<Entry<String, V>> updates) {
    this.base = base;
    this.updates = updates;
  }

  /** A map that never changes, with one entry added or replaced. */
  public static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
    Entry<String, V> update = Map.entry(key, value);
    Map<String, V> base = map;
    if (map instanceof UpdatedMap<V> lazy) {
      // Applying the updates once they outnumber the entries frees the values that they replaced.
      if (lazy.applied == null && lazy.updates.size() <= lazy.base.size()) {
        return new UpdatedMap<>(lazy.base, lazy.updates.with(update));
      }
      base = lazy.applied();
    }
    return new UpdatedMap<>(base, Chain.<Entry<String, V>>empty().with(update));
  }

  @Override
  public Set<Entry<String, V>> entrySet() {
    return applied().entrySet();
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    return applied().get(key);
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return applied().containsKey(key);
  }

  private Map<String, V> applied() {
    Map<String, V> known = applied;
    if (known == null) {
      Map<String, V> all = new LinkedHashMap<>(base);
      updates.toList().forEach(update -> all.put(update.getKey(), update.getValue()));
      known = Collections.unmodifiableMap(all);
      applied = known;
    }
    return known;
  }

  private Object writeReplace() {
    return applied();
  }
}
