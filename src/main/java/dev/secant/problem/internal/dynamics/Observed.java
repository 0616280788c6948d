package dev.secant.problem.internal.dynamics;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Observations at one time. Their misfits (h(x) − y)/σ fill a range of a longer vector.
 *
 * @param operator the function h, or null for the state itself
 * @param places the outputs of h that are observed
 */
public record Observed(
    double time,
    @Nullable VectorFunction operator,
    int[] places,
    double[] values,
    double[] errors) {

  public int count() {
    return places.length;
  }

  /** The length of the work vector that the methods below need. */
  public int workspace() {
    return operator == null ? 0 : operator.outputs();
  }

  /** Returns h(x) with all its outputs, in {@code work} or in the state itself. */
  public double[] predict(double[] state, double[] work) {
    if (operator == null) {
      return state;
    }
    operator.evaluate(state, work);
    return work;
  }

  public void misfits(double[] state, double[] work, double[] out, int offset) {
    double[] predicted = predict(state, work);
    for (int i = 0; i < places.length; i++) {
      out[offset + i] = (predicted[places[i]] - values[i]) / errors[i];
    }
  }

  public void tangent(double[] state, double[] vector, double[] work, double[] out, int offset) {
    if (operator != null) {
      operator.applyTangent(state, vector, work);
    }
    double[] change = operator == null ? vector : work;
    for (int i = 0; i < places.length; i++) {
      out[offset + i] = change[places[i]] / errors[i];
    }
  }

  /** Adds the adjoint of the weights to {@code sum}; {@code spare} is as long as a state. */
  public void adjoint(
      double[] state, double[] weights, int offset, double[] work, double[] spare, double[] sum) {
    Arrays.fill(work, 0);
    double[] target = operator == null ? sum : work;
    for (int i = 0; i < places.length; i++) {
      target[places[i]] += weights[offset + i] / errors[i];
    }
    if (operator != null) {
      operator.applyAdjoint(state, work, spare);
      Vectors.addScaled(1, spare, sum);
    }
  }
}
