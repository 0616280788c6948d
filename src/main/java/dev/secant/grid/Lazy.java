package dev.secant.grid;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed when first needed, so that each step of a fluent chain costs nothing. */
final class Lazy<T> {
  private final Supplier<T> source;
  private volatile @Nullable T value;

  Lazy(Supplier<T> source) {
    this.source = source;
  }

  /** Takes no lock, as the source may start parallel loops; two threads may both compute it. */
  T get() {
    T known = value;
    if (known == null) {
      known = source.get();
      value = known;
    }
    return known;
  }
}
