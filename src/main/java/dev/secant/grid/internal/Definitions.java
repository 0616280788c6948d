package dev.secant.grid.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Kernel;
import dev.secant.problem.internal.UpdatedMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The names that a grid's formulas may use, and the fields' boundary values.
 *
 * @param boundaries by field, or under {@link #EVERY_FIELD}
 */
public record Definitions(
    int dimension,
    List<String> fields,
    Map<String, Definition> names,
    Map<String, Definition> boundaries)
    implements Serializable {
  public static final List<String> COORDINATES = List.of("x", "y", "z");
  public static final String EVERY_FIELD = "";

  public Definitions withFields(List<String> others) {
    Definitions renamed =
        new Definitions(dimension, Formula.checkedNames(others), names, boundaries);
    others.forEach(Definitions::requireName);
    List<String> all = new ArrayList<>(renamed.builtIn());
    all.addAll(names.keySet());
    for (String name : all) {
      if (all.indexOf(name) != all.lastIndexOf(name)) {
        throw new IllegalArgumentException(
            "With the fields " + others + ", " + name + " has two meanings; rename a field.");
      }
    }
    boundaries.keySet().stream().filter(key -> !key.isEmpty()).forEach(renamed::fieldIndex);
    return renamed;
  }

  public Definitions with(String name, Definition definition) {
    requireName(name);
    if (builtIn().contains(name)) {
      throw new IllegalArgumentException(
          name + " already has a meaning here; choose a name outside " + builtIn() + ".");
    }
    if (definition instanceof Definition.Constant constant && !Double.isFinite(constant.value())) {
      throw new IllegalArgumentException(
          "The value of " + name + " is " + constant.value() + "; give a finite number.");
    }
    Map<String, Definition> more = UpdatedMap.with(names, name, definition);
    return new Definitions(dimension, fields, more, boundaries);
  }

  public Definitions withBoundary(String field, Definition values) {
    Map<String, Definition> more = new HashMap<>();
    if (!field.equals(EVERY_FIELD)) {
      fieldIndex(field);
      more.putAll(boundaries);
    }
    more.put(field, values);
    return new Definitions(dimension, fields, names, more);
  }

  public Definition boundary(String field) {
    Definition common = boundaries.getOrDefault(EVERY_FIELD, new Definition.Constant(0));
    return boundaries.getOrDefault(field, common);
  }

  public int fieldIndex(String field) {
    if (!fields.contains(field)) {
      throw new IllegalArgumentException(
          "There is no field \"" + field + "\"; the fields are " + fields + ".");
    }
    return fields.indexOf(field);
  }

  public List<String> coordinates() {
    return COORDINATES.subList(0, dimension);
  }

  /** The fields and their derivatives: u, ux, uy, v and so on. */
  public List<String> unknowns() {
    return fields.stream()
        .flatMap(u -> Stream.concat(Stream.of(u), coordinates().stream().map(axis -> u + axis)))
        .toList();
  }

  /** The named constants, and the cell widths hx, hy and hz. */
  public Map<String, Double> constants(Box box) {
    Map<String, Double> constants = new LinkedHashMap<>();
    for (int axis = 0; axis < dimension; axis++) {
      constants.put("h" + COORDINATES.get(axis), box.axis(axis).spacing());
    }
    names.forEach(
        (name, definition) -> {
          if (definition instanceof Definition.Constant constant) {
            constants.put(name, constant.value());
          }
        });
    return constants;
  }

  /**
   * Those of the given names whose values vary with position: coordinates and coded coefficients.
   */
  public List<String> varying(List<String> some) {
    return some.stream()
        .filter(name -> coordinates().contains(name) || names.get(name) instanceof Definition.Code)
        .toList();
  }

  /** A formula with its names checked and the named subexpressions written out. */
  public Expression expand(Formula formula, List<String> variables) {
    List<String> known = new ArrayList<>(variables);
    known.addAll(geometry());
    known.addAll(names.keySet());
    return expand(formula, known, new ArrayList<>(), new HashMap<>());
  }

  private Expression expand(
      Formula formula, List<String> known, List<String> open, Map<String, Expression> done) {
    formula.requireNames(known);
    for (String name : formula.expression().names()) {
      if (names.get(name) instanceof Definition.Text text && !done.containsKey(name)) {
        if (open.contains(name)) {
          throw new IllegalArgumentException(
              name
                  + " is defined in terms of itself, through "
                  + open
                  + "; remove the circular definition.");
        }
        open.add(name);
        Expression expanded = expand(text.formula(), known, open, done);
        done.put(name, expanded);
        open.remove(name);
      }
    }
    return formula.expression().substitute(done);
  }

  /** A coordinate or a coded coefficient, as a function of position. */
  public Sampler sampler(String name, Box box) {
    int axis = coordinates().indexOf(name);
    return axis >= 0
        ? (points, count, out) -> System.arraycopy(points[axis], 0, out, 0, count)
        : sampler(names.getOrDefault(name, new Definition.Constant(Double.NaN)), box);
  }

  public Sampler sampler(Definition definition, Box box) {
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
    Expression expression = expand(((Definition.Text) definition).formula(), List.of());
    List<String> inputs = varying(expression.names());
    List<Sampler> sources = inputs.stream().map(name -> sampler(name, box)).toList();
    Map<String, Double> constants = constants(box);
    double[] uniforms = constants.values().stream().mapToDouble(Double::doubleValue).toArray();
    Kernel kernel = Kernel.compile(List.of(expression), inputs, List.copyOf(constants.keySet()));
    return (points, count, out) -> {
      double[][] values = new double[inputs.size()][count];
      for (int j = 0; j < values.length; j++) {
        sources.get(j).sample(points, count, values[j]);
      }
      kernel.run(values, new int[values.length], uniforms, new double[][] {out}, new int[1], count);
    };
  }

  private List<String> geometry() {
    return coordinates().stream().flatMap(axis -> Stream.of(axis, "h" + axis)).toList();
  }

  private List<String> builtIn() {
    return Stream.concat(unknowns().stream(), geometry().stream()).toList();
  }

  private static void requireName(String name) {
    if (!Formula.names(name).equals(List.of(name))) {
      throw new IllegalArgumentException(
          "\"" + name + "\" is not a single name; give each name as an argument of its own.");
    }
  }
}
