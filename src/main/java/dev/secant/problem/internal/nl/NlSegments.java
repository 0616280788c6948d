package dev.secant.problem.internal.nl;

import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.Splitter;
import dev.secant.formula.internal.terms.TermGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The segments that follow the header of an .nl file, read in any order and checked. */
final class NlSegments {
  /** The bit of a suffix's kind that says that its values are not integers. */
  private static final int REAL_SUFFIX = 4;

  final double[] start;
  final Ranges bounds;
  final Ranges sides;
  final boolean maximizes;

  private final NlInput in;
  private final NlHeader header;
  private final NlExpressions expressions;
  private final Functions constraints;
  private final Functions objectives;
  private final int objective;
  private final BitSet maximized = new BitSet();
  private long linearTerms;

  /** Lower and upper limits of the variables or of the constraints. */
  static final class Ranges {
    final double[] lower;
    final double[] upper;
    private boolean given;

    private Ranges(int count) {
      lower = new double[count];
      upper = new double[count];
      given = count == 0;
    }
  }

  /** The constraints or the objectives: each is an expression plus linear terms. */
  private static final class Functions {
    final String kind;
    final int[] roots;
    final BitSet withLinearPart = new BitSet();
    final DoubleStream.Builder coefficients = DoubleStream.builder();
    final IntStream.Builder columns = IntStream.builder();
    final IntStream.Builder rows = IntStream.builder();

    Functions(String kind, int count) {
      this.kind = kind;
      roots = new int[count];
      Arrays.fill(roots, -1);
    }
  }

  /** Reads to the end of the file, and keeps one objective: its number from 0, or -1 for none. */
  NlSegments(NlInput in, NlHeader header, int objective) {
    this.in = in;
    this.header = header;
    this.objective = objective;
    expressions = new NlExpressions(in, header);
    start = new double[header.variables()];
    bounds = new Ranges(header.variables());
    sides = new Ranges(header.constraints());
    constraints = new Functions("constraint", header.constraints());
    objectives = new Functions("objective", header.objectives());
    while (in.hasSegment()) {
      readSegment();
    }
    requireAll();
    maximizes = objective >= 0 && maximized.get(objective);
  }

  private void readSegment() {
    switch (in.letter()) {
      case 'C' -> readExpression(constraints, false);
      case 'O' -> readExpression(objectives, true);
      case 'V' -> expressions.define();
      case 'J' -> readLinearPart(constraints, false);
      case 'G' -> readLinearPart(objectives, true);
      case 'b' -> readRanges(bounds, "variable");
      case 'r' -> readRanges(sides, "constraint");
      case 'x' -> readValues(start, "variable");
      case 'd' -> readValues(new double[header.constraints()], "constraint");
      case 'k', 'K' -> skipColumnCounts();
      case 'S' -> skipSuffix();
      default -> throw in.expected("the letter of a segment");
    }
  }

  private void readExpression(Functions functions, boolean hasSense) {
    int index = in.index(functions.kind, functions.roots.length);
    if (functions.roots[index] >= 0) {
      throw in.damaged("The %s %s is given twice.".formatted(functions.kind, index));
    }
    if (hasSense) {
      maximized.set(index, in.integer() != 0);
    }
    in.endLine();
    functions.roots[index] = expressions.read();
  }

  private void readLinearPart(Functions functions, boolean isObjective) {
    int index = in.index(functions.kind, functions.roots.length);
    if (functions.withLinearPart.get(index)) {
      throw in.damaged("The %s %s has two linear parts.".formatted(functions.kind, index));
    }
    functions.withLinearPart.set(index);
    int count = in.count("linear terms");
    in.endLine();
    linearTerms += count;
    for (int k = 0; k < count; k++) {
      int column = in.index("variable", header.variables());
      double coefficient = in.finite();
      in.endLine();
      // A zero only lists a variable of the expression.
      if (coefficient != 0 && (!isObjective || index == objective)) {
        functions.coefficients.add(coefficient);
        functions.columns.add(column);
        functions.rows.add(isObjective ? 0 : index);
      }
    }
  }

  private void readRanges(Ranges ranges, String kind) {
    in.endLine();
    ranges.given = true;
    for (int i = 0; i < ranges.lower.length; i++) {
      char type = in.letter();
      if (type < '0' || type > '4') {
        throw type == '5'
            ? in.fault("The model has complementarity constraints, which Secant does not solve.")
            : in.expected("a type of range from 0 to 4");
      }
      // Both sides, an upper one, a lower one, none, or equal ones.
      double lower = type == '1' || type == '3' ? Double.NEGATIVE_INFINITY : in.real();
      double upper = type <= '1' ? in.real() : type == '4' ? lower : Double.POSITIVE_INFINITY;
      if (lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
        throw in.fault(
            "No number lies within [%s, %s], the range of %s %s. Correct it in the model."
                .formatted(lower, upper, kind, i));
      }
      in.endLine();
      ranges.lower[i] = lower;
      ranges.upper[i] = upper;
    }
  }

  private void readValues(double[] values, String kind) {
    int count = in.count("values");
    in.endLine();
    for (int k = 0; k < count; k++) {
      values[in.index(kind, values.length)] = in.finite();
      in.endLine();
    }
  }

  private void skipColumnCounts() {
    int count = in.count("columns");
    in.endLine();
    for (int k = 0; k < count; k++) {
      in.integer();
      in.endLine();
    }
  }

  private void skipSuffix() {
    int kind = in.integer();
    int count = in.count("values");
    // Unlike other suffixes, this one changes what is feasible.
    if (in.word().equals("sosno") && count > 0) {
      throw in.fault(
          "The model has special ordered sets, which Secant does not solve. Use a mixed-integer"
              + " solver.");
    }
    in.endLine();
    for (int k = 0; k < count; k++) {
      in.integer();
      if ((kind & REAL_SUFFIX) != 0 || !in.isBinary()) {
        in.real();
      } else {
        in.integer();
      }
      in.endLine();
    }
  }

  /** A file that was cut between two segments must not pass for a smaller model. */
  private void requireAll() {
    for (Functions functions : List.of(constraints, objectives)) {
      for (int i = 0; i < functions.roots.length; i++) {
        if (functions.roots[i] < 0) {
          throw in.damaged("The file ends without %s %s.".formatted(functions.kind, i));
        }
      }
    }
    if (!bounds.given || !sides.given) {
      String missing = bounds.given ? "sides of the constraints" : "bounds of the variables";
      throw in.damaged("The file ends without the " + missing + ".");
    }
    if (linearTerms < header.linearTerms()) {
      throw in.damaged(
          "The file ends after %s of the %s linear terms that its header declares."
              .formatted(linearTerms, header.linearTerms()));
    }
  }

  /** The objective's layers; without one, those of 0. This may be called once. */
  List<Layer> objectiveLayers() {
    int root = objective < 0 ? expressions.graph().number(0) : objectives.roots[objective];
    return layers(objectives, root);
  }

  /** The constraints' layers. This may be called once. */
  List<Layer> constraintLayers() {
    return layers(constraints, constraints.roots);
  }

  private List<Layer> layers(Functions functions, int... roots) {
    List<Layer> layers =
        new ArrayList<>(Splitter.split(expressions.graph(), roots, Splitter.LONGEST_INNER_SUM));
    TermGroup linear =
        TermGroup.linear(
            functions.coefficients.build().toArray(),
            functions.columns.build().toArray(),
            functions.rows.build().toArray());
    if (linear.count() > 0) {
      Layer last = layers.remove(layers.size() - 1);
      List<TermGroup> groups = new ArrayList<>(last.groups());
      groups.add(linear);
      layers.add(new Layer(groups, last.constants()));
    }
    return layers;
  }
}
