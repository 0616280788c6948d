package dev.secant.grid.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import dev.secant.formula.internal.Formula;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a name means in a part of a grid.
 *
 * @param indicator 1 inside the part, and 0 elsewhere
 */
public record Region(Formula indicator, String name, Definition value) implements Serializable {
  private static final Expression CHOICE = Expression.parse("if(inside > 0, value, otherwise)");

  /** The region where a condition such as "x < 0.5" holds. */
  public static Region of(String condition, String name, Definition value) {
    String refusal =
        "A region of a grid is a condition on the coordinates, such as \"x < 0.5 and y > 0\", not \"%s\"."
            .formatted(condition);
    if (condition.chars().noneMatch(c -> "<>=≤≥≠".indexOf(c) >= 0)) {
      throw new IllegalArgumentException(refusal);
    }
    try {
      return new Region(Formula.parse("if(" + condition + ", 1, 0)"), name, value);
    } catch (FormulaException e) {
      throw new IllegalArgumentException(refusal + " " + e.getMessage(), e);
    }
  }

  /** Definitions in which each region's name is a choice between its value and the earlier one. */
  public static Definitions resolve(List<Region> regions, Definitions plain, Box box) {
    if (regions.isEmpty()) {
      return plain;
    }
    Map<String, Definition> names = new LinkedHashMap<>(plain.names());
    for (Region region : regions) {
      // No formula can spell these names.
      String value = region.name + "#" + names.size();
      String otherwise = value + "#";
      names.put(value, region.value);
      names.put(otherwise, names.getOrDefault(region.name, region.value));
      Expression choice =
          CHOICE.substitute(
              Map.of(
                  "inside", plain.expand(region.indicator, List.of()),
                  "value", Expression.variable(value),
                  "otherwise", Expression.variable(otherwise)));
      names.put(region.name, new Definition.Text(Formula.of(choice)));
    }
    regions.stream()
        .map(Region::name)
        .distinct()
        .filter(name -> !plain.names().containsKey(name))
        .forEach(name -> requireCover(regions, name, plain, box));
    return new Definitions(plain.dimension(), plain.fields(), names, plain.boundaries());
  }

  /** Refuses a cell in which no region gives a name a value, at either third of its diagonal. */
  private static void requireCover(List<Region> regions, String name, Definitions plain, Box box) {
    Expression sum =
        Expression.sum(
            regions.stream()
                .filter(r -> r.name.equals(name))
                .map(r -> r.indicator.expression())
                .toList());
    Sampler cover = plain.sampler(new Definition.Text(Formula.of(sum)), box);
    Shape cells =
        new Shape(
            box.axis(0).cells(),
            Math.max(1, box.axis(1).cells()),
            Math.max(1, box.axis(2).cells()),
            1);
    cells.segments(
        0,
        cells.size(),
        (index, count, i, j, k, field) -> {
          double[][] points = new double[3][2 * count];
          int[] first = {i, j, k};
          for (int a = 0; a < box.dimension(); a++) {
            for (int t = 0; t < 2 * count; t++) {
              int cell = first[a] + (a == 0 ? t / 2 : 0);
              points[a][t] = box.axis(a).coordinate(cell + (1 + t % 2) / 3.0);
            }
          }
          double[] inside = new double[2 * count];
          cover.sample(points, inside.length, inside);
          for (int t = 0; t < inside.length; t += 2) {
            if (inside[t] + inside[t + 1] == 0) {
              double[] point = {points[0][t], points[1][t], points[2][t]};
              throw new IllegalArgumentException(
                  "%s has no value at %s, which lies in none of its regions; give one with where(\"%s\", ...)."
                      .formatted(
                          name, Arrays.toString(Arrays.copyOf(point, box.dimension())), name));
            }
          }
        });
  }
}
