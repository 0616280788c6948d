package dev.secant.problem.internal.fit;

import dev.secant.problem.Bounds;
import dev.secant.problem.internal.UpdatedMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model with some parameters held as constants, and with differences if it needs them. */
final class AdaptedModel implements RowModel {
  final RowModel inner;
  final Map<String, Double> constants;
  private final @Nullable Bounds bounds;

  /** The index in the inner model of each remaining parameter. */
  private final int[] free;

  private final List<String> parameters;

  AdaptedModel(RowModel inner, Map<String, Double> constants, @Nullable Bounds bounds) {
    this.inner = inner;
    this.constants = constants;
    this.bounds = bounds;
    List<String> all = inner.parameters();
    free = IntStream.range(0, all.size()).filter(j -> !constants.containsKey(all.get(j))).toArray();
    parameters = Arrays.stream(free).mapToObj(all::get).toList();
  }

  AdaptedModel where(String constant, double value) {
    return new AdaptedModel(inner, UpdatedMap.with(constants, constant, value), null);
  }

  private double[] whole(double[] x) {
    double[] all =
        inner.parameters().stream()
            .mapToDouble(name -> constants.getOrDefault(name, 0.0))
            .toArray();
    for (int j = 0; j < free.length; j++) {
      all[free[j]] = x[j];
    }
    return all;
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public Optional<String> latex() {
    return inner.latex();
  }

  @Override
  public List<String> parameters() {
    return parameters;
  }

  @Override
  public List<String> predictors() {
    return inner.predictors();
  }

  @Override
  public List<String> quantities() {
    return inner.quantities();
  }

  @Override
  public double[][] predict(double[] x, double[][] columns, int[] wanted) {
    if (inner.hasDerivatives() || wanted.length == 0) {
      return inner.predict(whole(x), columns, Arrays.stream(wanted).map(j -> free[j]).toArray());
    }
    var differences = new Differences(at -> predict(at, columns, new int[0])[0], x, bounds);
    double[][] all = new double[wanted.length + 1][];
    Arrays.setAll(
        all, k -> k < wanted.length ? differences.column(wanted[k]) : differences.values());
    return all;
  }

  @Override
  public void draw(double[] x, double[][] columns, double[] observed, SplittableRandom random) {
    double[] all = whole(x);
    inner.draw(all, columns, observed, random);
    Arrays.setAll(x, j -> all[free[j]]);
  }

  @Override
  public boolean hasSwitches() {
    return inner.hasSwitches();
  }

  @Override
  public Optional<String> diagnose(double[] x, double[][] columns) {
    return inner.diagnose(whole(x), columns);
  }
}
