package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * Deflates the fields whose constants are null vectors of a stencil. A cycle C would magnify the
 * rounding error in the mean of a right side. QCQ + α(I − Q), where Q removes those means, does
 * not, and is still positive definite. So the steps of a singular problem keep the start's mean.
 */
final class ConstantModes {
  /** A row sum below this fraction of the mean diagonal entry is rounding error. */
  private static final double NULL_ROW_SUM = 1e-13;

  private final Stencil matrix;
  private final int nodes;
  private final double[] work;
  private final double[] product;

  /** For each field, α: about the inverse of the least other eigenvalue. Zero if not deflated. */
  private final double[] weights;

  ConstantModes(Stencil matrix) {
    this.matrix = matrix;
    nodes = matrix.shape().nodes();
    work = matrix.workArrays().zeros(matrix.rows());
    product = matrix.workArrays().zeros(matrix.rows());
    weights = new double[matrix.shape().fields()];
  }

  /** Finds the null vectors from the stencil's current coefficients. */
  void update() {
    Shape shape = matrix.shape();
    double longest = Math.max(shape.nx(), Math.max(shape.ny(), shape.nz()));
    for (int field = 0; field < weights.length; field++) {
      Arrays.fill(work, 0);
      Arrays.fill(work, field * nodes, (field + 1) * nodes, 1);
      matrix.apply(work, product);
      double diagonal = Multigrid.mean(matrix.diagonal(field));
      weights[field] =
          Vectors.maxAbs(product) < NULL_ROW_SUM * diagonal ? longest * longest / diagonal : 0;
    }
  }

  /** Overwrites x with the deflated cycle's product with b. */
  void apply(BiConsumer<double[], double[]> cycle, double[] b, double[] x) {
    if (Vectors.maxAbs(weights) == 0) {
      cycle.accept(b, x);
      return;
    }
    double[] means = new double[weights.length];
    for (int field = 0; field < weights.length; field++) {
      means[field] = weights[field] == 0 ? 0 : mean(b, field);
      add(b, field, -means[field], work);
    }
    cycle.accept(work, x);
    for (int field = 0; field < weights.length; field++) {
      if (weights[field] != 0) {
        add(x, field, weights[field] * means[field] - mean(x, field), x);
      }
    }
  }

  private double mean(double[] vector, int field) {
    return Parallel.sum(
            nodes,
            (from, to) -> {
              double sum = 0;
              for (int i = field * nodes + from; i < field * nodes + to; i++) {
                sum += vector[i];
              }
              return sum;
            })
        / nodes;
  }

  private void add(double[] vector, int field, double constant, double[] out) {
    Parallel.blocks(
        nodes,
        (from, to) -> {
          for (int i = field * nodes + from; i < field * nodes + to; i++) {
            out[i] = vector[i] + constant;
          }
        });
  }
}
