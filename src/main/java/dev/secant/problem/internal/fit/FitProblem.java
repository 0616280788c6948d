package dev.secant.problem.internal.fit;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Kink;
import dev.secant.formula.internal.Linearity;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.composite.CompositeFunction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The weighted residuals of a model on rows in this JVM. The Jacobian is never stored. */
public final class FitProblem implements LocalFit {
  private final FitModel model;
  private final FitRows rows;
  private volatile @Nullable List<String> parameters;

  /** The names that are not columns, and one of them that is still a parameter, if any is. */
  private final Set<String> settable;

  private final @Nullable String oneParameter;

  /** The kernels of [J F] by the columns of J that they have, shared by parts of the rows. */
  private final Map<List<Integer>, FitKernel> kernels;

  private int @Nullable [] linear;

  public FitProblem(FitModel model, FitRows rows) {
    this.model = model;
    this.rows = rows;
    List<String> free = model.parameters();
    parameters = free;
    settable = new HashSet<>(free);
    settable.addAll(model.constants().keySet());
    oneParameter = middle(free);
    kernels = new ConcurrentHashMap<>();
  }

  private FitProblem(FitProblem other, FitRows rows) {
    model = other.model;
    this.rows = rows;
    parameters = other.parameters;
    settable = other.settable;
    oneParameter = other.oneParameter;
    kernels = other.kernels;
    linear = other.linear;
  }

  private FitProblem(FitProblem before, String constant, double value) {
    model = before.model.where(constant, value);
    rows = before.rows;
    settable = before.settable;
    kernels = new ConcurrentHashMap<>();
    oneParameter =
        constant.equals(before.oneParameter) ? middle(model.parameters()) : before.oneParameter;
  }

  /** A loop that fixes the names in order reaches the middle one only log n times. */
  private static @Nullable String middle(List<String> names) {
    return names.isEmpty() ? null : names.get(names.size() / 2);
  }

  /**
   * This problem with a constant. The parameters are listed later, so a loop of calls is linear.
   */
  @Override
  public FitProblem where(String constant, double value) {
    return new FitProblem(this, constant, value);
  }

  @Override
  public FitProblem on(FitRows other, boolean weighted) {
    return weighted == model.weighted()
        ? new FitProblem(this, other)
        : new FitProblem(
            new FitModel(model.formula(), model.columns(), model.constants(), weighted), other);
  }

  @Override
  public Map<String, Double> constants() {
    return model.constants();
  }

  @Override
  public boolean isSettable(String name) {
    return settable.contains(name);
  }

  @Override
  public boolean hasParameters() {
    return oneParameter != null;
  }

  public FitModel model() {
    return model;
  }

  @Override
  public RowModel curve() {
    return new FormulaModel(model);
  }

  @Override
  public List<String> columns() {
    return model.columns();
  }

  @Override
  public boolean isWeighted() {
    return model.weighted();
  }

  @Override
  public double[] observed(double[] x) {
    return values(model.observed(), x);
  }

  @Override
  public double[] fitted(double[] x) {
    return values(model.fitted(), x);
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
    return model.formula().toString();
  }

  @Override
  public List<String> variables() {
    List<String> known = parameters;
    if (known == null) {
      known = model.parameters();
      parameters = known;
    }
    return known;
  }

  /** Ones: at 0, a product of parameters has a zero gradient. */
  @Override
  public Optional<double[]> start() {
    double[] ones = new double[size()];
    Arrays.fill(ones, 1);
    return Optional.of(ones);
  }

  @Override
  public IncrementalQr reduce(double[] x, @Nullable RobustLoss loss, Runnable poll) {
    return reduce(linearizing(), x, loss, size() + 1, poll);
  }

  @Override
  public IncrementalQr reduce(double[] x, int[] wanted) {
    return linearizing(wanted).reduce(rows.columns(), 0, outputs(), x);
  }

  @Override
  public double[][] linearize(double[] x) {
    return linearizing().all(rows.columns(), outputs(), x);
  }

  @Override
  public synchronized int[] linearVariables() {
    if (linear == null) {
      Set<String> names = Linearity.linearNames(model.residual(), variables());
      linear = IntStream.range(0, size()).filter(j -> names.contains(variables().get(j))).toArray();
    }
    return linear.clone();
  }

  @Override
  public FitProblem sample(int count) {
    return count >= outputs() ? this : new FitProblem(this, FitRows.of(model, rows.sample(count)));
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind != Kinks.class) {
      return LocalFit.super.structure(kind);
    }
    if (Kink.all(List.of(model.residual()), variables()).isEmpty()) {
      return Optional.empty();
    }
    Map<String, double[]> data = new LinkedHashMap<>();
    model.constants().forEach((name, value) -> data.put(name, new double[] {value}));
    model.inputs().forEach(name -> data.put(name, rows.columns()[model.inputs().indexOf(name)]));
    int[] indices =
        IntStream.range(0, Math.multiplyExact(outputs(), size())).map(at -> at % size()).toArray();
    var terms =
        new TermGroup(
            name(),
            model.residual(),
            variables(),
            data,
            indices,
            IntStream.range(0, outputs()).toArray());
    return new CompositeFunction(
            variables(), List.of(new Layer(List.of(terms), new double[outputs()])))
        .structure(kind);
  }

  private FitKernel linearizing() {
    return linearizing(IntStream.range(0, size()).toArray());
  }

  private FitKernel linearizing(int[] wanted) {
    return kernels.computeIfAbsent(
        Arrays.stream(wanted).boxed().toList(),
        key -> FitKernel.linearizing(model, key.stream().map(variables()::get).toList()));
  }

  private IncrementalQr reduce(
      FitKernel kernel, double[] x, @Nullable RobustLoss loss, int width, Runnable poll) {
    IncrementalQr[] parts = new IncrementalQr[FitKernel.slices(outputs())];
    FitKernel.eachSlice(
        outputs(),
        (from, to) -> {
          poll.run();
          parts[from / FitKernel.SLICE] = kernel.reduce(rows.columns(), from, to, x, loss);
        });
    return IncrementalQr.merge(Arrays.asList(parts), width);
  }

  @Override
  public double dataNorm() {
    if (model.hasParameters(model.observed())) {
      return 0;
    }
    FitKernel data = FitKernel.of(model, model.scaled(model.observed()), model.inputs());
    return Math.abs(reduce(data, new double[size()], null, 1, () -> {}).residual()[0]);
  }

  /** An expression in the model's names, on each row. */
  public double[] values(Expression expression, double[] x) {
    double[] values = new double[outputs()];
    FitKernel.of(model, expression, model.inputs()).evaluate(rows.columns(), x, values);
    return values;
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    linearizing(new int[0]).evaluate(rows.columns(), x, outputs);
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    Points.requireTangent(this, x, vector, product);
    sweep(
        x,
        (columns, first, count) -> {
          double[] sum = new double[count];
          BEST.combine(1, sum, vector, columns, size(), sum, 0, count);
          System.arraycopy(sum, 0, product, first, count);
        });
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireAdjoint(this, x, vector, product);
    double[][] parts = new double[FitKernel.slices(outputs())][size()];
    sweep(
        x,
        (columns, first, count) -> {
          double[] weights = Arrays.copyOfRange(vector, first, first + count);
          BEST.dots(columns, size(), weights, 0, count, parts[first / FitKernel.SLICE], 0);
        });
    Arrays.fill(product, 0);
    for (double[] part : parts) {
      Vectors.addScaled(1, part, product);
    }
  }

  private void sweep(double[] x, FitKernel.Sink sink) {
    FitKernel kernel = linearizing();
    FitKernel.eachSlice(outputs(), (from, to) -> kernel.sweep(rows.columns(), from, to, x, sink));
  }

  /** Names the first row, counted from 1, whose residual or derivative is not finite. */
  @Override
  public Optional<String> diagnose(double[] x) {
    Points.requireLength(this, "point", x, size());
    String[] faults = new String[FitKernel.slices(outputs())];
    FitKernel.Sink find =
        (columns, first, count) -> {
          int slice = first / FitKernel.SLICE;
          for (int i = 0; i < count && faults[slice] == null; i++) {
            // The residual comes first, since its derivatives are then not finite either.
            for (int j = size(); j >= 0 && faults[slice] == null; j--) {
              if (!Double.isFinite(columns[j][i])) {
                faults[slice] = fault(x, first + i, j, columns[j][i]);
              }
            }
          }
        };
    FitKernel kernel = linearizing();
    FitKernel.eachSlice(
        outputs(),
        (from, to) -> kernel.sweepWhileFinite(rows.columns(), from, to, x, size(), find));
    return Arrays.stream(faults).filter(Objects::nonNull).findFirst();
  }

  private String fault(double[] x, int row, int column, double value) {
    Map<String, Double> values = new HashMap<>(model.constants());
    for (int j = 0; j < size(); j++) {
      values.put(variables().get(j), x[j]);
    }
    for (int j = 0; j < model.columns().size(); j++) {
      values.put(model.columns().get(j), rows.columns()[j][row]);
    }
    return "The residual of row "
        + (rows.source(row) + 1)
        + (column == size() ? " is " : " has a derivative by " + variables().get(column) + " of ")
        + value
        + "."
        + Diagnosis.explain(model.formula().expression(), variables(), values)
            .map(cause -> " " + cause)
            .orElse("");
  }

  @Override
  public String toString() {
    return name() + " on " + outputs() + " rows";
  }
}
