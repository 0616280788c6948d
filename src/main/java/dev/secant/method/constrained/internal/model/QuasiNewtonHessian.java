package dev.secant.method.constrained.internal.model;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * The Hessian of the parts that have no second derivatives: limited-memory BFGS with Powell's
 * damping, as σI + Σ (bbᵀ - aaᵀ) in scaled variables (Nocedal and Wright, 7.2 and 18.3).
 *
 * <p>A small problem gets the sum as a dense matrix, and can switch to differences of the gradient,
 * which also show negative curvature. A large one gets σI as the matrix, and the rest as columns.
 */
public final class QuasiNewtonHessian {
  private static final int LARGEST_DENSE = 100;
  private static final int DENSE_PAIRS = 30;
  private static final int PAIRS = 8;

  /** Powell's bound on sᵀy, as a fraction of sᵀBs. */
  private static final double DAMPING = 0.2;

  /** Above √ε, since the gradients may be differences themselves. */
  private static final double DIFFERENCE_STEP = 1e-5;

  private final List<Part> parts;
  private final double[] x;
  private final double[] lower;
  private final double[] upper;
  private final Runnable beforeEvaluation;
  private final int size;
  private final boolean dense;
  private final DMatrixSparseCSC matrix;
  private final PairMemory pairs;

  /** The vectors b and a of each pair in turn, in the user's units; zeros for missing pairs. */
  private final double[][] columns;

  private final double[][] lastJacobians;
  private final double[] lastX;
  private final double[] step;
  private final double[] change;
  private final double[] product;
  private double[] scales;
  private double initial = 1;
  private boolean hasLast;
  private boolean differenced;

  QuasiNewtonHessian(
      List<Part> all, double[] x, double[] lower, double[] upper, Runnable beforeEvaluation) {
    parts = all.stream().filter(Part::lacksHessian).toList();
    this.x = x;
    this.lower = lower;
    this.upper = upper;
    this.beforeEvaluation = parts.contains(all.get(0)) ? beforeEvaluation : () -> {};
    size = parts.isEmpty() ? 0 : x.length;
    dense = size <= LARGEST_DENSE;
    matrix = dense ? Assemblies.dense(size, size) : CommonOps_DSCC.identity(size);
    int capacity = dense ? DENSE_PAIRS : PAIRS;
    Heap.reserve("The quasi-Newton matrix", 4L * capacity * size);
    pairs = new PairMemory(size, capacity);
    columns = new double[2 * capacity][size];
    lastJacobians =
        parts.stream().map(part -> part.jacobian().nz_values.clone()).toArray(double[][]::new);
    lastX = new double[size];
    step = new double[size];
    change = new double[size];
    product = new double[size];
    scales = new double[size];
    Arrays.fill(scales, 1);
  }

  /** Whether the model's Hessian is true, or as good as differences make it. */
  public boolean isAccurate() {
    return size == 0 || differenced;
  }

  /** Switches to differences if the problem is small enough. Returns whether that is a change. */
  public boolean switchToDifferences() {
    boolean changes = dense && !isAccurate();
    differenced |= changes;
    return changes;
  }

  /**
   * The low-rank terms that the matrix lacks: the even ones are added as uuᵀ, the odd subtracted.
   */
  public double[][] columns() {
    return dense ? new double[0][] : columns;
  }

  DMatrixSparseCSC matrix() {
    return matrix;
  }

  /**
   * Forgets all pairs, and begins with the identity in the given scales of variables and objective.
   */
  public void reset(double[] variableScales, double objectiveSize) {
    scales = Arrays.copyOf(variableScales, size);
    initial = objectiveSize;
    pairs.clear();
    hasLast = false;
  }

  public void save(Map<String, double[]> saved) {
    if (size > 0) {
      pairs.save(saved);
      saved.put("quasiNewton", new double[] {initial, differenced ? 1 : 0});
    }
  }

  public void restore(Map<String, double[]> saved) {
    double[] numbers = saved.get("quasiNewton");
    if (size > 0 && numbers != null) {
      pairs.restore(saved);
      initial = numbers[0];
      differenced = numbers[1] != 0;
      hasLast = false;
    }
  }

  /** Takes in the parts' current point, Jacobians and weights. */
  void update() {
    if (size == 0) {
      return;
    }
    if (differenced) {
      difference();
      return;
    }
    if (hasLast) {
      addPair();
    }
    remember();
    unroll();
    double[] entries = matrix.nz_values;
    Arrays.fill(entries, 0);
    for (int j = 0; j < size; j++) {
      entries[dense ? j * size + j : j] = initial / (scales[j] * scales[j]);
      for (int c = 0; dense && c < 2 * pairs.size(); c++) {
        double factor = (c % 2 == 0 ? 1 : -1) * columns[c][j];
        for (int i = 0; i < size; i++) {
          entries[j * size + i] += factor * columns[c][i];
        }
      }
    }
  }

  private void remember() {
    System.arraycopy(x, 0, lastX, 0, size);
    for (int p = 0; p < parts.size(); p++) {
      System.arraycopy(
          parts.get(p).jacobian().nz_values, 0, lastJacobians[p], 0, lastJacobians[p].length);
    }
    hasLast = true;
  }

  /**
   * The change of the weighted gradients since {@link #remember()}, with today's weights for both.
   */
  private void findChange() {
    Arrays.fill(change, 0);
    for (int p = 0; p < parts.size(); p++) {
      DMatrixSparseCSC now = parts.get(p).jacobian();
      double[] weights = parts.get(p).weights;
      for (int j = 0; j < size; j++) {
        for (int k = now.col_idx[j]; lower[j] < upper[j] && k < now.col_idx[j + 1]; k++) {
          change[j] += weights[now.nz_rows[k]] * (now.nz_values[k] - lastJacobians[p][k]);
        }
      }
    }
  }

  private void addPair() {
    findChange();
    Vectors.combine(1, x, -1, lastX, step);
    multiply(step, pairs.size(), product);
    double modelled = Vectors.dot(step, product);
    double curvature = Vectors.dot(step, change);
    if (!(modelled > 0) || !Double.isFinite(curvature)) {
      return;
    }
    boolean damped = curvature < DAMPING * modelled && (pairs.size() > 0 || curvature <= 0);
    if (damped) {
      double theta = (1 - DAMPING) * modelled / (modelled - curvature);
      Vectors.combine(theta, change, 1 - theta, product, change);
    }
    double squares = 0;
    for (int j = 0; j < size; j++) {
      squares += (step[j] / scales[j]) * (step[j] / scales[j]);
    }
    if (pairs.add(step, change)) {
      initial = Vectors.dot(step, change) / squares;
    }
  }

  /** Bv for the first pairs. */
  private void multiply(double[] vector, int count, double[] out) {
    for (int j = 0; j < size; j++) {
      out[j] = initial * vector[j] / (scales[j] * scales[j]);
    }
    for (int c = 0; c < 2 * count; c++) {
      Vectors.addScaled((c % 2 == 0 ? 1 : -1) * Vectors.dot(columns[c], vector), columns[c], out);
    }
  }

  private void unroll() {
    for (int k = 0; k < pairs.size(); k++) {
      multiply(pairs.step(k), k, product);
      double modelled = Vectors.dot(pairs.step(k), product);
      boolean usable = modelled > 0;
      Vectors.scale(
          usable ? 1 / Math.sqrt(pairs.curvature(k)) : 0, pairs.change(k), columns[2 * k]);
      Vectors.scale(usable ? 1 / Math.sqrt(modelled) : 0, product, columns[2 * k + 1]);
    }
    for (int c = 2 * pairs.size(); c < columns.length; c++) {
      Arrays.fill(columns[c], 0);
    }
  }

  /** Forward differences towards the farther bound. The parts' own Jacobians are left stale. */
  private void difference() {
    remember();
    double[] entries = matrix.nz_values;
    Arrays.fill(entries, 0);
    for (int j = 0; j < size; j++) {
      double length = DIFFERENCE_STEP * Math.max(Math.abs(lastX[j]), scales[j]);
      boolean up = upper[j] - lastX[j] >= lastX[j] - lower[j];
      x[j] = up ? Math.min(upper[j], lastX[j] + length) : Math.max(lower[j], lastX[j] - length);
      if (x[j] != lastX[j]) {
        beforeEvaluation.run();
        for (Part part : parts) {
          part.evaluate(x);
          part.differentiate();
        }
        findChange();
        for (int i = 0; i < size; i++) {
          entries[j * size + i] = change[i] / (x[j] - lastX[j]);
        }
      }
      x[j] = lastX[j];
    }
    Assemblies.symmetrize(entries, size);
  }
}
