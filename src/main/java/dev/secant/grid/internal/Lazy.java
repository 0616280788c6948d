package dev.secant.grid.internal;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed when first needed, so that each step of a fluent chain costs nothing. */
public final class Lazy<T> implements Serializable {
  /** Serialized for a cluster in place of the value. */
  public interface Source<T> extends Supplier<T>, Serializable {}

  private final Source<T> source;
  private transient volatile @Nullable T value;

  public Lazy(Source<T> source) {
    this.source = source;
  }

  /** Takes no lock, as the source may start parallel loops; two threads may both compute it. */
  public T get() {
    T known = value;
    if (known == null) {
      known = source.get();
      value = known;
    }
    return known;
  }
}
