package dev.secant.contract;

import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.run.Minimizer;
import java.util.List;

class PartitionedContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        Partitioned.bfgs(),
        SparseQuasiNewton.psb(),
        SparseQuasiNewton.bfgs(),
        SparseQuasiNewton.bfgs().refreshed().named("refreshed sparse BFGS"));
  }
}
