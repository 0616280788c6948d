package dev.secant.grid;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.GridInterpolant;
import dev.secant.grid.internal.Interpolant;
import dev.secant.grid.internal.MeshFields;
import dev.secant.grid.internal.MeshInterpolant;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Triangulation;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A function on a grid or a mesh: values at all nodes, the fixed ones included, and linear elements
 * between.
 */
public final class Field implements PointFunction {
  private final String name;
  private final Interpolant interpolant;
  private final @Nullable Grid grid;

  private Field(String name, Interpolant interpolant, @Nullable Grid grid) {
    this.name = name;
    this.interpolant = interpolant;
    this.grid = grid;
  }

  /** The first field of a point of a problem on a grid or a mesh. */
  public static Field of(Problem problem, double[] x) {
    return of(problem, x, names(problem).get(0));
  }

  /** A named field of a point of a problem on a grid or a mesh. */
  public static Field of(Problem problem, double[] x, String name) {
    MeshFields mesh = problem.structure(MeshFields.class).orElse(null);
    if (mesh == null) {
      return gridOf(problem).field(name, x);
    }
    Triangulation cells = new Triangulation(mesh.simplices());
    return new Field(name, new MeshInterpolant(cells, mesh.values(name, x)), null);
  }

  /** All fields of a point of a problem on a grid or a mesh. */
  public static List<Field> all(Problem problem, double[] x) {
    return names(problem).stream().map(name -> of(problem, x, name)).toList();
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
    return new Field(name, new GridInterpolant(new Box(grid.box().axes(), 1), values), grid);
  }

  /** The field's name, such as u. */
  public String name() {
    return name;
  }

  /** Whether the field lies on a grid, and not on a mesh. */
  public boolean hasGrid() {
    return grid != null;
  }

  /**
   * The grid that the field lies on.
   *
   * @throws IllegalArgumentException if it lies on a mesh
   */
  public Grid grid() {
    if (grid == null) {
      throw new IllegalArgumentException(
          name
              + " lies on a "
              + interpolant
              + ", not on a grid; use at(...), or points(axis) and values().");
    }
    return grid;
  }

  /** What the field lies on, if that is of the given kind, such as {@code Grid.class}. */
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    Structure domain = interpolant instanceof MeshInterpolant on ? on.mesh() : grid();
    return Optional.of(domain).filter(kind::isInstance).map(kind::cast);
  }

  /** The number of axes. */
  public int dimension() {
    return interpolant.dimension();
  }

  /** The number of nodes along an axis of a grid, edges included. */
  public int nodes(int axis) {
    return grid().nodes(axis);
  }

  /** The coordinates of the nodes along an axis of a grid. */
  public double[] coordinates(int axis) {
    double[] coordinates = new double[nodes(axis)];
    Arrays.setAll(coordinates, grid().axis(axis)::coordinate);
    return coordinates;
  }

  /**
   * One coordinate of every node, in the order of {@link #values()}.
   *
   * @param axis 0 for x, 1 for y or 2 for z
   * @throws IllegalArgumentException if there is no such axis
   */
  public double[] points(int axis) {
    requireAxis(axis);
    return interpolant.points(axis);
  }

  /**
   * A copy of the values. A grid's node (i, j, k) is at i + nx (j + ny k), and a mesh's nodes keep
   * their numbers.
   */
  public double[] values() {
    return interpolant.values().clone();
  }

  /**
   * The value at a node, given by one index for each axis of a grid, or by its number on a mesh.
   *
   * @param indices counted from 0, edges included
   * @throws IllegalArgumentException if there is no such node
   */
  public double node(int... indices) {
    double[] values = interpolant.values();
    if (hasGrid()) {
      requireDimension(indices.length);
    } else if (indices.length != 1) {
      throw new IllegalArgumentException(
          "A node of a mesh has one number; use at(...) for a point.");
    }
    int index = 0;
    for (int axis = indices.length - 1; axis >= 0; axis--) {
      int count = hasGrid() ? nodes(axis) : values.length;
      if (indices[axis] < 0 || indices[axis] >= count) {
        throw new IllegalArgumentException(
            "The "
                + interpolant
                + " has no node "
                + Arrays.toString(indices)
                + "; they count from 0.");
      }
      index = index * count + indices[axis];
    }
    return values[index];
  }

  /**
   * The value at a point of a line.
   *
   * @throws IllegalArgumentException if the point lies outside the domain, or that is not a line
   */
  public double at(double x) {
    requireDimension(1);
    return at(x, 0, 0);
  }

  /**
   * The value at a point of the plane.
   *
   * @throws IllegalArgumentException if the point lies outside the domain, or that is not plane
   */
  public double at(double x, double y) {
    requireDimension(2);
    return at(x, y, 0);
  }

  /**
   * The value at a point. Coordinates beyond the dimension must be zero.
   *
   * @throws IllegalArgumentException unless {@link #contains} holds
   */
  @Override
  public double at(double x, double y, double z) {
    return interpolant.at(x, y, z);
  }

  /**
   * Whether the field has a value at a point. It has one just outside a mesh too, by up to 0.15 of
   * a cell's height, since straight cells cut off a curved edge.
   *
   * @param point one coordinate for each axis
   * @throws IllegalArgumentException if their number is wrong
   */
  public boolean contains(double... point) {
    requireDimension(point.length);
    double[] full = Arrays.copyOf(point, 3);
    return interpolant.contains(full[0], full[1], full[2]);
  }

  /** The smallest value at a node. */
  public double min() {
    return Arrays.stream(interpolant.values()).min().orElseThrow();
  }

  /** The largest value at a node. */
  public double max() {
    return Arrays.stream(interpolant.values()).max().orElseThrow();
  }

  /** The integral over the domain, by the trapezoidal rule on each cell. */
  public double integral() {
    return interpolant.integral();
  }

  /**
   * The field where one coordinate is held fixed, as a function of the others in their order.
   *
   * @param axis 0 for x, 1 for y or 2 for z
   * @param coordinate the position along that axis
   * @throws IllegalArgumentException if the position lies outside the domain, or that is a line
   */
  public Field slice(int axis, double coordinate) {
    requireAxis(axis);
    if (dimension() == 1) {
      throw new IllegalArgumentException("A field on a line has no slices; use at(x).");
    }
    Interpolant slice = interpolant.slice(axis, coordinate);
    return new Field(
        name, slice, slice instanceof GridInterpolant on ? Grid.plain(on.box(), name) : null);
  }

  /**
   * The same values on another box, as for an image that is to cover a domain.
   *
   * @param ends x0, x1, y0, y1 and so on
   * @throws IllegalArgumentException if the field lies on a mesh, or the ends are not a box
   */
  public Field over(double... ends) {
    Grid moved = grid().over(ends);
    return new Field(
        name, new GridInterpolant(new Box(moved.box().axes(), 1), interpolant.values()), moved);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%s on a %s, from %.6g to %.6g", name, interpolant, min(), max());
  }

  private void requireAxis(int axis) {
    if (axis < 0 || axis >= dimension()) {
      throw new IllegalArgumentException(
          "A " + interpolant + " has no axis " + axis + "; they count from 0 for x.");
    }
  }

  private void requireDimension(int given) {
    if (given != dimension()) {
      throw new IllegalArgumentException(
          "A point of the "
              + interpolant
              + " has "
              + dimension()
              + " coordinates, not "
              + given
              + ".");
    }
  }

  private static List<String> names(Problem problem) {
    return problem
        .structure(MeshFields.class)
        .map(MeshFields::fieldNames)
        .orElseGet(() -> gridOf(problem).fieldNames());
  }

  private static Grid gridOf(Problem problem) {
    return Grid.find(problem)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    problem.name()
                        + " has no grid, and so no fields. Build it from grid(...) or a mesh, or add"
                        + " .withStructure(grid(...).hierarchy()) to it."));
  }
}
