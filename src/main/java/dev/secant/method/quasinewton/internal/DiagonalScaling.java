package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.Kernels;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Parallel;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/** The scaled diagonal of the direct BFGS update: formula (4.9) of Gilbert and Lemaréchal. */
public final class DiagonalScaling implements Scaling {
  private double[] diagonal;
  private boolean started;

  public DiagonalScaling(int size) {
    diagonal = new double[size];
  }

  @Override
  public void update(PairMemory memory) {
    int newest = memory.size() - 1;
    double ys = memory.curvature(newest);
    if (!started) {
      Arrays.fill(diagonal, ys / memory.changeSquare(newest));
      started = true;
      return;
    }
    double[] d = diagonal;
    double[] s = memory.step(newest);
    double[] y = memory.change(newest);
    double[] sums =
        Parallel.sums(
            d.length,
            2,
            (from, to, parts, offset) ->
                DiagonalKernels.BEST.sums(d, s, y, from, to, parts, offset));
    double shrink = sums[0] / ys;
    Parallel.blocks(
        d.length,
        (from, to) -> DiagonalKernels.BEST.update(d, s, y, shrink, 1 / ys, 1 / sums[1], from, to));
  }

  @Override
  public void reset() {
    started = false;
  }

  @Override
  public InitialInverse matrix() {
    InitialInverse.Entrywise multiply =
        (vector, from, to) -> Kernels.BEST.multiply(diagonal, vector, vector, from, to);
    return started ? multiply : InitialInverse.scalar(1);
  }

  @Override
  public void save(Map<String, double[]> saved) {
    if (started) {
      saved.put("diagonal", diagonal);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved, PairMemory memory) {
    started = saved.containsKey("diagonal");
    diagonal = Objects.requireNonNullElse(saved.get("diagonal"), diagonal);
  }
}
