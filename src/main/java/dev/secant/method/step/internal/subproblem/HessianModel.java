package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import java.util.Map;
import java.util.Optional;

/** The matrix B of the quadratic model f + gᵀs + ½sᵀBs in one run, and the way it is kept. */
public interface HessianModel {
  /** The problem, evaluated so that the model sees what it needs. */
  Objective objective();

  /** Makes the point last evaluated the current one, without learning from the move. */
  default void acceptPoint() {}

  /** Readies B for a step from the current point. */
  void prepare(double[] x, double[] gradient);

  /**
   * Learns from a move to the point last evaluated, which becomes the current one.
   *
   * @param modelCurvature an estimate of sᵀBs
   */
  default void learn(double[] step, double[] gradientChange, double modelCurvature) {
    acceptPoint();
  }

  /** Sets product = B vector. */
  void apply(double[] vector, double[] product);

  /** Overwrites a vector with the diagonal of B, or an estimate. */
  void diagonal(double[] diagonal);

  /** Whether {@link #diagonal} gives more than ones. */
  default boolean hasDiagonal() {
    return true;
  }

  /** Makes B the Hessian at a point near the current one, where it is not finite. */
  default void prepareNear(double[] point) {}

  /** The inverse of a matrix like B, to precondition with in place of the diagonal. */
  default Optional<LinearOperator> inverse() {
    return Optional.empty();
  }

  /** Whether B is the Hessian, so that a close solve is worth its products. */
  default boolean isHessian() {
    return false;
  }

  /** Starts from what a model of the same method learnt on the level below, if anything. */
  default void inherit(HessianModel coarser) {}

  /** Whether the size of B says anything about f yet. */
  default boolean hasScale() {
    return true;
  }

  /** Drops what was learnt, and says whether there was anything. */
  default boolean forget() {
    return false;
  }

  /** Records whether the line search took the model's whole step. */
  default void recordStep(boolean wholeStep) {}

  /** Adds what was learnt to a map. */
  default void save(Map<String, double[]> saved) {}

  /** Takes back what was saved. */
  default void restore(Map<String, double[]> saved) {}
}
