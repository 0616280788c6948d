package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/**
 * The small blocks of variables that each chunk is the first to touch. A sweep zeroes them in its
 * output just before that chunk, which saves a pass through memory. A block that several strips
 * write, or none, is zeroed beforehand.
 */
final class FirstTouches {
  private static final int BLOCK = 64;
  private static final int LINE = 8;
  private static final int UNWRITTEN = -1;
  private static final int SHARED = -2;

  private final int size;

  /** Hardly ever written: it only keeps the compiler from dropping the reads of a prefetch. */
  @SuppressWarnings("UnusedVariable")
  private double prefetched;

  /** For each block, the chunk that zeroes it, or a negative number. */
  private final int[] clearers;

  /** For each chunk, its first block, and for each block, the chunk's next one; -1 ends a list. */
  private final int[] firstBlocks;

  private final int[] nextBlocks;

  /**
   * Assigns each block to a chunk.
   *
   * @param writers for each variable, the first chunk to write it, or -1
   * @param strips for each chunk, its strip
   */
  FirstTouches(int[] writers, int[] strips) {
    size = writers.length;
    clearers = new int[(int) ((writers.length + BLOCK - 1L) / BLOCK)];
    nextBlocks = new int[clearers.length];
    firstBlocks = new int[strips.length];
    Arrays.fill(firstBlocks, -1);
    for (int block = clearers.length - 1; block >= 0; block--) {
      int chunk = clearer(block, writers, strips);
      clearers[block] = chunk;
      if (chunk >= 0) {
        nextBlocks[block] = firstBlocks[chunk];
        firstBlocks[chunk] = block;
      }
    }
  }

  void clearShared(double[] output) {
    Parallel.blocks(
        size,
        (from, to) -> {
          for (int block = from / BLOCK; block <= (to - 1) / BLOCK; block++) {
            if (clearers[block] < 0) {
              clear(output, block);
            }
          }
        });
  }

  void clearFor(int chunk, double[] output) {
    for (int block = firstBlocks[chunk]; block >= 0; block = nextBlocks[block]) {
      clear(output, block);
    }
  }

  /** Reads an entry of each new cache line, so that the waits for them overlap. */
  void prefetch(int chunk, double[] x) {
    double sum = 0;
    for (int block = firstBlocks[chunk]; block >= 0; block = nextBlocks[block]) {
      for (int i = block * BLOCK, end = end(block, size); i < end; i += LINE) {
        sum += x[i];
      }
    }
    if (sum == Double.MIN_VALUE) {
      prefetched = sum;
    }
  }

  private void clear(double[] output, int block) {
    Arrays.fill(output, block * BLOCK, end(block, size), 0);
  }

  private static int clearer(int block, int[] writers, int[] strips) {
    int first = UNWRITTEN;
    for (int variable = block * BLOCK; variable < end(block, writers.length); variable++) {
      int chunk = writers[variable];
      if (chunk >= 0) {
        if (first >= 0 && strips[first] != strips[chunk]) {
          return SHARED;
        }
        first = first < 0 ? chunk : Math.min(first, chunk);
      }
    }
    return first;
  }

  private static int end(int block, int size) {
    return (int) Math.min(size, (block + 1L) * BLOCK);
  }
}
