package dev.secant.contract;

import static dev.secant.Secant.*;

import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import java.util.List;
import java.util.stream.IntStream;

class SparseQuasiNewtonContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        SparseQuasiNewton.psb(),
        SparseQuasiNewton.bfgs(),
        SparseQuasiNewton.bfgs().refreshed().named("refreshed sparse BFGS"));
  }

  /** The same function in narrow elements, since these methods refuse wide ones. */
  @Override
  Objective bowlWithLargeConstant() {
    double[] weights = IntStream.rangeClosed(1, 50).asDoubleStream().toArray();
    return sum(50)
        .add(element("x", "2e7 + w*(x - 1)^2").where("w", weights), 50, i -> new int[] {i});
  }
}
