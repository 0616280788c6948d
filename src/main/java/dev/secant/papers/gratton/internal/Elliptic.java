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

  /** The offsets of the upper triangle of A in two dimensions. */
  private static final int[][] OFFSETS_OF_A = {{0, 0}, {1, 0}, {0, 1}};

  /** The offsets that A² adds to those. */
  private static final int[][] FURTHER_OFFSETS = {{2, 0}, {0, 2}, {1, 1}, {-1, 1}};

  private final Shape shape;
  private final int n;
  private final double volume;
  private final double offDiagonal;
  private final Stencil laplacian;

  private Elliptic(Grid grid) {
    shape = Box.of(grid).free();
    n = shape.nodes();
    volume = Box.of(grid).cellVolume();
    offDiagonal = -1 / (grid.spacing(0) * grid.spacing(0));
    laplacian = laplacian(1, grid.dimension());
  }

  private Stencil laplacian(double factor, int dimension) {
    List<Offset> axes =
        List.of(new Offset(0, 0, 1, 0, 0), new Offset(0, 0, 0, 1, 0), new Offset(0, 0, 0, 0, 1));
    return new Stencil(shape.oneField(), axes)
        .fill((offset, i, j) -> factor * offDiagonal * (i == j ? -2 * dimension : 1));
  }

  /** hᵈ(½xᵀAx − fᵀx), with f = −Δu for u = Π w over the axes. */
  public static Objective poisson(Grid grid) {
    Elliptic operators = new Elliptic(grid);
    boolean cube = grid.dimension() == 3;
    double[] load =
        grid.sample(
            (x, y, z) -> {
              double planar = -wSecondDerivative(x) * w(y) - w(x) * wSecondDerivative(y);
              return operators.volume
                  * (cube ? planar * w(z) - w(x) * w(y) * wSecondDerivative(z) : planar);
            });
    Stencil hessian = operators.laplacian(operators.volume, grid.dimension());
    Objective.Code code =
        (x, g) -> {
          hessian.apply(x, g);
          Vectors.addScaled(-1, load, g);
          return (Vectors.dot(x, g) - Vectors.dot(x, load)) / 2;
        };
    return new CodedObjective(operators.n, code).withHessian(x -> hessian);
  }

  private static double w(double t) {
    return Math.sin(2 * Math.PI * t * (1 - t));
  }

  private static double wSecondDerivative(double t) {
    double rate = 2 * Math.PI * (1 - 2 * t);
    return -rate * rate * w(t) - 4 * Math.PI * Math.cos(2 * Math.PI * t * (1 - t));
  }

  /** h² Σ (u − z)² + ½β(eᵘ − eᶻ)² + ½νf², with f = Au + δeᵘ. */
  public static Objective ignition(Grid grid) {
    Elliptic operators = new Elliptic(grid);
    return new CodedObjective(operators.n, operators::ignitionValue)
        .withHessian(operators::ignitionHessian);
  }

  /** The reaction term δeᵘ. */
  private double[] source(double[] u) {
    return Arrays.stream(u).map(entry -> DELTA * Math.exp(entry)).toArray();
  }

  private double ignitionValue(double[] u, double[] g) {
    double[] source = source(u);
    double[] f = laplacian.apply(u);
    Vectors.addScaled(1, source, f);
    laplacian.apply(f, g);
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double misfit = source[i] / DELTA - Math.exp(TARGET);
      sum += (u[i] - TARGET) * (u[i] - TARGET) + BETA / 2 * misfit * misfit + NU / 2 * f[i] * f[i];
      g[i] =
          volume
              * (2 * (u[i] - TARGET)
                  + BETA * misfit * source[i] / DELTA
                  + NU * (g[i] + source[i] * f[i]));
    }
    return volume * sum;
  }

  private Stencil ignitionHessian(double[] u) {
    double[] source = source(u);
    double[] f = laplacian.apply(u);
    Vectors.addScaled(1, source, f);
    return new Stencil(shape, squareOffsets())
        .fill(
            (offset, i, j) -> {
              double e = source[i] / DELTA;
              double local = 2 + BETA * e * (2 * e - Math.exp(TARGET)) + NU * f[i] * source[i];
              return volume * (NU * square(offset, i, j, source) + (i == j ? local : 0));
            });
  }

  /** h² Σ (u − u₀)² + (γ − γ₀)² + r², with r = Au + γu − f₀. */
  public static Objective nonconvex(Grid grid) {
    Elliptic operators = new Elliptic(grid);
    double[] solution = grid.sample("sin(6*pi*x)*sin(2*pi*y)");
    double[] load = operators.residual(solution, new double[operators.n]);
    return new CodedObjective(
            2 * operators.n, (x, g) -> operators.nonconvexValue(x, solution, load, g))
        .withHessian(x -> operators.nonconvexHessian(x, load));
  }

  private double[] residual(double[] x, double[] load) {
    double[] r = laplacian.apply(Arrays.copyOf(x, n));
    Arrays.setAll(r, i -> r[i] + x[n + i] * x[i] - load[i]);
    return r;
  }

  private double nonconvexValue(double[] x, double[] solution, double[] load, double[] g) {
    double[] r = residual(x, load);
    double[] laplacianOfR = laplacian.apply(r);
    Vectors.combine(1, x, -1, solution, g);
    double value = volume * (Vectors.dot(g, g) + Vectors.dot(r, r));
    for (int i = 0; i < n; i++) {
      g[i] = 2 * volume * (g[i] + laplacianOfR[i] + x[n + i] * r[i]);
      g[n + i] = 2 * volume * (g[n + i] + x[i] * r[i]);
    }
    return value;
  }

  private Stencil nonconvexHessian(double[] x, double[] load) {
    double[] r = residual(x, load);
    double[] gamma = Arrays.copyOfRange(x, n, 2 * n);
    List<Offset> offsets = squareOffsets();
    for (int[] d : OFFSETS_OF_A) {
      offsets.add(new Offset(0, 1, d[0], d[1], 0));
      offsets.add(new Offset(1, 0, d[0], d[1], 0));
    }
    return new Stencil(shape, offsets)
        .fill(
            (offset, i, j) -> {
              double entry;
              if (offset.row() != offset.column()) {
                double u = x[offset.row() == 1 ? i : j];
                entry = i == j ? (gamma[i] - 4 * offDiagonal) * u + r[i] : offDiagonal * u;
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
    for (int[][] group : List.of(OFFSETS_OF_A, FURTHER_OFFSETS)) {
      Arrays.stream(group).forEach(d -> offsets.add(new Offset(0, 0, d[0], d[1], 0)));
    }
    return offsets;
  }

  /** Entry (i, j) of (A + diag c)². */
  private double square(Offset offset, int i, int j, double[] c) {
    double centre = c[i] - 4 * offDiagonal;
    return switch (Math.abs(offset.dx()) + Math.abs(offset.dy())) {
      case 0 -> centre * centre + neighbours(i) * offDiagonal * offDiagonal;
      case 1 -> offDiagonal * (centre + c[j] - 4 * offDiagonal);
      default -> offDiagonal * offDiagonal * (offset.dx() * offset.dy() == 0 ? 1 : 2);
    };
  }

  private int neighbours(int node) {
    int last = shape.nx() - 1;
    return 4 - (node % shape.nx() % last == 0 ? 1 : 0) - (node / shape.nx() % last == 0 ? 1 : 0);
  }
}
