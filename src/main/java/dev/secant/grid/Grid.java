package dev.secant.grid;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.Nodes;
import dev.secant.grid.internal.Region;
import dev.secant.grid.internal.Sides;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Evenly spaced nodes on a box of one to three dimensions, with the fields that live on them and
 * their boundary values. The unknowns are the values at the free nodes: x runs fastest, then y,
 * then z, then the field. Axes are numbered from 0 for x.
 */
public final class Grid extends Domain<Grid> implements Structure {
  /**
   * A function of a grid, called for each level of a hierarchy.
   *
   * @param <T> the type of its result
   */
  @FunctionalInterface
  public interface Maker<T> extends Function<Grid, T>, Serializable {}

  private final Box box;
  private final Definitions definitions;
  private final Sides sides;
  private final List<Region> regions;
  private final Lazy<Definitions> resolved = new Lazy<>(this::resolve);
  private final Lazy<Nodes> nodes = new Lazy<>(this::sampleBoundary);

  private Grid(List<Axis> axes, Definitions definitions, Sides sides, List<Region> regions) {
    box = sides.box(axes, definitions);
    this.definitions = definitions;
    this.sides = sides;
    this.regions = regions;
  }

  /**
   * A grid on the unit box with the given numbers of nodes along its axes, edges included. It has
   * one field, u, which is zero on every side.
   *
   * @throws IllegalArgumentException unless there are one to three counts, each at least 3
   */
  public static Grid of(int... nodes) {
    if (nodes.length < 1 || nodes.length > 3 || Arrays.stream(nodes).anyMatch(n -> n < 3)) {
      throw new IllegalArgumentException(
          "A grid takes one to three counts of nodes, each at least 3 as the edges are included,"
              + " but got "
              + Arrays.toString(nodes)
              + ".");
    }
    List<Axis> axes =
        Arrays.stream(nodes).mapToObj(n -> new Axis(n, 0, 1, false, false, false)).toList();
    return plain(new Box(axes, 1), "u");
  }

  static Grid plain(Box box, String field) {
    return new Grid(
        box.axes(),
        new Definitions(box.dimension(), List.of(field), Map.of(), Map.of()),
        new Sides(box.freeSides(), 0, List.of(), List.of()),
        List.of());
  }

  /** The grid that a problem's unknowns lie on, if it has one. */
  public static Optional<Grid> find(Problem problem) {
    return problem
        .structure(Grid.class)
        .or(() -> problem.structure(Hierarchy.class).flatMap(h -> h.grid(h.levels() - 1)));
  }

  /**
   * This grid with other fields, such as the components of a displacement.
   *
   * @param names one name for each field
   * @throws IllegalArgumentException if a name repeats or already has a meaning on the grid
   */
  public Grid fields(String... names) {
    Definitions renamed = definitions.withFields(List.of(names));
    regions.forEach(region -> renamed.with(region.name(), region.value()));
    return with(renamed);
  }

  /**
   * The integral of a density over the box, with linear elements and the midpoint rule. The density
   * is a formula in x, y, z, the fields and their derivatives, such as u, ux, uy and uz.
   *
   * @param density the integrand; its names are checked when the problem is first used
   * @throws IllegalArgumentException if the density cannot be parsed
   */
  public GridProblem energy(String density) {
    return GridProblem.energy(this, density);
  }

  /**
   * The sum of an element over all cells. Its variables are the corners in the order 00, 10, 01, 11
   * and so on, field by field. A formula may use the cell's centre x, y, z and widths hx, hy, hz.
   */
  public GridProblem cells(Element element) {
    return cells(grid -> element);
  }

  /** The sum over all cells of an element that is made anew for each level's grid. */
  public GridProblem cells(Maker<Element> element) {
    return GridProblem.cells(this, element);
  }

  /** This grid and its coarser levels, with transfers but no problems. */
  @Override
  public Hierarchy hierarchy() {
    return Hierarchy.of(this);
  }

  /** The number of axes. */
  public int dimension() {
    return box.dimension();
  }

  /** The number of unknowns: the free nodes of all fields. */
  public int size() {
    return box.size();
  }

  /** The names of the fields, in the order of the unknowns. */
  public List<String> fieldNames() {
    return definitions.fields();
  }

  /**
   * The number of nodes along an axis, edges included.
   *
   * @param axis 0 for x, 1 for y or 2 for z
   * @throws IllegalArgumentException if the grid has no such axis
   */
  public int nodes(int axis) {
    return axis(axis).nodes();
  }

  /** The lower end of an axis. */
  public double lower(int axis) {
    return axis(axis).lower();
  }

  /** The upper end of an axis. */
  public double upper(int axis) {
    return axis(axis).upper();
  }

  /** The distance between neighbouring nodes along an axis. */
  public double spacing(int axis) {
    return axis(axis).spacing();
  }

  /** The coordinate of a node along an axis. */
  public double coordinate(int axis, int node) {
    return axis(axis).coordinate(node);
  }

  /**
   * Whether the nodes of a side are unknowns for every field; sides are named as in {@link #free}.
   */
  public boolean isFree(String side) {
    return fieldNames().stream().allMatch(field -> isFree(side, field));
  }

  /**
   * Whether a field's values on a side are unknowns, as they are on a periodic axis.
   *
   * @param side a name as in {@link #free}
   * @param field one of the grid's fields
   * @throws IllegalArgumentException if there is no such side or field
   */
  public boolean isFree(String side, String field) {
    return (box.field(definitions.fieldIndex(field)).freeSides() >> Sides.index(side, box) & 1)
        != 0;
  }

  /** Whether the two ends of an axis are joined. */
  public boolean isPeriodic(int axis) {
    return axis(axis).periodic();
  }

  /** The transfinite (Coons) interpolation of the boundary values, as a vector of unknowns. */
  public double[] start() {
    Heap.reserve("The start on a " + this, size());
    return nodes().blend();
  }

  @Override
  public String toString() {
    return box.name();
  }

  @Override
  public Grid grid() {
    return this;
  }

  @Override
  Grid withGrid(Grid grid) {
    return grid;
  }

  Box box() {
    return box;
  }

  /** The definitions as they were given. */
  Definitions definitions() {
    return definitions;
  }

  /** The definitions with the values in regions, for formulas to use. */
  Definitions resolved() {
    return resolved.get();
  }

  Sides sides() {
    return sides;
  }

  Nodes nodes() {
    return nodes.get();
  }

  Grid with(Box other) {
    return new Grid(other.axes(), definitions, sides, regions);
  }

  Grid with(Definitions other) {
    return new Grid(box.axes(), other, sides, regions);
  }

  Grid with(Sides other) {
    return new Grid(box.axes(), definitions, other, regions);
  }

  Grid with(Region region) {
    definitions.with(region.name(), region.value()); // Refuses a bad name or number.
    return new Grid(
        box.axes(),
        definitions,
        sides,
        Stream.concat(regions.stream(), Stream.of(region)).toList());
  }

  Grid withNodes(int[] counts) {
    if (of(counts).dimension() != dimension()) {
      throw new IllegalArgumentException(
          "A " + this + " takes " + dimension() + " counts of nodes, not " + counts.length + ".");
    }
    List<Axis> axes = new ArrayList<>();
    box.axes().forEach(axis -> axes.add(axis.withNodes(counts[axes.size()])));
    return with(new Box(axes, box.fields()));
  }

  Grid withExtent(double[] ends) {
    if (ends.length != 2 * dimension()) {
      throw new IllegalArgumentException(
          "The extent of a "
              + this
              + " takes "
              + 2 * dimension()
              + " numbers, a lower and an upper end for each axis, but got "
              + ends.length
              + ".");
    }
    List<Axis> axes = new ArrayList<>();
    for (Axis old : box.axes()) {
      int a = axes.size();
      Axis axis =
          new Axis(
              old.nodes(),
              ends[2 * a],
              ends[2 * a + 1],
              old.freeLower(),
              old.freeUpper(),
              old.periodic());
      if (!(axis.spacing() > 0 && Double.isFinite(axis.spacing()))) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "The %s axis runs from %s to %s; give finite ends, the lower one first.",
                Definitions.COORDINATES.get(a),
                axis.lower(),
                axis.upper()));
      }
      axes.add(axis);
    }
    return with(new Box(axes, box.fields()));
  }

  Grid withFreeSides(String[] names) {
    if (names.length == 0) {
      throw new IllegalArgumentException("Name the sides to free, or \"all\".");
    }
    return with(
        sides.withFree(
            Arrays.stream(names).mapToInt(name -> Sides.of(name, box)).reduce(0, (a, b) -> a | b)));
  }

  Grid withPeriodicAxes(String[] names) {
    List<String> known = definitions.coordinates();
    if (names.length == 0 || !known.containsAll(List.of(names))) {
      throw new IllegalArgumentException(
          "Name the periodic axes of a %s from %s, not %s.".formatted(this, known, List.of(names)));
    }
    List<Axis> axes = new ArrayList<>(box.axes());
    for (String name : names) {
      Axis old = axes.get(known.indexOf(name));
      axes.set(
          known.indexOf(name), new Axis(old.nodes(), old.lower(), old.upper(), true, true, true));
    }
    return with(new Box(axes, box.fields()));
  }

  private Definitions resolve() {
    return Region.resolve(regions, definitions, box);
  }

  private Nodes sampleBoundary() {
    return new Nodes(box, field -> sides.boundary(box, resolved(), fieldNames().get(field)));
  }

  Axis axis(int axis) {
    if (axis < 0 || axis >= dimension()) {
      throw new IllegalArgumentException(
          "A " + this + " has no axis " + axis + "; they count from 0 for x.");
    }
    return box.axis(axis);
  }
}
