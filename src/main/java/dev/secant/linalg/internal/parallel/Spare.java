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
  private final Supplier<T> maker;

  public Spare(Supplier<T> maker) {
    this.maker = maker;
  }

  /** A work vector with any contents. */
  public static Spare<double[]> vector(int size) {
    return new Spare<>(() -> new double[size]);
  }

  /** Lends the memory for the time of a call. */
  public void lend(Consumer<T> work) {
    T found = kept.getAndSet(null);
    T memory = found == null ? maker.get() : found;
    work.accept(memory);
    kept.set(memory);
  }
}
