package dev.secant.method.constrained.internal.model;

import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.problem.Hessian;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.composite.SummedRows;
import dev.secant.problem.internal.element.ElementDifferences;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Formulas. A sum inside a function is an intermediate, so that no matrix becomes dense. */
final class FormulaPart extends Part {
  private final CompositeFunction function;
  private final JacobianAssembly rows;
  private final DMatrixSparseCSC jacobian;
  private final @Nullable HessianAssembly assembly;
  private final boolean linear;
  private boolean differentiated;

  FormulaPart(double[] x, CompositeFunction function) {
    super(x, function.outputs(), function.intermediates());
    this.function = function;
    SummedRows lifted = function.lifted();
    rows = lifted.jacobianAssembly();
    jacobian = rows.pattern();
    linear = lifted.layer().groups().stream().allMatch(TermGroup::isLinear);
    Hessian hessian = linear ? null : new PartitionHessian(lifted.weighted(weights));
    assembly = hessian == null ? null : Assemblies.of(hessian, point, ElementDifferences.UNBOUNDED);
  }

  @Override
  void evaluate(double[] x) {
    if (intermediates == 0) {
      function.evaluate(x, values);
    } else {
      function.evaluateExtended(x, point, values);
    }
  }

  @Override
  DMatrixSparseCSC jacobian() {
    return jacobian;
  }

  @Override
  void differentiate() {
    if (!linear || !differentiated) {
      rows.fill(point, null, jacobian);
      differentiated = true;
    }
  }

  @Override
  @Nullable DMatrixSparseCSC hessian() {
    return assembly == null ? null : assembly.matrix();
  }

  @Override
  void assembleHessian() {
    Objects.requireNonNull(assembly).assemble(point);
  }

  @Override
  boolean lacksHessian() {
    return !linear && assembly == null;
  }
}
