package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Saved;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Map;
import java.util.Optional;

/** One run of {@code NonlinearCg}. Between steps, the direction is that of the next search. */
public final class BealeStepper extends QuasiNewtonStepper {
  /** Powell's bound on ⟨g, g₋⟩/|g|², which would be 0 on a quadratic with exact searches. */
  static final double RESTART_OVERLAP = 0.2;

  /** Powell's bound on the relative distance of ⟨g, d⟩ from -|g|². */
  private static final double RESTART_SLOPE = 0.2;

  private final double[] steepest;
  private final double[] change;
  private double[] restartDirection;
  private double[] restartChange;

  /** The directions formed since the last restart; 0 before the first. */
  private int age;

  /** The last step times the slope at its origin. */
  private double predicted;

  public BealeStepper(Run<Objective> run, LineSearchOptions options, Scaling scaling) {
    super(run, options, scaling, 0);
    steepest = new double[x.length];
    change = new double[x.length];
    restartDirection = new double[x.length];
    restartChange = new double[x.length];
  }

  @Override
  boolean hasMemory() {
    return age > 0;
  }

  @Override
  void forget() {
    age = 0;
  }

  @Override
  Optional<Trial> searchDirection() {
    double slope = Vectors.dot(gradient, direction);
    return move(options.lineSearch, slope, predicted / slope, false);
  }

  @Override
  void learn(Trial accepted) {
    predicted = accepted.step() * Vectors.dot(otherGradient, direction);
    scaling.multiply(gradient, steepest);
    Vectors.combine(1, gradient, -1, otherGradient, change);
    double square = Vectors.dot(gradient, steepest);
    if (!Scales.isOrdinary(square)) {
      // The new direction is proportional to this vector, and the search does not depend on its
      // length.
      Vectors.scale(1 / Vectors.norm(steepest), steepest, steepest);
      square = Vectors.dot(gradient, steepest);
    }
    double beta = conjugating(direction, change);
    boolean restart =
        age == 0
            || age >= x.length
            || Math.abs(Vectors.dot(otherGradient, steepest)) >= RESTART_OVERLAP * square;
    double gamma = 0;
    if (!restart) {
      gamma = conjugating(restartDirection, restartChange);
      double excess = beta * accepted.slope() + gamma * Vectors.dot(gradient, restartDirection);
      restart = !(Math.abs(excess) <= RESTART_SLOPE * square);
    }
    if (restart) {
      Vectors.copy(direction, restartDirection);
      Vectors.copy(change, restartChange);
      age = 0;
    }
    Vectors.combine(beta, direction, -1, steepest, direction);
    if (!restart) {
      Vectors.addScaled(gamma, restartDirection, direction);
    }
    age++;
  }

  /** The multiple of d that makes the steepest descent orthogonal to y. */
  private double conjugating(double[] d, double[] y) {
    return Vectors.dot(steepest, y) / Vectors.dot(d, y);
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    saved.put("cycle", new double[] {age, predicted});
    saved.put("direction", direction);
    saved.put("restartDirection", restartDirection);
    saved.put("restartChange", restartChange);
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    age = (int) Saved.require(saved, "cycle")[0];
    predicted = Saved.require(saved, "cycle")[1];
    Vectors.copy(Saved.require(saved, "direction"), direction);
    restartDirection = Saved.require(saved, "restartDirection");
    restartChange = Saved.require(saved, "restartChange");
  }
}
