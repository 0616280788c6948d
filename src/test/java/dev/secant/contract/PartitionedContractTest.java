package dev.secant.contract;

import dev.secant.method.partitioned.Partitioned;
import dev.secant.run.Minimizer;
import java.util.List;

class PartitionedContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(Partitioned.bfgs());
  }
}
