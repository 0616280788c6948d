package dev.secant.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Element;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Result;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GridProblemTest {
  private static final GridProblem FILM =
      Grid.of(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");

  @Test
  void theSoapFilmHasTheHeightThatPetscFinds() {
    assertEquals(1.305345241, FILM.value(new double[FILM.size()]), 1e-9);
    Result soap = solve(FILM);
    assertEquals(1.08967513, soap.value(), 1e-8);
    assertEquals(0.099904169, Field.of(soap.problem(), soap.x()).at(0.5, 0.5), 1e-7);
  }

  @Property(seed = "5", tries = 30)
  void gradientsHessiansAndElementsAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Grid grid = Grids.random(random, 6).fields("u", "v");
    String slopes = String.join(" + ", grid.definitions().unknowns()).replace(" +", "^2 +");
    GridProblem problem =
        grid.energy("k*sqrt(9 + " + slopes + "^2) + a*u*vx + w*v")
            .where("a", 0.3)
            .where("w", "a*x^2")
            .where("k", (x, y, z) -> 2 + x * y - z)
            .boundary("v", "x - a");
    double[] x = Grids.vector(random, problem.size());
    double[] d = Grids.vector(random, problem.size());
    double[] gradient = new double[x.length];
    double value = problem.evaluate(x, gradient);
    assertEquals(value, problem.value(x), 1e-12);

    Partition elements = problem.structure(Partition.class).orElseThrow();
    double[] ahead = new double[x.length];
    assertEquals(value, Partitions.evaluate(elements, x, ahead), 1e-11);
    assertArrayEquals(gradient, ahead, 1e-11);

    double[] behind = new double[x.length];
    double rise =
        problem.evaluate(moved(x, 1e-5, d), ahead) - problem.evaluate(moved(x, -1e-5, d), behind);
    assertEquals(rise / 2e-5, Vectors.dot(gradient, d), 1e-6);
    Vectors.combine(0.5e5, ahead, -0.5e5, behind, ahead);
    assertArrayEquals(ahead, problem.structure(Hessian.class).orElseThrow().at(x).apply(d), 1e-6);
    assertArrayEquals(ahead, new PartitionHessian(elements).at(x).apply(d), 1e-6);
  }

  @Test
  void errorsFallWithTheSquareOfTheWidth() {
    GridProblem line = Grid.of(9).energy("(ux^2 + u^2)/2 - (1 + pi^2/4)*e*u").free("right");
    assertSecondOrder(line.where("e", "sin(pi*x/2)"));
    GridProblem square = Grid.of(9, 7).energy("(ux^2 + uy^2)/2 - 2*e*u").over(0, Math.PI, -1, 0);
    assertSecondOrder(square.where("e", "sin(x)*cos(y)").boundary("e").free("top"));
    GridProblem cube = Grid.of(5, 5, 5).energy("(ux^2 + uy^2 + uz^2)/2 + 3*e*u");
    assertSecondOrder(cube.where("e", "exp(x + y + z)").boundary("e"));
  }

  @Test
  void cellsTakeTheirCornersInOrder() {
    Element corners = Element.of("a, b, c, d", "a + 10*b + 100*c + 1000*d");
    GridProblem problem = Grid.of(3, 3).cells(corners).boundary((x, y) -> x == 1 && y == 0 ? 1 : 0);
    assertEquals(10, problem.value(0));
    Element area = Element.of("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m");
    GridProblem plane = Grid.of(13, 13).cells(area).where("m", "1/hx^2").boundary("4*x - 8*y + 9");
    assertEquals(9, solve(plane.startingAt(new double[121])).value(), 1e-9);
    Objective coarse = plane.hierarchy().problem(1).orElseThrow();
    assertEquals(9, coarse.value(coarse.start().orElseThrow()), 1e-12);
  }

  @Test
  void elementsWithCodeOrDataForEachCellWork() {
    Element spring = Element.of("a, b", "k*(b - a)^2").where("k", new double[] {1, 1, 2, 2});
    GridProblem springs = Grid.of(5).cells(spring).boundary("6*x");
    assertArrayEquals(new double[] {2, 4, 5}, solve(springs).x(), 1e-6);
    assertTrue(springs.hierarchy().problem(0).isEmpty());
    Element coded =
        Element.of(
            2,
            (x, g) -> {
              g[1] = x[1] - x[0];
              g[0] = -g[1];
              return g[1] * g[1] / 2;
            });
    assertEquals(0.5, Grid.of(5).cells(coded).boundary("x").value(0, 0, 0));
  }

  @Test
  void resultsDoNotDependOnTheThreadCount() {
    GridProblem film = FILM.resized(700, 90);
    double[] x = Grids.vector(new Random(1), film.size());
    double[] one = new double[x.length];
    double[] four = new double[x.length];
    assertEquals(
        Parallel.withThreads(1, () -> film.evaluate(x, one)),
        Parallel.withThreads(4, () -> film.evaluate(x, four)));
    assertArrayEquals(one, four);
  }

  @Test
  void badNamesAreRefusedWithTheirCause() {
    Grid grid = Grid.of(3, 3);
    assertRefused("uz", () -> grid.energy("ux^2 + uz^2").value(0));
    assertRefused("lambda", () -> grid.energy("lamda*u").where("lambda", 1).value(0));
    assertRefused(
        "defined in terms of itself",
        () -> grid.energy("a").where("a", "b").where("b", "a").value(0));
    assertRefused("meaning", () -> grid.where("ux", 1));
    assertRefused("two meanings", () -> grid.fields("u", "ux"));
    assertRefused("4 variables", () -> grid.cells(Element.of("a, b", "a*b")).value(0));
    assertRefused("no field", () -> grid.boundary("v", "x"));
    assertTrue(grid.energy("log(u)").diagnose(new double[] {-1}).orElseThrow().contains("log"));
  }

  private static void assertRefused(String cause, Runnable action) {
    String message = assertThrows(IllegalArgumentException.class, action::run).getMessage();
    assertTrue(message.contains(cause), message);
  }

  /** The problem names its exact solution e. */
  private static void assertSecondOrder(GridProblem problem) {
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      int factor = 2 << level;
      GridProblem fine =
          problem.resized(
              problem.grid().box().axes().stream().mapToInt(a -> factor * a.cells() + 1).toArray());
      errors[level] = Vectors.maxAbs(moved(solve(fine).x(), -1, fine.sample("e")));
    }
    assertEquals(4, errors[0] / errors[1], 0.6);
  }

  private static Result solve(Objective problem) {
    return Minimization.of(problem).with(Lbfgs.standard()).run();
  }

  private static double[] moved(double[] x, double step, double[] direction) {
    double[] moved = new double[x.length];
    Vectors.combine(1, x, step, direction, moved);
    return moved;
  }
}
