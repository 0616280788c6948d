package dev.secant.contract;

import static dev.secant.Secant.*;

import dev.secant.dsl.Assimilation;
import dev.secant.dsl.LeastSquares;
import dev.secant.dsl.LinearSolving;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Recycling;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.Observations;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.LinearSolver;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

class KrylovContractTest extends RunContract {
  @Override
  List<Subject<?>> subjects() {
    return List.of(
        linear(conjugateGradient()),
        linear(conjugateGradient().reorthogonalized()),
        linear(cgls()),
        linear(lsqr()),
        valley(gaussNewton()),
        valley(gaussNewton().recycling(Recycling.lbfgs())),
        valley(gaussNewton().recycling(Recycling.deflation())),
        new Subject<>(
            "4D-Var",
            hook -> Assimilation.of(window(hook)),
            Assimilation::run,
            // A model run refuses to go on in an interrupted thread.
            x ->
                CompletableFuture.supplyAsync(
                        () -> window(() -> {}).cost().value(x), work -> new Thread(work).start())
                    .join()));
  }

  private static Subject<?> linear(LinearSolver method) {
    LinearOperator matrix = LinearOperator.diagonal(new Random(1).doubles(60, 1, 30).toArray());
    double[] b = new Random(2).doubles(60).toArray();
    return new Subject<>(
        method.name(),
        hook ->
            solve(
                    LinearOperator.symmetric(
                        60,
                        (v, out) -> {
                          hook.run();
                          matrix.apply(v, out);
                        }),
                    b)
                .with(method),
        LinearSolving::run,
        x -> {
          double[] residual = new double[60];
          LinearSystem.of(matrix, b).residual(x, residual);
          return Vectors.norm(residual);
        });
  }

  private static VectorFunction hooked(VectorFunction function, Runnable hook) {
    return residuals(
            function.size(),
            function.outputs(),
            (x, out) -> {
              hook.run();
              function.evaluate(x, out);
            })
        .tangent(function::applyTangent)
        .adjoint(function::applyAdjoint);
  }

  private static Subject<?> valley(LeastSquaresSolver method) {
    VectorFunction valley = residuals("x, y", "10*(y - x^2)", "1 - x");
    return new Subject<>(
        method.name(),
        hook -> leastSquares(hooked(valley, hook)).from(-1.2, 1).with(method),
        LeastSquares::run,
        x -> Math.pow(Vectors.norm(valley.value(x)), 2) / 2);
  }

  private static AssimilationProblem window(Runnable hook) {
    VectorFunction rate = equations("x, y, z", "10*(y - x)", "x*(28 - z) - y", "x*y - 8/3*z");
    return AssimilationProblem.twin(
        Dynamics.rungeKutta(hooked(rate, hook), 0.02),
        new double[] {1, 3, 15},
        Covariance.uniform(3, 1),
        Observations.network(new double[] {0.1, 0.2, 0.4}, new int[] {0, 2}, 0.1),
        1);
  }
}
