package dev.secant.run.internal;

import java.io.Serializable;
import java.util.function.Consumer;

/**
 * The settings of an immutable method: plain fields with their defaults, each holding an immutable
 * value. Only {@link #with} changes them, on a copy that nothing else holds yet.
 *
 * @param <C> the subclass itself
 */
public abstract class Copyable<C extends Copyable<C>> implements Cloneable, Serializable {
  /** A copy with a change. */
  public final C with(Consumer<C> change) {
    try {
      @SuppressWarnings("unchecked")
      C copy = (C) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
