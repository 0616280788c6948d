package dev.secant.grid.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;

/**
 * A multiple of the tensor product of one {@link AxisTransfer} for each axis, applied to every
 * field.
 */
public final class Transfer implements LinearOperator {
  private final AxisTransfer[] bands;
  private final double scale;
  private final Shape from;
  private final Shape to;

  private Transfer(AxisTransfer[] bands, int fields, double scale) {
    this.bands = bands;
    this.scale = scale;
    int periodic = 0;
    for (int axis = 0; axis < 3; axis++) {
      periodic |= bands[axis].isPeriodic() ? 1 << axis : 0;
    }
    from = new Shape(bands[0].columns(), bands[1].columns(), bands[2].columns(), fields, periodic);
    to = new Shape(bands[0].rows(), bands[1].rows(), bands[2].rows(), fields, periodic);
  }

  /** The product of three bands, for x, y and z. */
  public static Transfer of(AxisTransfer[] bands, int fields) {
    return new Transfer(bands.clone(), fields, 1);
  }

  /** Interpolation between the free nodes of two boxes: two points are linear, four cubic. */
  public static Transfer interpolation(Box from, Box to, int points) {
    AxisTransfer[] bands = new AxisTransfer[3];
    Arrays.setAll(
        bands, axis -> AxisTransfer.interpolation(from.axis(axis), to.axis(axis), points));
    return of(bands, from.fields());
  }

  public AxisTransfer band(int axis) {
    return bands[axis];
  }

  /** The layout of the vectors that it takes. */
  public Shape from() {
    return from;
  }

  public double scale() {
    return scale;
  }

  public Transfer times(double factor) {
    return new Transfer(bands, from.fields(), scale * factor);
  }

  @Override
  public int rows() {
    return to.size();
  }

  @Override
  public int columns() {
    return from.size();
  }

  @Override
  public Transfer transposed() {
    AxisTransfer[] transposes = {
      bands[0].transposed(), bands[1].transposed(), bands[2].transposed()
    };
    return new Transfer(transposes, from.fields(), scale);
  }

  @Override
  public void apply(double[] vector, double[] product) {
    requireLengths(this, vector, product);
    to.forEachSegment(
        (index, count, i, j, k, field) -> segment(vector, count, i, j, k, field, product, index));
  }

  /** Adds the product to {@code sum}. */
  public void addTo(double[] vector, double[] sum) {
    requireLengths(this, vector, sum);
    to.forEachSegment(
        (index, count, i, j, k, field) -> {
          double[] part = Segments.scratch(1, count);
          segment(vector, count, i, j, k, field, part, 0);
          Segments.addScaled(1, part, 0, sum, index, count);
        });
  }

  /** Blends the input's rows across y and z, and then transfers the blend along x. */
  private void segment(
      double[] vector, int count, int i, int j, int k, int field, double[] out, int at) {
    AxisTransfer x = bands[0];
    AxisTransfer y = bands[1];
    AxisTransfer z = bands[2];
    int start = x.first(i);
    int span = x.first(i + count - 1) + x.width() - start;
    double[] blend = Segments.scratch(0, span);
    double[] weights = new double[y.width() * z.width()];
    int[] sources = new int[weights.length];
    int used = 0;
    for (int c = 0; c < z.width(); c++) {
      for (int b = 0; b < y.width(); b++) {
        double weight = scale * y.weight(j, b) * z.weight(k, c);
        if (weight != 0) {
          weights[used] = weight;
          sources[used++] = field * from.nodes() + from.row(y.first(j) + b, z.first(k) + c);
        }
      }
    }
    from.blend(weights, vector, sources, used, start, span, blend, 0);
    x.multiply(blend, -start, i, count, out, at);
  }

  static void requireLengths(LinearOperator transfer, double[] vector, double[] product) {
    if (vector.length != transfer.columns() || product.length != transfer.rows()) {
      throw new IllegalArgumentException(
          "This transfer takes %s entries to %s, but got arrays of %s and %s."
              .formatted(transfer.columns(), transfer.rows(), vector.length, product.length));
    }
  }

  @Override
  public String toString() {
    return "grid transfer from " + columns() + " to " + rows() + " entries";
  }
}
