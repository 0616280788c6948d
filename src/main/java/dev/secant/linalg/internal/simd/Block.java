package dev.secant.linalg.internal.simd;

/** Part of a vector, whose entry i is {@code array[i - shift]}. */
@SuppressWarnings("ArrayRecordComponent")
public record Block(double[] array, int shift) {
  /** Any part of a vector that is stored whole. */
  public static Block of(double[] vector) {
    return new Block(vector, 0);
  }

  /** The sum of the products with a block that has the same shift. */
  public double dot(Block other, int from, int to) {
    return Kernels.BEST.dot(array, other.array, from - shift, to - shift);
  }
}
