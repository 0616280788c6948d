package dev.secant.grid;

import static dev.secant.Secant.direct;
import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.iterations;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.meshRefinement;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.multiSecant;
import static dev.secant.Secant.multilevel;
import static dev.secant.Secant.newton;
import static dev.secant.Secant.objective;
import static dev.secant.Secant.partitionedBfgs;
import static dev.secant.Secant.recursiveTrustRegion;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.internal.Box;
import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Periodic axes and sides that differ by field, in everything that a grid offers. */
class SidesWithMethodsTest {
  private static final String FILM =
      "sqrt(1 + ux^2 + uy^2) + u^2/2 - sin(2*pi*x + 1)*cos(2*pi*y)*u";
  private static final String ELASTIC =
      "ux^2 + vy^2 + (uy + vx)^2/2 + (ux + vy)^2/2 + sin(2*pi*x)*v";

  @Property(seed = "1", tries = 40)
  void derivativesAndTransfersAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Grid grid = Grids.periodic(random, 7).fields("u", "v").energyOn("all", "u^2*v^2 + nx*x*v");
    for (int side = 0; side < 2 * grid.dimension(); side++) {
      for (String field : grid.fieldNames()) {
        if (!grid.isPeriodic(side / 2) && random.nextInt(3) == 0) {
          grid = grid.boundaryOn(Box.SIDES.get(side), field, "x");
        }
      }
    }
    String across = List.of("", " + uy*vx", " + uy*vz").get(grid.dimension() - 1);
    GridProblem problem = grid.energy("ux^2*v + u*vx" + across);
    double[] x = Grids.vector(random, problem.size());
    double[] v = Grids.vector(random, x.length);
    double[] gradient = new double[x.length];
    double[] other = new double[x.length];
    Partition partition = problem.structure(Partition.class).orElseThrow();
    assertEquals(problem.evaluate(x, gradient), Partitions.evaluate(partition, x, other), 1e-10);
    assertArrayEquals(gradient, other, 1e-10);

    double[] moved = x.clone();
    Vectors.addScaled(1e-5, v, moved);
    double rise = problem.evaluate(moved, other);
    Vectors.addScaled(-2e-5, v, moved);
    double[] behind = new double[x.length];
    rise -= problem.evaluate(moved, behind);
    assertEquals(Vectors.dot(gradient, v), rise / 2e-5, 1e-6);
    double[] product = problem.structure(Hessian.class).orElseThrow().at(x).apply(v);
    for (int i = 0; i < x.length; i++) {
      assertEquals((other[i] - behind[i]) / 2e-5, product[i], 1e-6);
    }
    var assembly = HessianAssembly.of(problem, x, ElementDifferences.UNBOUNDED).orElseThrow();
    assertArrayEquals(product, LinearOperator.of(assembly.assemble(x)).apply(v), 1e-10);

    InnerProduct sobolev = problem.sobolev();
    assertArrayEquals(v, sobolev.inverse().apply(sobolev.weight().apply(v)), 1e-9);
    for (Hierarchy levels : List.of(grid.hierarchy(), grid.hierarchy().cubic())) {
      for (int level = 1; level < levels.levels(); level++) {
        LinearOperator up = levels.prolongation(level);
        double[] coarse = Grids.vector(random, up.columns());
        double[] fine = Grids.vector(random, up.rows());
        assertEquals(
            Vectors.dot(fine, up.apply(coarse)),
            Vectors.dot(coarse, up.transposed().apply(fine)),
            1e-12);
      }
    }
  }

  static Stream<GridProblem> problems() {
    return Stream.of(
        grid(17, 14).periodic("x", "y").energy(FILM),
        grid(12, 17).periodic("x").energy(FILM).energyOn("top", "u^4 - u"),
        plate(12));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void everyMethodFindsTheSamePoint(GridProblem problem, @TempDir Path folder) {
    double[] expected = solve(problem, newton().linearSolver(direct())).x();
    for (Minimizer method :
        List.of(
            multilevel(),
            newton(),
            multiSecant(),
            partitionedBfgs(),
            meshRefinement(partitionedBfgs()),
            recursiveTrustRegion(),
            recursiveTrustRegion().lineSmoother().cubic())) {
      assertArrayEquals(expected, solve(problem, method).x(), 1e-5, method.name());
    }
    assertArrayEquals(
        expected, solve(problem.withInnerProduct(problem.sobolev()), lbfgs()).x(), 1e-5);
    Objective own =
        objective(problem.size(), problem::evaluate).withStructure(problem.grid().hierarchy());
    assertArrayEquals(expected, solve(own, multilevel()).x(), 1e-5);

    double limit = Vectors.maxAbs(expected) / 2;
    var bounded = minimize(problem).within(-limit, limit).until(gradientNorm(1e-8));
    assertArrayEquals(bounded.with(lbfgs()).run().x(), bounded.run().x(), 1e-5);

    var saved = minimize(problem).checkpoint(folder.resolve("run"));
    saved.until(iterations(1)).run();
    assertArrayEquals(expected, saved.until(gradientNorm(1e-8)).run().x(), 1e-5);
  }

  @Test
  void cyclesDoNotGrowWithTheGrid() {
    String source = "(ux^2 + uy^2)/2 - sin(2*pi*(x + y))*u";
    List<IntFunction<GridProblem>> kinds =
        List.of(
            n -> grid(n, n).periodic("x").energy(source),
            n -> grid(n, n).periodic("x", "y").energy(source),
            n -> grid(n, n).periodic("x", "y").energy(source + " + 100*sin(pi*x)^8*uy^2"),
            n -> grid(n, n).periodic("x").fields("u", "v").energy(ELASTIC),
            n -> grid(n / 4, n / 4, n / 4).periodic("x", "y", "z").energy(source + " + uz^2/2"),
            SidesWithMethodsTest::plate);
    for (IntFunction<GridProblem> kind : kinds) {
      long small = solve(kind.apply(41), multilevel()).count(Work.INNER_ITERATIONS);
      long large = solve(kind.apply(170), multilevel()).count(Work.INNER_ITERATIONS);
      assertTrue(large <= small + 4, () -> kind.apply(41) + ": " + small + ", then " + large);
    }
  }

  @Test
  void stepsOnAFreeBoxKeepTheMeanOfTheStart() {
    var problem = Grid.of(65, 65).energy("((ux - y)^2 + (uy - x^2)^2)/2").free("all");
    var run =
        minimize(problem).with(multilevel().meshRefinement(false)).until(gradientNorm(1e-12)).run();
    assertTrue(run.converged() && run.iterations() <= 4, run.toString());
    assertEquals(0, Arrays.stream(run.x()).average().orElseThrow(), 1e-9);
  }

  @Test
  void threadsDoNotChangeTheBits() {
    // Three slabs of cells, of which the last touches the first.
    var torus = minimize(grid(129, 150).periodic("x", "y").energy(FILM)).until(iterations(2));
    assertArrayEquals(torus.threads(1).run().x(), torus.threads(4).run().x());
  }

  private static GridProblem plate(int nodes) {
    return grid(nodes, nodes)
        .fields("u", "v")
        .energy(ELASTIC)
        .free("all")
        .boundaryOn("left", "u", "y/10")
        .boundaryOn("bottom", "v", "0")
        .energyOn("right", "-u");
  }

  private static Result solve(Objective problem, Minimizer method) {
    Result result = minimize(problem).with(method).until(gradientNorm(1e-8)).run();
    assertTrue(result.converged(), result::toString);
    return result;
  }
}
