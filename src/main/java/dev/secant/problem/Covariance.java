package dev.secant.problem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Diffusion;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.linalg.internal.parallel.Spare;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * The covariance B = SSᵀ of a background's errors, known by a square root S. Assimilation searches
 * among the states x_b + Sv, so it never inverts B, and B may be singular.
 */
public final class Covariance {
  /** In a matrix of correlations, asymmetry or a negative eigenvalue this small is rounding. */
  private static final double ROUNDING = 1e-10;

  private final String description;
  private final LinearOperator root;

  private Covariance(String description, LinearOperator root) {
    if (root.rows() < 1 || root.columns() < 1) {
      throw new IllegalArgumentException("A covariance needs at least one variable.");
    }
    this.description = description;
    this.root = root;
  }

  /** Independent errors with these standard deviations. A deviation of 0 holds its entry fixed. */
  public static Covariance diagonal(double... deviations) {
    Arrays.stream(deviations)
        .forEach(deviation -> requireMagnitude("standard deviation", deviation));
    return new Covariance("diagonal", LinearOperator.diagonal(deviations));
  }

  /** Independent errors in {@code size} variables, all with one standard deviation. */
  public static Covariance uniform(int size, double deviation) {
    double[] deviations = new double[Math.max(0, size)];
    Arrays.fill(deviations, deviation);
    return diagonal(deviations);
  }

  /**
   * Smooth errors on a periodic grid with the given numbers of nodes along its axes, the first
   * running fastest. S is the implicit diffusion step (I − ℓ²Δ)⁻¹ along each axis, scaled to give
   * every node this standard deviation. The length ℓ is in grid spacings; at a distance d the
   * correlation is about (1 + d/ℓ) exp(−d/ℓ).
   */
  public static Covariance diffusion(double deviation, double length, int... nodes) {
    return diffusion(deviation, length, nodes, true);
  }

  /** As {@link #diffusion}, on a grid that is not periodic. */
  public static Covariance walledDiffusion(double deviation, double length, int... nodes) {
    return diffusion(deviation, length, nodes, false);
  }

  private static Covariance diffusion(
      double deviation, double length, int[] nodes, boolean periodic) {
    requireMagnitude("standard deviation", deviation);
    requireMagnitude("correlation length", length);
    double size = Arrays.stream(nodes).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (nodes.length == 0 || Arrays.stream(nodes).anyMatch(count -> count < 1) || size > 1e9) {
      throw new IllegalArgumentException(
          "A grid of "
              + Arrays.toString(nodes)
              + " nodes cannot be used. Give 1 or more for each axis, and at most 1e9 in all.");
    }
    if (length > 1e9) {
      throw new IllegalArgumentException("The correlation length must be at most 1e9 spacings.");
    }
    return new Covariance(
        "diffusion (deviation " + deviation + ", length " + length + ")",
        Diffusion.of(deviation, length, nodes, periodic));
  }

  /** B = SSᵀ for an operator S with its transpose. It may have few columns, such as an ensemble. */
  public static Covariance factored(LinearOperator root) {
    return new Covariance("factored", root);
  }

  /** The symmetric operator B itself, of size up to 2000. A larger one needs {@link #factored}. */
  public static Covariance of(LinearOperator covariance) {
    int size = covariance.rows();
    if (size != covariance.columns() || size < 1 || size > Dense.LARGEST) {
      throw new IllegalArgumentException(
          "This takes a square B of size 1 to "
              + Dense.LARGEST
              + ", not "
              + size
              + " × "
              + covariance.columns()
              + ". Give a square root of B to Covariance.factored.");
    }
    return new Covariance("dense", LinearOperator.of(denseRoot(Dense.of(covariance))));
  }

  /** S = DQΛ^½, where QΛQᵀ holds the correlations and D the deviations, so units do not matter. */
  private static DMatrixRMaj denseRoot(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    double[] deviations = new double[size];
    for (int i = 0; i < size; i++) {
      requireMagnitude("variance", matrix.get(i, i));
      deviations[i] = Math.sqrt(matrix.get(i, i));
    }
    double[] units = Arrays.stream(deviations).map(unit -> unit > 0 ? unit : 1).toArray();
    CommonOps_DDRM.divideRows(units, matrix);
    CommonOps_DDRM.divideCols(matrix, units);
    Dense.Eigenpairs pairs = Dense.eigenpairs(matrix);
    double[] values = pairs.values();
    if (!(values[size - 1] > 0) || !MatrixFeatures_DDRM.isSymmetric(matrix, ROUNDING)) {
      throw new IllegalArgumentException(
          "A covariance must be symmetric and not zero. Fill both triangles.");
    }
    if (values[0] < -ROUNDING * values[size - 1]) {
      throw new IllegalArgumentException(
          "A covariance has no negative eigenvalue, but the correlations of this one have "
              + values[0]
              + ". Check the entries off the diagonal.");
    }
    for (int j = 0; j < size; j++) {
      double length = Math.sqrt(Math.max(0, values[j]));
      for (int i = 0; i < size; i++) {
        matrix.set(i, j, deviations[i] * pairs.vectors()[j][i] * length);
      }
    }
    return matrix;
  }

  /** The matrix B itself, of size up to 2000. */
  public static Covariance of(DMatrix covariance) {
    return of(LinearOperator.of(covariance));
  }

  /** The covariance of a state with this one's entries and then another's, uncorrelated. */
  public Covariance and(Covariance next) {
    LinearOperator forward = blocks(root, next.root);
    LinearOperator backward = blocks(root.transposed(), next.root.transposed());
    return new Covariance(
        description + " and " + next.description,
        LinearOperator.of(forward.rows(), forward.columns(), forward::apply, backward::apply));
  }

  private static LinearOperator blocks(LinearOperator first, LinearOperator second) {
    LinearOperator[] blocks = {first, second};
    Spare<double[][]> spare =
        new Spare<>(
            () ->
                new double[][] {
                  new double[first.columns()], new double[first.rows()],
                  new double[second.columns()], new double[second.rows()]
                });
    return LinearOperator.of(
        Math.addExact(first.rows(), second.rows()),
        Math.addExact(first.columns(), second.columns()),
        (vector, product) ->
            spare.lend(
                work -> {
                  for (int k = 0; k < 2; k++) {
                    double[] in = work[2 * k];
                    double[] out = work[2 * k + 1];
                    System.arraycopy(vector, k * first.columns(), in, 0, in.length);
                    blocks[k].apply(in, out);
                    System.arraycopy(out, 0, product, k * first.rows(), out.length);
                  }
                }));
  }

  /** The length of a state. */
  public int size() {
    return root.rows();
  }

  /** The square root S. */
  public LinearOperator root() {
    return root;
  }

  private static void requireMagnitude(String what, double number) {
    if (!(number >= 0 && Double.isFinite(number))) {
      throw new IllegalArgumentException("A " + what + " is " + number + "; give 0 or more.");
    }
  }

  @Override
  public String toString() {
    return "Covariance of " + size() + " variables: " + description;
  }
}
