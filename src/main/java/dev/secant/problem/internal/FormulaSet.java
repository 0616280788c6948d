package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.terms.DataArray;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.Outputs;
import dev.secant.formula.internal.terms.Scope;
import dev.secant.formula.internal.terms.Splitter;
import dev.secant.formula.internal.terms.Variables;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.composite.CompositeFunction;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What problems given by formulas share: the formulas, their constants and data, a name and a
 * start. Indexed formulas and long sums are evaluated as elements, and short ones as written. The
 * problems offer it as a structure.
 */
public final class FormulaSet implements Problem, Structure {
  private static final long serialVersionUID = 1;
  private static final int MOST_SHOWN = 12;
  private static final int LONGEST_SHOWN = 2000;

  /** Plain formulas with fewer terms compile quickly as they are. */
  private static final int FEWEST_SPLIT = 128;

  /** Splitting pays only if the average kind has this many uses, since each is compiled. */
  private static final int LEAST_USES_PER_KIND = 8;

  private final FormulaStatement statement;
  private final boolean scalar;
  private final Map<String, Double> constants;
  private final Map<String, DataArray> arrays;
  private final String name;
  private final double @Nullable [] start;

  // Each is made when first needed, since where may still follow.
  private transient volatile @Nullable Variables variables;
  private transient volatile @Nullable Evaluators evaluators;

  /**
   * How the formulas are evaluated.
   *
   * @param outputs null unless the formulas are indexed
   */
  private record Evaluators(
      VectorFunction function, @Nullable Objective objective, @Nullable Outputs outputs) {}

  private FormulaSet(
      FormulaStatement statement,
      boolean scalar,
      Map<String, Double> constants,
      Map<String, DataArray> arrays,
      String name,
      double @Nullable [] start) {
    this.statement = statement;
    this.scalar = scalar;
    this.constants = constants;
    this.arrays = arrays;
    this.name = name;
    this.start = start;
  }

  /** One formula, to be minimised. */
  public static FormulaSet objective(List<Node> variables, Formula formula) {
    var statement = new FormulaStatement(variables, List.of(formula));
    return new FormulaSet(statement, true, Map.of(), Map.of(), "objective", null);
  }

  /** Equations or residuals. */
  public static FormulaSet equations(List<Node> variables, List<Formula> formulas) {
    var statement = new FormulaStatement(variables, formulas);
    return new FormulaSet(statement, false, Map.of(), Map.of(), "equations", null);
  }

  public FormulaSet where(String constant, double value) {
    requireGiven(constant);
    if (statement.indexed.contains(constant)) {
      throw new IllegalArgumentException(
          constant + " has an index in the formula; give it an array, not one number.");
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "The constant " + constant + " is " + value + "; give a finite number.");
    }
    return new FormulaSet(
        statement, scalar, UpdatedMap.with(constants, constant, value), arrays, name, start);
  }

  public FormulaSet where(String array, DataArray data) {
    requireGiven(array);
    if (!statement.indexed.contains(array)) {
      throw new IllegalArgumentException(
          "%s has no index in the formula. Give it one number, or write %s[i] inside sum(i = 0..n-1, ...)."
              .formatted(array, array));
    }
    return new FormulaSet(
        statement, scalar, constants, UpdatedMap.with(arrays, array, data), name, start);
  }

  private void requireGiven(String constant) {
    if (statement.declared.contains(constant)) {
      throw new IllegalArgumentException(
          constant
              + " is a variable. To hold it at a value, take it out of the list of variables.");
    }
    if (!statement.given.contains(constant)) {
      throw new IllegalArgumentException(
          "No formula has a constant named "
              + constant
              + "."
              + Formula.suggestion(constant, statement.given));
    }
  }

  public FormulaSet named(String newName) {
    return sameFormulas(newName, start);
  }

  public FormulaSet startingAt(double[] point) {
    return sameFormulas(name, Points.checkedStart(this, point));
  }

  private FormulaSet sameFormulas(String newName, double @Nullable [] newStart) {
    FormulaSet copy = new FormulaSet(statement, scalar, constants, arrays, newName, newStart);
    copy.evaluators = evaluators;
    return copy;
  }

  @Override
  public int size() {
    return variables().size();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<double[]> start() {
    return Optional.ofNullable(start).map(point -> Points.checkedStart(this, point));
  }

  @Override
  public List<String> variables() {
    return isIndexed() ? scope().variables() : statement.declared;
  }

  /** The variables as they were listed, such as x[n] and T. */
  public List<Node> declarations() {
    return statement.declarations;
  }

  /** The names that still wait for {@code where}. */
  public List<String> unbound() {
    return statement.given.stream()
        .filter(key -> !constants.containsKey(key) && !arrays.containsKey(key))
        .toList();
  }

  /** Whether there are arrays, sums over indices or families. */
  public boolean isIndexed() {
    return statement.kernels == null;
  }

  /** The variables, constants and data, against which {@link Outputs} reads more formulas. */
  public Scope scope() {
    Variables known = variables;
    if (known == null) {
      known = new Variables(statement.declarations, constants);
      variables = known;
    }
    return new Scope(known, constants, arrays);
  }

  public boolean isObjective() {
    return scalar;
  }

  public boolean hasEquation() {
    return statement.formulas.stream().anyMatch(formula -> formula.right().isPresent());
  }

  public List<Expression> expressions() {
    return statement.expressions();
  }

  /** The number of outputs, which for families needs the constants. */
  public int outputs() {
    return isIndexed() ? function().outputs() : statement.formulas.size();
  }

  /** The formulas, ready to evaluate. Callers check the lengths of their arguments. */
  public VectorFunction function() {
    return evaluators().function;
  }

  /** The one formula of an objective, ready to evaluate. */
  public Objective objective() {
    return Optional.ofNullable(evaluators().objective).orElseThrow();
  }

  /** A plain objective evaluated as written, even if it is long. Sweep files record its bits. */
  public Objective unsplitObjective() {
    FormulaKernels kernels = statement.kernels;
    return kernels == null ? objective() : whole(kernels).objective();
  }

  /** The elements by which the formulas are evaluated; empty for short plain ones. */
  public Optional<CompositeFunction> elements() {
    return function() instanceof CompositeFunction composite
        ? Optional.of(composite)
        : Optional.empty();
  }

  /** The formulas as elements, however short they are. */
  public CompositeFunction asElements() {
    return elements()
        .orElseGet(() -> new CompositeFunction(variables(), split(Splitter.LONGEST_INNER_SUM)));
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == FormulaSet.class) {
      return Optional.of(kind.cast(this));
    }
    if (scalar && kind == Kinks.class && elements().isPresent()) {
      return elements().get().objectiveKinks().map(kind::cast);
    }
    return (scalar ? objective() : function()).structure(kind);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    Points.requireLength(this, "point", x, size());
    Outputs outputs = evaluators().outputs;
    IntFunction<String> heading =
        output ->
            scalar
                ? ""
                : "Formula %s of %s%s: "
                    .formatted(
                        1 + (outputs == null ? output : outputs.formulaOf(output)),
                        statement.formulas.size(),
                        outputs == null ? "" : outputs.indicesOf(output));
    return function() instanceof WholeFormulas whole
        ? whole.diagnose(x, heading)
        : asElements().diagnose(x, heading);
  }

  private Evaluators evaluators() {
    Evaluators known = evaluators;
    return known != null ? known : prepare();
  }

  private synchronized Evaluators prepare() {
    Evaluators known = evaluators;
    if (known == null) {
      FormulaKernels kernels = statement.kernels;
      known = kernels == null ? expand() : plain(kernels);
      evaluators = known;
    }
    return known;
  }

  private Evaluators expand() {
    Outputs outputs = new Outputs(statement.formulas, scope());
    Evaluators expanded = elements(outputs.layers(), outputs);
    if (expanded.function.outputs() == 0) {
      throw new IllegalArgumentException(
          "Every family of "
              + name
              + " has an empty range, so there is no output. A range holds both its ends.");
    }
    return expanded;
  }

  private Evaluators elements(List<Layer> layers, @Nullable Outputs outputs) {
    CompositeFunction function = new CompositeFunction(variables(), layers);
    return new Evaluators(function, scalar ? function.objective() : null, outputs);
  }

  private Evaluators plain(FormulaKernels kernels) {
    WholeFormulas whole = whole(kernels);
    if (kernels.operations() >= FEWEST_SPLIT) {
      // Equations keep their inner sums, and so their sparse Jacobian.
      List<Layer> layers = split(scalar ? Splitter.LONGEST_INNER_SUM : Integer.MAX_VALUE);
      long uses = layers.stream().mapToLong(Layer::uses).sum();
      long kinds = layers.stream().mapToLong(layer -> layer.groups().size()).sum();
      if (uses >= Math.max(FEWEST_SPLIT, LEAST_USES_PER_KIND * kinds)) {
        return elements(layers, null);
      }
    }
    return new Evaluators(whole, whole.objective(), null);
  }

  private WholeFormulas whole(FormulaKernels kernels) {
    Set<String> known = new LinkedHashSet<>(variables());
    known.addAll(constants.keySet());
    statement.formulas.forEach(formula -> formula.requireNames(known));
    return new WholeFormulas(kernels, constants);
  }

  private List<Layer> split(int longestInnerSum) {
    return Splitter.split(expressions(), variables(), constants, longestInnerSum);
  }

  /** The variables, as in "x[n], T". */
  public String signature() {
    return isIndexed()
        ? declarations().stream().map(Node::toString).collect(Collectors.joining(", "))
        : String.join(", ", statement.declared);
  }

  /** The formulas and constants for display; long ones are cut short. */
  public String text() {
    List<Formula> formulas = statement.formulas;
    String all =
        formulas.stream()
            .limit(MOST_SHOWN)
            .map(Formula::toString)
            .collect(Collectors.joining(", "));
    boolean cut = formulas.size() > MOST_SHOWN || all.length() > LONGEST_SHOWN;
    List<String> values = new ArrayList<>();
    constants.forEach((key, value) -> values.add(key + " = " + Expression.constant(value)));
    arrays.forEach((key, data) -> values.add(key + " has " + data));
    return all.substring(0, Math.min(all.length(), LONGEST_SHOWN))
        + (cut ? " ..." : "")
        + (values.isEmpty() ? "" : " where " + String.join(", ", values));
  }

  @Override
  public String toString() {
    return name + (scalar ? "(%s) = " : " in %s: ").formatted(signature()) + text();
  }

  public String latex() {
    List<String> values = new ArrayList<>();
    constants.forEach(
        (key, value) ->
            values.add(
                Expression.variable(key).latex() + " = " + Expression.constant(value).latex()));
    arrays.forEach(
        (key, data) ->
            values.add(
                Expression.variable(key).latex()
                    + " \\in \\mathbb{R}^{"
                    + data.shape()[0]
                    + (data.shape().length == 1 ? "}" : " \\times " + data.shape()[1] + "}")));
    Stream<String> lines =
        Stream.concat(
            statement.formulas.stream().map(Formula::latex),
            values.isEmpty()
                ? Stream.empty()
                : Stream.of("\\text{where } " + String.join(",\\; ", values)));
    return statement.formulas.size() == 1
        ? lines.collect(Collectors.joining("\\quad "))
        : lines.collect(Collectors.joining(" \\\\ ", "\\begin{gathered}", "\\end{gathered}"));
  }
}
