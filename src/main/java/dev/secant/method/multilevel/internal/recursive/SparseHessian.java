package dev.secant.method.multilevel.internal.recursive;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.MeshFields;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.multigrid.Probing;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianMatrices;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import dev.secant.method.step.internal.subproblem.SymmetricMatrices;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The Hessians of a run's objective as sparse matrices, assembled on a mesh, and by probing where
 * they are stencils.
 */
public final class SparseHessian {
  private final Run<Objective> run;
  private final Curvature curvature;
  private final Optional<Box> box;
  private final boolean hasHessian;
  private final Optional<SymmetricMatrices> assembled;
  private int radius = 1;
  private @Nullable LinearOperator lastOperator;
  private @Nullable DMatrixSparseCSC last;

  public SparseHessian(Run<Objective> run, Optional<Box> box) {
    this.run = run;
    this.box = box;
    curvature = Curvature.of(run);
    hasHessian = run.problem().structure(Hessian.class).isPresent();
    assembled =
        run.problem()
            .structure(MeshFields.class)
            .flatMap(
                mesh ->
                    HessianMatrices.assembled(run, run.problem().start().orElseGet(run::start)));
  }

  /** A constant Hessian, which returns the same operator, gives the same matrix. */
  @SuppressWarnings("ReferenceEquality")
  public DMatrixSparseCSC at(double[] x, double[] gradient) {
    if (assembled.isPresent()) {
      return assembled.get().at(x, gradient).copy();
    }
    LinearOperator operator = curvature.at(x, gradient);
    if (last == null || !hasHessian || operator != lastOperator) {
      lastOperator = operator;
      last = SparseMatrices.of(stencil(operator), () -> run.count(Work.PRODUCTS, 1));
    }
    return last;
  }

  private LinearOperator stencil(LinearOperator operator) {
    for (;
        !(operator instanceof Stencil) && box.isPresent() && radius <= Probing.MAX_RADIUS;
        radius++) {
      Probing probing = new Probing(box.get().free(), radius);
      Stencil stencil = new Stencil(box.get().free(), probing.offsets());
      if (probing.read(operator, stencil)) {
        return stencil;
      }
    }
    return operator;
  }
}
