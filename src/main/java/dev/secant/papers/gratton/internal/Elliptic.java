package dev.secant.papers.gratton.internal;

import dev.secant.grid.Grid;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The problems that are written with the difference operator A = −Δ. */
public final class Elliptic {
  private static final double DELTA = 6.8;
  private static final double BETA = 6.8;
  private static final double NU = 1e-5;
  private static final double TARGET = 1 / (Math.PI * Math.PI);

  /** The upper offsets of A and of A² in two dimensions. */
  private static final int[][] NEAR = {{0, 0}, {1, 0}, {0, 1}};

  private static final int[][] FAR = {{2, 0}, {0, 2}, {1, 1}, {-1, 1}};

  private final Shape shape;
  private final int n;
  private final double volume;
  private final double coupling;
  private final Stencil laplacian;

  private Elliptic(Grid grid) {
    shape = Box.of(grid).free();
    n = shape.nodes();
    volume = Box.of(grid).cellVolume();
    coupling = -1 / (grid.spacing(0) * grid.spacing(0));
    laplacian = laplacian(1, grid.dimension());
  }

  private Stencil laplacian(double factor, int dimension) {
    List<Offset> axes =
        List.of(new Offset(0, 0, 1, 0, 0), new Offset(0, 0, 0, 1, 0), new Offset(0, 0, 0, 0, 1));
    return new Stencil(shape.oneField(), axes)
        .fill((offset, i, j) -> factor * coupling * (i == j ? -2 * dimension : 1));
  }

  /** hᵈ(½xᵀAx − fᵀx), with f = −Δu for u = Π w over the axes. */
  public static Objective poisson(Grid grid) {
    Elliptic on = new Elliptic(grid);
    boolean cube = grid.dimension() == 3;
    double[] load =
        grid.sample(
            (x, y, z) -> {
              double flat = -waveCurvature(x) * wave(y) - wave(x) * waveCurvature(y);
              return on.volume
                  * (cube ? flat * wave(z) - wave(x) * wave(y) * waveCurvature(z) : flat);
            });
    Stencil hessian = on.laplacian(on.volume, grid.dimension());
    Objective.Code code =
        (x, g) -> {
          hessian.apply(x, g);
          Vectors.addScaled(-1, load, g);
          return (Vectors.dot(x, g) - Vectors.dot(x, load)) / 2;
        };
    return new CodedObjective(on.n, code).withHessian(x -> hessian);
  }

  private static double wave(double t) {
    return Math.sin(2 * Math.PI * t * (1 - t));
  }

  private static double waveCurvature(double t) {
    double rate = 2 * Math.PI * (1 - 2 * t);
    return -rate * rate * wave(t) - 4 * Math.PI * Math.cos(2 * Math.PI * t * (1 - t));
  }

  /** h² Σ (u − z)² + ½β(eᵘ − eᶻ)² + ½νf², with f = Au + δeᵘ. */
  public static Objective ignition(Grid grid) {
    Elliptic on = new Elliptic(grid);
    return new CodedObjective(on.n, on::ignitionValue).withHessian(on::ignitionHessian);
  }

  private double[] heat(double[] u) {
    return Arrays.stream(u).map(entry -> DELTA * Math.exp(entry)).toArray();
  }

  private double ignitionValue(double[] u, double[] g) {
    double[] heat = heat(u);
    double[] f = laplacian.apply(u);
    Vectors.addScaled(1, heat, f);
    laplacian.apply(f, g);
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double miss = heat[i] / DELTA - Math.exp(TARGET);
      sum += (u[i] - TARGET) * (u[i] - TARGET) + BETA / 2 * miss * miss + NU / 2 * f[i] * f[i];
      g[i] =
          volume
              * (2 * (u[i] - TARGET)
                  + BETA * miss * heat[i] / DELTA
                  + NU * (g[i] + heat[i] * f[i]));
    }
    return volume * sum;
  }

  private Stencil ignitionHessian(double[] u) {
    double[] heat = heat(u);
    double[] f = laplacian.apply(u);
    Vectors.addScaled(1, heat, f);
    return new Stencil(shape, squareOffsets())
        .fill(
            (offset, i, j) -> {
              double e = heat[i] / DELTA;
              double local = 2 + BETA * e * (2 * e - Math.exp(TARGET)) + NU * f[i] * heat[i];
              return volume * (NU * square(offset, i, j, heat) + (i == j ? local : 0));
            });
  }

  /** h² Σ (u − u₀)² + (γ − γ₀)² + r², with r = Au + γu − f₀. */
  public static Objective nonconvex(Grid grid) {
    Elliptic on = new Elliptic(grid);
    double[] best = grid.sample("sin(6*pi*x)*sin(2*pi*y)");
    double[] load = on.residual(best, new double[on.n]);
    return new CodedObjective(2 * on.n, (x, g) -> on.nonconvexValue(x, best, load, g))
        .withHessian(x -> on.nonconvexHessian(x, load));
  }

  private double[] residual(double[] x, double[] load) {
    double[] r = laplacian.apply(Arrays.copyOf(x, n));
    Arrays.setAll(r, i -> r[i] + x[n + i] * x[i] - load[i]);
    return r;
  }

  private double nonconvexValue(double[] x, double[] best, double[] load, double[] g) {
    double[] r = residual(x, load);
    double[] spread = laplacian.apply(r);
    Vectors.combine(1, x, -1, best, g);
    double value = volume * (Vectors.dot(g, g) + Vectors.dot(r, r));
    for (int i = 0; i < n; i++) {
      g[i] = 2 * volume * (g[i] + spread[i] + x[n + i] * r[i]);
      g[n + i] = 2 * volume * (g[n + i] + x[i] * r[i]);
    }
    return value;
  }

  private Stencil nonconvexHessian(double[] x, double[] load) {
    double[] r = residual(x, load);
    double[] gamma = Arrays.copyOfRange(x, n, 2 * n);
    List<Offset> offsets = squareOffsets();
    for (int[] d : NEAR) {
      offsets.add(new Offset(0, 1, d[0], d[1], 0));
      offsets.add(new Offset(1, 0, d[0], d[1], 0));
    }
    return new Stencil(shape, offsets)
        .fill(
            (offset, i, j) -> {
              double entry;
              if (offset.row() != offset.column()) {
                double u = x[offset.row() == 1 ? i : j];
                entry = i == j ? (gamma[i] - 4 * coupling) * u + r[i] : coupling * u;
              } else {
                entry =
                    (i == j ? 1 : 0)
                        + (offset.row() == 1 ? x[i] * x[i] : square(offset, i, j, gamma));
              }
              return 2 * volume * entry;
            });
  }

  private static List<Offset> squareOffsets() {
    List<Offset> offsets = new ArrayList<>();
    for (int[][] group : List.of(NEAR, FAR)) {
      Arrays.stream(group).forEach(d -> offsets.add(new Offset(0, 0, d[0], d[1], 0)));
    }
    return offsets;
  }

  /** Entry (i, j) of (A + diag c)². */
  private double square(Offset offset, int i, int j, double[] c) {
    double centre = c[i] - 4 * coupling;
    return switch (Math.abs(offset.dx()) + Math.abs(offset.dy())) {
      case 0 -> centre * centre + neighbours(i) * coupling * coupling;
      case 1 -> coupling * (centre + c[j] - 4 * coupling);
      default -> coupling * coupling * (offset.dx() * offset.dy() == 0 ? 1 : 2);
    };
  }

  private int neighbours(int node) {
    int last = shape.nx() - 1;
    return 4 - (node % shape.nx() % last == 0 ? 1 : 0) - (node / shape.nx() % last == 0 ? 1 : 0);
  }
}
