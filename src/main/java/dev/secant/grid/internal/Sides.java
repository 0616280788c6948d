package dev.secant.grid.internal;

import dev.secant.formula.internal.Formula;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What has been said about the sides of a grid. A set of sides has a bit for each of {@link
 * Box#SIDES}, and never applies to a periodic axis.
 *
 * @param free the sides that are free for each field without a value on them
 * @param named the sides that were given a value or an energy by their own names
 */
public record Sides(int free, int named, List<Value> values, List<Energy> energies)
    implements Serializable {
  /** Fixes a field, or {@link Definitions#EVERY_FIELD}, on some sides. */
  public record Value(int sides, String field, Definition definition) implements Serializable {
    boolean holds(int side, String name) {
      return (sides >> side & 1) != 0
          && (field.equals(Definitions.EVERY_FIELD) || field.equals(name));
    }
  }

  /** A density that is integrated over some sides. */
  public record Energy(int sides, Formula density) implements Serializable {
    /** The numbers of its sides. */
    public IntStream on(Box box) {
      return IntStream.range(0, 2 * box.dimension())
          .filter(side -> (sides >> side & 1) != 0 && !box.axis(side / 2).periodic());
    }
  }

  /** The set that a name stands for, which is a side's or "all". */
  public static int of(String name, Box box) {
    return name.equals("all") ? (1 << 2 * box.dimension()) - 1 : 1 << index(name, box);
  }

  /** A side's position in {@link Box#SIDES}. */
  public static int index(String name, Box box) {
    List<String> sides = Box.SIDES.subList(0, 2 * box.dimension());
    if (!sides.contains(name)) {
      throw new IllegalArgumentException(
          "A " + box.name() + " has no side \"" + name + "\"; its sides are " + sides + ".");
    }
    return sides.indexOf(name);
  }

  public Sides withFree(int sides) {
    return new Sides(free | sides, named, values, energies);
  }

  public Sides with(Value value) {
    return new Sides(
        free,
        naming(value.sides),
        Stream.concat(values.stream(), Stream.of(value)).toList(),
        energies);
  }

  public Sides with(Energy energy) {
    return new Sides(
        free | energy.sides,
        naming(energy.sides),
        values,
        Stream.concat(energies.stream(), Stream.of(energy)).toList());
  }

  private int naming(int sides) {
    return Integer.bitCount(sides) == 1 ? named | sides : named;
  }

  /** The box of these sides on some axes. It refuses what the axes or the fields contradict. */
  public Box box(List<Axis> axes, Definitions definitions) {
    values.stream()
        .map(Value::field)
        .filter(field -> !field.isEmpty())
        .forEach(definitions::fieldIndex);
    for (int side = 0; side < 2 * axes.size(); side++) {
      if ((named >> side & 1) != 0 && axes.get(side / 2).periodic()) {
        throw new IllegalArgumentException(
            "The %s axis is periodic, so there is no side \"%s\" for boundaryOn or energyOn; leave one of the two out."
                .formatted(Definitions.COORDINATES.get(side / 2), Box.SIDES.get(side)));
      }
    }
    List<String> fields = definitions.fields();
    return Box.of(
        axes,
        fields.size(),
        (side, field) ->
            (free >> side & 1) != 0
                && values.stream().noneMatch(value -> value.holds(side, fields.get(field))));
  }

  /** A field's values on its fixed sides. Each definition is evaluated only where it counts. */
  public Sampler boundary(Box box, Definitions definitions, String field) {
    return (points, count, out) -> {
      int[] owners = new int[count];
      Arrays.setAll(owners, i -> owner(box, field, points, i));
      for (int v = -1; v < values.size(); v++) {
        int owner = v;
        int[] own = IntStream.range(0, count).filter(i -> owners[i] == owner).toArray();
        double[][] where = new double[3][];
        Arrays.setAll(where, a -> Arrays.stream(own).mapToDouble(i -> points[a][i]).toArray());
        double[] found = new double[own.length];
        Definition definition = v < 0 ? definitions.boundary(field) : values.get(v).definition;
        definitions.sampler(definition, box).sample(where, own.length, found);
        for (int i = 0; i < own.length; i++) {
          if (!Double.isFinite(found[i])) {
            double[] point = {where[0][i], where[1][i], where[2][i]};
            throw new IllegalArgumentException(
                String.format(
                    Locale.ROOT,
                    "The boundary value of %s at %s is %s; it must be finite on fixed sides.",
                    field,
                    Arrays.toString(Arrays.copyOf(point, box.dimension())),
                    found[i]));
          }
          out[own[i]] = found[i];
        }
      }
    };
  }

  /** The last of the values that holds at a node, or -1. The ends of an axis are exact. */
  private int owner(Box box, String field, double[][] points, int node) {
    for (int v = values.size() - 1; v >= 0; v--) {
      for (int side = 0; side < 2 * box.dimension(); side++) {
        Axis axis = box.axis(side / 2);
        if (!axis.periodic()
            && points[side / 2][node] == (side % 2 == 0 ? axis.lower() : axis.upper())
            && values.get(v).holds(side, field)) {
          return v;
        }
      }
    }
    return -1;
  }
}
