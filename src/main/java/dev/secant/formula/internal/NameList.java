package dev.secant.formula.internal;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable list of names in which {@code indexOf} and {@code contains} take constant time. */
public final class NameList extends AbstractList<String> implements RandomAccess, Serializable {
  private static final int LONGEST_SEARCHED = 16;

  private final List<String> names;
  private transient volatile @Nullable Map<String, Integer> positions;

  private NameList(List<String> names) {
    this.names = names;
  }

  public static List<String> copyOf(List<String> names) {
    if (names instanceof NameList) {
      return names;
    }
    List<String> copy = List.copyOf(names);
    return copy.size() <= LONGEST_SEARCHED ? copy : new NameList(copy);
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public int indexOf(@Nullable Object name) {
    Map<String, Integer> known = positions;
    if (known == null) {
      known = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        known.putIfAbsent(names.get(i), i);
      }
      positions = known;
    }
    return known.getOrDefault(name, -1);
  }

  @Override
  public boolean contains(@Nullable Object name) {
    return indexOf(name) >= 0;
  }
}
