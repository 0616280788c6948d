package dev.secant.problem.internal.element;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Flatness;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.NameList;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Element;
import dev.secant.problem.Nullspace;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.UpdatedMap;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * An element as plain data: a formula or code, and the data and declarations that the user gave.
 *
 * @param data the names given with {@code where}, in that order
 */
public record ElementDefinition(
    String name,
    List<String> variables,
    @Nullable Formula formula,
    @Nullable CodeWithData code,
    Map<String, Datum> data,
    @Nullable InternalVariables declared,
    LowerBound lowerBound)
    implements Element {

  private static final int LONGEST_NAME = 60;

  /** Each variable has several small arrays in a workspace, and an index row in a partition. */
  private static final double BYTES_PER_VARIABLE = 256;

  /** How the name of a formula begins until the user gives it one. */
  private static final String UNNAMED = "element \"";

  /** The values of a name: one for each use, or a single one for all. */
  public record Datum(double[] values, boolean perUse) implements Serializable {
    static Datum of(double value) {
      return new Datum(new double[] {value}, false);
    }
  }

  /** An element from a formula. */
  public static Element of(List<String> variables, Formula formula) {
    Points.requirePositive("variables of an element", variables.size());
    String text = formula.toString();
    String name = text.length() <= LONGEST_NAME ? text : text.substring(0, LONGEST_NAME) + "...";
    return new ElementDefinition(
        UNNAMED + name + "\"",
        NameList.copyOf(variables),
        formula,
        null,
        Map.of(),
        null,
        LowerBound.NONE);
  }

  /** An element from code. */
  public static Element of(int arity, CodeWithData code) {
    Points.requirePositive("variables of an element", arity);
    Heap.reserveBytes("An element of " + arity + " variables", BYTES_PER_VARIABLE * arity);
    return new ElementDefinition(
        "a coded element", new Indexed(arity), null, code, Map.of(), null, LowerBound.NONE);
  }

  /** The definition behind an element. */
  public static ElementDefinition of(Element element) {
    if (element instanceof ElementDefinition definition) {
      return definition;
    }
    throw new IllegalArgumentException(
        "Elements are made with element(...); " + element.getClass().getName() + " was not.");
  }

  /** The names with one value for all uses. */
  public Map<String, Double> constants() {
    Map<String, Double> constants = new LinkedHashMap<>();
    data.forEach(
        (key, datum) -> {
          if (!datum.perUse) {
            constants.put(key, datum.values[0]);
          }
        });
    return constants;
  }

  /** The names with a value for each use. */
  public List<String> columns() {
    return data.entrySet().stream().filter(e -> e.getValue().perUse).map(e -> e.getKey()).toList();
  }

  /** The formula's names that are neither variables nor given a value. */
  public List<String> unbound() {
    Set<String> known = new HashSet<>(data.keySet());
    known.addAll(formula == null ? List.of() : variables);
    return formula == null
        ? List.of()
        : formula.usedNames().stream().filter(key -> !known.contains(key)).toList();
  }

  /** The name in quotes; that of an unnamed formula is its text. */
  String quotedName() {
    boolean unnamed = name.startsWith(UNNAMED) && name.endsWith("\"");
    return "'" + (unnamed ? name.substring(UNNAMED.length(), name.length() - 1) : name) + "'";
  }

  /** How a message names one use. */
  String label(int use) {
    return "element " + use + " of " + quotedName();
  }

  /**
   * Checks the names, the data and a declared nullspace for a number of uses.
   *
   * @param supplied the names whose values come from the partition
   */
  void verify(int uses, List<String> supplied) {
    data.forEach(
        (key, datum) -> {
          if (datum.perUse && datum.values.length != uses) {
            throw new IllegalArgumentException(
                "%s has %s values, but there are %s uses of %s; give one for each use."
                    .formatted(key, datum.values.length, uses, name));
          }
        });
    if (formula != null) {
      formula.requireNames(
          Stream.of(variables, supplied, data.keySet()).flatMap(Collection::stream).toList());
    }
    if (declared != null && uses > 0) {
      NullspaceCheck.verify(ElementKind.unchecked(this, uses, supplied), uses);
    }
  }

  /** An equal element that holds the other's formula, names and variables where they are equal. */
  @SuppressWarnings("ReferenceEquality")
  ElementDefinition sharingWith(ElementDefinition other) {
    if (formula == other.formula
        || !variables.equals(other.variables)
        || !String.valueOf(formula).equals(String.valueOf(other.formula))) {
      return this;
    }
    String shared = name.equals(other.name) ? other.name : name;
    return new ElementDefinition(
        shared, other.variables, other.formula, code, data, declared, lowerBound);
  }

  /** This element with the data of use {@code order[i]} at position i. */
  ElementDefinition reordered(int[] order) {
    Map<String, Datum> moved = new LinkedHashMap<>(data);
    moved.replaceAll(
        (key, datum) ->
            datum.perUse
                ? new Datum(Arrays.stream(order).mapToDouble(i -> datum.values[i]).toArray(), true)
                : datum);
    return new ElementDefinition(name, variables, formula, code, moved, declared, lowerBound);
  }

  @Override
  public Element where(String key, double value) {
    return with(key, Datum.of(value));
  }

  @Override
  public Element where(String key, double[] values) {
    return with(key, new Datum(values.clone(), true));
  }

  @Override
  public Element where(String key, Iterable<? extends Number> values) {
    double[] copy =
        StreamSupport.stream(values.spliterator(), false)
            .mapToDouble(value -> value == null ? Double.NaN : value.doubleValue())
            .toArray();
    return with(key, new Datum(copy, true));
  }

  @Override
  public Element withNullspace(Nullspace nullspace) {
    if (nullspace.arity() != arity()) {
      throw new IllegalArgumentException(
          "The nullspace is for %s variables, but %s has %s."
              .formatted(nullspace.arity(), name, arity()));
    }
    InternalVariables internal = InternalVariables.of(nullspace).named(variables);
    return new ElementDefinition(name, variables, formula, code, data, internal, lowerBound)
        .verifiedIfComplete();
  }

  @Override
  public Element atLeast(double bound) {
    if (!Double.isFinite(bound)) {
      throw new IllegalArgumentException("The lower bound is " + bound + "; give a finite number.");
    }
    return boundedBy(new LowerBound(bound, lowerBound.tangent()));
  }

  @Override
  public Element convex() {
    return boundedBy(new LowerBound(lowerBound.constant(), true));
  }

  private Element boundedBy(LowerBound bound) {
    return new ElementDefinition(name, variables, formula, code, data, declared, bound);
  }

  @Override
  public Element named(String newName) {
    return new ElementDefinition(newName, variables, formula, code, data, declared, lowerBound);
  }

  @Override
  public int arity() {
    return variables.size();
  }

  @Override
  public InternalVariables nullspace() {
    if (declared != null) {
      return declared;
    }
    if (formula == null) {
      return InternalVariables.all(arity());
    }
    double[][] range = Flatness.of(formula.expression(), variables, constants()).range();
    return InternalVariables.ofRange(arity(), range).named(variables);
  }

  @Override
  public Optional<Expression> expression() {
    return Optional.ofNullable(formula).map(Formula::expression);
  }

  @Override
  public Optional<String> latex() {
    return Optional.ofNullable(formula).map(Formula::latex);
  }

  @Override
  public double value(double... x) {
    return evaluatedOnce(x).values[0];
  }

  @Override
  public double[] gradient(double... x) {
    return Lanes.column(evaluatedOnce(x).gradient, 0);
  }

  @Override
  public String toString() {
    if (formula == null) {
      return name + " of " + arity() + " variables";
    }
    String values =
        data.entrySet().stream()
            .map(e -> e.getKey() + describe(e.getValue()))
            .collect(Collectors.joining(", "));
    return "f(%s) = %s%s"
        .formatted(String.join(", ", variables), formula, data.isEmpty() ? "" : " where " + values);
  }

  private static String describe(Datum datum) {
    return datum.perUse ? " has " + datum.values.length + " values" : " = " + datum.values[0];
  }

  private Element with(String key, Datum datum) {
    if (formula != null) {
      List<String> names = formula.usedNames();
      if (variables.contains(key)) {
        throw new IllegalArgumentException(
            key + " is a variable of " + name + "; hold it at a value with the sum's fix.");
      }
      if (!names.contains(key)) {
        List<String> others = names.stream().filter(known -> !variables.contains(known)).toList();
        throw new IllegalArgumentException(
            "There is no " + key + " in " + name + "." + Formula.suggestion(key, others));
      }
    }
    int bad = Vectors.firstNonFinite(datum.values);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The value of %s%s is %s; give a finite number."
              .formatted(
                  key,
                  datum.perUse ? " at position " + bad : "",
                  Double.isNaN(datum.values[bad]) ? "missing or NaN" : "infinite"));
    }
    return new ElementDefinition(
        name, variables, formula, code, UpdatedMap.with(data, key, datum), declared, lowerBound);
  }

  /** An element whose data are still missing is verified only when it is used. */
  private Element verifiedIfComplete() {
    if (!unbound().isEmpty() || !columns().isEmpty()) {
      return this;
    }
    try {
      verify(1, List.of());
    } catch (ArrayIndexOutOfBoundsException missingData) {
      // Code cannot say how many data it reads.
      return this;
    }
    return this;
  }

  private Workspace evaluatedOnce(double[] x) {
    if (x.length != arity()) {
      throw new IllegalArgumentException(
          "The point has %s entries, but %s has %s variables.".formatted(x.length, name, arity()));
    }
    for (String key : columns()) {
      if (Objects.requireNonNull(data.get(key)).values.length != 1) {
        throw new IllegalArgumentException(
            "%s has a value for each use of %s; to evaluate one use, give it one with where."
                .formatted(key, name));
      }
    }
    ElementKind kind = ElementKind.of(this, 1, List.of());
    Workspace local = kind.workspace();
    for (int k = 0; k < x.length; k++) {
      local.point[k][0] = x[k];
    }
    kind.loadData(local, 0, 1);
    kind.gradients(local, 1);
    return local;
  }

  /** x[0], x[1] and so on, without a string for each. */
  private static final class Indexed extends AbstractList<String> implements Serializable {
    private final int arity;

    Indexed(int arity) {
      this.arity = arity;
    }

    @Override
    public String get(int k) {
      return "x[" + Objects.checkIndex(k, arity) + "]";
    }

    @Override
    public int size() {
      return arity;
    }
  }
}
