package dev.secant.problem.internal.dynamics;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.VectorFunction;

/**
 * One time step with its tangent and adjoint, and the memory that they work in. A tape holds the
 * points where a step evaluates the model, the state first; the derivatives need nothing else.
 */
public interface Integrator {
  /** The most work vectors that an integrator holds. */
  int VECTORS = 3;

  /**
   * Steps from {@code tape[0]} and fills the rest of the tape. {@code next} may be {@code tape[0]},
   * and the later entries may be one array, if no derivative is to follow.
   */
  void advance(double[][] tape, double[] next);

  /** Fills the rest of the tape from {@code tape[0]}, without finishing the step. */
  default void record(double[][] tape) {}

  /** Multiplies a vector in place by the Jacobian of the step. */
  void tangent(double[][] tape, double[] vector);

  /** Multiplies a vector in place by the transposed Jacobian of the step. */
  void adjoint(double[][] tape, double[] vector);

  /** A model that is given as its step. Its tape is the state alone. */
  final class Given implements Integrator {
    private final VectorFunction step;
    private final double[] work;

    public Given(VectorFunction step) {
      this.step = step;
      work = new double[step.size()];
    }

    @Override
    public void advance(double[][] tape, double[] next) {
      step.evaluate(tape[0], work);
      Vectors.copy(work, next);
    }

    @Override
    public void tangent(double[][] tape, double[] vector) {
      step.applyTangent(tape[0], vector, work);
      Vectors.copy(work, vector);
    }

    @Override
    public void adjoint(double[][] tape, double[] vector) {
      step.applyAdjoint(tape[0], vector, work);
      Vectors.copy(work, vector);
    }
  }

  /**
   * The classical Runge-Kutta step of order 4, differentiated exactly. Its tape has four points.
   */
  final class RungeKutta implements Integrator {
    private static final double[] WEIGHTS = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    private static final double[] NODES = {0, 0.5, 0.5, 1};

    private final VectorFunction rate;
    private final double h;
    private final double[] derivative;
    private final double[] sum;
    private final double[] stage;

    public RungeKutta(VectorFunction rate, double timeStep) {
      this.rate = rate;
      h = timeStep;
      derivative = new double[rate.size()];
      sum = new double[rate.size()];
      stage = new double[rate.size()];
    }

    @Override
    public void record(double[][] tape) {
      double[] x = tape[0];
      for (int i = 0; i < 3; i++) {
        rate.evaluate(tape[i], derivative);
        combineTwice(i == 0 ? x : sum, h * WEIGHTS[i], 1, x, h * NODES[i + 1], tape[i + 1]);
      }
    }

    @Override
    public void advance(double[][] tape, double[] next) {
      record(tape);
      rate.evaluate(tape[3], derivative);
      Vectors.combine(1, sum, h * WEIGHTS[3], derivative, next);
    }

    @Override
    public void tangent(double[][] tape, double[] vector) {
      for (int i = 0; i < 3; i++) {
        rate.applyTangent(tape[i], i == 0 ? vector : stage, derivative);
        combineTwice(i == 0 ? vector : sum, h * WEIGHTS[i], 1, vector, h * NODES[i + 1], stage);
      }
      rate.applyTangent(tape[3], stage, derivative);
      Vectors.combine(1, sum, h * WEIGHTS[3], derivative, vector);
    }

    @Override
    public void adjoint(double[][] tape, double[] vector) {
      for (int i = 3; i > 0; i--) {
        // The last stage's weight multiplies its product and not its input, which saves a pass.
        double factor = i == 3 ? h * WEIGHTS[3] : 1;
        rate.applyAdjoint(tape[i], i == 3 ? vector : stage, derivative);
        combineTwice(
            i == 3 ? vector : sum,
            factor,
            h * WEIGHTS[i - 1],
            vector,
            factor * h * NODES[i],
            stage);
      }
      rate.applyAdjoint(tape[0], stage, derivative);
      Vectors.combine(1, sum, 1, derivative, vector);
    }

    /**
     * In one pass, sets sum = before + weight·derivative and out = factor·base + node·derivative.
     */
    private void combineTwice(
        double[] before, double weight, double factor, double[] base, double node, double[] out) {
      Parallel.blocks(
          derivative.length,
          (from, to) -> {
            BEST.combine(1, before, weight, derivative, sum, from, to);
            BEST.combine(factor, base, node, derivative, out, from, to);
          });
    }
  }
}
