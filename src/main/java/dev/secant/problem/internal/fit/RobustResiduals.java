package dev.secant.problem.internal.fit;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Residuals under a robust loss. They keep a sparse Jacobian, products or a streaming factor. */
public record RobustResiduals(VectorFunction plain, RobustLoss loss) implements VectorFunction {
  /** The function under a loss, or itself if there is none. */
  public static VectorFunction of(VectorFunction plain, @Nullable RobustLoss loss) {
    return loss == null ? plain : new RobustResiduals(plain, loss);
  }

  @Override
  public int size() {
    return plain.size();
  }

  @Override
  public int outputs() {
    return plain.outputs();
  }

  @Override
  public String name() {
    return plain.name();
  }

  @Override
  public List<String> variables() {
    return plain.variables();
  }

  @Override
  public Optional<double[]> start() {
    return plain.start();
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return plain.diagnose(x);
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    plain.evaluate(x, outputs);
    loss.apply(outputs);
  }

  @Override
  public boolean hasTangent() {
    return plain.hasTangent();
  }

  @Override
  public boolean hasAdjoint() {
    return plain.hasAdjoint();
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    jacobian(x).apply(vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    jacobian(x).transposed().apply(vector, product);
  }

  @Override
  public LinearOperator jacobian(double... x) {
    LinearOperator inner = plain.jacobian(x);
    double[] factors = loss.derivatives(plain.value(x));
    return LinearOperator.of(
        outputs(),
        size(),
        (vector, product) -> {
          inner.apply(vector, product);
          Vectors.multiply(factors, product, product);
        },
        (vector, product) -> {
          double[] scaled = new double[vector.length];
          Vectors.multiply(factors, vector, scaled);
          inner.transposed().apply(scaled, product);
        });
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == Reduction.class && plain instanceof Fitted fitted) {
      return Optional.of(kind.cast(new Streamed(fitted, loss)));
    }
    if (kind != SparseJacobian.class) {
      return Optional.empty();
    }
    return plain.structure(SparseJacobian.class).map(this::scaled).map(kind::cast);
  }

  private SparseJacobian scaled(SparseJacobian inner) {
    return inner instanceof JacobianAssembly assembly
        ? new Assembled(assembly, loss)
        : x -> scaleRows(inner.at(x), loss.derivatives(plain.value(x)));
  }

  private static DMatrixSparseCSC scaleRows(DMatrixSparseCSC matrix, double[] factors) {
    for (int at = 0; at < matrix.nz_length; at++) {
      matrix.nz_values[at] *= factors[matrix.nz_rows[at]];
    }
    return matrix;
  }

  private record Assembled(JacobianAssembly inner, RobustLoss loss) implements JacobianAssembly {
    @Override
    public long entries() {
      return inner.entries();
    }

    @Override
    public DMatrixSparseCSC pattern() {
      return inner.pattern();
    }

    @Override
    public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
      double[] residuals = outputs != null ? outputs : new double[matrix.numRows];
      inner.fill(x, residuals, matrix);
      scaleRows(matrix, loss.derivatives(residuals));
      loss.apply(residuals);
    }
  }

  private record Streamed(Fitted fitted, RobustLoss loss) implements Reduction {
    @Override
    public IncrementalQr reduce(double[] x, Runnable poll) {
      return fitted.reduce(x, loss, poll);
    }

    /** The data do not set the rounding, since an outlier enters with far less than its size. */
    @Override
    public double dataNorm() {
      return 0;
    }

    @Override
    public int[] linearVariables() {
      return new int[0];
    }

    @Override
    public boolean hasExactDerivatives() {
      return fitted.hasExactDerivatives();
    }
  }
}
