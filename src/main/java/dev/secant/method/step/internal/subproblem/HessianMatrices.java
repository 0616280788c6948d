package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.linalg.internal.sparse.Columns;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.assembly.NearNullVectors;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;

/** The Hessians of a run's objective as sparse matrices with finite entries. */
public final class HessianMatrices implements SymmetricMatrices {
  /** The distance of {@link #near}, relative to x: the square root of the rounding unit. */
  private static final double PERTURBATION = 1.5e-8;

  private final Run<Objective> run;
  private final HessianAssembly assembly;

  private HessianMatrices(Run<Objective> run, HessianAssembly assembly) {
    this.run = run;
    this.assembly = assembly;
  }

  /**
   * Empty if the objective has only products with its Hessian, or there is no room for the matrix
   * and a V-cycle.
   */
  public static Optional<SymmetricMatrices> assembled(Run<Objective> run, double[] x) {
    return HessianAssembly.of(run.problem(), x, Curvature.elementDifferences(run))
        .filter(
            assembly ->
                Heap.fits(
                    assembly.bytes()
                        + (double) Double.BYTES
                            * AlgebraicMultigrid.doubles(x.length, assembly.entries(), 2)))
        .map(assembly -> new HessianMatrices(run, assembly));
  }

  /** Dense matrices, from one product for each column. */
  static SymmetricMatrices byColumns(Run<Objective> run, Curvature curvature) {
    int size = run.problem().size();
    run.reserve(6L * size * size);
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(size, size, size * size);
    matrix.nz_length = size * size;
    matrix.indicesSorted = true;
    Arrays.setAll(matrix.col_idx, j -> j * size);
    Arrays.setAll(matrix.nz_rows, k -> k % size);
    double[] values = matrix.nz_values;
    return (x, gradient) -> {
      Arrays.fill(values, 0);
      Columns.each(
          curvature.at(x, gradient),
          () -> run.count(Work.PRODUCTS, 1),
          (column, j) -> {
            for (int i = 0; i < size; i++) {
              values[j * size + i] += column[i] / 2;
              values[i * size + j] += column[i] / 2;
            }
          });
      return withoutNonFinite(matrix);
    };
  }

  /**
   * A point close to x and within the bounds, with no two coordinates moved alike. Where second
   * derivatives are infinite at x, as those of |u|^1.5 are at 0, they are large and finite there,
   * and still couple the right unknowns.
   */
  static double[] near(Run<?> run, double[] x) {
    double largest = Vectors.maxAbs(x);
    Bounds bounds = run.bounds().orElse(null);
    SplittableRandom random = new SplittableRandom(1);
    double[] point = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double size = x[i] != 0 ? Math.abs(x[i]) : largest > 0 ? largest : 1;
      double move = PERTURBATION * size * random.nextDouble(0.5, 1.5);
      point[i] = x[i] + move;
      if (bounds != null && point[i] > bounds.upper(i)) {
        point[i] = bounds.clamp(i, x[i] - move);
      }
    }
    return point;
  }

  @Override
  public DMatrixSparseCSC at(double[] x, double[] gradient) {
    DMatrixSparseCSC matrix = assemble(x);
    double[] values = matrix.nz_values;
    double sum =
        Parallel.sum(matrix.nz_length, (from, to) -> Kernels.BEST.dot(values, values, from, to));
    boolean finite =
        Double.isFinite(sum)
            || Arrays.stream(values, 0, matrix.nz_length).allMatch(Double::isFinite);
    return finite ? matrix : withoutNonFinite(assemble(near(run, x)));
  }

  @Override
  public NearNullSpace nearNullSpace(double[] x) {
    Optional<NearNullVectors> known = run.problem().structure(NearNullVectors.class);
    if (known.isPresent()) {
      return known.get().nearNullSpace();
    }
    return assembly
        .fields(x)
        .map(fields -> new NearNullSpace(fields.translations(), fields.nodes()))
        .orElse(NearNullSpace.CONSTANT);
  }

  private DMatrixSparseCSC assemble(double[] x) {
    run.count(Work.MATRICES, 1);
    long gradients = assembly.elementGradients();
    if (gradients > 0) {
      long uses =
          run.problem().structure(Partition.class).stream()
              .flatMap(elements -> elements.groups().stream())
              .mapToLong(Partition.Group::uses)
              .sum();
      run.count(Work.EVALUATIONS, (gradients + uses - 1) / Math.max(1, uses));
      run.count(Work.ELEMENT_EVALUATIONS, gradients);
    }
    return assembly.assemble(x);
  }

  /** The model is linear where the Hessian says nothing; the trust region then limits the step. */
  private static DMatrixSparseCSC withoutNonFinite(DMatrixSparseCSC matrix) {
    for (int k = 0; k < matrix.nz_length; k++) {
      matrix.nz_values[k] = Double.isFinite(matrix.nz_values[k]) ? matrix.nz_values[k] : 0;
    }
    return matrix;
  }
}
