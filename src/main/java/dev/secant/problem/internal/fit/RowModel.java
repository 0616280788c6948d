package dev.secant.problem.internal.fit;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Predictions for the rows of a table from parameters, by any means: a formula, Java code or a
 * differential equation. It holds no rows, and threads may share it.
 */
public interface RowModel extends Serializable {
  String name();

  /** The model as mathematics, if it has such a form. */
  default Optional<String> latex() {
    return Optional.empty();
  }

  List<String> parameters();

  /** The columns that the predictions depend on. */
  List<String> predictors();

  /**
   * What is predicted: for each observed quantity, a column or a formula of columns. With several,
   * each row of the table gives one row of the fit for each of them.
   */
  List<String> quantities();

  /**
   * The derivatives of the predictions by the wanted parameters, and then the predictions: new
   * arrays, with an entry for each row. A prediction that fails is NaN.
   *
   * @param columns one for each predictor, with finite values in any order; with several
   *     quantities, one more with the index of each row's quantity
   * @param wanted ascending indices of parameters; always empty unless {@link #hasDerivatives()}
   */
  double[][] predict(double[] x, double[][] columns, int[] wanted);

  /** If false, the derivatives are taken by differences. */
  default boolean hasDerivatives() {
    return true;
  }

  /**
   * Replaces each NaN in x with a random guess, for the search for a start. The caller moves it
   * into the bounds.
   */
  default void draw(double[] x, double[][] columns, double[] observed, SplittableRandom random) {
    ScaleDraws.fill(x, columns, predictors().size(), observed, random);
  }

  /**
   * For a model that is integrated along its first predictor, a cheaper and less accurate one for
   * the search for a start.
   */
  default Optional<RowModel> rough() {
    return Optional.empty();
  }

  /** Whether it has switches. The sum of squares may then have a minimum between any two rows. */
  default boolean hasSwitches() {
    return false;
  }

  /** Why some prediction is not finite at x, where the model can tell. */
  default Optional<String> diagnose(double[] x, double[][] columns) {
    return Optional.empty();
  }
}
