package dev.secant.grid.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Values at all nodes of a box with one field, x fastest. */
@SuppressWarnings("ArrayRecordComponent")
public record GridInterpolant(Box box, double[] values) implements Interpolant {
  /** How far outside the box, in cells, a point may lie through rounding. */
  private static final double EDGE_TOLERANCE = 1e-6;

  @Override
  public int dimension() {
    return box.dimension();
  }

  @Override
  public double[] points(int axis) {
    Axis along = box.axis(axis);
    int stride = box.all().stride(axis);
    double[] points = new double[values.length];
    Arrays.setAll(points, index -> along.coordinate(Math.floorDiv(index, stride) % along.nodes()));
    return points;
  }

  @Override
  public boolean contains(double x, double y, double z) {
    return !Double.isNaN(positionOrNaN(0, x) + positionOrNaN(1, y) + positionOrNaN(2, z));
  }

  @Override
  public double at(double x, double y, double z) {
    double[] fraction = {position(0, x), position(1, y), position(2, z)};
    Shape shape = box.all();
    int index = 0;
    for (int axis = 0; axis < dimension(); axis++) {
      int cell = Math.min((int) fraction[axis], shape.count(axis) - 2);
      fraction[axis] -= cell;
      index += cell * shape.stride(axis);
    }
    // The simplex around a point is the path from corner 100 to corner 011 that takes the axes in
    // the order of their falling fractions.
    fraction[0] = 1 - fraction[0];
    index++;
    double value = 0;
    double before = 1;
    for (int step = 0; step < dimension(); step++) {
      int axis = 0;
      for (int other = 1; other < dimension(); other++) {
        axis = fraction[other] > fraction[axis] ? other : axis;
      }
      value += weighted(before - fraction[axis], index);
      before = fraction[axis];
      fraction[axis] = -1;
      index += axis == 0 ? -1 : shape.stride(axis);
    }
    return value + weighted(before, index);
  }

  @Override
  public double integral() {
    Shape shape = box.all();
    double sum = 0;
    for (int index = 0; index < values.length; index++) {
      double weight = 1;
      for (int axis = 0; axis < dimension(); axis++) {
        int node = index / shape.stride(axis) % shape.count(axis);
        weight *= node == 0 || node == shape.count(axis) - 1 ? 0.5 : 1;
      }
      sum += weight * values[index];
    }
    return sum * box.cellVolume();
  }

  @Override
  public GridInterpolant slice(int axis, double coordinate) {
    int cells = box.axis(axis).cells();
    double position = position(axis, coordinate);
    int cell = Math.min((int) position, cells - 1);
    int stride = box.all().stride(axis);
    double[] slice = new double[values.length / (cells + 1)];
    for (int i = 0; i < slice.length; i++) {
      int below = i % stride + (i / stride * (cells + 1) + cell) * stride;
      slice[i] = weighted(cell + 1 - position, below) + weighted(position - cell, below + stride);
    }
    List<Axis> axes = new ArrayList<>(box.axes());
    axes.remove(axis);
    return new GridInterpolant(new Box(axes, 1), slice);
  }

  @Override
  public String toString() {
    return box.name();
  }

  /** A node with no weight adds nothing, even if its value is infinite. */
  private double weighted(double weight, int index) {
    return weight == 0 ? 0 : weight * values[index];
  }

  /** A coordinate in cells from the lower end. */
  private double position(int a, double coordinate) {
    double position = positionOrNaN(a, coordinate);
    if (Double.isNaN(position)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s = %s lies outside the %s, where it runs from %s to %s.",
              Definitions.COORDINATES.get(a),
              coordinate,
              box.name(),
              box.axis(a).lower(),
              box.axis(a).upper()));
    }
    return position;
  }

  private double positionOrNaN(int a, double coordinate) {
    Axis axis = box.axis(a);
    double position = (coordinate - axis.lower()) / axis.spacing();
    if (axis.periodic() && (position < 0 || position > axis.cells())) {
      position -= Math.floor(position / axis.cells()) * axis.cells();
    }
    return position >= -EDGE_TOLERANCE && position <= axis.cells() + EDGE_TOLERANCE
        ? Math.max(0, Math.min(position, axis.cells()))
        : Double.NaN;
  }
}
