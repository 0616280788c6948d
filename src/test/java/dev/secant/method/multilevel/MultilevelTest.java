package dev.secant.method.multilevel;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.iterations;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.dsl.Minimization;
import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.run.internal.Rules;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MultilevelTest {
  private static final String DIRICHLET = "(ux^2 + uy^2)/2";
  private static final GridProblem FILM =
      Grid.of(65, 65).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");

  @Test
  void findsPetscsHeightsWithWorkThatDoesNotGrow() {
    Result small = solve(FILM).until(gradientNorm(1e-10)).run();
    Result large = solve(FILM.resized(257, 257)).until(gradientNorm(1e-10)).run();
    assertEquals(0.099904169, FILM.field(small.x()).at(0.5, 0.5), 1e-9);
    assertEquals(0.099875514, Field.of(large.problem(), large.x()).at(0.5, 0.5), 1e-9);
    assertTrue(large.count(Work.INNER_ITERATIONS) <= small.count(Work.INNER_ITERATIONS) + 1);
  }

  @Test
  void hardGridsTakeFewCycles() {
    Grid square = Grid.of(65, 65);
    for (GridProblem problem :
        List.of(
            FILM.resized(100, 100),
            FILM.resized(7, 500),
            FILM.resized(3, 3),
            FILM.boundary("sin(4*pi*x) + sin(120*pi*x)/10").free("left"),
            square.energy("exp(8*(x - y))*ux^2 + exp(8*(y - x))*uy^2 - u"),
            square.energy(DIRICHLET + " - u*cos(pi*x)").free("all"),
            square.energy(DIRICHLET + " + 500*(u^2 - 1)^2").boundary("cos(3*x + 2*y)"),
            square.energy("(ux^2 + uy^2)^2 - u"),
            square
                .fields("u", "v")
                .free("right", "top", "bottom")
                .energy("ux^2 + vy^2 + (uy + vx)^2/2 + 2*(ux + vy)^2 + v"),
            Grid.of(999).energy("sqrt(1 + ux^2) + u"),
            Grid.of(14, 20, 17).free("top").energy("ux^2 + 100*uy^2 + 100*uz^2 - exp(u)"))) {
      Result result = solve(problem).run();
      assertTrue(result.converged() && result.count(Work.INNER_ITERATIONS) < 60, result.toString());
    }
  }

  @Test
  void aUsersStartKeepsItsStationaryPoint() {
    GridProblem wells = Grid.of(65, 65).energy(DIRICHLET + " + 100*(u^2 - 1)^2");
    Field phases =
        wells.field(
            solve(wells)
                .from(wells.sample("sin(2*pi*x)"))
                .until(Rules.relativeGradient(1e-8))
                .run()
                .x());
    assertTrue(phases.at(0.25, 0.5) > 0.9 && phases.at(0.75, 0.5) < -0.9);
  }

  @Test
  void ownCodeNeedsOnlyTransfers() {
    double[] expected = solve(FILM).run().x();
    Hierarchy levels = FILM.hierarchy();
    LinearOperator[] ups =
        IntStream.range(1, levels.levels())
            .mapToObj(levels::prolongation)
            .toArray(LinearOperator[]::new);
    Objective code = objective(FILM.size(), FILM::evaluate);
    for (Hierarchy hierarchy : List.of(FILM.grid().hierarchy(), Hierarchy.of(ups))) {
      Result result = solve(code.withStructure(hierarchy)).run();
      assertArrayEquals(expected, result.x(), 1e-7);
      assertTrue(result.evaluations() < 300, result.toString());
    }
    assertThrows(IllegalArgumentException.class, () -> solve(code).run());
    assertThrows(
        IllegalArgumentException.class,
        () -> solve(code.withStructure(Grid.of(9).hierarchy())).run());
  }

  /** Springs between the neighbours of a square of nodes, as a sum that knows of no grid. */
  private static Objective membraneWithCodedLevels(int side) {
    Hierarchy levels = Grid.of(side, side).free("all").hierarchy();
    LinearOperator[] coded =
        IntStream.range(1, levels.levels())
            .mapToObj(levels::prolongation)
            .map(p -> LinearOperator.of(p.rows(), p.columns(), p::apply, p.transposed()::apply))
            .toArray(LinearOperator[]::new);
    var spring = Secant.element("a, b", "(a - b)^2/2");
    int edges = side * (side - 1);
    return Secant.sum(side * side)
        .add(spring, edges, k -> new int[] {k, k + side})
        .add(spring, edges, k -> new int[] {k + k / (side - 1), k + k / (side - 1) + 1})
        .add(Secant.element("a", "a^2/2"), side, k -> new int[] {k})
        .add(
            Secant.element("a", "-c*a").where("c", 1.0 / side / side),
            side * side,
            k -> new int[] {k})
        .withStructure(Hierarchy.of(coded));
  }

  @Test
  void ownLevelsGetAVCycleWhoseWorkDoesNotGrow() {
    for (int side : new int[] {33, 129}) {
      Result result = solve(membraneWithCodedLevels(side)).run();
      // Each column is a chain of unit springs that carry the loads beyond them.
      assertEquals((side + 1) / (2.0 * side), result.x()[side * side - 1], 1e-6);
      assertTrue(
          result.count(Work.INNER_ITERATIONS) <= 15,
          result.count(Work.INNER_ITERATIONS) + " cycles");
    }
    Result capped = solve(membraneWithCodedLevels(33)).within(0, 0.4).run();
    assertTrue(capped.converged(), capped.toString());
    assertEquals(0.4, capped.x()[33 * 33 - 1]);
  }

  /** The COPS test set gives -0.418087 for 50 × 50 inner nodes. */
  @Test
  void torsionStaysInItsBox() {
    GridProblem bar = Grid.of(52, 52).energy(DIRICHLET + " - 5*u");
    double[] upper = bar.sample("min(min(x, 1 - x), min(y, 1 - y))");
    double[] lower = Arrays.stream(upper).map(d -> -d).toArray();
    Objective watched =
        objective(
            bar.size(),
            (x, g) -> {
              assertTrue(IntStream.range(0, x.length).allMatch(i -> Math.abs(x[i]) <= upper[i]));
              return bar.evaluate(x, g);
            });
    Result exact = solve(bar).within(lower, upper).run();
    Result differenced =
        solve(watched.withStructure(bar.grid().hierarchy())).within(lower, upper).run();
    assertTrue(exact.converged() && differenced.converged() && exact.iterations() < 10);
    assertArrayEquals(exact.x(), differenced.x(), 1e-7);
    assertEquals(-0.418087, exact.value(), 1e-6);
  }

  /** A string under a load of 8 lies on the floor at -1/4 between x = 1/4 and 3/4. */
  @Test
  void aStringRestsOnTheFloor() {
    GridProblem string = Grid.of(257).energy("ux^2/2 + 8*u");
    Result result = solve(string).within(string.sample("-1/4"), string.sample("1/0")).run();
    assertArrayEquals(string.sample("4*max(abs(x - 1/2) - 1/4, 0)^2 - 1/4"), result.x(), 1e-10);
  }

  @Test
  void theMembraneRestsOnItsObstacle() {
    GridProblem membrane =
        Grid.of(129, 129).free("right", "top", "bottom").energy("ux^2 + uy^2 + u");
    double[] floor =
        membrane.sample(
            (x, y) ->
                x == 1 ? Math.sqrt(1 - (y - 0.5) * (y - 0.5)) - 1.3 : Double.NEGATIVE_INFINITY);
    double[] open = membrane.sample("1/0");
    for (GridProblem loaded : List.of(membrane, membrane.grid().energy(DIRICHLET + " + u"))) {
      Result result = solve(loaded).within(floor, open).run();
      assertTrue(result.converged() && result.iterations() < 10, result.toString());
      // Free, the edge would sag to -1/4 under the first load and to -1/2 under the second.
      double edge = loaded.field(result.x()).at(1, 0.5);
      assertEquals(loaded.equals(membrane) ? -0.25 : -0.3, edge, 1e-8);
    }
  }

  @Test
  void runsAreTheSameOnAnyThreadsAndWhenContinued() {
    Minimization steep = solve(FILM.resized(200, 190).boundary("sin(2*pi*x)*cos(pi*y)"));
    Result whole = steep.threads(1).until(iterations(4)).run();
    Result half = steep.threads(3).until(iterations(2)).run();
    assertArrayEquals(whole.x(), steep.from(half).threads(3).until(iterations(2)).run().x());
  }

  @Test
  void failuresReportTheirCause() {
    assertEquals(
        Status.UNBOUNDED, solve(Grid.of(33, 33).energy(DIRICHLET + " - 8*exp(u)")).run().status());
    assertEquals(Status.UNBOUNDED, solve(Grid.of(9).free("all").energy("ux^2 + u")).run().status());
    assertEquals(Status.ROUNDING_LIMIT, solve(FILM).until(gradientNorm(1e-30)).run().status());
  }

  private static Minimization solve(Objective problem) {
    return minimize(problem).with(Multilevel.standard());
  }
}
