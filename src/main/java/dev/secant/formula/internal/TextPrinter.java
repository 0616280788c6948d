package dev.secant.formula.internal;

import java.util.List;
import java.util.Map;

/** Writes an expression as text that parses back to the same graph. */
final class TextPrinter extends Printer {
  private static final String[] SYMBOLS = {" < ", " <= ", " == ", " != "};

  private TextPrinter(Node root) {
    super(List.of(root), Map.of());
  }

  static String print(Node root) {
    TextPrinter printer = new TextPrinter(root);
    StringBuilder text = new StringBuilder();
    printer.labels.forEach(
        (node, label) ->
            text.append(label).append(" = ").append(printer.define(node)).append("; "));
    return text.append(printer.use(root)).toString();
  }

  @Override
  String name(String name) {
    return Names.quote(name);
  }

  @Override
  List<Object> pieces(Node node) {
    if (node.isChoice()) {
      Node when = node.first();
      return List.of("if(", bare(when.first()), ", ", when.last(), ", ", node.last().last(), ")");
    }
    return switch (node.operation()) {
      case LESS, LESS_OR_EQUAL, EQUAL -> List.of("(", comparison(node, SYMBOLS), ")");
      case ENTRY -> List.of(node.first(), "[", node.last(), "]");
      case PAIR -> List.of(node.first(), ", ", node.last());
      case RANGE -> List.of(node.first(), " = ", node.last().first(), "..", node.last().last());
      case NUMBER -> List.of(number(node.number()));
      case NAME -> List.of(name(node.name()));
      case ADD -> infix(node, SUM, " + ", PRODUCT);
      case SUBTRACT -> infix(node, SUM, " - ", PRODUCT);
      case MULTIPLY -> infix(node, PRODUCT, "*", POWER);
      case DIVIDE -> infix(node, PRODUCT, "/", POWER);
      case POWER -> infix(node, ATOM, "^", SIGNED);
      case NEGATE -> List.of("-", operand(node.first(), POWER));
      default ->
          node.arguments().size() == 1
              ? List.of(node.operation().spelling(), "(", node.first(), ")")
              : List.of(node.operation().spelling(), "(", node.first(), ", ", node.last(), ")");
    };
  }

  private Object bare(Node condition) {
    return isComparison(condition) ? comparison(condition, SYMBOLS) : condition;
  }

  private static String number(double number) {
    return Math.abs(number) != Math.PI ? digits(number) : number < 0 ? "-pi" : "pi";
  }

  private List<Object> infix(Node node, int left, String symbol, int right) {
    return List.of(operand(node.first(), left), symbol, operand(node.last(), right));
  }

  private Object operand(Node node, int least) {
    return binding(node) < least ? List.of("(", node, ")") : node;
  }
}
