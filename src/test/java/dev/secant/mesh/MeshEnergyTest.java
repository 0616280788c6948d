package dev.secant.mesh;

import static dev.secant.Secant.*;
import static dev.secant.mesh.Meshes.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MeshEnergyTest {
  private static final String LAPLACE = "(ux^2 + uy^2)/2";
  private static final String ELASTIC =
      "(ux^2 + vy^2 + 2*nu*ux*vy + (1 - nu)*(uy + vx)^2/2)/(2*(1 - nu^2))";

  private static Mesh square(double edge) {
    return polygon(edge, 0, 0, 1, 0, 1, 1, 0, 1);
  }

  @Test
  void aDrumConvergesWithSecondOrder() {
    assertSecondOrder(disc(1, 0.1).energy(LAPLACE + " - u"), 1e-4, "(1 - x^2 - y^2)/4");
  }

  @Test
  void aCatenoidOnARingConvergesWithSecondOrder() {
    String exact = "acosh(hypot(x, y))";
    MeshProblem ring = disc(3, 0.2).withRoundHole(0, 0, 1.5).energy("sqrt(1 + ux^2 + uy^2)");
    assertSecondOrder(ring.boundary(exact), 3e-4, exact);
  }

  @Test
  void aFluxAndARobinConditionOnARingConvergeWithSecondOrder() {
    MeshProblem ring = disc(2, 0.2).withRoundHole(0, 0, 1).energy(LAPLACE);
    assertSecondOrder(
        ring.energyOn("hole1", "-u").energyOn("outer", "u^2/2"), 1e-3, "0.5 + log(2/hypot(x, y))");
  }

  /** Timoshenko and Goodier's beam in plane stress: length 4, depth 1, E = 1, end load 1/12. */
  @Test
  void aCantileverConvergesWithSecondOrder() {
    String u = "y/6*((24 - 3*x)*x + (2 + nu)*(y^2 - 1/4))";
    String v = "-(3*nu*y^2*(4 - x) + (4 + 5*nu)*x/4 + (12 - x)*x^2)/6";
    MeshProblem beam =
        polygon(0.1, 0, -0.5, 4, -0.5, 4, 0.5, 0, 0.5)
            .fields("u", "v")
            .energy(ELASTIC)
            .where("nu", 0.3)
            .free("top", "bottom")
            .boundaryOn("left", "u", u)
            .boundaryOn("left", "v", v)
            .energyOn("right", "(1/4 - y^2)/2*v");
    assertSecondOrder(beam, 0.05, u, v);
  }

  @Test
  void tetrahedraConvergeWithSecondOrder() {
    String exact = "exp(x + y/2 - z)";
    MeshProblem problem =
        cube().refined(3).energy("(ux^2 + uy^2 + uz^2)/2 + 9/8*u^2").boundary(exact);
    assertSecondOrder(problem.energyOn("right", "-u^2/2"), 1e-3, exact);
  }

  @Test
  void rollersAndATractionGiveAUniformStress() {
    MeshProblem plate =
        square(0.2)
            .fields("u", "v")
            .energy(ELASTIC)
            .where("nu", 0.25)
            .boundaryOn("left", "u", "0")
            .free("all")
            .boundaryOn("bottom", "v", (x, y) -> 0)
            .energyOn("right", "-2*(u*nx + v*ny)");
    assertEquals(0, error(plate, "2*x", "-y/2"), 1e-7);
  }

  @Test
  void quadraticsAreIntegratedExactly() {
    assertEquals(1 / 3.0 + 1 / 4.0, integral(square(0.3), "x^2 + x*y"), 1e-14);
    assertEquals(1 / 3.0 + 1 / 4.0, integral(cube(), "z^2 + x*y"), 1e-14);
    assertEquals(1 / 3.0, integralOn(square(0.3), "top", "x^2"), 1e-14);
    assertEquals(1 / 4.0, integralOn(cube().refined(), "front", "x*y*z"), 1e-14);
    // The divergence theorem.
    assertEquals(3, integralOn(cube(), "all", "x*nx + y*ny + z*nz"), 1e-14);
    MeshProblem flux = square(0.3).energy("u^2").energyOn("all", "x*ux*nx");
    assertEquals(4 / 3.0 + 2, flux.value(flux.sample("2*x")), 1e-13);
  }

  @Test
  void constantsAreNumbersFormulasCodeOrNodalValuesOnEveryLevel() {
    Mesh mesh = square(0.1);
    double[] nodal = Arrays.stream(mesh.points()).mapToDouble(p -> 1 + p[0] - p[1] / 2).toArray();
    MeshProblem problem = mesh.energy("k*" + LAPLACE + " - u");
    double[] expected = solved(problem.where("k", "1 + x - a*y").where("a", 0.5).refined());
    assertArrayEquals(expected, solved(problem.where("k", nodal).refined()), 1e-7);
    assertArrayEquals(
        expected, solved(problem.where("k", (x, y) -> 1 + x - y / 2).refined()), 1e-7);
    assertArrayEquals(nodal, mesh.free("all").where("k", nodal).sample("k"));
  }

  @Test
  void twoMaterialsConductInSeries() {
    Mesh halves =
        mesh(
            new double[][] {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}},
            new int[][] {{0, 1, 4}, {0, 3, 4}, {1, 2, 5}, {1, 5, 4}});
    MeshProblem wall =
        halves.refined(2).energy("k*" + LAPLACE).free("top", "bottom").boundaryOn("x > 1.99", "4");
    assertEquals(0, error(wall.whereIn("x < 1", "k", 3).where("k", 1), "max(x, 3*x - 2)"), 1e-7);
    assertRefused("k has no value in cell", () -> solved(wall.whereIn("x < 1", "k", 3)));
  }

  @Test
  void resultsKeepTheUsersNumbering() {
    Mesh disc = disc(1, 0.1);
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, disc.nodes()).boxed().toList());
    Collections.shuffle(numbers, new Random(1));
    double[][] given = disc.points();
    double[][] points = new double[given.length][];
    IntStream.range(0, given.length).forEach(i -> points[numbers.get(i)] = given[i]);
    int[][] cells = disc.corners();
    Arrays.setAll(cells, c -> Arrays.stream(cells[c]).map(numbers::get).toArray());
    String density = LAPLACE + " + (u - sin(3*x + y))^2";
    double[] ordered = solved(disc.free("all").energy(density));
    double[] shuffled = solved(mesh(points, cells).free("all").energy(density));
    for (int i = 0; i < given.length; i++) {
      assertEquals(ordered[i], shuffled[numbers.get(i)], 1e-6);
    }
  }

  @Test
  void theStartBlendsTheBoundaryValues() {
    for (Mesh mesh : List.of(disc(1, 0.05), plain(disc(1, 0.05)), cube().refined(3))) {
      assertArrayEquals(mesh.sample("300 + x - y"), mesh.boundary("300 + x - y").start(), 2e-3);
      assertArrayEquals(mesh.sample("7"), mesh.boundary("7").start());
    }
  }

  @Test
  void everyMultilevelAndPartitionedMethodFindsTheSameSurface() {
    for (Mesh mesh : List.of(disc(1, 0.08), plain(disc(1, 0.08)).refined())) {
      MeshProblem film = mesh.energy("sqrt(1 + ux^2 + uy^2)").boundary("x*y");
      double[] expected = minimize(film).with(newton()).run().x();
      for (Minimizer method :
          List.of(
              multilevel(),
              multiSecant(),
              meshRefinement(lbfgs()),
              recursiveTrustRegion(),
              recursiveTrustRegion().firstOrderModel(),
              partitionedBfgs())) {
        Result result = minimize(film).with(method).run();
        assertTrue(result.converged(), result::toString);
        assertArrayEquals(expected, result.x(), 1e-5, method.name());
      }
    }
  }

  @Test
  void rigidBodyModesKeepTheIterationsOfElasticityFew() {
    Mesh strip = plain(polygon(0.04, 0, 0, 6, 0, 6, 1, 0, 1)).refined();
    MeshProblem beam =
        strip.fields("u", "v").free("top", "bottom").energyOn("right", "v").energy(ELASTIC);
    Result result = minimize(beam.where("nu", 0.3)).run();
    assertTrue(result.converged(), result::toString);
    assertTrue(result.count(Work.INNER_ITERATIONS) < 120, "" + result.count(Work.INNER_ITERATIONS));
  }

  /** The membrane touches the plane u = -d within r = a, where 4d = 1 - a² + 2a² log a. */
  @Test
  void anObstacleIsABound() {
    double d = (0.75 + 0.5 * Math.log(0.5)) / 4;
    MeshProblem drum =
        disc(1, 0.04).energy(LAPLACE + " + u").where("d", d).where("r", "hypot(x, y)");
    Result result = minimize(drum).within(drum.sample("-d"), drum.sample("1/0")).run();
    assertTrue(result.converged(), result::toString);
    assertArrayEquals(drum.sample("if(r < 0.5, -d, (r^2 - 1)/4 - log(r)/8)"), result.x(), 5e-4);
  }

  @Test
  void anIntegralIsAConstraint() {
    Mesh disc = disc(1, 0.08);
    Result result = minimize(disc.energy(LAPLACE)).subjectTo(disc.energy("u"), 1, 1).run();
    assertTrue(result.converged(), result::toString);
    assertArrayEquals(disc.sample("2/pi*(1 - x^2 - y^2)"), result.x(), 5e-3);
  }

  @Test
  void theElementsHaveTheirNullspaceAndKinks() {
    MeshProblem film = disc(1, 0.3).energy("sqrt(1 + ux^2 + uy^2)");
    Partition elements = film.structure(Partition.class).orElseThrow();
    assertEquals(2, elements.groups().get(0).kind().internal().rank());
    assertTrue(Kinks.of(film).isEmpty());
    assertTrue(Kinks.of(disc(1, 0.3).energy("abs(ux) + u^2")).isPresent());
  }

  @Test
  void theRestrictionIsFullWeighting() {
    Hierarchy levels = square(0.2).refined().fields("u", "v").free("top").hierarchy();
    int top = levels.levels() - 1;
    double[] fine = new Random(1).doubles(levels.size(top)).toArray();
    double[] coarse = new Random(2).doubles(levels.size(top - 1)).toArray();
    assertEquals(
        Vectors.dot(fine, levels.prolongation(top).apply(coarse)) / 4,
        Vectors.dot(coarse, levels.restriction(top).apply(fine)),
        1e-12);
    assertArrayEquals(coarse, levels.coarsen(top, levels.refine(top, coarse)));
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    Supplier<double[]> solve =
        () -> solved(plain(disc(1, 0.02)).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*y"));
    assertArrayEquals(Parallel.withThreads(1, solve), Parallel.withThreads(3, solve));
  }

  @Test
  void mistakesAreNamed() {
    Mesh mesh = square(0.3);
    assertRefused("uxx is a second", () -> solved(mesh.energy("w^2").where("w", "uxx + uyy")));
    assertRefused("no side \"lft\"", () -> mesh.free("lft"));
    assertRefused("no region \"steel\"", () -> mesh.whereIn("steel", "k", 1));
    assertRefused("no field \"v\"", () -> mesh.boundaryOn("left", "v", "1"));
    assertRefused("no part of the boundary", () -> mesh.free("x > 2").size());
    assertRefused("holds in no cell", () -> solved(mesh.whereIn("x > 2", "k", 1).energy("u^2")));
    assertRefused("boundary value of u", () -> solved(mesh.energy(LAPLACE).boundary("1/x")));
    assertRefused("one for each node", () -> mesh.where("k", new double[3]));
    assertRefused("is fixed", () -> solved(cube().energy("u^2")));
    assertRefused("refined()", () -> cube().hierarchy());
    String diagnosis = mesh.energy("log(u - 1)").diagnose(mesh.start()).orElseThrow();
    assertTrue(diagnosis.startsWith("In cell "), diagnosis);
  }
}
