package dev.secant.formula.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Unless a test says otherwise, the expected values are those of the GNU C library. */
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

  /** The expected values in this test and the next are SciPy's. */
  @Test
  void theGammaFunctionsAreAccurateOnBothSidesOfZero() {
    assertNear(
        GammaFunctions::lgamma,
        new double[][] {
          {1e-300, 690.7755278982137},
          {0.3, 1.0957979948180756},
          {1, 0},
          {2, 0},
          {1.5, -0.12078223763524526},
          {2.0001, 4.228165811291995e-05},
          {7.7, 7.926541356269006},
          {12, 17.502307845873887},
          {1e5, 1051287.7089736569},
          {-0.2, 1.761497590833938},
          {-3.5, -1.3090066849930422},
          {-150.25, -604.7825011297857}
        });
    assertNear(
        GammaFunctions::gamma,
        new double[][] {
          {1e-05, 99999.42279422554},
          {0.5, 1.7724538509055159},
          {1.2, 0.9181687423997608},
          {33.3, 7.487577596522633e+35},
          {170.5, 5.562092414559999e+305},
          {-0.5, -3.5449077018110318},
          {-1.5, 2.363271801207355},
          {-20.1, -3.0885701421941618e-18}
        });
    assertNear(
        GammaFunctions::digamma,
        new double[][] {
          {1e-08, -100000000.57721564},
          {0.5, -1.9635100260214235},
          {1, -0.5772156649015329},
          {3.3, 1.0348224890596216},
          {40, 3.6763273740348428},
          {1e10, 23.025850929890456},
          {-0.3, 2.1133097796353972},
          {-7.75, -1.0307688328309312}
        });
    assertNear(
        x -> GammaFunctions.polygamma(1, x),
        new double[][] {
          {0.001, 1000001.6425331959},
          {1, 1.6449340668482266},
          {9.5, 0.11099728846909902},
          {1e6, 1.0000005000001667e-06},
          {-0.3, 13.945160267805724},
          {-7.75, 19.61814433435229}
        });
    assertNear(
        x -> GammaFunctions.polygamma(2, x),
        new double[][] {
          {0.1, -2001.8614573783439},
          {1, -2.404113806319188},
          {30, -0.0011487652037285997},
          {-2.3, 68.71379252927028}
        });
    assertEquals(3_628_800, GammaFunctions.gamma(11));
    assertEquals(Double.POSITIVE_INFINITY, GammaFunctions.lgamma(-3));
    assertEquals(Double.NaN, GammaFunctions.gamma(-3));
  }

  @Test
  void sigmoidsAreAccurateInTheTails() {
    assertNear(
        Functions::normcdf,
        new double[][] {
          {-10, 7.61985302416047e-24},
          {-1.5, 0.06680720126885807},
          {0, 0.5},
          {0.7, 0.758036347776927},
          {6, 0.9999999990134123},
          {-1e300, 0}
        });
    assertEquals(5.7255712225239266e-300, Functions.normcdf(-37), 1e-312);
    assertValues(Functions::sigmoid, new double[][] {{-700, Math.exp(-700)}, {0, 0.5}, {800, 1}});
    assertValues(
        Functions::softplus, new double[][] {{-700, Math.exp(-700)}, {0, Math.log(2)}, {800, 800}});
  }

  private static void assertNear(DoubleUnaryOperator function, double[][] table) {
    for (double[] row : table) {
      assertEquals(row[1], function.applyAsDouble(row[0]), 2e-14 * Math.abs(row[1]));
    }
    assertEquals(Double.NaN, function.applyAsDouble(Double.NaN));
  }
}
