package dev.secant.problem.internal;

import dev.secant.problem.internal.FormulaSet.Task;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** The Jacobian of formulas, without the derivatives that vanish by structure. */
public record FormulaJacobian(FormulaSet formulas) implements JacobianAssembly {
  @Override
  public long entries() {
    return formulas.jacobianPattern().nz_length;
  }

  @Override
  public DMatrixSparseCSC pattern() {
    return formulas.jacobianPattern().copy();
  }

  @Override
  public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
    System.arraycopy(
        formulas.run(Task.JACOBIAN_ENTRIES, x), 0, matrix.nz_values, 0, matrix.nz_length);
    if (outputs != null) {
      System.arraycopy(formulas.run(Task.VALUES, x), 0, outputs, 0, outputs.length);
    }
  }
}
