package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.Element;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.element.ElementDefinition;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** What problems given by formulas share: the formulas, their constants, a name and a start. */
public final class FormulaSet implements Problem {
  private static final long serialVersionUID = 1;
  private static final double[] NONE = {};
  private static final int MOST_SHOWN = 12;
  private static final int LONGEST_SHOWN = 2000;

  /** What can be computed. The gradient and the Hessian are those of the first formula. */
  public enum Task {
    VALUES,
    GRADIENT_AND_VALUE,
    HESSIAN_PRODUCT,
    TANGENT,
    ADJOINT,
    JACOBIAN_ENTRIES
  }

  private final List<Formula> formulas;
  private final Map<String, Double> constants;
  private final String name;
  private final double @Nullable [] start;
  private final transient FormulaKernels kernels;

  /** In the kernels' order; null until the names have been checked. */
  private transient volatile double @Nullable [] constantValues;

  private FormulaSet(
      List<Formula> formulas,
      Map<String, Double> constants,
      String name,
      double @Nullable [] start,
      FormulaKernels kernels) {
    this.name = name;
    this.start = start;
    this.formulas = formulas;
    this.constants = constants;
    this.kernels = kernels;
  }

  public static FormulaSet of(String name, List<String> variables, List<Formula> formulas) {
    if (formulas.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no formula. List the variables first, then give at least one formula.");
    }
    List<Expression> outputs = formulas.stream().map(Formula::expression).toList();
    return new FormulaSet(
        formulas,
        Map.of(),
        name,
        null,
        new FormulaKernels(Formula.checkedNames(variables), outputs));
  }

  public FormulaSet where(String constant, double value) {
    if (variables().contains(constant)) {
      throw new IllegalArgumentException(
          constant
              + " is a variable. To hold it at a value, take it out of the list of variables.");
    }
    if (!kernels.constants().contains(constant)) {
      throw new IllegalArgumentException(
          "No formula has a constant named "
              + constant
              + "."
              + Formula.suggestion(constant, kernels.constants()));
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "The constant " + constant + " is " + value + "; give a finite number.");
    }
    Map<String, Double> more = UpdatedMap.with(constants, constant, value);
    return new FormulaSet(formulas, more, name, start, kernels);
  }

  public FormulaSet named(String newName) {
    return new FormulaSet(formulas, constants, newName, start, kernels);
  }

  public FormulaSet startingAt(double[] point) {
    return new FormulaSet(formulas, constants, name, Points.checkedStart(this, point), kernels);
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
    return Optional.ofNullable(start).map(double[]::clone);
  }

  @Override
  public List<String> variables() {
    return kernels.variables();
  }

  public boolean hasEquation() {
    return formulas.stream().anyMatch(formula -> formula.right().isPresent());
  }

  public List<Expression> expressions() {
    return kernels.outputs();
  }

  /** The results at x, at the head of an array that this thread's next call overwrites. */
  public double[] run(Task task, double[] x) {
    return run(task, x, NONE);
  }

  /** The same for a product with a vector. */
  public double[] run(Task task, double[] x, double[] vector) {
    Points.requireLength(this, "point", x, size());
    return kernels.run(task, x, constantValues(), vector);
  }

  /** The shared pattern of the Jacobian, in the order of {@link Task#JACOBIAN_ENTRIES}. */
  DMatrixSparseCSC jacobianPattern() {
    return kernels.jacobianPattern();
  }

  /** The first formula as an element on all the variables. */
  Element element() {
    Element element = ElementDefinition.of(variables(), formulas.get(0));
    for (Map.Entry<String, Double> constant : constants.entrySet()) {
      element = element.where(constant.getKey(), constant.getValue());
    }
    return element;
  }

  /** Explains the first formula at fault, after the words that {@code heading} gives its index. */
  public Optional<String> diagnose(double[] x, IntFunction<String> heading) {
    double[] values = run(Task.VALUES, x);
    int first = 0;
    while (first < formulas.size() && Double.isFinite(values[first])) {
      first++;
    }
    Map<String, Double> point = new HashMap<>(constants);
    for (int i = 0; i < x.length; i++) {
      point.put(variables().get(i), x[i]);
    }
    // A missing value explains more than a missing derivative in an earlier formula.
    for (int k = first % formulas.size(); k < formulas.size(); k++) {
      Expression output = expressions().get(k);
      List<String> used =
          output.names().stream().filter(name -> !constants.containsKey(name)).toList();
      Optional<String> fault = Diagnosis.explain(output, used, point);
      if (fault.isPresent()) {
        return Optional.of(heading.apply(k) + fault.get());
      }
    }
    return Optional.empty();
  }

  /** The formulas and constants for display; long ones are cut short. */
  public String text() {
    String all =
        formulas.stream()
            .limit(MOST_SHOWN)
            .map(Formula::toString)
            .collect(Collectors.joining(", "));
    boolean cut = formulas.size() > MOST_SHOWN || all.length() > LONGEST_SHOWN;
    String values =
        constants.entrySet().stream()
            .map(entry -> entry.getKey() + " = " + Expression.constant(entry.getValue()))
            .collect(Collectors.joining(", "));
    return all.substring(0, Math.min(all.length(), LONGEST_SHOWN))
        + (cut ? " ..." : "")
        + (constants.isEmpty() ? "" : " where " + values);
  }

  public String latex() {
    String values =
        constants.entrySet().stream()
            .map(
                entry ->
                    Expression.variable(entry.getKey()).latex()
                        + " = "
                        + Expression.constant(entry.getValue()).latex())
            .collect(Collectors.joining(",\\; "));
    Stream<String> lines =
        Stream.concat(
            formulas.stream().map(Formula::latex),
            constants.isEmpty() ? Stream.empty() : Stream.of("\\text{where } " + values));
    return formulas.size() == 1
        ? lines.collect(Collectors.joining("\\quad "))
        : lines.collect(Collectors.joining(" \\\\ ", "\\begin{gathered}", "\\end{gathered}"));
  }

  private double[] constantValues() {
    double[] values = constantValues;
    if (values == null) {
      Set<String> known = new LinkedHashSet<>(variables());
      known.addAll(constants.keySet());
      formulas.forEach(formula -> formula.requireNames(known));
      values =
          kernels.constants().stream()
              .mapToDouble(name -> constants.getOrDefault(name, Double.NaN))
              .toArray();
      constantValues = values;
    }
    return values;
  }

  private Object writeReplace() {
    return new Description(variables(), formulas, constants, name, start);
  }

  /** The serial form, which holds no compiled code. */
  private record Description(
      List<String> variables,
      List<Formula> formulas,
      Map<String, Double> constants,
      String name,
      double @Nullable [] start)
      implements Serializable {
    private Object readResolve() {
      return new FormulaSet(
          formulas, constants, name, start, of(name, variables, formulas).kernels);
    }
  }
}
