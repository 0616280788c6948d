package dev.secant.problem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.Entries;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;

/** The equations Ax = b. If A is not square, the problem is to make ‖Ax − b‖ least. */
public final class LinearSystem implements Problem {
  /** Loose enough for products that come from differences. */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  private final LinearOperator matrix;
  private final double[] rightHandSide;
  private final double @Nullable [] diagonal;
  private volatile @Nullable Boolean symmetric;

  private LinearSystem(LinearOperator matrix, double[] b, double @Nullable [] diagonal) {
    if (matrix.rows() < 1 || matrix.columns() < 1 || b.length != matrix.rows()) {
      throw new IllegalArgumentException(
          "The matrix is "
              + matrix.rows()
              + " × "
              + matrix.columns()
              + " and the right-hand side has "
              + b.length
              + " entries. Give a matrix that is not empty, and one entry for each row.");
    }
    int bad = Vectors.firstNonFinite(b);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The right-hand side has b[" + bad + "] = " + b[bad] + "; give a finite number.");
    }
    this.matrix = matrix;
    this.rightHandSide = b.clone();
    this.diagonal = diagonal;
  }

  /** A system whose matrix is known by its products. */
  public static LinearSystem of(LinearOperator matrix, double[] b) {
    return new LinearSystem(matrix, b, null);
  }

  /** A system with a copy of an EJML matrix, dense or sparse. Repeated entries add up. */
  public static LinearSystem of(DMatrix matrix, double[] b) {
    DMatrix summed = Entries.summed(matrix);
    return new LinearSystem(LinearOperator.of(summed), b, Entries.diagonal(summed));
  }

  /** The matrix A. */
  public LinearOperator matrix() {
    return matrix;
  }

  /** A copy of b. */
  public double[] rightHandSide() {
    return rightHandSide.clone();
  }

  /** A copy of the diagonal of A, if A was given by its entries. */
  public Optional<double[]> diagonal() {
    return Optional.ofNullable(diagonal).map(double[]::clone);
  }

  /** Overwrites {@code residual} with b − Ax. */
  public void residual(double[] x, double[] residual) {
    matrix.apply(x, residual);
    Vectors.combine(1, rightHandSide, -1, residual, residual);
  }

  /** Whether there are as many equations as unknowns. */
  public boolean isSquare() {
    return matrix.rows() == matrix.columns();
  }

  /** Whether uᵀAv and vᵀAu agree to six digits for two fixed random vectors. Costs two products. */
  public boolean isSymmetric() {
    Boolean known = symmetric;
    if (known == null) {
      known = isSquare() && probe();
      symmetric = known;
    }
    return known;
  }

  private boolean probe() {
    SplittableRandom random = new SplittableRandom(1);
    double[] u = new double[size()];
    double[] v = new double[size()];
    Arrays.setAll(u, i -> random.nextDouble() - 0.5);
    Arrays.setAll(v, i -> random.nextDouble() - 0.5);
    double[] product = matrix.apply(v);
    double one = Vectors.dot(u, product);
    double scale = Vectors.norm(product);
    matrix.apply(u, product);
    // NaN passes, so that the solver reports it for what it is.
    return !(Math.abs(one - Vectors.dot(v, product)) > SYMMETRY_TOLERANCE * scale);
  }

  @Override
  public int size() {
    return matrix.columns();
  }

  @Override
  public String name() {
    return matrix.rows() + " × " + matrix.columns() + " linear system";
  }

  @Override
  public String toString() {
    return name();
  }
}
