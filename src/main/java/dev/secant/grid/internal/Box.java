package dev.secant.grid.internal;

import dev.secant.grid.Grid;
import dev.secant.linalg.internal.Heap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The geometry of a grid: one to three axes, and the number of fields on them. A side of an axis is
 * free if it is so for any field.
 *
 * @param held for each field, a bit for each of the {@link #SIDES} that is free but not for that
 *     field; empty if the fields are all alike
 */
public record Box(List<Axis> axes, int fields, List<Integer> held) implements Serializable {
  /** The names of the lower and the upper side of each axis. */
  public static final List<String> SIDES =
      List.of("left", "right", "bottom", "top", "back", "front");

  public Box {
    axes = List.copyOf(axes);
    held = held.stream().allMatch(sides -> sides == 0) ? List.of() : List.copyOf(held);
    long values = fields;
    for (Axis axis : axes) {
      values *= axis.nodes();
      if (values > Heap.LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            "The grid has more than the "
                + Heap.LONGEST_ARRAY
                + " values that fit in a Java array; use fewer nodes.");
      }
    }
  }

  public Box(List<Axis> axes, int fields) {
    this(axes, fields, List.of());
  }

  /** A grid's geometry. */
  public static Box of(Grid grid) {
    List<Axis> axes = new ArrayList<>();
    for (int a = 0; a < grid.dimension(); a++) {
      axes.add(
          new Axis(grid.nodes(a), grid.lower(a), grid.upper(a), true, true, grid.isPeriodic(a)));
    }
    List<String> names = grid.fieldNames();
    return of(axes, names.size(), (side, field) -> grid.isFree(SIDES.get(side), names.get(field)));
  }

  /** A box whose sides are free where a test of the side's number and the field's says so. */
  static Box of(List<Axis> axes, int fields, BiPredicate<Integer, Integer> isFree) {
    int[] free = new int[fields];
    for (int side = 0; side < 2 * axes.size(); side++) {
      for (int field = 0; field < fields; field++) {
        free[field] |= axes.get(side / 2).periodic() || isFree.test(side, field) ? 1 << side : 0;
      }
    }
    int any = Arrays.stream(free).reduce(0, (a, b) -> a | b);
    return new Box(
        withFreeSides(axes, any), fields, Arrays.stream(free).mapToObj(own -> any & ~own).toList());
  }

  private static List<Axis> withFreeSides(List<Axis> axes, int sides) {
    return IntStream.range(0, axes.size())
        .mapToObj(a -> axes.get(a).withEnds((sides >> 2 * a & 1) != 0, (sides >> 2 * a & 2) != 0))
        .toList();
  }

  /** A bit for each free side. */
  public int freeSides() {
    int sides = 0;
    for (int a = 0; a < dimension(); a++) {
      sides |= ((axis(a).freeLower() ? 1 : 0) | (axis(a).freeUpper() ? 2 : 0)) << 2 * a;
    }
    return sides;
  }

  /** Whether some side is fixed for all fields. */
  public boolean hasFixedSide() {
    return Integer.bitCount(freeSides()) < 2 * dimension();
  }

  /** Whether all fields are free on the same sides, so that {@link #free} lays out the unknowns. */
  public boolean isUniform() {
    return held.isEmpty();
  }

  /** The box of one field. */
  public Box field(int field) {
    return new Box(isUniform() ? axes : withFreeSides(axes, freeSides() & ~held.get(field)), 1);
  }

  /** Uniform boxes whose unknowns follow one another: this one, or one for each field. */
  public List<Box> blocks() {
    return isUniform() ? List.of(this) : IntStream.range(0, fields).mapToObj(this::field).toList();
  }

  /** The number of unknowns. */
  public int size() {
    return isUniform() ? free().size() : blocks().stream().mapToInt(Box::size).sum();
  }

  /** The position of a node among the free ones, or -1 if it is fixed. */
  public int unknown(int i, int j, int k) {
    Axis x = axis(0);
    Axis y = axis(1);
    Axis z = axis(2);
    return x.isFree(i) && y.isFree(j) && z.isFree(k)
        ? x.unknown(i) + x.count() * (y.unknown(j) + y.count() * z.unknown(k))
        : -1;
  }

  /** As in messages, such as "65 × 65 grid". */
  public String name() {
    return axes.stream()
            .map(axis -> String.valueOf(axis.nodes()))
            .collect(Collectors.joining(" × "))
        + (dimension() == 1 ? "-node grid" : " grid");
  }

  public int dimension() {
    return axes.size();
  }

  /** Axis 0, 1 or 2, which is {@link Axis#ABSENT} beyond the dimension. */
  public Axis axis(int axis) {
    return axis < axes.size() ? axes.get(axis) : Axis.ABSENT;
  }

  /** The layout of all fields at the nodes where any is free. */
  public Shape free() {
    int periodic =
        (axis(0).periodic() ? 1 : 0) | (axis(1).periodic() ? 2 : 0) | (axis(2).periodic() ? 4 : 0);
    return new Shape(axis(0).count(), axis(1).count(), axis(2).count(), fields, periodic);
  }

  /** The layout of the values at all nodes. */
  public Shape all() {
    return new Shape(axis(0).nodes(), axis(1).nodes(), axis(2).nodes(), fields);
  }

  /** Writes a function's values at the free nodes of a box with one field, from an offset on. */
  public void sample(Sampler sampler, double[] out, int offset) {
    free()
        .forEachSegment(
            (index, count, i, j, k, field) -> {
              double[][] points = new double[3][count];
              Arrays.setAll(points[0], t -> axis(0).coordinate(axis(0).first() + i + t));
              Arrays.fill(points[1], axis(1).coordinate(axis(1).first() + j));
              Arrays.fill(points[2], axis(2).coordinate(axis(2).first() + k));
              double[] part = new double[count];
              sampler.sample(points, count, part);
              System.arraycopy(part, 0, out, offset + index, count);
            });
  }

  public int cells() {
    return axes.stream().mapToInt(Axis::cells).reduce(1, Math::multiplyExact);
  }

  public double cellVolume() {
    return axis(0).spacing() * axis(1).spacing() * axis(2).spacing();
  }

  public Box map(UnaryOperator<Axis> change) {
    return new Box(axes.stream().map(change).toList(), fields, held);
  }
}
