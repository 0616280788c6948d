package dev.secant.grid.internal;

import dev.secant.grid.Grid;
import dev.secant.linalg.internal.Heap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The geometry of a grid: one to three axes, and the number of fields on them. */
public record Box(List<Axis> axes, int fields) implements Serializable {
  /** The names of the lower and the upper side of each axis. */
  public static final List<String> SIDES =
      List.of("left", "right", "bottom", "top", "back", "front");

  public Box {
    axes = List.copyOf(axes);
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

  /** A grid's geometry. */
  public static Box of(Grid grid) {
    List<Axis> axes = new ArrayList<>();
    for (int a = 0; a < grid.dimension(); a++) {
      boolean lower = grid.isFree(SIDES.get(2 * a));
      boolean upper = grid.isFree(SIDES.get(2 * a + 1));
      axes.add(new Axis(grid.nodes(a), grid.lower(a), grid.upper(a), lower, upper));
    }
    return new Box(axes, grid.fieldNames().size());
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

  /** The layout of the unknowns. */
  public Shape free() {
    return new Shape(axis(0).count(), axis(1).count(), axis(2).count(), fields);
  }

  /** The layout of the values at all nodes. */
  public Shape all() {
    return new Shape(axis(0).nodes(), axis(1).nodes(), axis(2).nodes(), fields);
  }

  public int cells() {
    return axes.stream().mapToInt(Axis::cells).reduce(1, Math::multiplyExact);
  }

  public double cellVolume() {
    return axis(0).spacing() * axis(1).spacing() * axis(2).spacing();
  }

  public Box map(UnaryOperator<Axis> change) {
    return new Box(axes.stream().map(change).toList(), fields);
  }
}
