package dev.secant.grid.internal.cell;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Box;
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
public record Piece(Element element, List<Integer> corners, List<String> varying) {
  /** One piece for the whole cell. */
  public static Piece cell(Box box, Definitions definitions, Element element) {
    int corners = 1 << box.dimension();
    int arity = corners * box.fields();
    if (element.arity() != arity) {
      throw new IllegalArgumentException(
          "A cell of the %s has %s corners and the fields %s, so %s needs %s variables, not %s."
              .formatted(
                  box.name(),
                  corners,
                  definitions.fields(),
                  element.name(),
                  arity,
                  element.arity()));
    }
    return bound(
        box,
        definitions,
        withSubexpressions(definitions, element),
        IntStream.range(0, corners).boxed().toList());
  }

  /**
   * A density on each simplex of a cell. The simplices are the paths along edges from corner 100 to
   * corner 011, one for each order of the axes, so that each derivative is the difference quotient
   * along one edge.
   */
  public static List<Piece> simplices(Box box, Definitions definitions, Formula formula) {
    Expression density = definitions.expand(formula, definitions.unknowns());
    List<List<Integer>> orders = orders(box.dimension());
    List<Piece> pieces = new ArrayList<>();
    for (List<Integer> order : orders) {
      List<Integer> path = new ArrayList<>(List.of(1));
      order.forEach(axis -> path.add(path.get(path.size() - 1) ^ (1 << axis)));
      List<Integer> corners = path.stream().sorted().toList();
      List<String> variables = new ArrayList<>();
      Map<String, Expression> substitutions = new HashMap<>();
      for (String field : definitions.fields()) {
        corners.forEach(corner -> variables.add(label(box, field, corner)));
        List<Expression> values =
            corners.stream().map(c -> Expression.variable(label(box, field, c))).toList();
        substitutions.put(field, Expression.sum(values).times(1.0 / corners.size()));
        for (int step = 0; step < order.size(); step++) {
          int bit = 1 << order.get(step);
          String axis = Definitions.COORDINATES.get(order.get(step));
          Expression upper = values.get(corners.indexOf(path.get(step) | bit));
          Expression lower = values.get(corners.indexOf(path.get(step) & ~bit));
          substitutions.put(
              field + axis, upper.minus(lower).times(Expression.variable("1/h" + axis)));
        }
      }
      Expression integral = density.substitute(substitutions).times(Expression.variable("|T|"));
      Element element =
          withConstant(Element.of(variables, integral), "|T|", box.cellVolume() / orders.size());
      for (int axis = 0; axis < box.dimension(); axis++) {
        element =
            withConstant(
                element, "1/h" + Definitions.COORDINATES.get(axis), 1 / box.axis(axis).spacing());
      }
      pieces.add(bound(box, definitions, element.named("the energy \"" + formula + "\""), corners));
    }
    return pieces;
  }

  /** Where the corners' centre lies along an axis, as a fraction of the cell. */
  double centre(int axis) {
    return corners.stream().mapToInt(corner -> corner >> axis & 1).average().orElseThrow();
  }

  /** Whether each array of data in the element has one entry for each cell of a box. */
  public boolean fits(Box box) {
    return ElementDefinition.of(element).data().values().stream()
        .allMatch(datum -> !datum.perUse() || datum.values().length == box.cells());
  }

  int corner(int variable) {
    return corners.get(variable % corners.size());
  }

  int field(int variable) {
    return variable / corners.size();
  }

  private static Piece bound(
      Box box, Definitions definitions, Element element, List<Integer> corners) {
    Element bound = element;
    for (Map.Entry<String, Double> constant : definitions.constants(box).entrySet()) {
      bound = withConstant(bound, constant.getKey(), constant.getValue());
    }
    return new Piece(bound, corners, definitions.varying(ElementKind.unbound(bound)));
  }

  private static Element withConstant(Element element, String name, double value) {
    return ElementKind.unbound(element).contains(name) ? element.where(name, value) : element;
  }

  /** The element with the grid's named subexpressions substituted for its unbound names. */
  private static Element withSubexpressions(Definitions definitions, Element element) {
    Map<String, Expression> substitutions = new HashMap<>();
    for (String name : ElementKind.unbound(element)) {
      if (definitions.names().get(name) instanceof Definition.Text text) {
        substitutions.put(name, definitions.expand(text.formula(), element.variables()));
      }
    }
    if (substitutions.isEmpty()) {
      return element;
    }
    ElementDefinition old = ElementDefinition.of(element);
    Formula formula = Formula.of(element.expression().orElseThrow().substitute(substitutions));
    return new ElementDefinition(
        old.name(), old.variables(), formula, null, old.data(), old.declared(), old.lowerBound());
  }

  private static String label(Box box, String field, int corner) {
    StringBuilder label = new StringBuilder(field).append('[');
    for (int axis = 0; axis < box.dimension(); axis++) {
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
