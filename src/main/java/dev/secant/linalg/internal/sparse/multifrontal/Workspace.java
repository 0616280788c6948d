package dev.secant.linalg.internal.sparse.multifrontal;

import dev.secant.linalg.internal.dense.BlockDiagonal;
import dev.secant.linalg.internal.dense.PartialLdl;
import java.util.Arrays;

/** The working memory of one thread of a factorisation. */
final class Workspace {
  final FrontStack[] stacks = {new FrontStack(), new FrontStack()};
  final PartialLdl ldl;

  /** A stack of the delayed variables of the open fronts. */
  private int[] delayed = new int[16];

  private int delayedCount;

  Workspace(BlockDiagonal diagonal) {
    ldl = new PartialLdl(diagonal);
  }

  void reset(long[] peaks) {
    stacks[0].reset(peaks[0]);
    stacks[1].reset(peaks[1]);
    delayedCount = 0;
  }

  void pushDelayed(int variable) {
    if (delayedCount == delayed.length) {
      delayed = Arrays.copyOf(delayed, 2 * delayedCount);
    }
    delayed[delayedCount++] = variable;
  }

  int popDelayed() {
    return delayed[--delayedCount];
  }
}
