package dev.secant.problem.internal.fit;

import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * A model written as Java code.
 *
 * @param code the prediction from one row's predictors and the parameters
 */
public record CodedModel(
    String observed,
    List<String> predictors,
    List<String> parameters,
    ToDoubleBiFunction<double[], double[]> code)
    implements RowModel {

  @Override
  public String name() {
    return "%s = f(%s; %s)"
        .formatted(observed, String.join(", ", predictors), String.join(", ", parameters));
  }

  @Override
  public List<String> quantities() {
    return List.of(observed);
  }

  @Override
  public boolean hasDerivatives() {
    return false;
  }

  @Override
  public double[][] predict(double[] x, double[][] columns, int[] wanted) {
    double[] values = new double[columns[0].length];
    double[] row = new double[columns.length];
    double[] copy = new double[x.length];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < row.length; j++) {
        row[j] = columns[j][i];
      }
      System.arraycopy(x, 0, copy, 0, x.length); // The code may use its arguments as scratch.
      values[i] = code.applyAsDouble(row, copy);
    }
    return new double[][] {values};
  }
}
