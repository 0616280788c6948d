package dev.secant.linalg.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class VectorLoopTest {
  @Property(tries = 200, seed = "5")
  void theSwitchToVectorsChangesNoBit(
      @ForAll @IntRange(min = 1, max = 300) int size,
      @ForAll @IntRange(max = 7) int count,
      @ForAll long seed) {
    assertArrayEquals(
        results(new VectorKernels(), size, count, seed),
        results(new VectorKernels().vectorizedNow(), size, count, seed));
  }

  @Property(tries = 30, seed = "6")
  void bothFormsOfATileGiveTheSameBits(@ForAll @IntRange(max = 70) int depth, @ForAll long seed) {
    Random random = new Random(seed);
    double[] a = random.doubles(1 + depth * Tiles.ROWS, -1, 1).toArray();
    double[] b = random.doubles(2 + depth * Tiles.COLUMNS, -1, 1).toArray();
    double[] plain = random.doubles(6 * Tiles.ROWS + 3).toArray();
    double[] vector = plain.clone();
    int[] columns = {5 * Tiles.ROWS, 0, Tiles.ROWS + 1, 3 * Tiles.ROWS};
    Tiles.subtractPlain(a, 1, b, 2, depth, plain, columns, 3);
    VectorTiles.subtract(a, 1, b, 2, depth, vector, columns, 3);
    assertArrayEquals(plain, vector);
  }

  @Test
  void aLittleWorkStaysPlain() {
    assertFalse(new VectorLoop(count -> {}).isReady(1_000_000));
  }

  @Test
  void aLoopSwitchesOnlyOnceItStopsAllocating() {
    double[][] kept = new double[1][];
    int[] entries = {2 * VectorLoop.PROBE};
    VectorLoop loop = new VectorLoop(count -> kept[0] = new double[entries[0]]);
    int[] asked = {0};
    loop.compile(() -> asked[0]++ == 3);
    assertFalse(loop.isReady());
    entries[0] = 0;
    loop.compile(() -> false);
    assertTrue(loop.isReady());
  }

  private static double[] results(Kernels kernels, int size, int count, long seed) {
    Random random = new Random(seed);
    double[][] columns = new double[count + 2][];
    Arrays.setAll(columns, j -> random.doubles(size + 1, -1, 1).toArray());
    double[] a = columns[count];
    double[] b = columns[count + 1];
    int from = size / 5;
    double[] sums = new double[3 * count + 2];
    kernels.dots(columns, count, a, b, from, size, sums, count + 2, 2 * count + 2);
    kernels.dots(columns, count, a, from, size, sums, 0);
    sums[count] = kernels.dot(a, b, from, size);
    sums[count + 1] = kernels.maxAbs(a, from, size);
    kernels.combine(0.3, a, -1.7, b, a, from, size);
    kernels.combine(0.3, a, random.doubles(count).toArray(), columns, count, b, from, size);
    kernels.addProducts(b, 1, b, 0, a, from, size);
    return Arrays.stream(new double[][] {sums, a, b}).flatMapToDouble(DoubleStream::of).toArray();
  }
}
