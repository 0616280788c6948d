package dev.secant.formula.internal;

/** One generated method: a piece of a program that is small enough for the JIT compiler. */
abstract class GeneratedMethod {
  /**
   * Runs the uses from {@code start} to {@code start + count}. The scratch array holds the
   * registers, and after them one row of {@code count} entries for each value passed between
   * stages.
   */
  abstract void run(
      double[][] inputs,
      int[] inputOffsets,
      double[][] outputs,
      int[] outputOffsets,
      double[] scratch,
      int start,
      int count);
}
