package dev.secant.contract;

import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.method.step.TrustRegion;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.run.Minimizer;
import java.util.List;

class TrustRegionContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        TrustRegion.standard(),
        TrustRegion.standard().step(TrustRegionStep.steihaugToint()),
        TrustRegion.standard().step(TrustRegionStep.moreSorensen()),
        Multilevel.standard(),
        RecursiveTrustRegion.standard());
  }
}
