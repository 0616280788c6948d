package dev.secant.contract;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.papers.gilbertlemarechal.GilbertLemarechal;
import dev.secant.run.Minimizer;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuasiNewtonContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        lbfgs(),
        lbfgs().singlePrecisionPairs(),
        bfgs(),
        nonlinearCg(),
        variableStorageCg(),
        GilbertLemarechal.M1QN2_A,
        GilbertLemarechal.M1QN3_B2);
  }

  @Override
  List<Minimizer> boundedMethods() {
    return List.of(lbfgs(), lbfgs().singlePrecisionPairs());
  }

  @Test
  void anAccurateLineSearchConverges() {
    var exacting = lbfgs().lineSearch(wolfe().curvature(0.1));
    assertConverged(
        minimize(objective("x, y", Dressing.VALLEY)).from(-1.2, 1).with(exacting).run(),
        1e-6,
        1,
        1);
  }

  @Test
  void sizesAreMultipliedIn64Bits() {
    var huge = minimize(objective(20_000_000, (x, g) -> fail("It must not start.")));
    for (Minimizer method : List.of(lbfgs().memory(2000), bfgs())) {
      String message =
          assertThrows(IllegalArgumentException.class, huge.with(method)::run).getMessage();
      assertTrue(message.contains("GB") || message.contains("lbfgs"), message);
    }
  }
}
