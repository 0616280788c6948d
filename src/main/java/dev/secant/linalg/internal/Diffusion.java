package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Spare;
import java.util.Arrays;

/**
 * One implicit diffusion step (I − ℓ²Δ)⁻¹ along each axis of a grid, with its rows scaled to unit
 * length. On a ring the step is a pair of recursive filters, since I − ℓ²Δ is a multiple of (I −
 * aE)(I − aEᵀ) for the shift E. An axis with walls is half of a ring that holds its mirror image.
 */
public final class Diffusion {
  private final int size;
  private final int nodes;
  private final int stride;
  private final int ring;
  private final double pole;
  private final double[] scales;
  private final Spare<double[]> line;

  private Diffusion(int size, int nodes, int stride, double length, boolean periodic) {
    this.size = size;
    this.nodes = nodes;
    this.stride = stride;
    ring = periodic ? nodes : Math.multiplyExact(2, nodes);
    double square = length * length;
    pole = 2 * square / (1 + 2 * square + Math.sqrt(1 + 4 * square));
    line = Spare.vector(ring);
    double[] twice = new double[ring];
    twice[0] = 1;
    filter(twice);
    filter(twice);
    scales = new double[nodes];
    Arrays.setAll(scales, i -> 1 / Math.sqrt(twice[0] + (periodic ? 0 : twice[2 * i + 1])));
  }

  /** The operator times a deviation, for a grid whose first axis runs fastest. */
  public static LinearOperator of(double deviation, double length, int[] shape, boolean periodic) {
    int size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    Diffusion[] axes = new Diffusion[shape.length];
    for (int axis = 0, stride = 1; axis < shape.length; stride *= shape[axis++]) {
      axes[axis] = new Diffusion(size, shape[axis], stride, length, periodic);
    }
    return LinearOperator.of(
        size,
        size,
        (vector, product) -> apply(axes, deviation, vector, product, false),
        (vector, product) -> apply(axes, deviation, vector, product, true));
  }

  private static void apply(
      Diffusion[] axes, double deviation, double[] vector, double[] product, boolean transposed) {
    Vectors.scale(deviation, vector, product);
    for (Diffusion axis : axes) {
      axis.line.lend(work -> axis.smooth(product, work, transposed));
    }
  }

  private void smooth(double[] field, double[] work, boolean transposed) {
    for (int index = 0; index < size / nodes; index++) {
      int first = index / stride * stride * nodes + index % stride;
      for (int i = 0; i < nodes; i++) {
        work[i] = field[first + i * stride] * (transposed ? scales[i] : 1);
      }
      for (int i = nodes; i < ring; i++) {
        work[i] = work[ring - 1 - i];
      }
      filter(work);
      for (int i = 0; i < nodes; i++) {
        field[first + i * stride] = work[i] * (transposed ? 1 : scales[i]);
      }
    }
  }

  /** Each filter starts from the value that it would carry round the ring. */
  private void filter(double[] values) {
    double carried = wrapped(values, ring - 1, -1);
    for (int i = 0; i < ring; i++) {
      carried = flushed(values[i] + pole * carried);
      values[i] = carried;
    }
    carried = wrapped(values, 0, 1);
    for (int i = ring - 1; i >= 0; i--) {
      carried = flushed(values[i] + pole * carried);
      values[i] = carried;
    }
  }

  /** A decaying tail would otherwise stick at the least subnormal number, which is very slow. */
  private static double flushed(double value) {
    return Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
  }

  private double wrapped(double[] values, int first, int direction) {
    double sum = 0;
    double weight = 1;
    for (int k = 0; k < ring && weight > 1e-30; k++) {
      sum += weight * values[first + direction * k];
      weight *= pole;
    }
    return sum / (1 - weight);
  }
}
