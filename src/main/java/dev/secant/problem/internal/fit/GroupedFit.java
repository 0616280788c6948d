package dev.secant.problem.internal.fit;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * One model on several groups of rows, with some parameters for each group. Its residuals keep the
 * order of the rows, and its Jacobian is sparse: a row depends on its own group's parameters only.
 */
public final class GroupedFit implements Regression, JacobianAssembly {
  private final LocalFit pooled;
  private final Groups groups;
  private final List<String> variables;
  private final int[] groupOfRow;
  private final int[][] members;
  private final List<LocalFit> parts = new ArrayList<>();
  private final @Nullable Bounds bounds;

  /** The groups of a fit whose parameters are all shared, with the group of each row it uses. */
  public GroupedFit(LocalFit pooled, Groups groups, int[] groupOfRow) {
    this(pooled, groups, groupOfRow, null);
  }

  private GroupedFit(LocalFit pooled, Groups groups, int[] groupOfRow, @Nullable Bounds bounds) {
    this.pooled = bounds == null ? pooled : pooled.within(groups.gather(bounds, 0));
    this.groups = groups;
    this.groupOfRow = groupOfRow;
    this.bounds = bounds;
    variables = groups.variables();
    members = groups.members(groupOfRow);
    for (int group = 0; group < members.length; group++) {
      LocalFit part = pooled.on(pooled.rows().select(members[group]), pooled.isWeighted());
      parts.add(bounds == null ? part : part.within(groups.gather(bounds, group)));
    }
  }

  @Override
  public GroupedFit within(@Nullable Bounds box) {
    return box == null || hasTangent() ? this : new GroupedFit(pooled, groups, groupOfRow, box);
  }

  /** All the rows, with every parameter shared. */
  public LocalFit pooled() {
    return pooled;
  }

  /** The same groups with only some of the rows. */
  public GroupedFit select(int[] rows) {
    return new GroupedFit(
        pooled.on(pooled.rows().select(rows), isWeighted()),
        groups,
        Arrays.stream(rows).map(row -> groupOfRow[row]).toArray(),
        bounds);
  }

  /** The rows of one group. */
  public LocalFit part(int group) {
    return parts.get(group);
  }

  /** The group of each row, not copied. */
  public int[] groupOfRow() {
    return groupOfRow;
  }

  @Override
  public Groups groups() {
    return groups;
  }

  @Override
  public RowModel curve() {
    return pooled.curve();
  }

  @Override
  public RowModel curve(int group) {
    return part(group).curve();
  }

  @Override
  public List<String> columns() {
    return pooled.columns();
  }

  @Override
  public boolean isWeighted() {
    return pooled.isWeighted();
  }

  @Override
  public FitRows rows() {
    return pooled.rows();
  }

  @Override
  public int size() {
    return variables.size();
  }

  @Override
  public int outputs() {
    return pooled.outputs();
  }

  @Override
  public String name() {
    return pooled.name();
  }

  @Override
  public List<String> variables() {
    return variables;
  }

  @Override
  public Optional<double[]> start() {
    return Optional.of(IntStream.range(0, size()).mapToDouble(j -> 1).toArray());
  }

  @Override
  public double[] observed(double[] x) {
    return byRow(x, LocalFit::observed, new double[outputs()]);
  }

  @Override
  public double[] fitted(double[] x) {
    return byRow(x, LocalFit::fitted, new double[outputs()]);
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    byRow(x, LocalFit::value, outputs);
  }

  private double[] byRow(double[] x, BiFunction<LocalFit, double[], double[]> rule, double[] all) {
    eachGroup(g -> scatter(rule.apply(part(g), groups.gather(x, g)), members[g], all, 0));
    return all;
  }

  /** Java code runs on one thread, since it may not be safe on more. */
  private void eachGroup(IntConsumer task) {
    IntConsumer unlessEmpty =
        group -> {
          if (members[group].length > 0) {
            task.accept(group);
          }
        };
    if (pooled.hasExactDerivatives()) {
      Parallel.tasks(groups.count(), unlessEmpty);
    } else {
      IntStream.range(0, groups.count()).forEach(unlessEmpty);
    }
  }

  private static void scatter(double[] values, int[] rows, double[] into, int offset) {
    for (int i = 0; i < rows.length; i++) {
      into[offset + rows[i]] = values[i];
    }
  }

  @Override
  public long entries() {
    return (long) outputs() * pooled.size();
  }

  @Override
  public DMatrixSparseCSC pattern() {
    Heap.reserve(name(), 2 * entries());
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(outputs(), size(), Math.toIntExact(entries()));
    int[][] shared = {IntStream.range(0, outputs()).toArray()};
    int column = 0;
    for (int j = 0; j < pooled.size(); j++) {
      for (int[] rows : groups.isSeparate(j) ? members : shared) {
        System.arraycopy(rows, 0, matrix.nz_rows, matrix.nz_length, rows.length);
        matrix.nz_length += rows.length;
        matrix.col_idx[++column] = matrix.nz_length;
      }
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  @Override
  public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
    eachGroup(
        group -> {
          double[][] columns = part(group).linearize(groups.gather(x, group));
          int[] indices = groups.indices(group);
          for (int j = 0; j < indices.length; j++) {
            int first = matrix.col_idx[indices[j]];
            if (groups.isSeparate(j)) {
              System.arraycopy(columns[j], 0, matrix.nz_values, first, columns[j].length);
            } else {
              scatter(columns[j], members[group], matrix.nz_values, first);
            }
          }
          if (outputs != null) {
            scatter(columns[indices.length], members[group], outputs, 0);
          }
        });
  }

  @Override
  public boolean hasTangent() {
    return pooled.hasExactDerivatives();
  }

  @Override
  public boolean hasAdjoint() {
    return hasTangent();
  }

  @Override
  public LinearOperator jacobian(double... x) {
    return LinearOperator.of(at(x));
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    jacobian(x).apply(vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    jacobian(x).transposed().apply(vector, product);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return IntStream.range(0, groups.count())
        .filter(group -> members[group].length > 0)
        .mapToObj(
            group ->
                part(group)
                    .diagnose(groups.gather(x, group))
                    .map(fault -> "In group " + groups.labels().get(group) + ": " + fault))
        .flatMap(Optional::stream)
        .findFirst();
  }

  @Override
  public String toString() {
    return pooled + " in " + groups.count() + " groups";
  }
}
