package dev.secant.formula.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes formulas as LaTeX. No character of a name can act as a command or as HTML. */
final class LatexPrinter extends Printer {
  private static final Set<String> GREEK =
      Set.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "
                  + "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega")
              .split(" "));

  /** A stem and a subscript: x1, k_max, and the derivatives ux, uy, uz of a field. */
  private static final Pattern SUBSCRIPTED =
      Pattern.compile("(\\p{L}+?)(?:_([\\p{L}\\d]+)|(\\d+)|(?<=^[uvw])([xyz]))");

  private static final String[] SYMBOLS = {" \\lt ", " \\le ", " = ", " \\ne "};

  private LatexPrinter(List<Node> sides, Map<String, Node> definitions) {
    super(sides, definitions);
  }

  static String print(Parser.Parsed formula) {
    List<Node> roots = Stream.concat(formula.sides().stream(), formula.family().stream()).toList();
    LatexPrinter printer = new LatexPrinter(roots, formula.definitions());
    String relation =
        formula.relation() == Relation.EQUAL
            ? " = "
            : formula.relation() == Relation.AT_MOST ? " \\le " : " \\ge ";
    StringBuilder text =
        new StringBuilder(
            formula.sides().stream().map(printer::use).collect(Collectors.joining(relation)));
    formula.family().forEach(range -> text.append(",\\quad ").append(printer.use(range)));
    printer.labels.forEach(
        (node, label) ->
            text.append(",\\quad ")
                .append(printer.name(label))
                .append(" = ")
                .append(printer.define(node)));
    return text.toString();
  }

  @Override
  String name(String name) {
    Matcher parts = SUBSCRIPTED.matcher(name);
    if (!parts.matches()) {
      return word(name);
    }
    return word(parts.group(1)) + "_{" + word(name.substring(parts.end(1)).replace("_", "")) + "}";
  }

  private static String word(String word) {
    if (GREEK.contains(word)) {
      return "{\\" + word + "}";
    }
    if (word.matches("\\p{L}|\\d+")) {
      return word;
    }
    StringBuilder text = new StringBuilder("\\mathrm{");
    word.codePoints().forEach(c -> text.append(escape(c)));
    return text.append('}').toString();
  }

  /** Uses only commands that both MathJax and KaTeX know. */
  private static String escape(int c) {
    return switch (c) {
      case '_', '%', '#', '&', '$', '{', '}' -> "\\" + (char) c;
      case '<' -> "\\lt ";
      case '>' -> "\\gt ";
      case '\\' -> "\\backslash ";
      case '^' -> "\\hat{\\ }";
      case '`' -> "\\grave{\\ }";
      case '~' -> "\\sim ";
      case '\'' -> "{'}";
      case '"' -> "{''}";
      default ->
          Character.isSpaceChar(c) || Character.isISOControl(c) ? "\\ " : Character.toString(c);
    };
  }

  @Override
  List<Object> pieces(Node node) {
    if (node.arguments().isEmpty()) {
      return List.of(node.isName() ? name(node.name()) : number(node.number()));
    }
    Node a = node.first();
    Node b = node.last();
    if (node.isChoice()) {
      return List.of(
          "\\begin{cases}",
          a.last(),
          " & \\text{if } ",
          condition(a.first()),
          " \\\\ ",
          b.last(),
          " & \\text{otherwise}\\end{cases}");
    }
    return switch (node.operation()) {
      case LESS, LESS_OR_EQUAL, EQUAL -> List.of("\\left[", comparison(node, SYMBOLS), "\\right]");
      case ENTRY -> List.of("{", a, "}_{", b, "}");
      case PAIR -> List.of(a, ",\\,", b);
      case RANGE -> List.of(a, " = ", b.first(), ", \\ldots, ", b.last());
      case SUM ->
          List.of(
              "\\sum_{",
              a.first(),
              " = ",
              a.last().first(),
              "}^{",
              a.last().last(),
              "} ",
              grouped(b, binding(b) == SUM || startsWithMinus(b)));
      case ADD -> List.of(a, " + ", grouped(b, binding(b) == SUM || startsWithMinus(b)));
      case SUBTRACT -> List.of(a, " - ", grouped(b, binding(b) == SUM || startsWithMinus(b)));
      case MULTIPLY -> product(a, b);
      case DIVIDE -> List.of("\\frac{", a, "}{", b, "}");
      case NEGATE -> List.of("-", grouped(a, binding(a) == SUM || startsWithMinus(a)));
      case POWER -> List.of("{", grouped(a, !isPlainBase(a)), "}^{", b, "}");
      case SQRT -> List.of("\\sqrt{", a, "}");
      case CBRT -> List.of("\\sqrt[3]{", a, "}");
      case ABS -> List.of("\\left|", a, "\\right|");
      case FLOOR -> List.of("\\left\\lfloor ", a, "\\right\\rfloor ");
      case CEIL -> List.of("\\left\\lceil ", a, "\\right\\rceil ");
      default ->
          List.of(
              function(node.operation()),
              grouped(node.arguments().size() == 1 ? a : List.of(a, ", ", b), true));
    };
  }

  private Object condition(Node node) {
    return isComparison(node) ? comparison(node, SYMBOLS) : List.of(node, " \\ne 0");
  }

  /** Whether what is written after a node would seem to belong to a sum or to cases in it. */
  private boolean isOpenEnded(Node node) {
    Node last =
        binding(node) == PRODUCT || binding(node) == SIGNED
            ? node.arguments().isEmpty() ? node : node.last()
            : node;
    return !labels.containsKey(last) && (last.operation() == Operation.SUM || last.isChoice());
  }

  private static String function(Operation operation) {
    return switch (operation) {
      case LOG -> "\\ln";
      case GAMMA -> "\\Gamma";
      case LGAMMA -> "\\ln\\Gamma";
      case DIGAMMA -> "\\psi";
      case NORMCDF -> "\\Phi";
      case LOG10 -> "\\log_{10}";
      case LOG2 -> "\\log_{2}";
      case ASIN, ACOS, ATAN -> "\\arc" + operation.spelling().substring(1);
      case EXP, SIN, COS, TAN, SINH, COSH, TANH, MIN, MAX -> "\\" + operation.spelling();
      default -> "\\operatorname{" + operation.spelling() + "}";
    };
  }

  private List<Object> product(Node a, Node b) {
    boolean enclosed = binding(b) == SUM || startsWithMinus(b);
    Node lead = leading(b);
    // Side by side, 2 and 3 would read as 23, and 2 and a half as a mixed number.
    boolean dotted =
        !enclosed
            && !labels.containsKey(lead)
            && ((lead.isNumber() && !lead.is(Math.PI)) || lead.operation() == Operation.DIVIDE);
    return List.of(
        grouped(a, binding(a) == SUM || isOpenEnded(a)),
        dotted ? " \\cdot " : "\\,",
        grouped(b, enclosed));
  }

  /** The factor that is written first. */
  private Node leading(Node node) {
    Node lead = node;
    while (!labels.containsKey(lead) && lead.operation() == Operation.MULTIPLY) {
      lead = lead.first();
    }
    return binding(lead) == POWER && isPlainBase(lead.first()) ? lead.first() : lead;
  }

  private boolean startsWithMinus(Node node) {
    return binding(leading(node)) == SIGNED;
  }

  private boolean isPlainBase(Node node) {
    return binding(node) == ATOM
        && !isOpenEnded(node)
        && !(node.isNumber() && digits(node.number()).contains("e"));
  }

  private static Object grouped(Object inside, boolean enclosed) {
    return enclosed ? List.of("\\left(", inside, "\\right)") : inside;
  }

  private static String number(double number) {
    if (Math.abs(number) == Math.PI) {
      return number < 0 ? "-{\\pi}" : "{\\pi}";
    }
    return digits(number)
        .replaceFirst("e(.*)", " \\\\times 10^{$1}")
        .replaceFirst("^(-?)1 \\\\times ", "$1");
  }
}
