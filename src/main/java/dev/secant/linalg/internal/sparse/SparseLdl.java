package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.dense.BlockDiagonal;
import dev.secant.linalg.internal.dense.Pivoting;
import dev.secant.linalg.internal.sparse.multifrontal.Multifrontal;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * LDLᵀ factors of symmetric indefinite matrices, with threshold pivots of order 1 and 2. Each
 * matrix is equilibrated first, since the tests of a pivot compare entries of different rows.
 *
 * <p>For a singular matrix {@link #factorize} returns false, but the factors and the inertia are
 * there, and {@link #solve} finds a solution if the system is consistent. A matrix with entries
 * that are not finite leaves no factors, and all its eigenvalues count as zero.
 */
public final class SparseLdl implements SparseFactors {
  /** The default of MA57 and MUMPS. */
  private static final double DEFAULT_THRESHOLD = 0.01;

  /** Below 1/2 every nonzero matrix has a pivot that passes. */
  private static final double LARGEST_THRESHOLD = 0.4;

  /** The rounding error of an entry of size 1 that has grown by the default threshold's 100. */
  private static final double DEFAULT_ZERO_TOLERANCE = 1e-13;

  /** The numbers of positive, negative and zero eigenvalues. */
  public record Inertia(int positive, int negative, int zero) {}

  private final Multifrontal factors;
  private final SymmetricScaling scaled;
  private final Cost cost;
  private final double[] work;
  private double threshold = DEFAULT_THRESHOLD;
  private double zeroTolerance = DEFAULT_ZERO_TOLERANCE;
  private Inertia inertia;

  private SparseLdl(DMatrixSparseCSC matrix, SymmetricScaling scaled, Ordering ordering) {
    this.scaled = scaled;
    factors = new Multifrontal(matrix, ordering);
    long scalingBytes = Double.BYTES * (scaled.values.length + 3L * matrix.numCols);
    cost = new Cost(ordering.entries(), ordering.flops(), factors.bytes() + scalingBytes);
    work = new double[matrix.numCols];
    inertia = new Inertia(0, 0, matrix.numCols);
  }

  /**
   * Orders and analyses a matrix. Its values suggest the pivots of order 2, so they should be
   * typical of those to come. Any values with this pattern can be factorised afterwards.
   */
  public static SparseLdl analyze(DMatrixSparseCSC matrix, Runnable poll) {
    Graph graph = Graph.of(matrix);
    boolean[] dense = graph.denseVertices();
    SymmetricScaling scaled = new SymmetricScaling(matrix, dense);
    scaled.scale(matrix);
    int[] partners = PivotPairs.of(matrix, scaled, dense);
    return new SparseLdl(
        matrix, scaled, Ordering.minimumDegree(graph, partners, poll).improved(poll));
  }

  /** The threshold of the next factorisation: no entry of L will exceed its reciprocal. */
  public double pivotThreshold() {
    return threshold;
  }

  /** Sets the threshold, up to 0.4. A larger one is more accurate, and delays more pivots. */
  public void pivotThreshold(double value) {
    if (!(value > 0)) {
      throw new IllegalArgumentException("The pivot threshold must be positive, but is " + value);
    }
    threshold = Math.min(value, LARGEST_THRESHOLD);
  }

  /**
   * Sets the size to which a column of the equilibrated matrix must cancel to count as a zero
   * eigenvalue. With 0, only exact zeros count.
   */
  public void zeroTolerance(double value) {
    zeroTolerance = value;
  }

  @Override
  public Cost cost() {
    return cost;
  }

  @Override
  public boolean factorize(DMatrixSparseCSC matrix, Runnable poll) {
    factors.prepare(matrix);
    inertia = new Inertia(0, 0, work.length);
    if (!scaled.scale(matrix)) {
      return false;
    }
    return factorizeScaled(matrix, poll)
        || (scaled.rescaleByMatching(matrix, poll) && factorizeScaled(matrix, poll));
  }

  private boolean factorizeScaled(DMatrixSparseCSC matrix, Runnable poll) {
    inertia = new Inertia(0, 0, work.length);
    int[] permutation = factors.permutation();
    for (int i = 0; i < work.length; i++) {
      work[i] = scaled.diagonal[permutation[i]];
    }
    Pivoting pivoting = Pivoting.threshold(threshold, zeroTolerance, work);
    if (!factors.factorize(matrix, scaled.values, pivoting, poll)) {
      return false;
    }
    BlockDiagonal diagonal = factors.diagonal();
    int positive = 0;
    int negative = 0;
    for (int i = 0; i < work.length; i++) {
      double eigenvalue = diagonal.eigenvalue(i);
      positive += eigenvalue > 0 ? 1 : 0;
      negative += eigenvalue < 0 ? 1 : 0;
    }
    inertia = new Inertia(positive, negative, work.length - positive - negative);
    return inertia.zero == 0;
  }

  /** The inertia of the last matrix that was factorised. */
  public Inertia inertia() {
    return inertia;
  }

  /**
   * How often the last factorisation moved a pivot up the tree. Many times the matrix's size means
   * that the values have changed enough for a new analysis to pay.
   */
  public long delayedPivots() {
    return factors.delays();
  }

  /**
   * Writes a direction d with dᵀAd < 0, of any length and either sign: L⁻ᵀ times the eigenvector of
   * D's least eigenvalue (Moré and Sorensen, Math. Programming 16, 1979).
   *
   * @return false, with d unchanged, if the inertia shows no negative eigenvalue
   */
  public boolean negativeCurvature(double[] direction) {
    if (inertia.negative == 0) {
      return false;
    }
    BlockDiagonal diagonal = factors.diagonal();
    int least = 0;
    for (int i = 1; i < work.length; i++) {
      least = diagonal.eigenvalue(i) < diagonal.eigenvalue(least) ? i : least;
    }
    Arrays.fill(work, 0);
    diagonal.eigenvector(least, work);
    factors.solveUpper(work);
    unscale(direction);
    return true;
  }

  @Override
  public void solve(double[] b, double[] x) {
    int[] permutation = factors.permutation();
    for (int i = 0; i < work.length; i++) {
      work[i] = b[permutation[i]] * scaled.scales[permutation[i]];
    }
    factors.solve(work);
    unscale(x);
  }

  @Override
  public void solveTransposed(double[] b, double[] x) {
    solve(b, x);
  }

  private void unscale(double[] x) {
    int[] permutation = factors.permutation();
    for (int i = 0; i < work.length; i++) {
      x[permutation[i]] = work[i] * scaled.scales[permutation[i]];
    }
  }
}
