package dev.secant.grid;

import static dev.secant.Secant.field;
import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.minimize;
import static dev.secant.grid.Grids.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Values and energies on sides, regions and periodic axes, against closed forms. */
class SidesTest {
  private static final String LAPLACE = "(ux^2 + uy^2)/2";

  @Test
  void aRobinConditionGivesTheExactLine() {
    Result bar =
        solve(
            grid(9, 5)
                .energy(LAPLACE)
                .free("top", "bottom")
                .boundaryOn("left", "1")
                .energyOn("right", "u^2/2"));
    assertEquals(0.5, field(bar).at(1, 0.3), 1e-9);
    assertEquals(0.25, bar.value(), 1e-12);
    assertEquals(
        3,
        field(solve(grid(6).over(0, 2).energy("ux^2/2").energyOn("right", "-1.5*u"))).at(2),
        1e-9);
  }

  @Test
  void robinConditionsOnAllSidesAreOfSecondOrder() {
    assertSecondOrder(
        n ->
            grid(n, n)
                .energy(LAPLACE)
                .where("g", "exp(x)*((nx + 1)*cos(y) - ny*sin(y))")
                .energyOn("all", "u^2/2 - g*u"),
        (x, y, z) -> Math.exp(x) * Math.cos(y));
    assertSecondOrder(
        n ->
            grid(n, n, n)
                .energy("(ux^2 + uy^2 + uz^2)/2 + 3*u^2/2")
                .energyOn("all", "u^2/2 - (1 + nx - ny + nz)*exp(x - y + z)*u"),
        (x, y, z) -> Math.exp(x - y + z));
  }

  @Test
  void periodicAxesAreOfSecondOrder() {
    assertSecondOrder(
        n -> grid(n).periodic("x").energy("(ux^2 + u^2)/2 - (1 + 4*pi^2)*sin(2*pi*x + 1)*u"),
        (x, y, z) -> Math.sin(2 * Math.PI * x + 1));
    assertSecondOrder(
        n -> grid(n, n).periodic("y").energy(LAPLACE).boundaryOn("right", "cos(2*pi*y + 1)"),
        (x, y, z) ->
            Math.cos(2 * Math.PI * y + 1) * Math.sinh(2 * Math.PI * x) / Math.sinh(2 * Math.PI));
    assertSecondOrder(
        n ->
            grid(n, n, n)
                .periodic("x", "z")
                .energy("(ux^2 + uy^2 + uz^2)/2 - 9*pi^2*sin(2*pi*(x + z))*sin(pi*y)*u"),
        (x, y, z) -> Math.sin(2 * Math.PI * (x + z)) * Math.sin(Math.PI * y));
  }

  @Test
  void aSingularProblemIsSolvedUpToAConstant() {
    Result torus =
        minimize(grid(50, 65).periodic("x", "y").energy(LAPLACE + " - 8*pi^2*sin(2*pi*(x - y))*u"))
            .run();
    assertTrue(torus.converged(), torus::toString);
    Field u = field(torus);
    assertEquals(1, u.at(0.25, 0), 0.01);
    // Steps keep the mean, but interpolation from the coarse levels moves it a little.
    assertEquals(0, u.integral(), 1e-4);
    assertEquals(u.at(0.25, 0.5), u.at(-1.75, 3.5), 1e-12);
    assertEquals(49 * 64, torus.x().length);
    assertEquals(
        Status.UNBOUNDED,
        minimize(grid(20, 17).periodic("x", "y").energy(LAPLACE + " - u")).run().status());
  }

  @Test
  void rollersLetAPlateContract() {
    GridProblem plate =
        grid(12, 7)
            .over(0, 2, 0, 1)
            .fields("u", "v")
            .energy("(ux^2 + vy^2 + 0.6*ux*vy + 0.35*(uy + vx)^2)/(2*0.91)")
            .free("all")
            .boundaryOn("left", "u", "0")
            .boundaryOn("bottom", "v", "0")
            .energyOn("right", "-u");
    assertEquals(11 * 7 + 12 * 6, plate.size());
    Result pulled = solve(plate);
    assertEquals(2, field(pulled, "u").at(2, 0), 1e-8);
    assertEquals(-0.3, field(pulled, "v").at(0, 1), 1e-8);
  }

  @Test
  void theLaterSideHasTheCorner() {
    Grid square = grid(5, 5).boundaryOn("left", "1").boundaryOn("top", (x, y) -> 2).boundary("1/x");
    Field u = square.field(square.start());
    assertEquals(2, u.at(0, 1));
    assertEquals(1, u.at(0, 0));
    assertEquals(4, u.at(0.25, 0));
  }

  @Test
  void layersConductInSeries() {
    GridProblem wall =
        grid(9, 5).energy("k*" + LAPLACE).free("top", "bottom").boundaryOn("right", "1");
    assertEquals(
        0.75, field(solve(wall.whereIn("x > 0.5", "k", 3).where("k", 1))).at(0.5, 0.5), 1e-9);
    GridProblem covered =
        wall.whereIn("x < 0.75", "k", (x, y) -> 1).whereIn("x > 0.5", "k", "1 + 2");
    assertEquals(0.75, field(solve(covered)).at(0.5, 0.5), 1e-9);
    assertRefused("k has no value at", () -> solve(wall.whereIn("x < 0.5", "k", 1)));
  }

  @Test
  void contradictionsAreRefused() {
    assertRefused("periodic", () -> grid(5, 5).periodic("x").boundaryOn("left", "1"));
    assertRefused("periodic", () -> grid(5, 5).energyOn("top", "u").periodic("y"));
    assertRefused("[x, y]", () -> grid(5, 5).periodic("z"));
    assertRefused("no side", () -> grid(5).boundaryOn("top", "1"));
    assertRefused("no field", () -> grid(5).boundaryOn("left", "u", "1").fields("v"));
    assertRefused("condition", () -> grid(5).whereIn("steel", "k", 1));
    assertRefused("ux", () -> solve(grid(5).energy("ux^2").energyOn("left", "ux")));
  }

  private static Result solve(GridProblem problem) {
    Result result = minimize(problem).until(gradientNorm(1e-10)).run();
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertSecondOrder(IntFunction<GridProblem> problem, PointFunction exact) {
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      GridProblem on = problem.apply((14 << level) + 1);
      double[] x = solve(on).x();
      double[] expected = on.sample(exact);
      for (int i = 0; i < x.length; i++) {
        errors[level] += Math.pow(x[i] - expected[i], 2) / x.length;
      }
    }
    assertEquals(4, Math.sqrt(errors[0] / errors[1]), 0.6);
  }
}
