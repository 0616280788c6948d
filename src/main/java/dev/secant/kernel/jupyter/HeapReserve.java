package dev.secant.kernel.jupyter;

import java.util.Arrays;

/**
 * Memory that is held while a cell's code runs, and freed when it fails. If the cell's variables
 * have filled the heap, the kernel can then still report the error and compile the next cell.
 */
final class HeapReserve {
  /** Below half of G1's smallest region, so that a block does not take whole regions. */
  private static final int BLOCK_BYTES = 1 << 17;

  private static final long MIN_BYTES = 32L << 20;

  private final Object[] blocks;

  HeapReserve() {
    long heap = Runtime.getRuntime().maxMemory();
    // G1 allocates in regions of about 1/2048 of the heap, so this frees several.
    long bytes = Math.min(heap / 8, Math.max(MIN_BYTES, heap / 512));
    blocks = new Object[(int) (bytes / BLOCK_BYTES)];
  }

  /** Takes the reserve, unless it is held. In a full heap, it leaves some for the statement. */
  synchronized void acquire() {
    if (blocks[0] != null) {
      return;
    }
    int taken = 0;
    try {
      for (; taken < blocks.length; taken++) {
        blocks[taken] = new byte[BLOCK_BYTES];
      }
    } catch (OutOfMemoryError full) {
      Arrays.fill(blocks, taken * 3 / 4, taken, null);
    }
  }

  /** Frees the reserve, without allocating. */
  synchronized void release() {
    Arrays.fill(blocks, null);
  }

  /** Frees a reserve that did not fit whole, since the compiler needs that memory next. */
  synchronized void releaseIfPartial() {
    if (blocks[blocks.length - 1] == null) {
      release();
    }
  }
}
