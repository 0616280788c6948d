package dev.secant.method.constrained.internal.model;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A scalar function: an element sum, a grid energy or code. */
final class ObjectivePart extends Part {
  private final Objective function;
  private final Run<?> run;
  private final Runnable beforeCall;
  private final @Nullable DifferencedObjective differenced;
  private final double[] typical;
  private final double[] gradient;
  private final DMatrixSparseCSC jacobian;
  private final @Nullable HessianAssembly assembly;
  private @Nullable DMatrixSparseCSC hessian;

  /** {@code beforeCall} runs before each call that differences make. */
  ObjectivePart(
      double[] x,
      Objective function,
      Run<?> run,
      ElementDifferences differences,
      Runnable beforeCall) {
    super(x, 1, 0);
    this.function = function;
    this.run = run;
    this.beforeCall = beforeCall;
    differenced = function.structure(DifferencedObjective.class).orElse(null);
    if (differenced != null) {
      run.note(DifferencedObjective.NOTE);
    }
    typical = differenced == null ? new double[0] : run.start();
    gradient = new double[x.length];
    jacobian = pattern(function);
    assembly =
        HessianAssembly.of(function, x, differences)
            .orElseGet(
                () ->
                    function
                        .structure(Hessian.class)
                        .map(any -> Assemblies.of(any, x, differences))
                        .orElse(null));
  }

  /** A row with an entry for each variable that some element has, or for all without elements. */
  private static DMatrixSparseCSC pattern(Objective function) {
    Partition elements = function.structure(Partition.class).orElse(null);
    if (elements == null) {
      return Assemblies.dense(1, function.size());
    }
    double[] uses = new double[function.size()];
    elements.sweep(
        uses,
        chunk -> {
          double[][] ones = Partitions.kind(elements, chunk).workspace().gradient;
          for (double[] row : ones) {
            Arrays.fill(row, 0, chunk.count(), 1);
          }
          chunk.scatter(ones);
          return 0;
        });
    DMatrixSparseCSC row =
        new DMatrixSparseCSC(
            1, uses.length, (int) Arrays.stream(uses).filter(count -> count != 0).count());
    for (int j = 0; j < uses.length; j++) {
      row.col_idx[j + 1] = row.col_idx[j] + (uses[j] == 0 ? 0 : 1);
    }
    row.nz_length = row.col_idx[uses.length];
    return row;
  }

  @Override
  void evaluate(double[] x) {
    values[0] = differenced == null ? function.evaluate(x, gradient) : function.value(x);
  }

  @Override
  DMatrixSparseCSC jacobian() {
    return jacobian;
  }

  @Override
  void differentiate() {
    if (differenced != null) {
      differenced.evaluate(point, gradient, typical, run.bounds().orElse(null), beforeCall);
    }
    for (int j = 0; j < gradient.length; j++) {
      if (jacobian.col_idx[j] < jacobian.col_idx[j + 1]) {
        jacobian.nz_values[jacobian.col_idx[j]] = gradient[j];
      }
    }
  }

  @Override
  @Nullable DMatrixSparseCSC hessian() {
    if (hessian == null && assembly != null) {
      hessian = assembly.matrix();
    }
    return hessian;
  }

  @Override
  void assembleHessian() {
    DMatrixSparseCSC before = Objects.requireNonNull(hessian());
    if (weights[0] == 0) {
      Arrays.fill(before.nz_values, 0);
      return;
    }
    DMatrixSparseCSC matrix = Objects.requireNonNull(assembly).assemble(point);
    hessian = matrix;
    if (matrix != before) {
      throw new PatternGrew();
    }
    if (weights[0] != 1) {
      Vectors.scale(weights[0], matrix.nz_values, matrix.nz_values);
    }
  }

  @Override
  boolean lacksHessian() {
    return assembly == null;
  }
}
