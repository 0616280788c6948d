package dev.secant.internal;

import static dev.secant.Secant.*;

import dev.secant.linalg.internal.simd.SharedLoops;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.ElementSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The steps of the warm-up. C2 leaves out the branches that it has not seen taken, and specialises
 * a call on the one or two classes that it has seen there. So the problems are large enough for the
 * parallel paths, and the main kinds have several formulas. No benchmark has one of these.
 */
final class WarmUpProblems {
  private static final List<String> ENERGIES =
      List.of(
          "(1 + ux^2 + uy^2)^2/4 - 3*u",
          "(2 + cos(3*x*y))*(ux^2 + uy^2)/2 + cosh(u)",
          "sqrt(2 + ux^2 + ux*uy/2 + uy^2) + u^2/5",
          "(ux^2 + uy^2)/2 + u^4 - exp(u/2)");

  private static final List<String> CELLS =
      List.of("sqrt(2 + (b - a)^2 + (c - a)^2) + (a - y)^2/1e4", "(1 + (b - a)^2 + (c - a)^2)^2");

  private static final List<String> MODELS =
      List.of("y = a*t/(b + t)", "y = a*(1 - exp(-t/b)) + c*t", "y = a*sqrt(t + b^2) + c");

  private WarmUpProblems() {}

  /** The steps, most valuable first. */
  static List<Runnable> all() {
    List<Runnable> steps = new ArrayList<>();
    // Each of these loops would make the JVM compile its callers again, so they come first.
    steps.add(() -> SharedLoops.compile(Thread.currentThread()::isInterrupted));
    for (int nodes : new int[] {65, 257, 513}) {
      ENERGIES.forEach(energy -> steps.add(() -> onSquare(nodes, energy)));
    }
    steps.add(() -> minimize(chain(40_000)).with(lbfgs()).until(iterations(60)).run());
    MODELS.forEach(model -> steps.add(() -> fit(model, data(50_000)).run()));
    CELLS.forEach(cell -> steps.add(() -> minimize(net(190, cell)).run()));
    steps.add(() -> minimize(chain(20_000)).run());
    steps.add(() -> multigrid(stencil(35, 3, 0)));
    steps.add(() -> multigrid(stencil(300, 2, 0)));
    steps.add(() -> factorized(stencil(24, 3, 0)));
    steps.add(() -> factorized(stencil(120, 2, 0.3)));
    steps.add(() -> maximumLikelihood("-log(s) - (y - a*t)^2/(2*s^2)", data(50_000)).run());
    steps.add(() -> family(40_000));
    steps.add(() -> factors(40, 1000));
    steps.add(() -> minimize(chain(2000)).within(-1, 0.4).with(interiorPoint()).run());
    steps.add(() -> minimize(grid(41, 41, 41).energy("(ux^2 + uy^2 + uz^2)/2 + u^4 - 5*u")).run());
    steps.add(() -> minimize(disc(1, 0.015).energy(ENERGIES.get(0))).run());
    return steps;
  }

  private static void onSquare(int nodes, String energy) {
    minimize(grid(nodes, nodes).energy(energy).boundary("sin(2*x + y)/3")).run();
  }

  private static ElementSum chain(int n) {
    var link = element("a, b", "50*(b - a)^2 + (a^2 + a - y)^2").where("y", noise(n - 1));
    return sum(n).add(link, n - 1, i -> new int[] {i, i + 1});
  }

  /** Cells on a square of nodes, whose first and last rows are fixed. */
  private static ElementSum net(int side, String cell) {
    int n = side * side;
    var element = element("a, b, c", cell + " + y*a/1e4").where("y", noise(n - side));
    ElementSum net = sum(n).add(element, n - side, i -> new int[] {i, i + 1, i + side});
    for (int i = 0; i < side; i++) {
      net = net.fix(i, 0).fix(n - 1 - i, Math.sin(6.0 * i / side));
    }
    return net;
  }

  private static void family(int n) {
    String rows = "for i = 1..n-1: 3*u[i] + u[i]^3 = cos(u[i-1])";
    solve(equations("u[n]", "u[0] = 1", rows).where("n", n)).run();
  }

  /** Sparse least squares in which every row joins one of few blocks to one of many. */
  private static void factors(int few, int many) {
    int count = 8 * many;
    var row = element("a, b, p, q", "a*p + b*q/(1 + p^2) - y").where("y", noise(count));
    var problem =
        rows(2 * (few + many))
            .add(
                row,
                count,
                i -> {
                  int first = 2 * ((i / 8 + i % 8 * 3) % few);
                  int second = 2 * (few + i / 8);
                  return new int[] {first, first + 1, second, second + 1};
                });
    leastSquares(problem).from(noise(problem.size())).until(iterations(20)).run();
  }

  private static Map<String, double[]> data(int count) {
    Random random = new Random(1);
    double[] t = random.doubles(count, 0, 5).toArray();
    double[] y = Arrays.stream(t).map(v -> 3 * v / (2 + v) + random.nextGaussian() / 20).toArray();
    return Map.of("t", t, "y", y);
  }

  /** Differences on a square or a cube, with weights that vary. Without a drift it is symmetric. */
  private static DMatrixSparseCSC stencil(int side, int dimension, double drift) {
    int n = (int) Math.pow(side, dimension);
    int[] offsets = {-side * side, -side, -1, 0, 1, side, side * side};
    var matrix = new DMatrixSparseCSC(n, n, offsets.length * n);
    for (int j = 0; j < n; j++) {
      for (int offset : offsets) {
        int i = j + offset;
        if (i >= 0 && i < n) {
          matrix.nz_rows[matrix.nz_length] = i;
          matrix.nz_values[matrix.nz_length++] =
              i == j ? 2 * dimension : (i + j) % 7 / 1e4 - 1 + drift * Integer.signum(offset);
        }
      }
      matrix.col_idx[j + 1] = matrix.nz_length;
    }
    return matrix;
  }

  private static void multigrid(DMatrixSparseCSC matrix) {
    var method = conjugateGradient().preconditioner(Preconditioner.algebraicMultigrid(matrix));
    solve(matrix, noise(matrix.numRows)).with(method).run();
  }

  private static void factorized(DMatrixSparseCSC matrix) {
    solve(matrix, noise(matrix.numRows)).with(direct()).run();
  }

  private static double[] noise(int count) {
    return new Random(1).doubles(count).toArray();
  }
}
