package dev.secant.linalg.internal.simd;

import static dev.secant.linalg.internal.parallel.Parallel.BLOCK;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SinglesTest {
  /** The shared loops stay switched, so the plain forms are tested first. */
  @Test
  void bothFormsGiveTheBitsOfDoubleKernelsOnTheRoundedEntries() {
    for (int pass = 0; pass < 2; pass++) {
      Random random = new Random(1);
      for (int size : new int[] {1, 2, 7, 8, 64, 101, BLOCK + 16, BLOCK + 33}) {
        for (int count = 0; count < 8; count++) {
          check(size, count, random);
        }
      }
      Singles.loops().forEach(VectorLoop::switchNow);
    }
  }

  private static void check(int size, int count, Random random) {
    int from = size / BLOCK * BLOCK;
    double[][] packed = new double[count][Singles.packedLength(size)];
    double[][] rounded = new double[count][size];
    for (int j = 0; j < count; j++) {
      double[] a = random.doubles(size, -1, 1).toArray();
      double[] b = random.doubles(size, -1, 1).toArray();
      double scale = Math.scalb(1.0, random.nextInt(1800) - 900);
      Singles.set(packed[j], scale, a, -scale, b, from, size);
      Singles.unpack(packed[j], from, size, rounded[j], from);
      for (int i = from; i < size; i++) {
        assertEquals(scale * (float) (a[i] - b[i]), rounded[j][i]);
        assertEquals(rounded[j][i], Singles.entry(packed[j], i));
      }
      assertTrue(Arrays.stream(packed[j]).allMatch(Double::isFinite));
    }
    double[] v = random.doubles(size, -1, 1).toArray();
    double[] expected = new double[count];
    double[] actual = new double[count];
    Kernels.BEST.dots(rounded, count, v, from, size, expected, 0);
    Block shifted = new Block(Arrays.copyOfRange(v, from, size), from);
    Singles.dots(packed, count, shifted, from, size, actual, 0);
    assertArrayEquals(expected, actual);
    double[] other = v.clone();
    double[] weights = random.doubles(count).toArray();
    Kernels.BEST.combine(0.3, v, weights, rounded, count, v, from, size);
    Singles.combine(0.3, other, weights, packed, count, other, from, size);
    assertArrayEquals(v, other);
  }

  @Test
  void entriesKeepSevenDigitsOverSeventyFiveDecades() {
    for (double largest : new double[] {1.7e308, 3, 1e-230}) {
      double[] a = {largest, -largest * 1e-30, largest * 1e-75, 0};
      double[] column = new double[Singles.packedLength(4)];
      Singles.set(column, 1, a, 0, a, 0, 4);
      for (int i = 0; i < 4; i++) {
        assertEquals(a[i], Singles.entry(column, i), 0x1p-24 * Math.abs(a[i]));
      }
    }
  }

  /** Checkpoints hold these bits. */
  @Test
  void theLayoutOfAColumnIsFixed() {
    double[] a = {1, -0.5, 0.25};
    double[] column = new double[Singles.packedLength(3)];
    Singles.set(column, 1, a, 0, a, 0, 3);
    assertArrayEquals(
        new long[] {0xfe0000007e800000L, 0x7d800000L, Double.doubleToLongBits(0x1p-126)},
        Arrays.stream(column).mapToLong(Double::doubleToRawLongBits).toArray());
    assertEquals(4096, BLOCK);
  }
}
