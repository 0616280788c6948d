package dev.secant.mesh.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.LowerBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The integral of a density over one face of each of some cells, as an element with linear basis
 * functions. The face may be the whole cell. Its geometry, and every part of the density that
 * depends on the position alone, are data for each use.
 */
final class Integral {
  /**
   * By the number of corners, the largest barycentric coordinate of the symmetric rule with one
   * point for each corner that is exact for quadratics. All its points are interior.
   */
  private static final double[] RULES = {
    0, 1, 0.5 + Math.sqrt(3) / 6, 2.0 / 3, 0.25 + 3 * Math.sqrt(5) / 20
  };

  private static final String MEASURE = "|T|";

  private final Simplices mesh;
  private final Definitions definitions;
  private final Faces cells;
  private final int width;
  private final Map<String, ElementDefinition.Datum> data = new LinkedHashMap<>();

  /** The subexpressions that vary with the position and have no unknowns, by their new names. */
  private final Map<String, Expression> coefficients = new LinkedHashMap<>();

  private final Expression density;
  private final boolean hasDerivatives;

  /**
   * Prepares a density whose named subexpressions are written out.
   *
   * @param cells the corners of the cells, those of the face first
   * @param width the number of corners of the face
   */
  Integral(Simplices mesh, Definitions definitions, Expression density, Faces cells, int width) {
    this.mesh = mesh;
    this.definitions = definitions;
    this.cells = cells;
    this.width = width;
    this.density = withCoefficients(Node.of(density));
    hasDerivatives =
        density.names().stream()
            .anyMatch(n -> definitions.unknowns().contains(n) && !definitions.fields().contains(n));
  }

  /** Adds a use for each cell to a sum on all nodal values, field by field. */
  ElementSum addTo(ElementSum sum, String name) {
    int corners = hasDerivatives ? cells.width() : width;
    List<String> variables = new ArrayList<>();
    for (String field : definitions.fields()) {
      IntStream.range(0, corners).forEach(k -> variables.add(value(field, k).names().get(0)));
    }
    Expression integral = quadrature();
    addGeometry();
    Sites.constants(definitions, integral)
        .forEach((key, v) -> data.put(key, new ElementDefinition.Datum(new double[] {v}, false)));
    Element element =
        new ElementDefinition(
            name,
            Formula.checkedNames(variables),
            Formula.of(integral),
            null,
            data,
            null,
            LowerBound.NONE);
    int[] indices = new int[variables.size()];
    int nodes = mesh.nodes();
    return sum.add(
        element,
        cells.count(),
        use -> {
          for (int field = 0; field * corners < indices.length; field++) {
            for (int k = 0; k < corners; k++) {
              indices[field * corners + k] = field * nodes + cells.nodes()[use * cells.width() + k];
            }
          }
          return indices;
        });
  }

  /** A density of derivatives alone is constant on a cell, and needs one point. */
  private Expression quadrature() {
    boolean constant =
        coefficients.isEmpty()
            && density.names().stream().noneMatch(definitions.fields()::contains);
    int points = constant ? 1 : width;
    List<Expression> terms = new ArrayList<>();
    for (int point = 0; point < points; point++) {
      double[] weights = new double[cells.width()];
      Arrays.fill(weights, 0, width, (1 - RULES[width]) / Math.max(1, width - 1));
      weights[point] = RULES[width];
      terms.add(density.substitute(at(point, weights)));
    }
    Expression measure = Expression.variable(MEASURE);
    return Expression.sum(terms).times(points == 1 ? measure : measure.times(1.0 / points));
  }

  /** What the density's names stand for at a point of the rule. */
  private Map<String, Expression> at(int point, double[] weights) {
    Map<String, Expression> names = new HashMap<>();
    for (String field : definitions.fields()) {
      Expression sum =
          Expression.sum(IntStream.range(0, width).mapToObj(k -> value(field, k)).toList());
      double other = weights[(point + 1) % width];
      names.put(
          field,
          width == 1
              ? sum
              : sum.times(other).plus(value(field, point).times(weights[point] - other)));
      for (String axis : definitions.coordinates()) {
        // Differences show that the derivatives are blind to a constant, whatever the data.
        names.put(
            field + axis,
            Expression.sum(
                IntStream.range(1, cells.width())
                    .mapToObj(
                        k ->
                            value(field, k)
                                .minus(value(field, 0))
                                .times(Expression.variable(gradient(k, axis))))
                    .toList()));
      }
    }
    Sites sites = new Sites(mesh, cells, weights);
    coefficients.forEach(
        (name, expression) -> {
          String here = name + "[" + point + "]";
          names.put(name, Expression.variable(here));
          data.put(
              here, new ElementDefinition.Datum(sites.evaluate(definitions, expression), true));
        });
    return names;
  }

  private void addGeometry() {
    int dimension = mesh.dimension();
    int entries = hasDerivatives ? dimension * dimension : 0;
    double[][] columns = new double[entries + 1][cells.count()];
    Parallel.blocks(
        cells.count(),
        (from, to) -> {
          CellShape shape = new CellShape(mesh.coordinates());
          for (int use = from; use < to; use++) {
            shape.load(cells.nodes(), use * cells.width());
            for (int k = 0; k * dimension < entries; k++) {
              for (int axis = 0; axis < dimension; axis++) {
                columns[k * dimension + axis][use] = shape.gradients[k][axis];
              }
            }
            columns[entries][use] = shape.measure(width);
          }
        });
    for (int e = 0; e <= entries; e++) {
      String axis = Definitions.COORDINATES.get(e % dimension);
      data.put(
          e == entries ? MEASURE : gradient(e / dimension + 1, axis),
          new ElementDefinition.Datum(columns[e], true));
    }
  }

  /** Names the largest subexpressions that vary with the position and have no unknowns. */
  private Expression withCoefficients(Node root) {
    List<Node> order = Graphs.order(List.of(root));
    List<String> varying = new ArrayList<>(root.names());
    varying.removeAll(Sites.constants(definitions, root).keySet());
    Set<Node> variable = Graphs.dependents(order, varying);
    Set<Node> unknown = Graphs.dependents(order, definitions.unknowns());
    Map<Node, Node> replaced = new HashMap<>();
    Function<Node, Node> replacement =
        node -> replaced.computeIfAbsent(node, n -> variable.contains(n) ? coefficient(n) : n);
    for (Node node : order) {
      if (unknown.contains(node)) {
        replaced.put(
            node,
            node.isName() ? node : node.with(node.arguments().stream().map(replacement).toList()));
      }
    }
    Node result = replacement.apply(root);
    Heap.reserve(
        "An energy on " + cells.count() + " cells",
        (long) cells.count() * (width * coefficients.size() + cells.width() * cells.width()));
    return result;
  }

  private Node coefficient(Node node) {
    String name = node.isName() ? node.name() : "(" + node + ")";
    coefficients.put(name, node);
    return Node.name(name);
  }

  private static Expression value(String field, int corner) {
    return Expression.variable(field + "[" + corner + "]");
  }

  private static String gradient(int corner, String axis) {
    return "∂" + axis + "φ[" + corner + "]";
  }
}
