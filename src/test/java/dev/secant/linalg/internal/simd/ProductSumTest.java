package dev.secant.linalg.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ProductSumTest {
  @Property(tries = 100, seed = "7")
  void bothFormsGiveTheBitsOfTheFormula(
      @ForAll @IntRange(max = 9) int terms,
      @ForAll @IntRange(max = 40) int extra,
      @ForAll long seed) {
    Random random = new Random(seed);
    int count = Kernels.LANES + extra;
    double[][] a = new double[terms][];
    Arrays.setAll(a, t -> random.doubles(count + 6, -1, 1).toArray());
    double[] b = random.doubles(count + 6, -1, 1).toArray();
    int[] aStarts = random.ints(terms, -3, 4).toArray();
    int[] bStarts = random.ints(terms, -3, 4).toArray();
    double[] plain = random.doubles(count + 2).toArray();
    double[] vector = plain.clone();
    double[] expected = plain.clone();
    for (int i = 0; i < count; i++) {
      expected[1 + i] = 0;
      for (int t = 0; t < terms; t++) {
        expected[1 + i] += a[t][aStarts[t] + 3 + i] * b[bStarts[t] + 3 + i];
      }
    }
    ProductSum sum = new ProductSum(a, aStarts, bStarts);
    sum.writePlain(b, 3, count, plain, 1);
    sum.writeVectors(b, 3, count, vector, 1);
    assertArrayEquals(expected, plain);
    assertArrayEquals(expected, vector);
  }
}
