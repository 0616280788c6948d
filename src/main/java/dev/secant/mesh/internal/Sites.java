package dev.secant.mesh.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Kernel;
import dev.secant.formula.internal.Node;
import dev.secant.grid.PointFunction;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * One point in each of some simplices, with the same barycentric coordinates in all, at which
 * formulas of position are evaluated. The simplices may be single nodes.
 */
@SuppressWarnings("ArrayRecordComponent")
record Sites(Simplices mesh, Faces faces, double[] weights) {
  static Sites nodes(Simplices mesh, int[] nodes) {
    return centres(mesh, new Faces(1, nodes));
  }

  static Sites centres(Simplices mesh, Faces faces) {
    double[] weights = new double[faces.width()];
    Arrays.fill(weights, 1.0 / weights.length);
    return new Sites(mesh, faces, weights);
  }

  /** The values of what a user gave. */
  double[] sample(Definitions definitions, Definition definition) {
    if (definition instanceof Definition.Text text) {
      return evaluate(definitions, definitions.expand(text.formula(), List.of()));
    }
    if (definition instanceof Definition.Nodal nodal) {
      return interpolate(nodal.values());
    }
    double[] values = new double[faces.count()];
    if (definition instanceof Definition.Constant constant) {
      Arrays.fill(values, constant.value());
      return values;
    }
    PointFunction function = ((Definition.Code) definition).function();
    double[] x = interpolate(mesh.coordinates()[0]);
    double[] y = interpolate(mesh.coordinates()[1]);
    double[] z = mesh.dimension() == 3 ? interpolate(mesh.coordinates()[2]) : new double[x.length];
    Parallel.blocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = function.at(x[i], y[i], z[i]);
          }
        });
    return values;
  }

  /** The values of an expression without unknowns or named subexpressions. */
  double[] evaluate(Definitions definitions, Expression expression) {
    if (Node.of(expression).isName()) {
      return column(definitions, Node.of(expression).name());
    }
    Map<String, Double> constants = constants(definitions, expression);
    List<String> inputs =
        expression.names().stream().filter(name -> !constants.containsKey(name)).toList();
    double[][] columns =
        inputs.stream().map(name -> column(definitions, name)).toArray(double[][]::new);
    double[] uniforms = constants.values().stream().mapToDouble(Double::doubleValue).toArray();
    Kernel kernel = Kernel.compile(List.of(expression), inputs, List.copyOf(constants.keySet()));
    double[][] values = new double[1][faces.count()];
    Parallel.blocks(
        faces.count(),
        (from, to) -> {
          int[] offsets = new int[columns.length];
          Arrays.fill(offsets, from);
          kernel.run(columns, offsets, uniforms, values, new int[] {from}, to - from);
        });
    return values[0];
  }

  /** The named numbers in an expression. */
  static Map<String, Double> constants(Definitions definitions, Expression expression) {
    Map<String, Double> constants = new LinkedHashMap<>();
    for (String name : expression.names()) {
      if (definitions.names().get(name) instanceof Definition.Constant constant) {
        constants.put(name, constant.value());
      }
    }
    return constants;
  }

  /** A number for each simplex, which must be a whole cell. */
  double[] ofCells(ToDoubleFunction<CellShape> quantity) {
    double[] values = new double[faces.count()];
    Parallel.blocks(
        values.length,
        (from, to) -> {
          CellShape shape = new CellShape(mesh.coordinates());
          for (int i = from; i < to; i++) {
            shape.load(faces.nodes(), i * faces.width());
            values[i] = quantity.applyAsDouble(shape);
          }
        });
    return values;
  }

  private double[] column(Definitions definitions, String name) {
    Definition definition = definitions.names().get(name);
    if (definition != null) {
      return sample(definitions, definition);
    }
    int axis = definitions.coordinates().indexOf(name.substring(name.length() - 1));
    if (name.length() == 1) {
      return interpolate(mesh.coordinates()[axis]);
    }
    if (faces.width() <= mesh.dimension()) {
      throw new IllegalArgumentException(
          "On a mesh "
              + name
              + " is the size of a cell, and has no value at a node; give a number.");
    }
    return ofCells(name.startsWith("h") ? CellShape::size : shape -> shape.normal(axis));
  }

  /** Differences from the first corner keep a coordinate that all corners share exact. */
  private double[] interpolate(double[] nodal) {
    double[] values = new double[faces.count()];
    int[] nodes = faces.nodes();
    Parallel.blocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double first = nodal[nodes[i * weights.length]];
            double change = 0;
            for (int k = 1; k < weights.length; k++) {
              change += weights[k] * (nodal[nodes[i * weights.length + k]] - first);
            }
            values[i] = first + change;
          }
        });
    return values;
  }
}
