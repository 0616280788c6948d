package dev.secant.problem.internal.element;

import dev.secant.problem.Element.CodeWithData;
import dev.secant.problem.internal.element.ElementDefinition.Datum;
import java.util.Arrays;
import java.util.List;

/** Runs a user's code on each use of a chunk. */
final class CodedKind extends ElementKind {
  /** The code of merged elements. The last datum chooses one, which is given the data before it. */
  record Choice(List<CodeWithData> codes) implements CodeWithData {
    private static final double[] NO_DATA = {};

    @Override
    public double evaluate(double[] x, double[] data, double[] gradient) {
      int last = data.length - 1;
      double[] own = last == 0 ? NO_DATA : Arrays.copyOf(data, last);
      return codes.get((int) data[last]).evaluate(x, own, gradient);
    }
  }

  private final CodeWithData code;
  private final Datum[] data;

  CodedKind(ElementDefinition definition, CodeWithData code, int uses, List<String> supplied) {
    super(definition, uses, supplied);
    this.code = code;
    this.data = definition.data().values().toArray(Datum[]::new);
  }

  @Override
  public void values(Workspace local, int count) {
    gradients(local, count);
  }

  @Override
  public void gradients(Workspace local, int count) {
    double[] x = local.onePoint;
    double[] gradient = local.oneGradient;
    double[] values = new double[data.length];
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < x.length; k++) {
        x[k] = local.point[k][i];
      }
      int row = supplied().size();
      for (int j = 0; j < data.length; j++) {
        values[j] = data[j].perUse() ? local.data[row++][i] : data[j].values()[0];
      }
      Arrays.fill(gradient, 0);
      local.values[i] = code.evaluate(x, values, gradient);
      for (int k = 0; k < x.length; k++) {
        local.gradient[k][i] = gradient[k];
      }
    }
  }
}
