package dev.secant.method.quasinewton.internal;

import static dev.secant.linalg.internal.simd.DiagonalKernels.LEAST_FRACTION;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Block;
import dev.secant.linalg.internal.simd.DiagonalKernels;
import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.method.quasinewton.DiagonalUpdate;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * H₀ = EDEᵀ, with D updated by one of the formulas (4.6) to (4.10) of Gilbert and Lemaréchal. In
 * the orthonormal basis E a step has the coordinates EᵀWs, and a change of derivatives has Eᵀy.
 */
public final class DiagonalScaling implements Scaling {
  private final @Nullable Basis basis;
  private final DiagonalUpdate formula;
  private final boolean fromFirstPair;
  private double[] diagonal;
  private boolean started;

  /** An update of each block that waits for the next product, to share its pass over memory. */
  private Parallel.@Nullable Range pending;

  private record Basis(
      InnerProduct product, LinearOperator columns, LinearOperator rows, double[] s, double[] y) {}

  /** A null inner product is the dot product; any other must have a basis. */
  public DiagonalScaling(
      int size, @Nullable InnerProduct product, DiagonalUpdate formula, boolean fromFirstPair) {
    this.formula = formula;
    this.fromFirstPair = fromFirstPair;
    diagonal = new double[size];
    if (product == null) {
      basis = null;
    } else {
      LinearOperator columns = product.basis().orElseThrow();
      basis = new Basis(product, columns, columns.transposed(), new double[size], new double[size]);
    }
  }

  @Override
  public double @Nullable [] diagonal() {
    completeUpdate();
    boolean direct =
        formula == DiagonalUpdate.DIRECT_BFGS || formula == DiagonalUpdate.SCALED_DIRECT_BFGS;
    return started && direct && basis == null ? diagonal : null;
  }

  @Override
  public void update(PairMemory memory) {
    int newest = memory.size() - 1;
    double ys = memory.curvature(newest);
    double[] sums = memory.diagonalProducts();
    if (sums != null) {
      pending =
          (from, to) ->
              directBfgs(
                  memory.newestStep(from, to), memory.newestChange(from, to), ys, sums, from, to);
      return;
    }
    double[] s = memory.step(newest);
    double[] y = memory.change(newest);
    if (basis != null) {
      basis.product().weight().apply(s, basis.y());
      basis.rows().apply(basis.y(), basis.s());
      basis.rows().apply(y, basis.y());
      s = basis.s();
      y = basis.y();
    }
    if (!started) {
      Arrays.fill(
          diagonal,
          basis == null ? memory.scale(newest) : Scales.over(ys, y, y, Vectors.dot(y, y)));
    }
    if (started || fromFirstPair) {
      learn(diagonal, s, y, ys);
    }
    started = true;
  }

  private void learn(double[] d, double[] s, double[] y, double ys) {
    double[] sums =
        Parallel.sums(
            d.length,
            2,
            (from, to, parts, offset) ->
                DiagonalKernels.BEST.sums(d, Block.of(s), Block.of(y), from, to, parts, offset));
    double ydy = sums[0];
    Parallel.Range loop =
        switch (formula) {
          case INVERSE_BFGS -> (from, to) -> inverseBfgs(d, s, y, ys, ydy, from, to);
          case INVERSE_DFP -> (from, to) -> inverseDfp(d, s, y, ys, ydy, 1, from, to);
          case SCALED_INVERSE_DFP -> (from, to) -> inverseDfp(d, s, y, ys, ydy, ys / ydy, from, to);
          case DIRECT_BFGS, SCALED_DIRECT_BFGS ->
              (from, to) -> directBfgs(Block.of(s), Block.of(y), ys, sums, from, to);
        };
    Parallel.blocks(d.length, loop);
  }

  private void directBfgs(Block s, Block y, double ys, double[] sums, int from, int to) {
    double shrink = formula == DiagonalUpdate.DIRECT_BFGS ? 1 : sums[0] / ys;
    DiagonalKernels.BEST.update(diagonal, s, y, shrink, ys, sums[1], from, to);
  }

  private void completeUpdate() {
    if (pending != null) {
      Parallel.blocks(diagonal.length, pending);
      pending = null;
    }
  }

  private static void inverseBfgs(
      double[] d, double[] s, double[] y, double ys, double ydy, int from, int to) {
    double weight = (1 + ydy / ys) / ys;
    for (int i = from; i < to; i++) {
      double updated = d[i] + weight * s[i] * s[i] - 2 * d[i] * y[i] * s[i] / ys;
      d[i] = Math.max(updated, LEAST_FRACTION * d[i]);
    }
  }

  private static void inverseDfp(
      double[] d, double[] s, double[] y, double ys, double ydy, double scale, int from, int to) {
    for (int i = from; i < to; i++) {
      double fraction = Math.max(1 - d[i] * y[i] * y[i] / ydy, LEAST_FRACTION);
      d[i] = scale * d[i] * fraction + s[i] * s[i] / ys;
    }
  }

  @Override
  public void reset() {
    started = false;
    pending = null;
  }

  @Override
  public InitialInverse matrix() {
    if (basis == null) {
      Parallel.Range update = pending;
      pending = null;
      InitialInverse.Entrywise multiply =
          (vector, from, to) -> {
            if (update != null) {
              update.run(from, to);
            }
            Kernels.BEST.multiply(diagonal, vector, vector, from, to);
          };
      return started ? multiply : InitialInverse.scalar(1);
    }
    return new InitialInverse.General(
        1, started ? inBasis(basis) : basis.product().inverse(), basis.s());
  }

  private LinearOperator inBasis(Basis in) {
    return LinearOperator.symmetric(
        diagonal.length,
        (vector, product) -> {
          in.rows().apply(vector, in.y());
          Vectors.multiply(diagonal, in.y(), in.y());
          in.columns().apply(in.y(), product);
        });
  }

  @Override
  public void save(Map<String, double[]> saved) {
    completeUpdate();
    if (started) {
      saved.put("diagonal", diagonal);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    started = saved.containsKey("diagonal");
    diagonal = saved.getOrDefault("diagonal", diagonal);
  }
}
