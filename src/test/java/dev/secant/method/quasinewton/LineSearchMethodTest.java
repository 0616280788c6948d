package dev.secant.method.quasinewton;

import static dev.secant.Secant.*;
import static dev.secant.method.quasinewton.Samples.times;
import static dev.secant.method.quasinewton.Samples.transposed;
import static dev.secant.papers.gilbertlemarechal.GilbertLemarechal.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.FirstStep;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** What must hold for every method of the family, the paper's recipes included. */
class LineSearchMethodTest {
  private static final List<Minimizer> METHODS =
      List.of(
          lbfgs(),
          Bfgs.standard(),
          NonlinearCg.standard(),
          VariableStorageCg.standard(),
          VariableStorageCg.standard().memory(3).initialMatrix(InitialMatrix.diagonal()),
          BFGS,
          CONMIN,
          M1GC3,
          CG,
          M1QN2_A,
          M1QN2_B,
          M1QN2_C,
          M1QN3_A,
          M1QN3_B,
          M1QN3_C,
          M1QN3_B2,
          M1QN3_C2);

  private static Stream<DynamicTest> forEveryMethod(ThrowingConsumer<Minimizer> test) {
    return DynamicTest.stream(METHODS.stream(), Minimizer::name, test);
  }

  private static Objective valley(int size, double scale, double shift) {
    return objective(
        size,
        (x, g) -> {
          double f = 0;
          for (int i = 0; i + 1 < size; i++) {
            double r = x[i + 1] - x[i] * x[i];
            f += 100 * r * r + (1 - x[i]) * (1 - x[i]);
            g[i] += scale * (-400 * r * x[i] - 2 * (1 - x[i]));
            g[i + 1] += scale * 200 * r;
          }
          return scale * f + shift;
        });
  }

  @TestFactory
  Stream<DynamicTest> convergesWhateverTheSignAndScaleOfTheValue() {
    double[][] scalesAndShifts = {
      {1, 0}, {1, -1}, {1, -1 + 1e-15}, {1, -50}, {1, 1e9}, {1e-100, 0}, {1e100, 0}
    };
    return forEveryMethod(
        method -> {
          for (double[] pair : scalesAndShifts) {
            Result result = minimize(valley(2, pair[0], pair[1])).from(0, 0).with(method).run();
            assertTrue(result.converged(), pair[0] + " " + pair[1] + " " + result);
            assertArrayEquals(new double[] {1, 1}, result.x(), 1e-6);
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> stepsBackIntoTheDomainAndReportsTrouble() {
    Objective barrier =
        objective(
            1,
            (x, g) -> {
              assertTrue(Double.isFinite(x[0]));
              g[0] = 100 - 1 / x[0];
              return 100 * x[0] - Math.log(x[0]);
            });
    Objective slide =
        objective(
            1,
            (x, g) -> {
              g[0] = 1;
              return x[0];
            });
    Objective wrong =
        objective(
            1,
            (x, g) -> {
              g[0] = -2 * x[0];
              return x[0] * x[0];
            });
    return forEveryMethod(
        method -> {
          assertEquals(0.01, minimize(barrier).from(0.5).with(method).run().x()[0], 1e-8);
          assertEquals(Status.UNBOUNDED, minimize(slide).from(1).with(method).run().status());
          assertEquals(Status.STEP_FAILED, minimize(wrong).from(1).with(method).run().status());
          Result exhausted =
              minimize(valley(4, 1, 1))
                  .with(method)
                  .until(targetValue(0), iterations(20_000))
                  .run();
          assertEquals(Status.ROUNDING_LIMIT, exhausted.status(), exhausted.toString());
        });
  }

  @TestFactory
  Stream<DynamicTest> aContinuedRunEqualsAnUninterruptedOne() {
    InnerProduct skew = Samples.productWithBasis(Samples.regular(8, new Random(1)));
    return forEveryMethod(
        method -> {
          for (Objective f : List.of(valley(8, 1, 0), valley(8, 1, 0).withInnerProduct(skew))) {
            Result whole = minimize(f).with(method).until(iterations(20)).run();
            for (int pause : new int[] {0, 1, 7, 12}) {
              Result part = minimize(f).with(method).until(iterations(pause)).run();
              Result rest = minimize(f).from(part).with(method).until(iterations(20 - pause)).run();
              assertArrayEquals(whole.x(), rest.x(), 0);
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> anInnerProductIsAChangeToItsOrthonormalCoordinates() {
    DMatrixRMaj basis = Samples.regular(8, new Random(2));
    Objective f = valley(8, 1, 0);
    Objective inCoordinates =
        objective(
            8,
            (z, g) -> {
              double[] inner = new double[8];
              double value = f.evaluate(times(basis, z), inner);
              System.arraycopy(times(transposed(basis), inner), 0, g, 0, 8);
              return value;
            });
    Objective measured = f.withInnerProduct(Samples.productWithBasis(basis));
    return forEveryMethod(
        method ->
            assertArrayEquals(
                times(basis, minimize(inCoordinates).with(method).until(iterations(10)).run().x()),
                minimize(measured).with(method).until(iterations(10)).run().x(),
                1e-7));
  }

  @Test
  void fullBfgsIsLbfgsThatForgetsNothing() {
    Lbfgs unlimited = lbfgs().memory(20).initialMatrix(InitialMatrix.oldestScalar());
    assertArrayEquals(
        minimize(valley(8, 1, 0)).with(unlimited).until(iterations(15)).run().x(),
        minimize(valley(8, 1, 0)).with(Bfgs.standard()).until(iterations(15)).run().x(),
        1e-9);
  }

  @Test
  void conjugateGradientsEndOnAQuadraticInAsManyStepsAsItHasEigenvalues() {
    Objective bowl =
        objective(
            60,
            (x, g) -> {
              double f = 0;
              for (int i = 0; i < x.length; i++) {
                g[i] = (1 + i % 6) * (x[i] - 1);
                f += g[i] * (x[i] - 1) / 2;
              }
              return f;
            });
    NonlinearCg exact =
        NonlinearCg.standard().lineSearch(wolfe().decrease(1e-12).curvature(1e-11).strong());
    assertEquals(6, minimize(bowl).with(exact).until(relativeGradient(1e-8)).run().iterations());
  }

  @Test
  void anExactPreconditionerGivesNewtonsStep() {
    double[] inverse = new double[500];
    Arrays.setAll(inverse, i -> 1.0 / (i + 1));
    LinearOperator exact = LinearOperator.diagonal(inverse);
    Lbfgs newton = lbfgs().initialMatrix(InitialMatrix.fixed(exact)).firstStep(FirstStep.whole());
    assertEquals(
        2, minimize(EDEVB_1).with(newton).until(relativeGradient(1e-8)).run().evaluations());
    for (Minimizer method :
        List.of(lbfgs().preconditioner(exact), NonlinearCg.standard().preconditioner(exact))) {
      Result result = minimize(EDEVB_1).with(method).run();
      assertTrue(result.converged() && result.iterations() <= 2, result.toString());
    }
  }

  @Test
  void underTheSobolevProductIterationsDoNotGrowWithTheMesh() {
    int[] plain = new int[2];
    int[] sobolev = new int[2];
    for (int k = 0; k < 2; k++) {
      int nodes = k == 0 ? 17 : 65;
      GridProblem f = Grid.of(nodes, nodes).energy("(1 + x)*(ux^2 + uy^2)/2 + exp(u) - 10*u");
      plain[k] = minimize(f).with(lbfgs()).run().iterations();
      sobolev[k] = minimize(f.withInnerProduct(f.sobolev())).with(lbfgs()).run().iterations();
    }
    assertTrue(plain[1] > 3 * plain[0], plain[0] + " then " + plain[1]);
    assertTrue(sobolev[1] <= sobolev[0] + 2, sobolev[0] + " then " + sobolev[1]);
  }

  @Test
  void withoutABasisTheDefaultIsScalarAndADiagonalIsRefused() {
    InnerProduct full = Samples.productWithBasis(Samples.regular(8, new Random(3)));
    Objective f =
        valley(8, 1, 0).withInnerProduct(InnerProduct.of("mine", full.weight(), full.inverse()));
    assertArrayEquals(
        minimize(f).with(lbfgs().initialMatrix(InitialMatrix.scalar())).run().x(),
        minimize(f).with(lbfgs()).run().x(),
        0);
    assertRefused("\"mine\" has none", () -> minimize(f).with(M1QN3_B2).run());
  }

  @Test
  void whatCannotBeHonouredIsRefusedByName() {
    Objective f = valley(2, 1, 0);
    assertRefused(
        "single precision", () -> minimize(f).with(lbfgs().singlePrecision()).within(0, 1).run());
    assertRefused("diagonal", () -> minimize(f).with(M1QN3_B2).within(0, 1).run());
    assertRefused(
        "positive definite", () -> lbfgs().preconditioner(LinearOperator.diagonal(-1, -2)));
    InitialMatrix small = InitialMatrix.fixed(LinearOperator.diagonal(1));
    assertRefused("is for 1 variables", () -> minimize(f).with(lbfgs().initialMatrix(small)).run());
    assertRefused("at least 2", () -> M1GC3.memory(1));
    assertEquals(0.25, minimize(f).with(lbfgs().memory(3)).within(-1, 0.5).run().value(), 1e-10);
  }

  private static void assertRefused(String words, Runnable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call::run).getMessage());
    assertTrue(message.contains(words), message);
  }

  @Test
  void namesTellSettingsApart() {
    assertEquals("L-BFGS (m = 10)", lbfgs().name());
    assertEquals(
        "L-BFGS (m = 3, scalar)", lbfgs().memory(3).initialMatrix(InitialMatrix.scalar()).name());
    assertEquals("M1QN3.B2 (m = 5, single precision)", M1QN3_B2.singlePrecision().name());
    assertEquals(METHODS.size(), METHODS.stream().map(Minimizer::toString).distinct().count());
    assertNotEquals(
        InitialMatrix.fixed(LinearOperator.diagonal(1, 2)).toString(),
        InitialMatrix.fixed(LinearOperator.diagonal(4, 8)).toString());
  }

  @Test
  void anIndefiniteMetricIsBlamedAndNotTheGradient() {
    Objective valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2").startingAt(-1.2, 1);
    Result uphill =
        minimize(valley).with(lbfgs().preconditioner(LinearOperator.diagonal(5, -0.1))).run();
    assertEquals(Status.BREAKDOWN, uphill.status(), uphill.toString());
    LinearOperator negative = LinearOperator.diagonal(-1, -1);
    InnerProduct product = InnerProduct.of("negative", negative, negative);
    assertTrue(
        minimize(valley.withInnerProduct(product)).run().message().contains("inner product"));
    assertThrows(IllegalArgumentException.class, () -> product.dot(new double[1], new double[2]));
  }
}
