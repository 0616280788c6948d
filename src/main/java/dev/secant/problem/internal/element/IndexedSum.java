package dev.secant.problem.internal.element;

import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Hessian;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.PartitionHessian;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An element sum as plain data: its uses and its fixed variables. */
public final class IndexedSum implements ElementSum {
  private final String name;
  private final int variables;
  private final List<Uses> terms;
  private final Map<Integer, Double> fixed;
  private final double @Nullable [] fullStart;

  /** Built at the first evaluation, so that a chain of adds and fixes lays out the uses once. */
  private transient @Nullable Partition partition;

  private IndexedSum(
      String name,
      int variables,
      List<Uses> terms,
      Map<Integer, Double> fixed,
      double @Nullable [] fullStart) {
    this.name = name;
    this.variables = variables;
    this.terms = terms;
    this.fixed = fixed;
    this.fullStart = fullStart;
  }

  /** A sum of nothing. */
  public static ElementSum empty(int variables) {
    Points.requirePositive("variables", variables);
    return new IndexedSum("element sum", variables, List.of(), Map.of(), null);
  }

  /** The uses, one entry for each call of add. */
  public List<Uses> terms() {
    return terms;
  }

  /** The number of indices in all the uses. */
  public long indices() {
    return terms.stream().mapToLong(uses -> (long) uses.count() * uses.kind().arity()).sum();
  }

  /** The value of each fixed variable. */
  public Map<Integer, Double> fixed() {
    return Collections.unmodifiableMap(fixed);
  }

  @Override
  public ElementSum add(Element element, int uses, IntFunction<int[]> indices) {
    Uses added = Uses.of(element, variables, uses, indices);
    List<Uses> all = Stream.concat(terms.stream(), Stream.of(added)).toList();
    return new IndexedSum(name, variables, all, fixed, fullStart);
  }

  @Override
  public ElementSum fix(int[] indices, double[] values) {
    if (indices.length != values.length) {
      throw new IllegalArgumentException(
          "There are %s variables to fix but %s values; give one value for each."
              .formatted(indices.length, values.length));
    }
    Map<Integer, Double> all = new HashMap<>(fixed);
    for (int at = 0; at < indices.length; at++) {
      if (indices[at] < 0 || indices[at] >= variables) {
        throw new IllegalArgumentException(
            "Cannot fix index %s, at position %s; indices run from 0 to %s."
                .formatted(indices[at], at, variables - 1));
      }
      if (!Double.isFinite(values[at])) {
        throw new IllegalArgumentException(
            "Cannot fix variable %s at %s; give a finite number."
                .formatted(indices[at], values[at]));
      }
      all.put(indices[at], values[at]);
    }
    if (all.size() == variables) {
      throw new IllegalArgumentException(
          "That would fix all " + variables + " variables; leave at least one free.");
    }
    return new IndexedSum(name, variables, terms, all, fullStart);
  }

  @Override
  public ElementSum named(String newName) {
    return new IndexedSum(newName, variables, terms, fixed, fullStart);
  }

  @Override
  public ElementSum startingAt(double... start) {
    if (!fixed.isEmpty() && start.length != variables && start.length != size()) {
      throw new IllegalArgumentException(
          "The start has %s entries, but %s needs its %s free variables, or all %s."
              .formatted(start.length, name, size(), variables));
    }
    double[] checked =
        Points.checkedStart(this, start.length == variables ? freePart(start) : start);
    return new IndexedSum(name, variables, terms, fixed, expand(checked));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return variables - fixed.size();
  }

  @Override
  public int allVariables() {
    return variables;
  }

  @Override
  public long uses() {
    return terms.stream().mapToLong(Uses::count).sum();
  }

  @Override
  public Optional<double[]> start() {
    return fullStart == null ? Optional.empty() : Optional.of(freePart(fullStart));
  }

  @Override
  public double[] expand(double... free) {
    Points.requireLength(this, "vector of free variables", free, size());
    double[] all = new double[variables];
    int next = 0;
    for (int i = 0; i < variables; i++) {
      Double value = fixed.get(i);
      all[i] = value == null ? free[next++] : value;
    }
    return all;
  }

  @Override
  public double[] freePart(double... all) {
    Points.requireLength(this, "vector of all variables", all, variables);
    double[] free = new double[size()];
    int next = 0;
    for (int i = 0; i < variables; i++) {
      if (!fixed.containsKey(i)) {
        free[next++] = all[i];
      }
    }
    return free;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireGradient(this, x, gradient);
    requireApart(x, gradient);
    requireTerms();
    return Partitions.evaluate(partition(), x, gradient);
  }

  @Override
  public double value(double... x) {
    Points.requireLength(this, "point", x, size());
    requireTerms();
    return Partitions.value(partition(), x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == Partition.class) {
      return Optional.of(kind.cast(partition()));
    }
    if (kind == Hessian.class) {
      return Optional.of(kind.cast(new PartitionHessian(partition())));
    }
    return Optional.empty();
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    Points.requireLength(this, "point", x, size());
    return Partitions.diagnose(partition(), x);
  }

  @Override
  public String toString() {
    return describe(counted(uses(), "use") + " of " + counted(terms.size(), "element"));
  }

  /** The name, the numbers of variables, and the rest. */
  public String describe(String rest) {
    String held = fixed.isEmpty() ? "" : " and " + fixed.size() + " fixed";
    return name + " (" + counted(size(), "variable") + held + ", " + rest + ")";
  }

  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** A sweep writes its output while it still reads its input. */
  public static void requireApart(double[] input, double[] output) {
    if (input == output) {
      throw new IllegalArgumentException(
          "One array is both an input and the output; give the output an array of its own.");
    }
  }

  public void requireTerms() {
    if (terms.isEmpty()) {
      throw new IllegalArgumentException(
          name + " is empty. Keep the result of add(...), which returns a new problem.");
    }
  }

  private synchronized Partition partition() {
    if (partition == null) {
      partition =
          new IndexedPartition(variables, terms.stream().map(Uses::forLocality).toList(), fixed);
    }
    return partition;
  }
}
