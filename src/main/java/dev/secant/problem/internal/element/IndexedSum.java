package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Hessian;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Chain;
import dev.secant.problem.internal.FreePart;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.PartitionHessian;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An element sum as plain data: its calls of add and its fixed variables. */
public final class IndexedSum implements ElementSum, FreePart {
  /** Fewer uses are laid out in a few milliseconds. */
  private static final int MANY_USES = 100_000;

  /** Few solves take fewer. */
  private static final int EXPECTED_EVALUATIONS = 10;

  private final String name;
  private final Chain<Addition> additions;
  private final FixedVariables fixed;
  private final double @Nullable [] fullStart;

  // Built when first needed, so that a loop of add and fix lays out the uses once.
  private transient @Nullable List<Uses> terms;
  private transient @Nullable Partition partition;

  private IndexedSum(
      String name, Chain<Addition> additions, FixedVariables fixed, double @Nullable [] fullStart) {
    this.name = name;
    this.additions = additions;
    this.fixed = fixed;
    this.fullStart = fullStart;
  }

  /** A sum with no elements. */
  public static ElementSum empty(int variables) {
    Points.requirePositive("variables", variables);
    return new IndexedSum("element sum", Chain.empty(), FixedVariables.none(variables), null);
  }

  /** The uses: one entry for each call of add, or for many like calls. */
  public synchronized List<Uses> terms() {
    if (terms == null) {
      terms = LikeAdditions.merge(additions.toList());
    }
    return terms;
  }

  /** The number of indices in all the uses. */
  public long indices() {
    return terms().stream().mapToLong(uses -> (long) uses.count() * uses.kind().arity()).sum();
  }

  /** The fixed variables with their values. */
  public FixedVariables fixed() {
    return fixed;
  }

  @Override
  public ElementSum add(Element element, int uses, IntFunction<int[]> indices) {
    Addition added = Addition.of(additions, element, allVariables(), uses, indices);
    return new IndexedSum(name, additions.with(added), fixed, fullStart);
  }

  @Override
  public ElementSum fix(int[] indices, double[] values) {
    if (indices.length != values.length) {
      throw new IllegalArgumentException(
          "There are %s variables to fix but %s values; give one value for each."
              .formatted(indices.length, values.length));
    }
    int variables = allVariables();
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
    }
    FixedVariables all = fixed.with(indices, values);
    if (all.free() == 0) {
      throw new IllegalArgumentException(
          "That would fix all " + variables + " variables; leave at least one free.");
    }
    return new IndexedSum(name, additions, all, fullStart);
  }

  @Override
  public ElementSum named(String newName) {
    return new IndexedSum(newName, additions, fixed, fullStart);
  }

  @Override
  public ElementSum startingAt(double... start) {
    return new IndexedSum(name, additions, fixed, expand(Points.checkedStart(this, start)));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return fixed.free();
  }

  @Override
  public int allVariables() {
    return fixed.variables();
  }

  @Override
  public long uses() {
    return additions.size() == 0 ? 0 : additions.newest(1).get(0).usesAfter();
  }

  @Override
  public Optional<double[]> start() {
    return fullStart == null ? Optional.empty() : Optional.of(freePart(fullStart));
  }

  @Override
  public double[] expand(double... free) {
    Points.requireLength(this, "vector of free variables", free, size());
    Heap.reserve("A vector of all the variables of " + name, allVariables());
    double[] all = new double[allVariables()];
    fixed.forEach((index, value) -> all[index] = value);
    fixed.forEachFreeRun((start, rank, length) -> System.arraycopy(free, rank, all, start, length));
    return all;
  }

  @Override
  public double[] freePart(double... all) {
    Points.requireLength(this, "vector of all variables", all, allVariables());
    Heap.reserve("A vector of the free variables of " + name, size());
    double[] free = new double[size()];
    fixed.forEachFreeRun((start, rank, length) -> System.arraycopy(all, start, free, rank, length));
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
    if (kind == FreePart.class) {
      return Optional.of(kind.cast(this));
    }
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
    return describe(counted(uses(), "use") + " of " + counted(terms().size(), "element"));
  }

  /** The name, the numbers of variables, and the rest. */
  public String describe(String rest) {
    String held = fixed.count() == 0 ? "" : " and " + fixed.count() + " fixed";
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
    if (additions.size() == 0) {
      throw new IllegalArgumentException(
          name + " is empty. Keep the result of add(...), which returns a new problem.");
    }
  }

  private synchronized Partition partition() {
    if (partition == null) {
      // Laying out the indices keeps one core busy, which leaves another to the JIT compiler.
      for (Uses uses : terms()) {
        if (uses.count() >= MANY_USES && uses.kind() instanceof CompiledKind kind) {
          kind.expectGradients((long) EXPECTED_EVALUATIONS * uses.count());
        }
      }
      partition = new IndexedPartition(terms().stream().map(Uses::forLocality).toList(), fixed);
    }
    return partition;
  }
}
