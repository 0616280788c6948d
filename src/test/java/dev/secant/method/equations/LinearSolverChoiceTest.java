package dev.secant.method.equations;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.krylov.Direct;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.RowFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which linear solver the methods for equations use. */
public class LinearSolverChoiceTest {
  /**
   * −Δu + v ∂u/∂x + u³ = f on the unit square or cube, by differences with upwinding. The load is
   * made so that {@link #exact} solves the discrete equations.
   */
  public static RowFunction transport(int side, int dimensions, double velocity) {
    int[] steps = {-1, 1, -side, side, -side * side, side * side};
    int nodes = (int) Math.pow(side, dimensions);
    int[] inner = IntStream.range(0, nodes).filter(k -> exact(k, side, dimensions) != 0).toArray();
    int[] boundary =
        IntStream.range(0, nodes).filter(k -> exact(k, side, dimensions) == 0).toArray();
    int[][] uses = new int[inner.length][2 * dimensions + 1];
    for (int i = 0; i < inner.length; i++) {
      for (int k = 0; k <= 2 * dimensions; k++) {
        uses[i][k] = inner[i] + (k == 0 ? 0 : steps[k - 1]);
      }
    }
    var row =
        (dimensions == 2
                ? element("u, w, e, s, n", "(4*u - w - e - s - n)/h^2 + v*(u - w)/h + u^3 - f")
                : element(
                    "u, w, e, s, n, b, t",
                    "(6*u - w - e - s - n - b - t)/h^2 + v*(u - w)/h + u^3 - f"))
            .where("h", 1.0 / (side - 1))
            .where("v", velocity);
    double[] solution =
        IntStream.range(0, nodes).mapToDouble(k -> exact(k, side, dimensions)).toArray();
    double[] load = rows(nodes).add(row.where("f", 0), uses).value(solution);
    return rows(nodes).add(row.where("f", load), uses).fix(boundary, k -> 0);
  }

  private static double exact(int node, int side, int dimensions) {
    double product = 5;
    for (int d = 0, rest = node; d < dimensions; d++, rest /= side) {
      double t = rest % side / (side - 1.0);
      product *= 4 * t * (1 - t) * (1 + t / 3);
    }
    return product;
  }

  private static void assertSolved(Result result, int side, int dimensions) {
    assertTrue(result.converged(), result.toString());
    double[] all = ((RowFunction) result.problem()).expand(result.x());
    assertArrayEquals(
        IntStream.range(0, all.length).mapToDouble(k -> exact(k, side, dimensions)).toArray(),
        all,
        1e-7,
        result.toString());
  }

  @Test
  void theDefaultFactorisesWhereThatIsCheap() {
    for (double velocity : new double[] {0, 300}) {
      Result result = solve(transport(130, 2, velocity)).run();
      assertSolved(result, 130, 2);
      assertTrue(
          result.notes().toString().contains("factorising the Jacobian is cheap"),
          result.toString());
      assertTrue(result.count(Work.INNER_ITERATIONS) < 400, result.toString());
    }
  }

  @Test
  void theDefaultTakesMultigridWhereAFactorisationIsExpensive() {
    // A random network of conductances that differ a lot; u = 1 balances every node.
    int n = 4000;
    Random random = new Random(1);
    int[][] uses = new int[n][7];
    double[][] weights = new double[6][n];
    List<Integer> ring = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    for (int k = 0; k < 6; k += 2) {
      Collections.shuffle(ring, random);
      for (int i = 0; i < n; i++) {
        int from = ring.get(i);
        int to = ring.get((i + 1) % n);
        uses[from][0] = from;
        uses[from][k + 1] = to;
        uses[to][k + 2] = from;
        weights[k][from] = Math.exp(3 * random.nextGaussian());
        weights[k + 1][to] = weights[k][from];
      }
    }
    var node =
        element(
                "u, a, b, c, d, f, g",
                "w0*(u - a) + w1*(u - b) + w2*(u - c) + w3*(u - d) + w4*(u - f) + w5*(u - g) + s*(u + u^3 - 2)")
            .where("s", random.doubles(n).toArray());
    for (int k = 0; k < 6; k++) {
      node = node.where("w" + k, weights[k]);
    }
    var sentence = solve(rows(n).add(node, uses));
    Result result = sentence.run();
    assertTrue(result.converged(), result.toString());
    Arrays.stream(result.x()).forEach(u -> assertEquals(1, u, 1e-6));
    assertTrue(result.notes().toString().contains("algebraic multigrid"), result.toString());
    Result part = sentence.until(iterations(result.iterations() - 2)).run();
    assertArrayEquals(
        sentence.until(iterations(result.iterations() - 1)).run().x(),
        sentence.from(part).until(iterations(1)).run().x());
  }

  @Test
  void everyNewtonMethodTakesALinearSolver() {
    RowFunction system = transport(14, 2, 20);
    var jacobi = Preconditioner.jacobi(system.sparseJacobian(new double[system.size()]));
    for (var solver : List.of(direct(), gmres(), gmres().restart(20).preconditioner(jacobi))) {
      for (EquationSolver method :
          List.of(
              doglegNewton().linearSolver(solver),
              dampedNewton().linearSolver(solver),
              newtonGmres().linearSolver(solver))) {
        Result result = solve(system).with(method).run();
        assertSolved(result, 14, 2);
        assertEquals(
            solver instanceof Direct,
            result.count(Work.MATRICES) >= result.iterations(),
            method.toString());
      }
    }
    assertEquals(
        "doglegNewton().linearSolver(direct())", doglegNewton().linearSolver(direct()).toString());
    assertEquals(
        "newtonGmres().memory(7)", newtonGmres().linearSolver(gmres().restart(7)).toString());
  }

  @Test
  void whatCannotBeHonouredIsRefusedByName() {
    for (var solver : List.of(conjugateGradient(), lsqr(), fom())) {
      String message =
          assertThrows(IllegalArgumentException.class, () -> dampedNewton().linearSolver(solver))
              .getMessage();
      assertTrue(message.contains(solver.toString()), message);
    }
    var valuesOnly = solve(equations(1, (x, f) -> f[0] = x[0] - 2));
    assertEquals(2, valuesOnly.with(dampedNewton().linearSolver(gmres())).run().x()[0], 1e-12);
    String message =
        assertThrows(
                IllegalArgumentException.class,
                valuesOnly.with(doglegNewton().linearSolver(gmres()))::run)
            .getMessage();
    assertTrue(message.contains("adjoint"), message);
  }
}
