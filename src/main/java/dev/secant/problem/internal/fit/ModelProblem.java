package dev.secant.problem.internal.fit;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The weighted residuals of a model that is no formula. The columns of its rows are the predictors,
 * the index of the quantity if there are several, the observations, and any factors.
 */
public final class ModelProblem implements LocalFit {
  private final AdaptedModel model;
  private final FitRows rows;
  private final boolean weighted;

  public ModelProblem(RowModel model, FitRows rows) {
    this(new AdaptedModel(model, Map.of(), null), rows, false);
  }

  private ModelProblem(AdaptedModel model, FitRows rows, boolean weighted) {
    this.model = model;
    this.rows = rows;
    this.weighted = weighted;
  }

  /** The names of the columns that rows for a model have. */
  public static List<String> columns(RowModel model) {
    List<String> names = new ArrayList<>(model.predictors());
    names.addAll(
        model.quantities().size() == 1 ? model.quantities() : List.of("quantity", "observed"));
    return names;
  }

  @Override
  public List<String> columns() {
    return columns(model);
  }

  @Override
  public ModelProblem on(FitRows other, boolean hasFactors) {
    return new ModelProblem(model, other, hasFactors);
  }

  @Override
  public ModelProblem where(String constant, double value) {
    return new ModelProblem(model.where(constant, value), rows, weighted);
  }

  @Override
  public ModelProblem within(@Nullable Bounds bounds) {
    return new ModelProblem(new AdaptedModel(model.inner, model.constants, bounds), rows, weighted);
  }

  @Override
  public ModelProblem sample(int count) {
    return count >= outputs()
        ? this
        : on(FitRows.of(columns(), weighted, rows.sample(count)), weighted);
  }

  @Override
  public Map<String, Double> constants() {
    return model.constants;
  }

  @Override
  public boolean isSettable(String name) {
    return model.inner.parameters().contains(name);
  }

  @Override
  public boolean hasParameters() {
    return size() > 0;
  }

  @Override
  public RowModel curve() {
    return model;
  }

  @Override
  public boolean isWeighted() {
    return weighted;
  }

  @Override
  public FitRows rows() {
    return rows;
  }

  @Override
  public int size() {
    return variables().size();
  }

  @Override
  public int outputs() {
    return rows.count();
  }

  @Override
  public String name() {
    return model.name();
  }

  @Override
  public List<String> variables() {
    return model.parameters();
  }

  @Override
  public Optional<double[]> start() {
    return Optional.of(IntStream.range(0, size()).mapToDouble(j -> 1).toArray());
  }

  private double[][] inputs() {
    return Arrays.copyOf(rows.columns(), rows.columns().length - (weighted ? 2 : 1));
  }

  private double[] observations() {
    return rows.columns()[rows.columns().length - (weighted ? 2 : 1)];
  }

  private double factor(int row) {
    return weighted ? rows.columns()[rows.columns().length - 1][row] : 1;
  }

  /** The same residuals from {@link RowModel#rough()}. */
  public Optional<ModelProblem> rough() {
    return model
        .inner
        .rough()
        .map(
            cheap ->
                new ModelProblem(new AdaptedModel(cheap, model.constants, null), rows, weighted));
  }

  /** Replaces each NaN in x with a guess. */
  public void draw(double[] x, SplittableRandom random) {
    model.draw(x, inputs(), observations(), random);
  }

  @Override
  public double[] observed(double[] x) {
    return observations().clone();
  }

  @Override
  public double[] fitted(double[] x) {
    return model.predict(x, inputs(), new int[0])[0];
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    Vectors.copy(linearize(x, new int[0])[0], outputs);
  }

  @Override
  public double[][] linearize(double[] x) {
    return linearize(x, IntStream.range(0, size()).toArray());
  }

  private double[][] linearize(double[] x, int[] wanted) {
    double[][] columns = model.predict(x, inputs(), wanted);
    Vectors.addScaled(-1, observations(), columns[wanted.length]);
    for (double[] column : columns) {
      Arrays.setAll(column, row -> -factor(row) * column[row]);
    }
    return columns;
  }

  @Override
  public IncrementalQr reduce(double[] x, int[] wanted) {
    return IncrementalQr.of(linearize(x, wanted));
  }

  @Override
  public IncrementalQr reduce(double[] x, @Nullable RobustLoss loss, Runnable poll) {
    poll.run();
    double[][] columns = linearize(x);
    if (loss != null) {
      loss.apply(columns, outputs());
    }
    return IncrementalQr.of(columns);
  }

  @Override
  public double dataNorm() {
    double[] observations = observations();
    return Vectors.norm(
        IntStream.range(0, outputs())
            .mapToDouble(row -> factor(row) * observations[row])
            .toArray());
  }

  @Override
  public int[] linearVariables() {
    return new int[0];
  }

  @Override
  public boolean knowsLinearVariables() {
    return false;
  }

  @Override
  public boolean hasExactDerivatives() {
    return model.inner.hasDerivatives();
  }

  @Override
  public boolean hasTangent() {
    return hasExactDerivatives();
  }

  @Override
  public boolean hasAdjoint() {
    return hasExactDerivatives();
  }

  @Override
  public LinearOperator jacobian(double... x) {
    return LinearOperator.of(new DMatrixRMaj(Arrays.copyOf(linearize(x), size()))).transposed();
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
    double[][] columns = linearize(x);
    for (int j = size(); j >= 0; j--) {
      int row = Vectors.firstNonFinite(columns[j]);
      if (row >= 0) {
        return Optional.of(
            "The residual of row %d %s %s.%s"
                .formatted(
                    rows.source(row) + 1,
                    j == size() ? "is" : "has a derivative by " + variables().get(j) + " of",
                    columns[j][row],
                    model.diagnose(x, inputs()).map(cause -> " " + cause).orElse("")));
      }
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return name() + " on " + outputs() + " rows";
  }
}
