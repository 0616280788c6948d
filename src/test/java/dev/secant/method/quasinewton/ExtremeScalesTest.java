package dev.secant.method.quasinewton;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Squares of gradients overflow or vanish long before the gradients do. */
class ExtremeScalesTest {
  private static final int SIZE = 31;
  private static final double[] WEIGHTS =
      IntStream.range(0, SIZE).mapToDouble(i -> 2 + i % 3).toArray();

  private static Objective rod(double scale) {
    return objective(
            SIZE,
            (x, g) -> {
              double f = 0;
              for (int i = 0; i < SIZE; i++) {
                double pull = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < SIZE ? x[i + 1] : 0);
                g[i] = scale * (pull + 0.01 * (x[i] * x[i] * x[i] - 1));
                f += x[i] * (pull / 2 + 0.01 * (x[i] * x[i] * x[i] / 4 - 1));
              }
              return scale * f;
            })
        .withStructure(grid(SIZE + 2).hierarchy());
  }

  private static List<Minimization> sentences(double scale) {
    Minimization plain = minimize(rod(scale));
    Minimization weighted = minimize(rod(scale).withInnerProduct(InnerProduct.weighted(WEIGHTS)));
    return List.of(
        plain.with(lbfgs()),
        plain.with(lbfgs()).within(0, 0.5),
        plain.with(lbfgs().initialMatrix(InitialMatrix.scalar())),
        plain.with(lbfgs().initialMatrix(InitialMatrix.largeScalar())),
        plain.with(
            lbfgs().initialMatrix(InitialMatrix.diagonal(DiagonalUpdate.SCALED_INVERSE_DFP))),
        plain.with(lbfgs().preconditioner(LinearOperator.diagonal(WEIGHTS))),
        plain.with(bfgs()),
        plain.with(variableStorageCg()),
        plain.with(nonlinearCg()),
        plain.with(multiSecant()),
        weighted.with(lbfgs()),
        weighted.with(bfgs()));
  }

  @Test
  void theScaleOfTheValueChangesNoStep() {
    List<Minimization> usual = sentences(1);
    for (double scale : new double[] {0x1p-900, 0x1p-790, 0x1p-600, 0x1p600, 0x1p790, 0x1p990}) {
      List<Minimization> extreme = sentences(scale);
      for (int k = 0; k < usual.size(); k++) {
        Result expected = usual.get(k).until(iterations(12)).run();
        Minimization half = extreme.get(k).until(iterations(6));
        String which = "sentence " + k + " at " + scale;
        assertArrayEquals(expected.x(), half.from(half.run()).run().x(), 1e-9, which);
        assertTrue(extreme.get(k).run().converged(), which);
      }
    }
  }

  @Test
  void aValueThatUnderflowsEndsTheRun() {
    for (Minimizer method : List.of(lbfgs(), bfgs(), nonlinearCg(), variableStorageCg())) {
      Result result =
          minimize(objective("x", "exp(x)"))
              .with(method)
              .until(targetValue(-1), iterations(5000))
              .run();
      assertEquals(Status.ROUNDING_LIMIT, result.status(), result.toString());
    }
  }

  @Test
  void aHugeFallThatABoundEndsIsNotUnbounded() {
    Result result = minimize(objective("x", "-exp(x)")).with(lbfgs()).within(0, 500).run();
    assertArrayEquals(new double[] {500}, result.x(), result.toString());
  }

  @Test
  void aRunCanPassThroughEveryScale() {
    Objective steep = objective("x, y", "cosh(x + y) + cosh(x - 2*y)");
    Minimization sentence =
        minimize(steep).from(400, 200).until(gradientNorm(1e-8), iterations(5000));
    var halves = multiSecant().operators(LinearOperator.diagonal(1, 0));
    for (Minimization each :
        List.of(
            sentence.with(lbfgs()),
            sentence.with(lbfgs()).within(-1e3, 1e3),
            sentence.with(halves))) {
      Result result = each.run();
      assertArrayEquals(new double[2], result.x(), 1e-7, result.toString());
    }
  }
}
