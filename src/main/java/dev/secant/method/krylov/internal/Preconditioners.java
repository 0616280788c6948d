package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.linalg.internal.parallel.Spare;
import dev.secant.method.krylov.Preconditioner;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The implementations of {@link Preconditioner}. */
public final class Preconditioners {
  /** The largest cosine between two vectors that are given as orthogonal. */
  private static final double ORTHOGONAL = 1e-6;

  private Preconditioners() {}

  private record NamedPreconditioner(
      String name, LinearOperator inverse, @Nullable LinearOperator root)
      implements Preconditioner {
    @Override
    public int rows() {
      return inverse.rows();
    }

    @Override
    public int columns() {
      return inverse.columns();
    }

    @Override
    public void apply(double[] vector, double[] product) {
      inverse.apply(vector, product);
    }

    @Override
    public LinearOperator factor() {
      if (root == null) {
        throw new IllegalArgumentException(
            "This needs a factor L of the preconditioner H = LLᵀ, and this one has none. Build it"
                + " with Preconditioner.factored(L).");
      }
      return root;
    }

    @Override
    public String toString() {
      return name + " preconditioner of size " + rows();
    }
  }

  /** Any square operator as a preconditioner, with no factor unless it is one already. */
  public static Preconditioner of(LinearOperator inverse) {
    requireSquare(inverse);
    return inverse instanceof Preconditioner known
        ? known
        : new NamedPreconditioner("given", inverse, null);
  }

  public static Preconditioner identity(int size) {
    LinearOperator copy = LinearOperator.symmetric(size, Vectors::copy);
    return new NamedPreconditioner("identity", copy, copy);
  }

  public static Preconditioner factored(LinearOperator factor) {
    requireSquare(factor);
    return new NamedPreconditioner("factored", product(factor, factor.transposed()), factor);
  }

  public static Preconditioner jacobi(double[] diagonal) {
    requirePositive("diagonal entry", diagonal);
    return new NamedPreconditioner(
        "Jacobi",
        LinearOperator.diagonal(Arrays.stream(diagonal).map(d -> 1 / d).toArray()),
        LinearOperator.diagonal(Arrays.stream(diagonal).map(d -> 1 / Math.sqrt(d)).toArray()));
  }

  public static Preconditioner algebraicMultigrid(DMatrix matrix, double[][] nearNullVectors) {
    return new NamedPreconditioner(
        "algebraic multigrid", MultigridPreconditioner.of(matrix, nearNullVectors), null);
  }

  /** The factor is I + Z(Q − AZ)ᵀ, for an orthonormal basis Q of the same vectors. */
  public static Preconditioner limitedMemory(LinearOperator matrix, double[][] vectors) {
    requireSquare(matrix);
    int size = matrix.rows();
    ConjugateBasis basis = ConjugateBasis.of(SymmetricProduct.of(matrix), checked(vectors, size));
    double[][] right =
        ConjugateBasis.of(SymmetricProduct.of(identity(size)), basis.vectors()).vectors();
    if (right.length < basis.vectors().length) {
      return limitedMemory(matrix, right);
    }
    for (int j = 0; j < right.length; j++) {
      Vectors.addScaled(-1, basis.images()[j], right[j]);
    }
    LowRank factor =
        new LowRank(size, basis.vectors(), CommonOps_DDRM.identity(right.length), right);
    return update("limited-memory", null, factor, null);
  }

  public static Preconditioner spectral(double[] values, double[][] vectors) {
    if (values.length != vectors.length || values.length == 0) {
      throw new IllegalArgumentException(
          "There are "
              + values.length
              + " eigenvalues and "
              + vectors.length
              + " eigenvectors; give at least one of each, in pairs.");
    }
    requirePositive("eigenvalue", values);
    double[][] units = checked(vectors, vectors[0].length);
    for (int j = 0; j < units.length; j++) {
      Vectors.scale(1 / Vectors.norm(units[j]), units[j], units[j]);
      double[] overlaps = Vectors.dots(units, j + 1, units[j]);
      overlaps[j] -= 1;
      if (!(Vectors.maxAbs(overlaps) <= ORTHOGONAL)) {
        throw new IllegalArgumentException(
            "Eigenvector "
                + j
                + " is zero, or not orthogonal to those before it. Preconditioner.limitedMemory"
                + " takes any vectors.");
      }
    }
    return spectral(units[0].length, null, values, units, units);
  }

  /** The spectral update of H by pairs with HAv = θv, given each v and H⁻¹v. */
  static Preconditioner spectral(
      int size, @Nullable Preconditioner first, double[] values, double[][] v, double[][] duals) {
    double[] weights = Arrays.stream(values).map(value -> 1 / Math.sqrt(value) - 1).toArray();
    return update(
        "spectral", first, new LowRank(size, v, CommonOps_DDRM.diag(weights), duals), null);
  }

  /** FHFᵀ, with the factor FL; {@code inverse} is a quicker form of it, if there is one. */
  static Preconditioner update(
      String name, @Nullable Preconditioner first, LowRank f, @Nullable LinearOperator inverse) {
    LinearOperator whole =
        inverse != null
            ? inverse
            : product(f, first == null ? f.transposed() : product(first, f.transposed()));
    if (first == null) {
      return new NamedPreconditioner(name, whole, f);
    }
    boolean factored = !(first instanceof NamedPreconditioner known) || known.root() != null;
    return new NamedPreconditioner(
        "accumulated " + name, whole, factored ? product(f, first.factor()) : null);
  }

  public static LinearOperator product(LinearOperator left, LinearOperator right) {
    if (left.columns() != right.rows()) {
      throw new IllegalArgumentException(
          "The sizes " + left.columns() + " and " + right.rows() + " differ; they must be equal.");
    }
    Spare<double[]> spare = Spare.vector(right.rows());
    return LinearOperator.of(
        left.rows(),
        right.columns(),
        (v, out) -> spare.lend(work -> chain(right, left, v, work, out)),
        (v, out) -> spare.lend(work -> chain(left.transposed(), right.transposed(), v, work, out)));
  }

  private static void chain(
      LinearOperator first, LinearOperator second, double[] v, double[] work, double[] out) {
    first.apply(v, work);
    second.apply(work, out);
  }

  public static LinearOperator transform(LinearOperator factor, LinearOperator matrix) {
    LinearOperator whole = product(factor.transposed(), product(matrix, factor));
    return LinearOperator.symmetric(whole.rows(), whole::apply);
  }

  public static double[] spectrum(Preconditioner preconditioner, LinearOperator matrix) {
    if (matrix.columns() > Dense.LARGEST) {
      throw new IllegalArgumentException(
          "A whole spectrum is computed for at most "
              + Dense.LARGEST
              + " unknowns, not "
              + matrix.columns()
              + ". The RitzPairs of a reorthogonalised run estimate its ends.");
    }
    return Dense.eigenpairs(Dense.of(preconditioner.transform(matrix))).values();
  }

  /** Copies of vectors, refused unless they are finite and of this size. */
  public static double[][] checked(double[][] vectors, int size) {
    for (int j = 0; j < vectors.length; j++) {
      if (vectors[j].length != size || Vectors.firstNonFinite(vectors[j]) >= 0) {
        throw new IllegalArgumentException(
            "Vector " + j + " must have " + size + " finite entries; give one vector in each row.");
      }
    }
    return Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new);
  }

  static void requireSquare(LinearOperator operator) {
    if (operator.rows() != operator.columns()) {
      throw new IllegalArgumentException(
          "A preconditioner needs a square operator, not one of "
              + operator.rows()
              + " × "
              + operator.columns()
              + ".");
    }
  }

  private static void requirePositive(String what, double[] numbers) {
    for (int i = 0; i < numbers.length; i++) {
      if (!(numbers[i] > 0 && Double.isFinite(numbers[i]))) {
        throw new IllegalArgumentException(
            "The " + what + " at " + i + " is " + numbers[i] + "; it must be positive and finite.");
      }
    }
  }
}
