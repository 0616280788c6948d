package dev.secant.problem.internal.fit;

import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The weighted residuals of a model on the rows of a table, with what a fit's result reports. */
public interface Regression extends VectorFunction {
  /** The fitted side, for any rows. With groups, it takes the parameters of one group. */
  RowModel curve();

  /** The same for one group, with any differences inside its bounds. */
  default RowModel curve(int group) {
    return curve();
  }

  default Groups groups() {
    return Groups.none(variables());
  }

  /** The names of the rows' columns, without the factors of weighted rows, which come last. */
  List<String> columns();

  boolean isWeighted();

  /** The rows that are used; refused if they are not in this JVM. */
  FitRows rows();

  /** The observed side by row; refused likewise. */
  double[] observed(double[] x);

  /** The fitted side by row; refused likewise. */
  double[] fitted(double[] x);

  /** The same residuals, with any differences kept inside the bounds. */
  default Regression within(@Nullable Bounds bounds) {
    return this;
  }

  /** The rows left out for a missing value. */
  default int missing() {
    return rows().missing();
  }

  /** The rows left out for a weight of 0. */
  default int weightless() {
    return rows().weightless();
  }

  /** The sum of the logarithms of the rows' factors, a term of the Gaussian log-likelihood. */
  default double logFactors() {
    return isWeighted() ? rows().logFactors() : 0;
  }

  default RobustLoss.Sums sums(double[] x, RobustLoss loss) {
    return loss.sums(value(x));
  }
}
