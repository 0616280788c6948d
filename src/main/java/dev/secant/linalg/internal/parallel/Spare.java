package dev.secant.linalg.internal.parallel;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Working memory for an immutable object that threads may share. One caller at a time gets the kept
 * copy, and any other gets a new one.
 */
public final class Spare<T> {
  private final AtomicReference<T> kept = new AtomicReference<>();
  private final Supplier<T> factory;

  public Spare(Supplier<T> factory) {
    this.factory = factory;
  }

  /** A work vector with any contents. */
  public static Spare<double[]> vector(int size) {
    return new Spare<>(() -> new double[size]);
  }

  /** Passes the memory to the work, which must not keep it. */
  public void lend(Consumer<T> work) {
    T found = kept.getAndSet(null);
    T memory = found == null ? factory.get() : found;
    work.accept(memory);
    kept.set(memory);
  }
}
