package dev.secant.method.step;

import java.io.Serializable;
import java.util.Optional;

/** Chooses how far to go along a descent direction. Its {@code toString()} gives its settings. */
public interface LineSearch extends Serializable {
  /**
   * The objective at x + step · d.
   *
   * @param step the multiple of the direction
   * @param value f there; NaN or infinite outside its domain
   * @param slope the derivative of f along the direction
   */
  record Trial(double step, double value, double slope) {
    /** Whether the value and the slope are both finite. */
    public boolean isFinite() {
      return Double.isFinite(value) && Double.isFinite(slope);
    }
  }

  /** The objective along one direction. */
  interface Line {
    /** The point at step 0, whose slope is negative. */
    Trial origin();

    /** Evaluates the objective. */
    Trial at(double step);

    /** The longest step that bounds allow. The first step is never longer. */
    default double longestStep() {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** Returns the trial to accept, or nothing if no step helps. */
  Optional<Trial> search(Line line, double firstStep);
}
