package dev.secant.problem.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The fitted side of a formula, for rows other than those that were fitted. */
public record FormulaModel(FitModel model) implements RowModel {
  @Override
  public String name() {
    return model.formula().toString();
  }

  @Override
  public Optional<String> latex() {
    return Optional.of(model.formula().latex());
  }

  @Override
  public List<String> parameters() {
    return model.parameters();
  }

  @Override
  public List<String> predictors() {
    return model.predictors();
  }

  @Override
  public List<String> quantities() {
    return List.of(model.observed().toString());
  }

  @Override
  public double[][] predict(double[] x, double[][] columns, int[] wanted) {
    List<String> names = Arrays.stream(wanted).mapToObj(parameters()::get).toList();
    return FitKernel.linearizing(model, model.fitted(), names, predictors())
        .all(columns, columns.length == 0 ? 1 : columns[0].length, x);
  }
}
