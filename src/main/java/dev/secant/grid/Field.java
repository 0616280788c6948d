package dev.secant.grid;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Shape;
import dev.secant.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A function on a grid's box: values at all nodes, edges included, and linear elements between. */
public final class Field implements PointFunction {
  /** How far outside the box, in cells, a point may lie through rounding. */
  private static final double EDGE_TOLERANCE = 1e-6;

  private final Grid grid;
  private final String name;
  private final double[] values;
  private final Shape shape;

  private Field(Grid grid, String name, double[] values) {
    this.grid = grid;
    this.name = name;
    this.values = values;
    shape = grid.box().all();
  }

  /** The first field of a point of a problem on a grid. */
  public static Field of(Problem problem, double[] x) {
    return gridOf(problem).field(x);
  }

  /** A named field of a point of a problem on a grid. */
  public static Field of(Problem problem, double[] x, String name) {
    return gridOf(problem).field(name, x);
  }

  /** All fields of a point of a problem on a grid. */
  public static List<Field> all(Problem problem, double[] x) {
    Grid grid = gridOf(problem);
    return grid.fieldNames().stream().map(name -> grid.field(name, x)).toList();
  }

  static Field on(Grid grid, String name, double[] x) {
    int field = grid.definitions().fieldIndex(name);
    if (x.length != grid.size()) {
      throw new IllegalArgumentException(
          "The point has "
              + x.length
              + " entries, but the "
              + grid
              + " needs "
              + grid.size()
              + ".");
    }
    Shape all = grid.box().all();
    double[] values = new double[all.nodes()];
    for (int k = 0; k < all.nz(); k++) {
      for (int j = 0; j < all.ny(); j++) {
        grid.nodes().load(x, 0, j, k, field, all.nx(), values, all.index(0, j, k, 0));
      }
    }
    return new Field(grid, name, values);
  }

  /** The field's name, such as u. */
  public String name() {
    return name;
  }

  /** The grid that the field lies on. */
  public Grid grid() {
    return grid;
  }

  /** The number of axes. */
  public int dimension() {
    return grid.dimension();
  }

  /** The number of nodes along an axis, edges included. */
  public int nodes(int axis) {
    return grid.nodes(axis);
  }

  /** The coordinates of the nodes along an axis. */
  public double[] coordinates(int axis) {
    double[] coordinates = new double[nodes(axis)];
    Arrays.setAll(coordinates, grid.axis(axis)::coordinate);
    return coordinates;
  }

  /** A copy of the values; node (i, j, k) is at i + nx (j + ny k). */
  public double[] values() {
    return values.clone();
  }

  /**
   * The value at a node, given by one index for each axis.
   *
   * @param indices counted from 0 at the lower end, edges included
   * @throws IllegalArgumentException if the grid has no such node
   */
  public double node(int... indices) {
    requireDimension(indices.length);
    int index = 0;
    for (int axis = 0; axis < indices.length; axis++) {
      if (indices[axis] < 0 || indices[axis] >= nodes(axis)) {
        throw new IllegalArgumentException(
            "The " + grid + " has no node " + Arrays.toString(indices) + "; they count from 0.");
      }
      index += indices[axis] * shape.stride(axis);
    }
    return values[index];
  }

  /**
   * The value at a point of a line.
   *
   * @throws IllegalArgumentException if the point lies outside the grid, or the grid is not a line
   */
  public double at(double x) {
    requireDimension(1);
    return at(x, 0, 0);
  }

  /**
   * The value at a point of a rectangle.
   *
   * @throws IllegalArgumentException if the point lies outside the grid, or the grid is not a
   *     rectangle
   */
  public double at(double x, double y) {
    requireDimension(2);
    return at(x, y, 0);
  }

  /** The value at a point of the box. Coordinates beyond the dimension must be zero. */
  @Override
  public double at(double x, double y, double z) {
    double[] fraction = {position(0, x), position(1, y), position(2, z)};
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

  /** The smallest value at a node. */
  public double min() {
    return Arrays.stream(values).min().orElseThrow();
  }

  /** The largest value at a node. */
  public double max() {
    return Arrays.stream(values).max().orElseThrow();
  }

  /** The integral over the box, by the trapezoidal rule. */
  public double integral() {
    double sum = 0;
    for (int index = 0; index < values.length; index++) {
      double weight = 1;
      for (int axis = 0; axis < dimension(); axis++) {
        int node = index / shape.stride(axis) % shape.count(axis);
        weight *= node == 0 || node == shape.count(axis) - 1 ? 0.5 : 1;
      }
      sum += weight * values[index];
    }
    return sum * grid.box().cellVolume();
  }

  /**
   * The field where one coordinate is held fixed, as a function of the others in their order.
   *
   * @param axis 0 for x, 1 for y or 2 for z
   * @param coordinate the position along that axis
   * @throws IllegalArgumentException if the position lies outside the grid, or the grid is a line
   */
  public Field slice(int axis, double coordinate) {
    int cells = grid.axis(axis).cells();
    if (dimension() == 1) {
      throw new IllegalArgumentException("A field on a line has no slices; use at(x).");
    }
    double position = position(axis, coordinate);
    int cell = Math.min((int) position, cells - 1);
    int stride = shape.stride(axis);
    double[] slice = new double[values.length / (cells + 1)];
    for (int i = 0; i < slice.length; i++) {
      int below = i % stride + (i / stride * (cells + 1) + cell) * stride;
      slice[i] = weighted(cell + 1 - position, below) + weighted(position - cell, below + stride);
    }
    List<Axis> axes = new ArrayList<>(grid.box().axes());
    axes.remove(axis);
    Definitions plain = new Definitions(axes.size(), List.of(name), Map.of(), Map.of());
    return new Field(new Grid(new Box(axes, 1), plain), name, slice);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%s on a %s, from %.6g to %.6g", name, grid, min(), max());
  }

  /** A node with no weight adds nothing, even if its value is infinite. */
  private double weighted(double weight, int index) {
    return weight == 0 ? 0 : weight * values[index];
  }

  /** A coordinate in cells from the lower end. */
  private double position(int a, double coordinate) {
    Axis axis = grid.box().axis(a);
    double position = (coordinate - axis.lower()) / axis.spacing();
    if (!(position >= -EDGE_TOLERANCE && position <= axis.cells() + EDGE_TOLERANCE)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s = %s lies outside the %s, where it runs from %s to %s.",
              Definitions.COORDINATES.get(a),
              coordinate,
              grid,
              axis.lower(),
              axis.upper()));
    }
    return Math.max(0, Math.min(position, axis.cells()));
  }

  private void requireDimension(int given) {
    if (given != dimension()) {
      throw new IllegalArgumentException(
          "A point of the " + grid + " has " + dimension() + " coordinates, not " + given + ".");
    }
  }

  private static Grid gridOf(Problem problem) {
    return Grid.find(problem)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    problem.name()
                        + " has no grid, and so no fields. Build it from grid(...), or add"
                        + " .withStructure(grid(...).hierarchy()) to it."));
  }
}
