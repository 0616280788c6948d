package dev.secant.papers.gratton;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;
import static dev.secant.papers.gratton.GrattonMultilevel.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Grid;
import dev.secant.grid.Grids;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.LevelPath;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** The slides print no numbers. Those here come from an independent implementation. */
class GrattonMultilevelTest {
  @Test
  void derivativesAgreeWithDifferences() {
    Random random = new Random(1);
    for (Objective problem : List.of(dn(16), q2(8), q3(4), inv(20, 0.5), opt(8), nc(8))) {
      int n = problem.size();
      double[] x = Grids.vector(random, n);
      double[] d = Grids.vector(random, n);
      double[][] gradients = new double[3][n];
      double[] values = new double[3];
      double[] point = new double[n];
      for (int side = 0; side < 3; side++) {
        Vectors.combine(1, x, 1e-6 * (side - 1), d, point);
        values[side] = problem.evaluate(point, gradients[side]);
      }
      double scale = Vectors.norm(gradients[1]);
      assertEquals((values[2] - values[0]) / 2e-6, Vectors.dot(gradients[1], d), 1e-7 * scale);
      Vectors.combine(0.5e6, gradients[2], -0.5e6, gradients[0], point);
      double[] product = problem.structure(Hessian.class).orElseThrow().at(x).apply(d);
      assertArrayEquals(point, product, 1e-7 * scale, problem.name());
    }
  }

  @Test
  void allMethodsReachTheKnownMinima() {
    for (Minimizer method :
        List.of(
            RMTR,
            RMTR.wCycles().cubic(),
            RMTR.firstOrderModel(),
            MESH_REFINEMENT,
            Multilevel.standard())) {
      assertEquals(2.2307503, solve(surf(32), method).value(), 1e-7);
      assertEquals(2.793618e-3, solve(opt(32), method).value(), 1e-9);
      assertEquals(0, solve(nc(16), method).value(), 1e-7);
    }
    assertEquals(1.0617533, solve(inv(64, 1), MESH_REFINEMENT).value(), 1e-7);
    Objective square = q2(32);
    double[] error = Grid.of(33, 33).sample("sin(2*pi*x*(1 - x))*sin(2*pi*y*(1 - y))");
    Vectors.addScaled(-1, solve(square, RMTR).x(), error);
    assertEquals(1.66e-3, Vectors.maxAbs(error), 1e-5);
  }

  @Test
  void sweepsStayLevelWhileMeshRefinementGrows() {
    assertWork(q2(16), 12, 36);
    assertWork(q2(64), 10, 104);
    assertWork(q3(16), 16, 41);
    assertWork(dn(64), 12, 66);
    assertWork(smoothSurf(64), 8, 97);
    assertWork(inv(32, 1), 10, 68);
    assertEquals(16, solve(opt(32), RMTR.cubic()).count(Work.SWEEPS), 2);
  }

  @Test
  void surfNeedsTheLineSmoother() {
    assertEquals(90, solve(surf(64), RMTR).count(Work.SWEEPS), 10);
    Result lines = solve(surf(64), RMTR.lineSmoother());
    assertEquals(22, lines.count(Work.SWEEPS), 4);
    assertEquals(lines.count(Work.SWEEPS), lines.detail(LevelPath.class).orElseThrow().sweeps(3));
  }

  @Test
  void onOptTheFirstOrderModelGrowsWhereTheGalerkinModelLevelsOff() {
    assertTrue(growth(GrattonMultilevel::opt, 128, RMTR.cubic()) < 1.25);
    assertTrue(growth(GrattonMultilevel::opt, 128, RMTR.cubic().firstOrderModel()) > 1.25);
    assertTrue(growth(GrattonMultilevel::opt, 128, RMTR.firstOrderModel()) < 1.25);
  }

  @Test
  void theGrowthOnSurfComesFromTheSteepBoundaryAndNotFromItsRipple() {
    Minimizer method = RMTR.firstOrderModel();
    assertTrue(growth(n -> surface(n, "sin(4*pi*x)"), 64, method) > 2);
    assertTrue(growth(n -> surface(n, "x*(1 - x)"), 64, method) < 1.25);
  }

  @Test
  void optIsItsFormula() {
    Objective formula =
        objective(
                "u[n, n]",
                """
                Au = (4*u[i, j] - if(i > 0, u[i-1, j], 0) - if(i < n-1, u[i+1, j], 0)
                    - if(j > 0, u[i, j-1], 0) - if(j < n-1, u[i, j+1], 0))*64;
                z = 1/pi^2;
                sum(i = 0..n-1, j = 0..n-1, (u[i, j] - z)^2 + 3.4*(exp(u[i, j]) - exp(z))^2
                    + 0.5e-5*(Au + 6.8*exp(u[i, j]))^2)/64
                """)
            .where("n", 7);
    double[] u = Grids.vector(new Random(2), 49);
    assertEquals(1, opt(8).value(u) / formula.value(u), 1e-13);
  }

  private static Objective surface(int intervals, String boundary) {
    var area =
        Grid.of(intervals + 1, intervals + 1).boundary(boundary).energy("sqrt(1 + ux^2 + uy^2)");
    return area.withStructure(area.hierarchy().finest(area.hierarchy().levels() - 2))
        .startingAt(new double[area.size()]);
  }

  /** The sweeps on this number of intervals over those on half as many. */
  private static double growth(IntFunction<Objective> problem, int intervals, Minimizer method) {
    return (double) solve(problem.apply(intervals), method).count(Work.SWEEPS)
        / solve(problem.apply(intervals / 2), method).count(Work.SWEEPS);
  }

  @Test
  void ownCodeRunsOnTransfersAlone() {
    Objective exact = smoothSurf(16);
    Objective code =
        objective(exact.size(), exact::evaluate).withStructure(Grid.of(17, 17).hierarchy());
    assertEquals(1.0898299, solve(code, RMTR).value(), 1e-7);
    assertThrows(IllegalArgumentException.class, () -> solve(code, RMTR.firstOrderModel()));
    assertThrows(IllegalArgumentException.class, () -> solve(code, MESH_REFINEMENT));
  }

  private static void assertWork(Objective problem, int sweeps, int products) {
    assertEquals(sweeps, solve(problem, RMTR).count(Work.SWEEPS), 2, problem.name());
    assertEquals(products, solve(problem, MESH_REFINEMENT).count(Work.PRODUCTS), 0.1 * products);
  }

  private static Result solve(Objective problem, Minimizer method) {
    Result result = minimize(problem).with(method).until(tolerance(problem), iterations(400)).run();
    assertTrue(result.converged(), result.toString());
    return result;
  }
}
