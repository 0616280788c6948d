package dev.secant.grid.internal.cell;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.problem.Element;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.ElementKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An element on some corners of every cell: one of its simplices, or the whole cell; or on a face
 * of each cell along a side. A corner's number has bit a set if it lies at the upper end of axis a.
 * The element's variables are its corners, field by field.
 *
 * @param varying the element's names that take their values at the corners' centre
 * @param side the position of its side in {@link Box#SIDES}, or {@link #INSIDE}
 */
public record Piece(Element element, List<Integer> corners, List<String> varying, int side) {
  /** The side of a piece of every cell. */
  public static final int INSIDE = -1;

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
        IntStream.range(0, corners).boxed().toList(),
        INSIDE);
  }

  /**
   * A density on each simplex of a cell. The simplices are the paths along edges from corner 100 to
   * corner 011, one for each order of the axes, so that each derivative is the difference quotient
   * along one edge.
   */
  public static List<Piece> simplices(Box box, Definitions definitions, Formula formula) {
    return simplices(box, definitions, formula, INSIDE);
  }

  /**
   * The same, or a density on the simplices of each face along a side. There it has the outward
   * normal nx, ny, nz in place of the derivatives.
   */
  public static List<Piece> simplices(Box box, Definitions definitions, Formula formula, int side) {
    List<Integer> axes = new ArrayList<>(IntStream.range(0, box.dimension()).boxed().toList());
    Map<String, Double> constants = new LinkedHashMap<>();
    List<String> known = definitions.unknowns();
    int start = 1;
    double volume = box.cellVolume();
    if (side != INSIDE) {
      Axis normal = box.axis(side / 2);
      axes.remove(side / 2);
      start = (side / 2 == 0 ? 0 : 1) | (side % 2) << (side / 2);
      volume /= normal.spacing();
      for (int axis = 0; axis < box.dimension(); axis++) {
        constants.put(
            "n" + Definitions.COORDINATES.get(axis), axis == side / 2 ? 2.0 * (side % 2) - 1 : 0);
      }
      constants.keySet().removeAll(definitions.names().keySet());
      known = Stream.concat(definitions.fields().stream(), constants.keySet().stream()).toList();
      constants.put(
          Definitions.COORDINATES.get(side / 2), side % 2 == 0 ? normal.lower() : normal.upper());
    }
    Expression density = definitions.expand(formula, known);
    List<List<Integer>> orders = orders(axes);
    constants.put("|T|", volume / orders.size());
    axes.forEach(
        a -> constants.put("1/h" + Definitions.COORDINATES.get(a), 1 / box.axis(a).spacing()));
    String name =
        "the energy \""
            + formula
            + "\""
            + (side == INSIDE ? "" : " on the " + Box.SIDES.get(side) + " side");
    List<Piece> pieces = new ArrayList<>();
    for (List<Integer> order : orders) {
      List<Integer> path = new ArrayList<>(List.of(start));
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
      Element element = withConstants(Element.of(variables, integral), constants);
      pieces.add(bound(box, definitions, element.named(name), corners, side));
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
      Box box, Definitions definitions, Element element, List<Integer> corners, int side) {
    Element bound = withConstants(element, definitions.constants(box));
    return new Piece(bound, corners, definitions.varying(ElementKind.unbound(bound)), side);
  }

  private static Element withConstants(Element element, Map<String, Double> constants) {
    Element bound = element;
    for (Map.Entry<String, Double> constant : constants.entrySet()) {
      if (ElementKind.unbound(bound).contains(constant.getKey())) {
        bound = bound.where(constant.getKey(), constant.getValue());
      }
    }
    return bound;
  }

  /** The pieces of each side, those inside first. */
  static List<List<Piece>> bySide(List<Piece> pieces) {
    return List.copyOf(
        pieces.stream()
            .collect(Collectors.groupingBy(Piece::side, TreeMap::new, Collectors.toList()))
            .values());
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

  private static List<List<Integer>> orders(List<Integer> axes) {
    if (axes.isEmpty()) {
      return List.of(List.of());
    }
    List<List<Integer>> orders = new ArrayList<>();
    for (List<Integer> shorter : orders(axes.subList(0, axes.size() - 1))) {
      for (int place = shorter.size(); place >= 0; place--) {
        List<Integer> order = new ArrayList<>(shorter);
        order.add(place, axes.get(axes.size() - 1));
        orders.add(order);
      }
    }
    return orders;
  }
}
