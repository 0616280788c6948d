package dev.secant.grid;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.problem.Element;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.ElementKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An element on some corners of every cell: one of its simplices, or the whole cell. A corner's
 * number has bit a set if it lies at the upper end of axis a. The element's variables are its
 * corners, field by field.
 *
 * @param varying the element's names that take their values at the corners' centre
 */
record Piece(Element element, List<Integer> corners, List<String> varying) {
  /** One piece for the whole cell. */
  static Piece cell(Grid grid, Element element) {
    int corners = 1 << grid.dimension();
    int arity = corners * grid.box().fields();
    if (element.arity() != arity) {
      throw new IllegalArgumentException(
          "A cell of the %s has %s corners and the fields %s, so %s needs %s variables, not %s."
              .formatted(grid, corners, grid.fieldNames(), element.name(), arity, element.arity()));
    }
    return bound(
        grid, withSubexpressions(grid, element), IntStream.range(0, corners).boxed().toList());
  }

  /**
   * A density on each simplex of a cell. The simplices are the paths along edges from corner 100 to
   * corner 011, one for each order of the axes, so that each derivative is the slope of one edge.
   */
  static List<Piece> simplices(Grid grid, Formula formula) {
    Expression density = grid.definitions().expand(formula, grid.definitions().unknowns());
    List<List<Integer>> orders = orders(grid.dimension());
    List<Piece> pieces = new ArrayList<>();
    for (List<Integer> order : orders) {
      List<Integer> path = new ArrayList<>(List.of(1));
      order.forEach(axis -> path.add(path.get(path.size() - 1) ^ (1 << axis)));
      List<Integer> corners = path.stream().sorted().toList();
      List<String> variables = new ArrayList<>();
      Map<String, Expression> meanings = new HashMap<>();
      for (String field : grid.fieldNames()) {
        corners.forEach(corner -> variables.add(label(grid, field, corner)));
        List<Expression> values =
            corners.stream().map(c -> Expression.variable(label(grid, field, c))).toList();
        meanings.put(field, Expression.sum(values).times(1.0 / corners.size()));
        for (int step = 0; step < order.size(); step++) {
          int bit = 1 << order.get(step);
          String axis = Definitions.COORDINATES.get(order.get(step));
          Expression upper = values.get(corners.indexOf(path.get(step) | bit));
          Expression lower = values.get(corners.indexOf(path.get(step) & ~bit));
          meanings.put(field + axis, upper.minus(lower).times(Expression.variable("1/h" + axis)));
        }
      }
      Expression integral = density.substitute(meanings).times(Expression.variable("|T|"));
      Element element =
          given(Element.of(variables, integral), "|T|", grid.box().cellVolume() / orders.size());
      for (int axis = 0; axis < grid.dimension(); axis++) {
        element = given(element, "1/h" + Definitions.COORDINATES.get(axis), 1 / grid.spacing(axis));
      }
      pieces.add(bound(grid, element.named("the energy \"" + formula + "\""), corners));
    }
    return pieces;
  }

  /** Where the corners' centre lies along an axis, as a share of the cell. */
  double centre(int axis) {
    return corners.stream().mapToInt(corner -> corner >> axis & 1).average().orElseThrow();
  }

  /** Whether the element's data for each use, if it has any, are as many as a grid's cells. */
  boolean fits(Grid grid) {
    return ElementDefinition.of(element).data().values().stream()
        .allMatch(datum -> !datum.perUse() || datum.values().length == grid.box().cells());
  }

  int corner(int variable) {
    return corners.get(variable % corners.size());
  }

  int field(int variable) {
    return variable / corners.size();
  }

  private static Piece bound(Grid grid, Element element, List<Integer> corners) {
    Element bound = element;
    for (Map.Entry<String, Double> constant : grid.definitions().constants(grid.box()).entrySet()) {
      bound = given(bound, constant.getKey(), constant.getValue());
    }
    return new Piece(bound, corners, grid.definitions().varying(ElementKind.unbound(bound)));
  }

  private static Element given(Element element, String name, double value) {
    return ElementKind.unbound(element).contains(name) ? element.where(name, value) : element;
  }

  /** The element with those of its open names written out that the grid defines by formulas. */
  private static Element withSubexpressions(Grid grid, Element element) {
    Map<String, Expression> meanings = new HashMap<>();
    for (String name : ElementKind.unbound(element)) {
      if (grid.definitions().names().get(name) instanceof Definition.Text text) {
        meanings.put(name, grid.definitions().expand(text.formula(), element.variables()));
      }
    }
    if (meanings.isEmpty()) {
      return element;
    }
    ElementDefinition old = ElementDefinition.of(element);
    Formula formula = Formula.of(element.expression().orElseThrow().substitute(meanings));
    return new ElementDefinition(
        old.name(), old.variables(), formula, null, old.data(), old.declared(), old.lowerBound());
  }

  private static String label(Grid grid, String field, int corner) {
    StringBuilder label = new StringBuilder(field).append('[');
    for (int axis = 0; axis < grid.dimension(); axis++) {
      label.append(corner >> axis & 1);
    }
    return label.append(']').toString();
  }

  private static List<List<Integer>> orders(int dimension) {
    if (dimension == 0) {
      return List.of(List.of());
    }
    List<List<Integer>> orders = new ArrayList<>();
    for (List<Integer> shorter : orders(dimension - 1)) {
      for (int place = shorter.size(); place >= 0; place--) {
        List<Integer> order = new ArrayList<>(shorter);
        order.add(place, dimension - 1);
        orders.add(order);
      }
    }
    return orders;
  }
}
