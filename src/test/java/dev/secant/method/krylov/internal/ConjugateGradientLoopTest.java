package dev.secant.method.krylov.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ConjugateGradientLoopTest {
  @Test
  void solvesTheIdentityWithoutDividingByZero() {
    LinearOperator identity = LinearOperator.diagonal(1, 1, 1);
    ConjugateGradientLoop loop = new ConjugateGradientLoop(3);
    double[] x = new double[3];
    assertEquals(State.SOLVED, loop.start(identity, 1, new double[3], x).run(9, at -> false));
    assertEquals(0, loop.iterations());
    for (double size : new double[] {1, 1e-300, 1e300}) {
      double[] b = {size, size, size};
      assertEquals(State.SOLVED, loop.start(identity, 1, b, x).run(9, at -> false));
      assertEquals(1, loop.iterations());
      assertArrayEquals(b, x);
    }
  }

  @Test
  void namesWhatBreaksDown() {
    ConjugateGradientLoop loop = new ConjugateGradientLoop(2);
    double[] b = {1, 1};
    double[] x = new double[2];
    assertEquals(
        State.NON_POSITIVE_CURVATURE, loop.start(LinearOperator.diagonal(1, -1), 1, b, x).step());
    assertEquals(
        State.NOT_FINITE, loop.start(LinearOperator.diagonal(1, Double.NaN), 1, b, x).step());
    loop.precondition(LinearOperator.diagonal(1, -2));
    assertEquals(
        State.INDEFINITE_PRECONDITIONER, loop.start(LinearOperator.diagonal(1, 1), 1, b, x).step());
    assertArrayEquals(new double[2], x);
  }

  @Property(tries = 300, seed = "1")
  void reportsTheTrueDecreaseAndLength(@ForAll long seed, @ForAll Norm norm) {
    Random random = new Random(seed);
    double[] a = random.doubles(8, -0.3, 3).toArray();
    double[] inverse = random.doubles(8, 0.5, 2).toArray();
    double scale = random.nextBoolean() ? 1 : 1e-60;
    double[] gradient = random.doubles(8, -scale, scale).toArray();
    double radius = scale * Math.exp(2 * random.nextGaussian());
    double[] x = new double[8];
    ConjugateGradientLoop loop =
        new ConjugateGradientLoop(8)
            .precondition(LinearOperator.diagonal(inverse))
            .reorthogonalize(random.nextBoolean())
            .truncate(radius, norm)
            .start(LinearOperator.diagonal(a), -1, gradient, x);
    State state = loop.run(50, at -> at.relativeResidual() <= 1e-10);
    double model = 0;
    double square = 0;
    for (int i = 0; i < 8; i++) {
      model += x[i] * (gradient[i] + a[i] * x[i] / 2);
      square += x[i] * x[i] / (norm == Norm.EUCLIDEAN ? 1 : inverse[i]);
    }
    assertEquals(1, -model / loop.decrease(), 1e-8);
    assertEquals(1, Math.sqrt(square) / loop.stepNorm(), 1e-8);
    if (state == State.SOLVED) {
      assertTrue(loop.stepNorm() < radius);
      assertEquals(-gradient[0] / scale, a[0] * x[0] / scale, 1e-8);
    } else {
      assertEquals(1, loop.stepNorm() / radius, 1e-8);
    }
  }
}
