package dev.secant.grid.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.List;
import java.util.function.Function;

/**
 * The inner product ∫ ∇u·∇v + α uv, with differences along the edges and the trapezoidal rule. Its
 * matrix is diagonal in the products Q of the axes' {@link Modes}, QᵀWQ = Λ, so that E = QΛ^(−1/2)
 * is an orthonormal basis and W⁻¹ = EEᵀ.
 */
public final class Sobolev {
  private final Box box;
  private final Shape shape;
  private final double mass;
  private final Modes[] modes;
  private final double[][] eigenvalues = new double[3][];

  private Sobolev(Box box, double mass) {
    this.box = box;
    this.mass = mass;
    shape = box.free();
    modes = box.axes().stream().map(Modes::new).toArray(Modes[]::new);
    for (int axis = 0; axis < 3; axis++) {
      eigenvalues[axis] = new double[shape.count(axis)];
      for (int mode = 0; axis < modes.length && mode < shape.count(axis); mode++) {
        eigenvalues[axis][mode] = modes[axis].eigenvalue(mode);
      }
    }
  }

  public static InnerProduct of(Box box, double mass) {
    boolean allFree = !box.blocks().stream().allMatch(Box::hasFixedSide);
    if (!Double.isFinite(mass) || mass < 0 || (mass == 0 && allFree)) {
      throw new IllegalArgumentException(
          "The weight of ∫uv in a Sobolev inner product is "
              + mass
              + "; it must be finite and positive, or zero on a grid with a fixed side.");
    }
    List<Sobolev> blocks = box.blocks().stream().map(block -> new Sobolev(block, mass)).toList();
    return InnerProduct.of(
            "Sobolev",
            joined(blocks, one -> LinearOperator.symmetric(one.shape.size(), one::multiply)),
            joined(
                blocks,
                one ->
                    LinearOperator.symmetric(
                        one.shape.size(), (v, out) -> one.spectral(v, true, true, out))))
        .withBasis(joined(blocks, Sobolev::basis));
  }

  private static LinearOperator joined(
      List<Sobolev> blocks, Function<Sobolev, LinearOperator> part) {
    return blocks.size() == 1
        ? part.apply(blocks.get(0))
        : new BlockDiagonal(blocks.stream().map(part).toList());
  }

  private LinearOperator basis() {
    return LinearOperator.of(
        shape.size(),
        shape.size(),
        (v, out) -> spectral(v, false, true, out),
        (v, out) -> spectral(v, true, false, out));
  }

  /** Sets out = Eᵀv, Ev or EEᵀv. */
  private void spectral(double[] v, boolean toModes, boolean toNodes, double[] out) {
    Vectors.copy(v, out);
    if (toModes) {
      transform(out, true);
    }
    shape.forEachSegment(
        (index, count, i, j, k, field) -> {
          double across = mass + eigenvalues[1][j] + eigenvalues[2][k];
          for (int t = 0; t < count; t++) {
            double eigenvalue = across + eigenvalues[0][i + t];
            out[index + t] /= toModes && toNodes ? eigenvalue : Math.sqrt(eigenvalue);
          }
        });
    if (toNodes) {
      transform(out, false);
    }
  }

  private void transform(double[] v, boolean transposed) {
    for (int axis = 0; axis < modes.length; axis++) {
      Modes along = modes[axis];
      int stride = shape.stride(axis);
      int count = shape.count(axis);
      int lines = v.length / count;
      int batch = Math.max(8, Parallel.BLOCK / count);
      Parallel.tasks(
          (lines + batch - 1) / batch,
          task -> {
            for (int line = task * batch; line < Math.min(lines, (task + 1) * batch); line++) {
              along.multiply(v, line % stride + line / stride * stride * count, stride, transposed);
            }
          });
    }
  }

  private void multiply(double[] v, double[] out) {
    double volume = box.cellVolume();
    shape.forEachSegment(
        (index, count, i, j, k, field) -> {
          for (int t = 0; t < count; t++) {
            out[index + t] = mass * v[index + t];
          }
          for (int axis = 0; axis < modes.length; axis++) {
            addSecondDifference(v, axis, axis == 0 ? i : axis == 1 ? j : k, index, count, out);
          }
          double across =
              volume * trapezoidWeight(box.axis(1), j) * trapezoidWeight(box.axis(2), k);
          Axis x = box.axis(0);
          for (int t = 0; t < count; t++) {
            out[index + t] *= across * trapezoidWeight(x, i + t);
          }
        });
  }

  /** Adds −u″ along an axis. A free end mirrors its neighbour, and a fixed one is zero. */
  private void addSecondDifference(
      double[] v, int a, int start, int index, int count, double[] out) {
    Axis axis = box.axis(a);
    int stride = shape.stride(a);
    int last = axis.count() - 1;
    double scale = 1 / (axis.spacing() * axis.spacing());
    for (int t = 0; t < count; t++) {
      int position = a == 0 ? start + t : start;
      double below = position > 0 ? v[index + t - stride] : 0;
      double above = position < last ? v[index + t + stride] : 0;
      double beyond =
          axis.periodic()
              ? (position == 0 ? v[index + t + last * stride] : 0)
                  + (position == last ? v[index + t - last * stride] : 0)
              : (position == 0 && axis.freeLower() ? above : 0)
                  + (position == last && axis.freeUpper() ? below : 0);
      out[index + t] += scale * (2 * v[index + t] - below - above - beyond);
    }
  }

  /** The trapezoidal weight of a free node. */
  private static double trapezoidWeight(Axis axis, int position) {
    int node = position + axis.first();
    return axis.nodes() > 1 && !axis.periodic() && (node == 0 || node == axis.cells()) ? 0.5 : 1;
  }
}
