package dev.secant.contract;

import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.run.Minimizer;
import java.util.List;
import java.util.stream.Stream;

class MeshRefinementContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return Stream.of(Partitioned.bfgs(), Lbfgs.standard())
        .map(method -> Recast.withCoarseProblem(MeshRefinement.of(method)))
        .toList();
  }
}
