package dev.secant.linalg.internal;

import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The {@link WorkArrays} between runs. An array is dropped when it has not been used for a while,
 * when newer ones need its place, or when the garbage collector needs its memory.
 */
final class ArrayPool {
  /** A gigabyte holds the arrays of a grid with five million unknowns. */
  static final ArrayPool SHARED =
      new ArrayPool(
          Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4), Duration.ofSeconds(20));

  private record Entry(SoftReference<double[]> array, int length, long expiry) {}

  private final long capacity;
  private final long lifetime;

  /** The oldest first. */
  private final Deque<Entry> entries = new ArrayDeque<>();

  private long bytes;
  private boolean expiryPlanned;

  /** A pool of at most {@code capacity} bytes. */
  ArrayPool(long capacity, Duration lifetime) {
    this.capacity = capacity;
    this.lifetime = lifetime.toNanos();
  }

  /** Removes and returns the newest array of a length, with any contents, if there is one. */
  synchronized double @Nullable [] take(int length) {
    for (Iterator<Entry> newest = entries.descendingIterator(); newest.hasNext(); ) {
      Entry entry = newest.next();
      if (entry.length == length) {
        newest.remove();
        bytes -= (long) Double.BYTES * length;
        return entry.array.get();
      }
    }
    return null;
  }

  synchronized void add(double[] array) {
    entries.add(new Entry(new SoftReference<>(array), array.length, System.nanoTime() + lifetime));
    bytes += (long) Double.BYTES * array.length;
    while (bytes > capacity) {
      dropOldest();
    }
    planExpiry();
  }

  synchronized void clear() {
    entries.clear();
    bytes = 0;
  }

  synchronized long bytes() {
    return bytes;
  }

  private void dropOldest() {
    bytes -= (long) Double.BYTES * entries.remove().length;
  }

  /** An empty pool has no timer. */
  private void planExpiry() {
    if (!expiryPlanned && !entries.isEmpty()) {
      expiryPlanned = true;
      long delay = entries.element().expiry - System.nanoTime();
      CompletableFuture.delayedExecutor(delay, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(this::expire);
    }
  }

  private synchronized void expire() {
    while (!entries.isEmpty() && entries.element().expiry - System.nanoTime() <= 0) {
      dropOldest();
    }
    expiryPlanned = false;
    planExpiry();
  }
}
