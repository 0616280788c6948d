package dev.secant.linalg.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ExponentialsTest {
  private static final double[] SPECIAL = {
    0,
    -0.0,
    1,
    -1,
    708,
    -708,
    709.78,
    709.79,
    -745.1,
    -745.2,
    1e300,
    -1e300,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.NaN,
    Math.sqrt(0.5),
    Math.sqrt(2),
    Math.nextUp(1.0),
    Math.nextDown(1.0)
  };

  /** The special values, then some of moderate size, of the range of exp, and of any size. */
  private static double[] arguments(int each) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream moderate =
        DoubleStream.concat(random.doubles(each, -3, 3), random.doubles(each, -750, 750));
    DoubleStream any = random.longs(each).mapToDouble(Double::longBitsToDouble);
    return DoubleStream.concat(Arrays.stream(SPECIAL), DoubleStream.concat(moderate, any))
        .toArray();
  }

  private static void assertNear(double expected, double actual, double x) {
    double ulp = Double.isFinite(expected) && expected != 0 ? Math.ulp(expected) : 0;
    assertEquals(expected, actual, ulp, () -> "at " + x);
  }

  @Test
  void bothAreWithinAnUlpOfStrictMath() {
    double[] x = arguments(100_000);
    double[] exp = new double[x.length + 3];
    double[] log = new double[x.length + 3];
    Exponentials.exp(x, 0, exp, 3, x.length);
    Exponentials.log(x, 0, log, 3, x.length);
    for (int i = 0; i < x.length; i++) {
      assertNear(StrictMath.exp(x[i]), exp[i + 3], x[i]);
      assertNear(StrictMath.log(x[i]), log[i + 3], x[i]);
    }
    assertEquals(1, exp[3]);
  }

  @Test
  void theVectorFormsHaveThePlainOnesBits() {
    assumeTrue(Kernels.VECTORIZED);
    double[] x = arguments(2000);
    double[] plain = new double[x.length];
    double[] vector = new double[x.length];
    Exponentials.plainExp(x, 1, plain, 0, 0, VectorExponentials.exp(x, 1, vector, 0, x.length - 1));
    assertArrayEquals(plain, vector);
    Exponentials.plainLog(x, 1, plain, 0, 0, VectorExponentials.log(x, 1, vector, 0, x.length - 1));
    assertArrayEquals(plain, vector);
  }
}
