package dev.secant.contract;

import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.method.newton.Newton;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.run.Minimizer;
import java.util.List;

class TrustRegionContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        Newton.standard(),
        Newton.standard().linearSolver(ConjugateGradient.standard()).named("Newton by products"),
        Newton.standard().differences().named("Newton by differences"),
        Recast.withoutElements(Newton.standard()),
        Recast.withoutHessian(Newton.standard()),
        Newton.standard().step(TrustRegionStep.steihaugToint()),
        Newton.standard().step(TrustRegionStep.moreSorensen()),
        Multilevel.standard(),
        RecursiveTrustRegion.standard());
  }
}
