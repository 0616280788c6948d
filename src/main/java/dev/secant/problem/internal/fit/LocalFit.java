package dev.secant.problem.internal.fit;

import dev.secant.problem.Bounds;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A streaming regression whose rows are in this JVM. */
public interface LocalFit extends Fitted {
  /** The same model on other rows, which have a last column of factors if they are weighted. */
  LocalFit on(FitRows rows, boolean weighted);

  /** The same with a name held at a value, so that it is no parameter. */
  LocalFit where(String constant, double value);

  Map<String, Double> constants();

  /** Whether the name is a parameter or a constant. */
  boolean isSettable(String name);

  boolean hasParameters();

  /** The columns of [J F] at x, as new arrays. */
  double[][] linearize(double[] x);

  /** The factor of F and of some columns of J, for few rows and on one thread. */
  IncrementalQr reduce(double[] x, int[] wanted);

  @Override
  default LocalFit within(@Nullable Bounds bounds) {
    return this;
  }
}
