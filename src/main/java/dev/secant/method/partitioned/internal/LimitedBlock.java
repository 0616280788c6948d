package dev.secant.method.partitioned.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.InternalVariables;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The matrices of an element too wide to store them: B = σI + Σ cⱼvⱼvⱼᵀ, rebuilt from each use's
 * last few pairs, so that memory grows with the variables and not with their square. Use i owns the
 * entries from i × rank on in every vector.
 */
public final class LimitedBlock implements SecantBlock {
  /** An update is skipped if its denominator has a smaller cosine than this. */
  private static final double LEAST_COSINE = 1e-6;

  private static final int PAIRS = 6;

  /** BFGS adds two terms for a pair, and DFP three. */
  private static final int TERMS = 3 * PAIRS;

  /** The doubles for each internal variable of a use. */
  public static final int VECTORS = 2 * PAIRS + TERMS + 2;

  private final ElementKind kind;
  private final InternalVariables internal;
  private final UpdateRule rule;
  private final boolean scaled;
  private final int rank;
  private final int count;

  /** The pairs, newest last. One with s = 0 is absent. */
  private final double[][] s;

  private final double[][] y;
  private final double[][] terms;
  private final double[][] coefficients;
  private final double[] sigma;
  private final double[] in;
  private final double[] out;

  public LimitedBlock(
      ElementKind kind, InternalVariables internal, int count, UpdateRule rule, boolean scaled) {
    this.kind = kind;
    this.internal = internal;
    this.rule = rule;
    this.scaled = scaled;
    this.count = count;
    rank = internal.rank();
    s = new double[PAIRS][rank * count];
    y = new double[PAIRS][rank * count];
    terms = new double[TERMS][rank * count];
    coefficients = new double[TERMS][count];
    sigma = new double[count];
    in = new double[rank * count];
    out = new double[rank * count];
    Arrays.fill(sigma, 1);
  }

  @Override
  public double[][] multiply(Chunk chunk, double[] vector) {
    Workspace local = kind.workspace();
    chunk.gatherDirection(vector, local.direction);
    internal.reduce(local.direction, local.gradient, count);
    for (int use = 0; use < count; use++) {
      flatten(local.gradient, use, in);
      multiply(use, in, out);
      for (int j = 0; j < rank; j++) {
        local.direction[j][use] = out[use * rank + j];
      }
    }
    internal.spread(local.direction, local.gradient, count);
    return local.gradient;
  }

  /** The low-rank terms are left out: conjugate gradients deal with each in one iteration. */
  @Override
  public double[][] diagonal(Chunk chunk) {
    double[][] diagonal = kind.workspace().gradient;
    for (double[] row : diagonal) {
      System.arraycopy(sigma, 0, row, 0, count);
    }
    return diagonal;
  }

  @Override
  public void update(Pairs pairs) {
    for (int use = 0; use < count; use++) {
      boolean usable = rule == UpdateRule.BFGS_OR_SR1 || pairs.curved(use);
      if (usable && pairs.moved(use)) {
        for (int pair = 1; pair < PAIRS; pair++) {
          System.arraycopy(s[pair], use * rank, s[pair - 1], use * rank, rank);
          System.arraycopy(y[pair], use * rank, y[pair - 1], use * rank, rank);
        }
        flatten(pairs.s, use, s[PAIRS - 1]);
        flatten(pairs.y, use, y[PAIRS - 1]);
        rebuild(use);
      }
    }
  }

  @Override
  public void scale(double factor) {
    Arrays.setAll(sigma, use -> factor * sigma[use]);
    for (double[] row : coefficients) {
      Arrays.setAll(row, use -> factor * row[use]);
    }
  }

  @Override
  public List<double[]> state() {
    List<double[]> rows = new ArrayList<>(List.of(sigma));
    for (double[][] arrays : List.of(s, y, terms, coefficients)) {
      rows.addAll(List.of(arrays));
    }
    return rows;
  }

  private void rebuild(int use) {
    // A wide element mostly has a few large eigenvalues, which the pairs capture. The least
    // curvature seen stands for the rest.
    double least = Double.POSITIVE_INFINITY;
    for (int pair = 0; pair < PAIRS; pair++) {
      double curvature = Math.abs(dot(use, y[pair], s[pair])) / dot(use, s[pair], s[pair]);
      least = curvature < least ? curvature : least;
    }
    sigma[use] = scaled && Double.isFinite(least) ? least : sigma[use];
    for (double[] row : coefficients) {
      row[use] = 0;
    }
    for (int pair = 0; pair < PAIRS; pair++) {
      addTerms(use, s[pair], y[pair], 3 * pair);
    }
  }

  private void addTerms(int use, double[] step, double[] change, int term) {
    int from = use * rank;
    double[] bs = terms[term];
    multiply(use, step, bs);
    double length = Math.sqrt(dot(use, step, step));
    double sBs = dot(use, step, bs);
    double ys = dot(use, step, change);
    if (ys > Pairs.LEAST_COSINE * length * Math.sqrt(dot(use, change, change))
        && sBs > Pairs.LEAST_COSINE * length * Math.sqrt(dot(use, bs, bs))) {
      coefficients[term][use] = -1 / sBs;
      System.arraycopy(change, from, terms[term + 1], from, rank);
      coefficients[term + 1][use] = 1 / ys;
      if (rule == UpdateRule.DFP) {
        // Equations (28) and (29).
        BEST.combine(1 / ys, change, -1 / sBs, bs, terms[term + 2], from, from + rank);
        coefficients[term + 2][use] = sBs;
      }
    } else if (rule == UpdateRule.BFGS_OR_SR1) {
      BEST.combine(1, change, -1, bs, bs, from, from + rank);
      double rs = dot(use, bs, step);
      double least = LEAST_COSINE * length * Math.sqrt(dot(use, bs, bs));
      coefficients[term][use] = Math.abs(rs) > least ? 1 / rs : 0;
    }
  }

  private void multiply(int use, double[] vector, double[] product) {
    int from = use * rank;
    BEST.combine(sigma[use], vector, 0, vector, product, from, from + rank);
    for (int term = 0; term < TERMS; term++) {
      if (coefficients[term][use] != 0) {
        double weight = coefficients[term][use] * dot(use, terms[term], vector);
        BEST.combine(1, product, weight, terms[term], product, from, from + rank);
      }
    }
  }

  private double dot(int use, double[] a, double[] b) {
    return BEST.dot(a, b, use * rank, (use + 1) * rank);
  }

  private void flatten(double[][] rows, int use, double[] flat) {
    for (int j = 0; j < rank; j++) {
      flat[use * rank + j] = rows[j][use];
    }
  }
}
