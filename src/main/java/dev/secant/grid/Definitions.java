package dev.secant.grid;

import dev.secant.grid.internal.Box;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names that a grid's formulas may use, and each field's boundary values. */
record Definitions(
    int dimension,
    List<String> fields,
    Map<String, Definition> names,
    Map<String, Definition> boundaries) {
  static final List<String> COORDINATES = List.of("x", "y", "z");

  Definitions withFields(List<String> others) {
    return new Definitions(dimension, others, names, boundaries);
  }

  Definitions with(String name, Definition definition) {
    Map<String, Definition> more = new HashMap<>(names);
    more.put(name, definition);
    return new Definitions(dimension, fields, more, boundaries);
  }

  Definitions withBoundary(List<String> named, Definition values) {
    Map<String, Definition> more = new HashMap<>(boundaries);
    named.forEach(field -> more.put(fields.get(fieldIndex(field)), values));
    return new Definitions(dimension, fields, names, more);
  }

  Definition boundary(String field) {
    return boundaries.getOrDefault(field, new Definition.Constant(0));
  }

  int fieldIndex(String field) {
    if (!fields.contains(field)) {
      throw new IllegalArgumentException(
          "The grid has no field \"" + field + "\"; its fields are " + fields + ".");
    }
    return fields.indexOf(field);
  }

  Sampler sampler(Definition definition, Box box) {
    if (definition instanceof Definition.Constant constant) {
      return (points, count, out) -> Arrays.fill(out, 0, count, constant.value());
    }
    if (definition instanceof Definition.Code code) {
      return (points, count, out) -> {
        for (int i = 0; i < count; i++) {
          out[i] = code.function().at(points[0][i], points[1][i], points[2][i]);
        }
      };
    }
    throw new UnsupportedOperationException("Grids take functions, and no formulas yet.");
  }
}
