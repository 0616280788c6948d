package dev.secant.linalg.internal.parallel;

import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Loops over fixed blocks on all cores. The blocks depend on the size alone and their sums are
 * added in order, so a result is bit-identical for any number of threads.
 */
public final class Parallel {
  /** Entries in a block of a vector loop: twenty such blocks fit in a second-level cache. */
  public static final int BLOCK = 4096;

  /** Below this many entries, waking a worker costs more than it saves. */
  private static final int SERIAL_ENTRIES = 8 * BLOCK;

  /** A task takes adjacent blocks, for the hardware prefetcher: at most this many. */
  private static final int MOST_BLOCKS_PER_TASK = 16;

  /** Tasks stay small enough for there to be this many, which balances the threads' loads. */
  private static final int LEAST_TASKS = 16;

  private static final ThreadLocal<int[]> LIMIT =
      ThreadLocal.withInitial(() -> new int[] {Runtime.getRuntime().availableProcessors()});

  /** Work on the entries from {@code from} up to, but excluding, {@code to}. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /** A number computed from a range of entries. */
  @FunctionalInterface
  public interface RangeValue {
    double of(int from, int to);
  }

  /** Several sums over a range of entries, added to {@code sums} from {@code offset} on. */
  @FunctionalInterface
  public interface RangeSums {
    void add(int from, int to, double[] sums, int offset);
  }

  private Parallel() {}

  /** The number of threads that loops started from this thread may use. */
  public static int threads() {
    return LIMIT.get()[0];
  }

  /** Runs the work with every loop inside it limited to the given number of threads. */
  public static <T> T withThreads(int threads, Supplier<T> work) {
    int[] limit = LIMIT.get();
    int before = limit[0];
    limit[0] = threads;
    try {
      return work.get();
    } finally {
      limit[0] = before;
    }
  }

  /**
   * Runs tasks 0 to count - 1 in any order, and returns when all have ended. Each should take at
   * least some microseconds. Loops inside a task are serial. A task's exception is rethrown here.
   */
  public static void tasks(int count, IntConsumer task) {
    int[] limit = LIMIT.get();
    int threads = limit[0];
    if (threads <= 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    limit[0] = 1;
    try {
      Workers.run(count, task, Math.min(threads, count) - 1);
    } finally {
      limit[0] = threads;
    }
  }

  /** Runs the body on each block of a vector of the given size. */
  public static void blocks(int size, Range body) {
    eachBlock(size, block -> body.run(block * BLOCK, end(block, size)));
  }

  /** The sum of the body's values on the blocks of a vector. */
  public static double sum(int size, RangeValue body) {
    if (size <= BLOCK) {
      return body.of(0, size);
    }
    double sum = 0;
    for (double part : values(size, body)) {
      sum += part;
    }
    return sum;
  }

  /** The largest of the body's values on the blocks of a vector, or NaN if one is NaN. */
  public static double max(int size, RangeValue body) {
    if (size <= BLOCK) {
      return body.of(0, size);
    }
    double max = Double.NEGATIVE_INFINITY;
    for (double part : values(size, body)) {
      max = Math.max(max, part);
    }
    return max;
  }

  /** Forms {@code count} sums in one pass over the blocks of a vector. */
  public static double[] sums(int size, int count, RangeSums body) {
    double[] totals = new double[count];
    if (size <= BLOCK) {
      body.add(0, size, totals, 0);
      return totals;
    }
    double[] parts = new double[Math.multiplyExact(blockCount(size), count)];
    eachBlock(size, block -> body.add(block * BLOCK, end(block, size), parts, block * count));
    for (int offset = 0; offset < parts.length; offset += count) {
      for (int k = 0; k < count; k++) {
        totals[k] += parts[offset + k];
      }
    }
    return totals;
  }

  private static double[] values(int size, RangeValue body) {
    double[] parts = new double[blockCount(size)];
    eachBlock(size, block -> parts[block] = body.of(block * BLOCK, end(block, size)));
    return parts;
  }

  private static void eachBlock(int size, IntConsumer body) {
    int count = blockCount(size);

    int run =
        size < SERIAL_ENTRIES
            ? Math.max(1, count)
            : Math.min(MOST_BLOCKS_PER_TASK, Math.max(1, count / LEAST_TASKS));
    tasks(
        (count + run - 1) / run,
        task -> {
          for (int block = task * run; block < Math.min(count, (task + 1) * run); block++) {
            body.accept(block);
          }
        });
  }

  private static int blockCount(int size) {
    return (int) ((size + (BLOCK - 1L)) / BLOCK);
  }

  private static int end(int block, int size) {
    return (int) Math.min(size, (block + 1L) * BLOCK);
  }
}
