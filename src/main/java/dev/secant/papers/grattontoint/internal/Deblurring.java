package dev.secant.papers.grattontoint.internal;

import dev.secant.grid.Grid;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.simd.Segments;
import dev.secant.problem.Objective;
import java.util.Arrays;

/**
 * IP: ‖KXK - d‖²/2 plus a tenth of the area of X, where K is a Gaussian band with the defaults of
 * Hansen's {@code blur}. The picture is a stand-in, since the paper does not give its own.
 */
public final class Deblurring implements Objective.Code {
  private static final int REACH = 2;
  private static final double WIDTH = 0.7;

  private final int side;
  private final Objective area;
  private final double[] taps = new double[2 * REACH + 1];
  private final double[] blurred;
  private final ThreadLocal<double[][]> work;

  /**
   * As printed, the area has true gradients, and the problem is three times easier than the paper's
   * counts. Raw differences of pixels in their place reproduce the counts.
   */
  Deblurring(Grid grid, boolean printed) {
    side = grid.nodes(0);
    double h = grid.spacing(0);
    area = grid.energy("0.1*sqrt(1 + k*(ux^2 + uy^2))").where("k", printed ? 1 : h * h);
    for (int t = -REACH; t <= REACH; t++) {
      taps[REACH + t] =
          StrictMath.exp(-t * t / (2 * WIDTH * WIDTH)) / Math.sqrt(2 * Math.PI * WIDTH * WIDTH);
    }
    int size = grid.size();
    int length = side;
    work = ThreadLocal.withInitial(() -> new double[][] {new double[size], new double[length]});
    blurred = new double[size];
    addBlur(grid.sample(Deblurring::picture), blurred, new double[side]);
  }

  /** An ellipse with a disc in it, a triangle and a cross. */
  public static double picture(double x, double y) {
    double across = Math.abs(x - 0.75);
    double up = Math.abs(y - 0.7);
    if (Math.min(across, up) < 0.01 && Math.max(across, up) < 0.15) {
      return 4;
    } else if (x > 0.55 && y > 0.1 && x + y < 0.99) {
      return 3;
    } else if (Math.hypot(x - 0.3, y - 0.62) < 0.1) {
      return 2;
    }
    return Math.hypot((x - 0.3) / 0.17, (y - 0.62) / 0.3) < 1 ? 1 : 0;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[][] arrays = work.get();
    double[] residual = arrays[0];
    double value = area.evaluate(x, gradient);
    Vectors.scale(-1, blurred, residual);
    addBlur(x, residual, arrays[1]);
    addBlur(residual, gradient, arrays[1]);
    return value + Vectors.dot(residual, residual) / 2;
  }

  /** Adds KXK to a sum, one row at a time: first across the rows, then along the row. */
  private void addBlur(double[] image, double[] sum, double[] row) {
    for (int j = 0; j < side; j++) {
      Arrays.fill(row, 0);
      for (int t = Math.max(-REACH, -j); t <= Math.min(REACH, side - 1 - j); t++) {
        Segments.addScaled(taps[REACH + t], image, (j + t) * side, row, 0, side);
      }
      for (int t = -REACH; t <= REACH; t++) {
        int to = j * side + Math.max(0, -t);
        Segments.addScaled(taps[REACH + t], row, Math.max(0, t), sum, to, side - Math.abs(t));
      }
    }
  }
}
