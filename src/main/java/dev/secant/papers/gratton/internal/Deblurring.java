package dev.secant.papers.gratton.internal;

import dev.secant.grid.GridProblem;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Inv: ½h²‖Tu − d‖² plus α times the area of u, where T blurs along x and then along y. */
public final class Deblurring {
  private static final double DEVIATION = 0.02;
  private static final double CUTOFF = 0.06;

  private final GridProblem area;
  private final double alpha;
  private final Shape shape;
  private final double h;
  private final double[] kernel;
  private final Stencil alongX;
  private final Stencil alongY;
  private final double[] data;

  private Deblurring(GridProblem area, double alpha) {
    this.area = area;
    this.alpha = alpha;
    shape = Box.of(area.grid()).free();
    h = area.grid().spacing(0);
    double width = h;
    double[] gaussian = new double[(int) (CUTOFF / h + 1e-9) + 1];
    Arrays.setAll(gaussian, d -> Math.exp(-Math.pow(d * width / DEVIATION, 2) / 2));
    double total = 2 * Arrays.stream(gaussian).sum() - 1;
    kernel = Arrays.stream(gaussian).map(weight -> weight / total).toArray();
    int radius = kernel.length - 1;
    alongX = new Stencil(shape, offsets(radius, 0)).fill((d, i, j) -> gaussian[d.dx()] / total);
    alongY = new Stencil(shape, offsets(0, radius)).fill((d, i, j) -> gaussian[d.dy()] / total);
    data = blur(area.sample(Deblurring::image));
  }

  public static Objective on(GridProblem area, double alpha) {
    Deblurring problem = new Deblurring(area, alpha);
    return new CodedObjective(area.size(), problem::evaluate).withHessian(problem::hessian);
  }

  private static double image(double x, double y) {
    if (Math.abs(x - 0.3) < 0.15 && Math.abs(y - 0.35) < 0.2) {
      return 1;
    }
    return (x - 0.7) * (x - 0.7) + (y - 0.65) * (y - 0.65) < 0.03 ? 0.5 : 0;
  }

  private double[] blur(double[] u) {
    return alongY.apply(alongX.apply(u));
  }

  private double evaluate(double[] u, double[] g) {
    double[] misfit = blur(u);
    Vectors.addScaled(-1, data, misfit);
    double surface = area.evaluate(u, g);
    Vectors.combine(alpha, g, h * h, blur(misfit), g);
    return h * h * Vectors.dot(misfit, misfit) / 2 + alpha * surface;
  }

  private Stencil hessian(double[] u) {
    int side = shape.nx();
    int radius = Math.max(1, 2 * (kernel.length - 1));
    double[][] blurSquared = new double[side][side];
    for (int i = 0; i < side; i++) {
      for (int k = Math.max(0, i - radius); k < Math.min(side, i + radius + 1); k++) {
        for (int j = Math.max(0, i - radius); j < Math.min(side, i + radius + 1); j++) {
          blurSquared[i][j] += weight(i - k) * weight(k - j);
        }
      }
    }
    Stencil matrix = new Stencil(shape, offsets(radius, radius));
    area.structure(StencilHessian.class).orElseThrow().assemble(u, matrix);
    return matrix.fill(
        (offset, i, j) ->
            alpha * matrix.coefficients(offset)[i]
                + h * h * blurSquared[i % side][j % side] * blurSquared[i / side][j / side]);
  }

  private double weight(int distance) {
    return Math.abs(distance) < kernel.length ? kernel[Math.abs(distance)] : 0;
  }

  private static List<Offset> offsets(int radiusX, int radiusY) {
    List<Offset> offsets = new ArrayList<>();
    for (int dy = 0; dy <= radiusY; dy++) {
      for (int dx = -radiusX; dx <= radiusX; dx++) {
        offsets.add(new Offset(0, 0, dx, dy, 0));
      }
    }
    return offsets;
  }
}
