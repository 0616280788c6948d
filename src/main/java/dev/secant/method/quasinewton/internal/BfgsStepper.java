package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.method.internal.Saved;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;

/** One run of full BFGS. It stores H - H₀, so that H₀ need only be known by its products. */
public final class BfgsStepper extends QuasiNewtonStepper {
  private final double[][] correction;
  private final double[] work;

  public BfgsStepper(Run<Objective> run, LineSearchOptions options, Scaling scaling) {
    super(run, options, scaling, 1);
    correction = new double[x.length][x.length];
    work = new double[x.length];
  }

  @Override
  Optional<Trial> searchDirection() {
    multiply(gradient, direction);
    Vectors.scale(-1, direction, direction);
    return move(options.lineSearch, Vectors.dot(gradient, direction), 1, false);
  }

  /** H += usᵀ + suᵀ with u = ((1 + yᵀHy/sᵀy) s/2 - Hy)/sᵀy, which is the inverse BFGS update. */
  @Override
  void learn(Trial accepted) {
    if (!remember(!hasMemory())) {
      return;
    }
    double[] s = memory.step(0);
    double[] y = memory.change(0);
    double ys = memory.curvature(0);
    double[] u = work;
    multiply(y, u);
    Vectors.combine((1 + Vectors.dot(y, u) / ys) / (2 * ys), s, -1 / ys, u, u);
    forEachRow(
        i -> {
          double[] row = correction[i];
          double ui = u[i];
          double si = s[i];
          for (int j = 0; j < row.length; j++) {
            row[j] += ui * s[j] + si * u[j];
          }
        });
  }

  @Override
  void forget() {
    super.forget();
    forEachRow(i -> Arrays.fill(correction[i], 0));
  }

  private void multiply(double[] v, double[] out) {
    scaling.multiply(v, out);
    forEachRow(i -> out[i] += Kernels.BEST.dot(correction[i], v, 0, v.length));
  }

  private void forEachRow(IntConsumer body) {
    int size = correction.length;
    int batch = Math.max(1, 64 * Parallel.BLOCK / size);
    Parallel.tasks(
        (size + batch - 1) / batch,
        task -> {
          for (int i = task * batch; i < Math.min(size, (task + 1) * batch); i++) {
            body.accept(i);
          }
        });
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    for (int i = 0; i < correction.length; i++) {
      saved.put("row" + i, correction[i]);
    }
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    Arrays.setAll(correction, i -> Saved.require(saved, "row" + i));
  }
}
