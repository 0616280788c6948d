package dev.secant.dsl;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.AssimilationProblem;
import dev.secant.run.Result;
import dev.secant.run.internal.PlainResult;
import java.util.Arrays;

/**
 * The result of an assimilation. Its value is the cost J, which is near half the number of
 * observations when the stated errors are right. {@link #x()} holds the control variables, and
 * {@link #state()} the analysis itself.
 */
public final class Analysis extends Result {
  private final AssimilationProblem assimilation;

  Analysis(Result result, AssimilationProblem assimilation) {
    super(PlainResult.report(result));
    this.assimilation = assimilation;
  }

  /** The model, background and observations that were assimilated. */
  public AssimilationProblem assimilation() {
    return assimilation;
  }

  /** The analysis: the estimate of the state at time 0. */
  public double[] state() {
    return assimilation.state(x());
  }

  /** The analysis of a named entry of the state. */
  public double state(String variable) {
    int index = assimilation.model().variables().indexOf(variable);
    if (index < 0) {
      throw new IllegalArgumentException(
          "The state has no entry \""
              + variable
              + "\"; its names are "
              + assimilation.model().variables()
              + ".");
    }
    return state()[index];
  }

  /** The state that the analysis leads to at a time, within the window or beyond it. */
  public double[] forecast(double time) {
    return assimilation.model().advance(state(), time);
  }

  /** Each observation less the analysis's prediction of it, in the order of the observations. */
  public double[] departures() {
    return misfitsAt(x());
  }

  /** Each observation less the background's prediction of it. */
  public double[] innovations() {
    return misfitsAt(new double[assimilation.size()]);
  }

  private double[] misfitsAt(double[] control) {
    double[] residuals = assimilation.value(control);
    double[] errors = assimilation.observations().errors();
    Arrays.setAll(errors, i -> -errors[i] * residuals[control.length + i]);
    return errors;
  }

  /** In a twin experiment, the root mean square of the analysis less the truth. */
  public double error() {
    return distanceFromTruth(state());
  }

  /** In a twin experiment, the root mean square of the background less the truth. */
  public double backgroundError() {
    return distanceFromTruth(assimilation.background());
  }

  private double distanceFromTruth(double[] state) {
    double[] truth =
        assimilation
            .truth()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Only a twin experiment knows the truth. With real data, see departures()."));
    Vectors.addScaled(-1, truth, state);
    return Vectors.norm(state) / Math.sqrt(state.length);
  }
}
