package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The expected values are those of the GNU C library. */
class FunctionsTest {
  private static void assertValues(DoubleUnaryOperator function, double[][] table) {
    for (double[] row : table) {
      assertEquals(row[1], function.applyAsDouble(row[0]), 2e-15 * Math.abs(row[1]));
    }
    assertEquals(Double.NaN, function.applyAsDouble(Double.NaN));
  }

  @Test
  void erfIsAccurate() {
    assertValues(
        Functions::erf,
        new double[][] {
          {1e-20, 1.1283791670955125e-20},
          {0.5, 0.5204998778130465},
          {-1.3, -0.9340079449406524},
          {1.99, 0.995111413199617},
          {2, 0.9953222650189527},
          {4, 0.9999999845827421}
        });
  }

  @Test
  void erfcIsAccurate() {
    assertValues(
        Functions::erfc,
        new double[][] {
          {-3, 1.9999779095030015},
          {0.3, 0.6713732405408726},
          {0.99, 0.1614919304446302},
          {1, 0.15729920705028513},
          {1.5, 0.033894853524689274},
          {3, 2.2090496998585438e-05},
          {10.1, 2.770896983131174e-46},
          {26, 5.663192408856143e-296}
        });
  }

  @Test
  void asinhIsAccurate() {
    assertValues(
        Functions::asinh,
        new double[][] {{1e-20, 1e-20}, {-0.5, -0.48121182505960347}, {1e+200, 461.2101657793691}});
  }

  @Test
  void acoshIsAccurate() {
    assertValues(
        Functions::acosh,
        new double[][] {
          {1.0000001, 0.0004472135919037347}, {3, 1.762747174039086}, {1e+200, 461.2101657793691}
        });
  }

  @Test
  void atanhIsAccurate() {
    assertValues(Functions::atanh, new double[][] {{1e-20, 1e-20}, {-0.999, -3.8002011672501994}});
  }

  @Test
  void log2IsAccurate() {
    assertValues(
        Functions::log2,
        new double[][] {
          {5e-324, -1074.0}, {0.999, -0.0014434168696687186}, {1024, 10.0}, {3, 1.584962500721156}
        });
  }
}
