package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.problem.Bounds;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.fit.Differences;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.Reduction;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The covariance C of some estimates for noise of size 1: (JᵀJ)⁻¹, or an inverse information
 * matrix. Parameters on a bound count as held there. C may be infinite in some directions.
 */
public abstract class Covariance {
  /** A sparse Jacobian is factorised as a dense one up to this number of rows × columns². */
  private static final double MAX_DENSE_WORK = 2e8;

  /** The root of the relative size below which an eigenvalue of an information is rounding. */
  private static final double INFORMATION_CUTOFF = 3e-7;

  private static final int BATCH = 256;

  private final boolean[] onBound;

  Covariance(double[] x, @Nullable Bounds bounds) {
    onBound = new boolean[x.length];
    for (int j = 0; j < x.length; j++) {
      onBound[j] = bounds != null && (x[j] == bounds.lower(j) || x[j] == bounds.upper(j));
    }
  }

  public final boolean isOnBound(int parameter) {
    return onBound[parameter];
  }

  /** The parameters that are on no bound. */
  final int[] inside() {
    return IntStream.range(0, onBound.length).filter(j -> !onBound[j]).toArray();
  }

  /** The number of independent parameters that are on no bound. */
  public abstract int rank();

  /** √Cⱼⱼ: infinite if undetermined, and NaN on a bound or if the derivatives are not finite. */
  public abstract double deviation(int parameter);

  /** √(gᵀCg) for a function of some parameters, with its derivatives by them. */
  public abstract double deviation(int[] parameters, double[] gradient);

  /** The correlation of two parameters with finite deviations. */
  abstract double finiteCorrelation(int i, int j);

  /** NaN if one of the two is undetermined or on a bound. */
  public final double correlation(int i, int j) {
    if (!Double.isFinite(deviation(i) + deviation(j))) {
      return Double.NaN;
    }
    return i == j ? 1 : Math.max(-1, Math.min(1, finiteCorrelation(i, j)));
  }

  /** From the factor of J that a method has left. */
  public static Covariance of(TangentPlane plane, double[] x, @Nullable Bounds bounds) {
    return new DenseCovariance(x, bounds, plane::of);
  }

  /** From the Jacobian of any residuals at x. */
  public static Covariance of(VectorFunction residuals, double[] x, @Nullable Bounds bounds) {
    Reduction reduction = residuals.structure(Reduction.class).orElse(null);
    boolean exact = reduction != null ? reduction.hasExactDerivatives() : residuals.hasTangent();
    double cutoff = exact ? TangentPlane.EXACT : TangentPlane.DIFFERENCED;
    if (reduction != null) {
      return of(reduction.reduce(x, () -> {}), cutoff, x, bounds);
    }
    DMatrixSparseCSC jacobian = jacobian(residuals, x, bounds);
    double entries = (double) jacobian.numRows * x.length;
    if (Vectors.firstNonFinite(Arrays.copyOf(jacobian.nz_values, jacobian.nz_length)) >= 0) {
      return new DenseCovariance(x, bounds, inside -> null);
    }
    return entries * x.length <= MAX_DENSE_WORK || jacobian.nz_length > entries / 4
        ? of(factor(jacobian), cutoff, x, bounds)
        : new SparseCovariance(jacobian, x, bounds);
  }

  /** From the Hessian of minus a log-likelihood. A direction without curvature is undetermined. */
  public static Covariance ofInformation(double[][] hessian, double[] x, @Nullable Bounds bounds) {
    return new DenseCovariance(x, bounds, inside -> root(hessian, inside));
  }

  private static Covariance of(
      IncrementalQr qr, double cutoff, double[] x, @Nullable Bounds bounds) {
    return new DenseCovariance(
        x, bounds, inside -> qr.isFinite() ? new TangentPlane(qr, inside, cutoff) : null);
  }

  /** The span of a matrix R with RᵀR = H, from the eigenvectors of H at a unit diagonal. */
  private static @Nullable TangentPlane root(double[][] hessian, int[] inside) {
    int[] curved = Arrays.stream(inside).filter(j -> !(hessian[j][j] <= 0)).toArray();
    double[] scales = Arrays.stream(curved).mapToDouble(j -> Math.sqrt(hessian[j][j])).toArray();
    DMatrixRMaj scaled = new DMatrixRMaj(curved.length, curved.length);
    for (int i = 0; i < curved.length; i++) {
      for (int j = 0; j < curved.length; j++) {
        scaled.set(i, j, hessian[curved[i]][curved[j]] / scales[i] / scales[j]);
      }
    }
    var eigen = DecompositionFactory_DDRM.eig(curved.length, true, true);
    if (Vectors.firstNonFinite(scaled.data) >= 0
        || (curved.length > 0 && !eigen.decompose(scaled))) {
      return null;
    }
    double[][] columns = new double[hessian.length + 1][Math.max(1, curved.length)];
    for (int k = 0; k < curved.length; k++) {
      double root = Math.sqrt(Math.max(0, eigen.getEigenvalue(k).real));
      for (int j = 0; j < curved.length; j++) {
        columns[curved[j]][k] = root * eigen.getEigenVector(k).get(j) * scales[j];
      }
    }
    return new TangentPlane(IncrementalQr.of(columns), inside, INFORMATION_CUTOFF);
  }

  private static DMatrixSparseCSC jacobian(VectorFunction f, double[] x, @Nullable Bounds bounds) {
    SparseJacobian own = f.structure(SparseJacobian.class).orElse(null);
    if (own != null) {
      return own.at(x);
    }
    SparseBuilder builder = new SparseBuilder(f.outputs(), x.length);
    if (f.hasTangent()) {
      double[] unit = new double[x.length];
      double[] column = new double[f.outputs()];
      for (int j = 0; j < x.length; j++) {
        unit[j] = 1;
        f.applyTangent(x, unit, column);
        builder.addColumn(j, column);
        unit[j] = 0;
      }
    } else {
      Differences differences = new Differences(f::value, x, bounds);
      IntStream.range(0, x.length).forEach(j -> builder.addColumn(j, differences.column(j)));
    }
    return builder.build();
  }

  /** The factor of [J 0], from batches of the rows of a matrix with sorted indices. */
  private static IncrementalQr factor(DMatrixSparseCSC jacobian) {
    IncrementalQr qr = new IncrementalQr(jacobian.numCols + 1);
    int[] next = jacobian.col_idx.clone();
    for (int first = 0; first < jacobian.numRows; first += BATCH) {
      double[][] batch = new double[jacobian.numCols + 1][BATCH];
      for (int j = 0; j < jacobian.numCols; j++) {
        while (next[j] < jacobian.col_idx[j + 1] && jacobian.nz_rows[next[j]] < first + BATCH) {
          batch[j][jacobian.nz_rows[next[j]] - first] = jacobian.nz_values[next[j]];
          next[j]++;
        }
      }
      qr.absorb(batch, BATCH);
    }
    return qr;
  }
}
