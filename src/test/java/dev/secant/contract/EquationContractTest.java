package dev.secant.contract;

import static dev.secant.Secant.*;

import dev.secant.dsl.EquationSolving;
import dev.secant.dsl.LinearSolving;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.Cascade;
import dev.secant.method.equations.DirectNewton;
import dev.secant.method.equations.NewtonGmres;
import dev.secant.method.krylov.Gmres;
import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import java.util.List;

class EquationContractTest extends RunContract {
  @Override
  List<Subject<?>> subjects() {
    return List.of(
        banded(Cascade.standard(), 8),
        banded(Cascade.standard(), 60),
        banded(AdjointBroyden.standard(), 20),
        banded(AdjointBroyden.standard().memory(3).firstJacobian(), 20),
        banded(GriewankSchlenkrichWalther.FULL, 20),
        banded(GriewankSchlenkrichWalther.VARIANT_0, 20),
        banded(NewtonGmres.standard(), 20),
        banded(DirectNewton.dogleg(), 20),
        banded(DirectNewton.damped(), 20),
        convection(Gmres.standard()),
        convection(Gmres.standard().restart(4)),
        convection(Gmres.fom()));
  }

  private static Subject<?> banded(EquationSolver method, int size) {
    VectorFunction plain = GriewankSchlenkrichWalther.more(31, size);
    return new Subject<>(
        method + " at n = " + size,
        hook ->
            solve(
                    equations(
                            size,
                            (x, f) -> {
                              hook.run();
                              plain.evaluate(x, f);
                            })
                        .tangent(plain::applyTangent)
                        .adjoint(plain::applyAdjoint))
                .from(plain.start().orElseThrow())
                .with(method),
        EquationSolving::run,
        x -> Vectors.norm(plain.value(x)));
  }

  private static Subject<?> convection(Gmres method) {
    double[] b = new double[40];
    b[0] = 1;
    return new Subject<>(
        method.name(),
        hook -> solve(convection(hook), b).with(method),
        LinearSolving::run,
        x -> {
          double[] residual = convection(() -> {}).apply(x);
          Vectors.addScaled(-1, b, residual);
          return Vectors.norm(residual);
        });
  }

  private static LinearOperator convection(Runnable hook) {
    return LinearOperator.of(
        40,
        40,
        (v, out) -> {
          hook.run();
          for (int i = 0; i < 40; i++) {
            out[i] = 4 * v[i] - (i > 0 ? 2 * v[i - 1] : 0) - (i < 39 ? v[i + 1] : 0);
          }
        });
  }
}
