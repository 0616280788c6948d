package dev.secant.linalg.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DiagonalKernelsTest {
  @Property(tries = 100, seed = "5")
  void theSwitchToVectorsChangesNoBit(
      @ForAll @IntRange(min = 1, max = 100) int size, @ForAll long seed) {
    DiagonalKernels wide = new DiagonalKernels();
    wide.sums.switchNow();
    wide.update.switchNow();
    assertArrayEquals(updated(new DiagonalKernels(), size, seed), updated(wide, size, seed));
  }

  private static double[] updated(DiagonalKernels kernels, int size, long seed) {
    Random random = new Random(seed);
    double[] d = random.doubles(size, 0.1, 10).toArray();
    Block s = Block.of(random.doubles(size, -1, 1).toArray());
    Block y = new Block(random.doubles(size, -1, 1).toArray(), size / 5);
    double[] sums = new double[2];
    kernels.sums(d, s, y, size / 5, size, sums, 0);
    kernels.update(d, s, y, sums[0] / 3, 3, sums[1], size / 5, size);
    return d;
  }
}
