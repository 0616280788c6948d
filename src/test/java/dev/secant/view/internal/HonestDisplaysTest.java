package dev.secant.view.internal;

import static dev.secant.Secant.adjointBroyden;
import static dev.secant.Secant.checkGradient;
import static dev.secant.Secant.checkProducts;
import static dev.secant.Secant.compare;
import static dev.secant.Secant.dampedNewton;
import static dev.secant.Secant.equations;
import static dev.secant.Secant.fit;
import static dev.secant.Secant.gaussNewton;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.huber;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.leastSquares;
import static dev.secant.Secant.maximize;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.newtonGmres;
import static dev.secant.Secant.objective;
import static dev.secant.Secant.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.dsl.Fitting;
import dev.secant.grid.GridProblem;
import dev.secant.grid.PointFunction;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.method.quasinewton.SecantUpdates;
import dev.secant.papers.cutest.Cutest;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.ProductCheck;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Observer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a cell shows agrees with its own numbers, names its sources, and is never an address. */
class HonestDisplaysTest {
  private static final FormulaObjective VALLEY = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");

  private static String shown(Object value) {
    return Displays.of(value).map(forms -> forms.get("text/plain")).orElseGet(value::toString);
  }

  @Test
  void aCheckShowsTheDifferenceOfTheNumbersBesideIt() {
    GradientCheck noisy = checkGradient(objective("x", "1e9 + sin(x)"), 1);
    double difference = Math.abs(noisy.worst().differenced() / Math.cos(1) - 1);
    assertTrue(noisy.passed() && difference > 1e-5);
    String[] row = shown(noisy).lines().toList().get(3).split(" +", 5);
    assertEquals(difference, Double.parseDouble(row[3]), 0.05 * difference);
    assertEquals("✓ within numerical error", row[4]);

    ProductCheck products = checkProducts(equations("x, y", "sin(x*y)", "x^3"), 1, 2);
    for (Object check : List.of(noisy, checkGradient(VALLEY, -1.2, 1), products)) {
      List<String> lines = shown(check).lines().toList();
      assertFalse(lines.get(1).contains("0.0e+00"), lines.get(1));
      assertFalse(lines.get(check == products ? 4 : 3).matches(".* 0 +✓.*"), shown(check));
    }
  }

  @Test
  void aCardSaysWhenDerivativesCameFromDifferences() {
    Objective values = objective(1, x -> Math.cosh(x[0] - 1));
    VectorFunction root = equations(1, (x, f) -> f[0] = Math.cos(x[0]) - x[0]);
    Map<String, double[]> data =
        Map.of(
            "g", new double[] {1, 1, 1, 2, 2, 2},
            "t", new double[] {0, 1, 3, 0, 1, 3},
            "y", new double[] {10.2, 6.1, 2.2, 5, 3.1, 1.1});
    Fitting coded = fit("y", "t", "a, k", (x, p) -> p[0] * Math.exp(-p[1] * x[0]), data);
    Objective square = objective("x", "x^2");
    for (Object differenced :
        List.of(
            values,
            root,
            minimize(values).run(),
            maximize(values).within(0, 3).run(),
            compare(values).with(lbfgs()).run(),
            minimize(square).subjectTo(values, 1, 1.2).run(),
            minimize(square).subjectTo(root, 0, 0).run(),
            solve(root).run(),
            solve(root).with(newtonGmres()).run(),
            solve(root).with(adjointBroyden()).run(),
            solve(root).with(dampedNewton()).run(),
            leastSquares(root).run(),
            leastSquares(root).with(gaussNewton()).run(),
            coded.run(),
            coded.perGroup("g", "a").loss(huber(1)).run())) {
      String card = shown(differenced);
      assertEquals(2, (card + " ").split("differences of values").length, card);
    }
    for (Object exact :
        List.of(
            minimize(VALLEY).run(),
            solve(equations("x", "cos(x) = x")).run(),
            fit("y = a*exp(-k*t)", data).run())) {
      assertFalse(shown(exact).contains("differences"), shown(exact));
    }
  }

  @Test
  void anOperatorShowsItsEntries() {
    assertEquals(
        "2 × 2 linear operator 0 1 0 802 -400 1 -400 200",
        shown(VALLEY.hessian(1, 1)).replaceAll("\\s+", " "));
    int[] products = {0};
    shown(LinearOperator.symmetric(1000, (v, out) -> products[0]++));
    shown(LinearOperator.symmetric(1_000_000, (v, out) -> products[0]++));
    assertEquals(12, products[0]);
    assertTrue(shown(LinearOperator.symmetric(2, (v, out) -> out[2] = 0)).contains("threw"));
  }

  @Test
  void nothingShowsAsAnAddress() {
    GridProblem film = grid(9, 9).fields("u", "v").energy("ux^2 + vy^2");
    Objective woods = Cutest.WOODS.problem(8);
    for (Object value :
        List.of(
            VALLEY.structure(Hessian.class),
            VALLEY.structure(Hessian.class).orElseThrow(),
            film.structure(Hessian.class).orElseThrow(),
            film.structure(Hessian.class).orElseThrow().at(new double[film.size()]),
            woods.structure(Hessian.class).orElseThrow(),
            woods.structure(Hessian.class).orElseThrow().at(new double[8]),
            film.hierarchy().restriction(1),
            equations("x", "x^2").structure(SparseJacobian.class).orElseThrow(),
            Preconditioner.jacobi(1, 2),
            SecantUpdates.euclidean(),
            checkGradient(VALLEY, 1, 2).worst(),
            checkProducts(equations("x", "x^2"), 1).tangent().orElseThrow(),
            (PointFunction) (x, y, z) -> x,
            (Observer) at -> {})) {
      String text = shown(value);
      assertFalse(text.matches("(?s).*(@[0-9a-f]|dev\\.secant|\\w\\[\\w+=).*"), text);
    }
  }
}
