package dev.secant.method.constrained.internal.model;

import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.method.internal.Jacobians;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.assembly.ElementAssembly;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.constraints.LinearRows;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.rows.RowSystem;
import dev.secant.run.Run;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A matrix, rows of elements, or a vector function in code. */
final class VectorPart extends Part {
  /** Code whose Jacobian has at most this many entries gets a dense pattern, which cannot grow. */
  private static final int MOST_DENSE_ENTRIES = 10_000;

  private final VectorFunction function;
  private final @Nullable JacobianAssembly rows;
  private final @Nullable Jacobians coded;
  private final @Nullable ElementAssembly elements;
  private DMatrixSparseCSC jacobian;
  private ElementAssembly.@Nullable Weights byUse;

  VectorPart(double[] x, VectorFunction function, Run<?> run, ElementDifferences differences) {
    super(x, function.outputs(), 0);
    this.function = function;
    rows = JacobianAssembly.of(function).orElse(null);
    boolean isCode = rows == null && !(function instanceof LinearRows);
    coded =
        isCode ? new Jacobians(new BlockRun(run, function), Jacobians.Differences.CENTRAL) : null;
    if (function instanceof LinearRows linear) {
      jacobian = linear.matrix();
    } else if (rows != null) {
      jacobian = rows.pattern();
    } else if ((long) values.length * x.length <= MOST_DENSE_ENTRIES) {
      jacobian = Assemblies.dense(values.length, x.length);
    } else {
      jacobian = new DMatrixSparseCSC(values.length, x.length);
    }
    if (function instanceof RowSystem system) {
      elements = ElementAssembly.of(List.of(system.partition()), differences).orElse(null);
      byUse = system.weights(weights);
    } else {
      elements = null;
    }
  }

  @Override
  void evaluate(double[] x) {
    function.evaluate(x, values);
  }

  @Override
  DMatrixSparseCSC jacobian() {
    return jacobian;
  }

  @Override
  void differentiate() {
    if (rows != null) {
      rows.fill(point, null, jacobian);
    } else if (coded != null) {
      DMatrixSparseCSC fresh = coded.sparse(point, values);
      if (!Assemblies.copyInto(fresh, jacobian)) {
        SparseBuilder union = new SparseBuilder(values.length, point.length);
        for (DMatrixSparseCSC matrix : List.of(jacobian, fresh)) {
          for (int j = 0; j < matrix.numCols; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
              union.add(matrix.nz_rows[k], j);
            }
          }
        }
        jacobian = union.build();
        throw new PatternGrew();
      }
    }
  }

  @Override
  @Nullable DMatrixSparseCSC hessian() {
    return elements == null ? null : elements.matrix();
  }

  @Override
  void assembleHessian() {
    Objects.requireNonNull(elements).assemble(point, byUse);
  }

  @Override
  boolean lacksHessian() {
    return elements == null && !(function instanceof LinearRows);
  }
}
