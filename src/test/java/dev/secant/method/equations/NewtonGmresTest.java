package dev.secant.method.equations;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.method.krylov.Recycling;
import dev.secant.method.krylov.internal.Arnoldi;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class NewtonGmresTest {
  private static final int SIZE = 12;

  @Property(tries = 20, seed = "3")
  void withAnExtraDirectionTheResidualIsStillTrueAndLeast(
      @ForAll long seed, @ForAll boolean scaled) {
    Random random = new Random(seed);
    LinearOperator matrix =
        LinearOperator.of(RandomMatrices_DDRM.rectangle(SIZE, SIZE, -1, 1, random));
    LinearOperator inverse =
        scaled ? LinearOperator.diagonal(random.doubles(SIZE, 1, 3).toArray()) : null;
    double[] b = random.doubles(SIZE).toArray();
    double[] direction = random.doubles(SIZE).toArray();
    Arnoldi arnoldi = new Arnoldi(SIZE, matrix::apply, inverse, 0.1, size -> {});
    arnoldi.start(b, Vectors.norm(b), direction);
    double[] x = new double[SIZE];
    while (!arnoldi.exhausted()) {
      assertTrue(arnoldi.extend());
      arnoldi.solution(false, x);
      double[] residual = matrix.apply(x);
      Vectors.addScaled(-1, b, residual);
      assertEquals(Vectors.norm(residual), arnoldi.residualNorm(false), 1e-9);
      assertEquals(0, Vectors.dot(residual, matrix.apply(direction)), 1e-9);
    }
    assertArrayEquals(b, matrix.apply(x), 1e-9);
  }

  @Test
  void aUselessDirectionIsLeftOut() {
    double[] b = {3, 4};
    for (double[] direction : new double[][] {{0, 0}, b, {Double.NaN, 1}}) {
      Arnoldi arnoldi = new Arnoldi(2, Vectors::copy, null, 0.1, size -> {});
      arnoldi.start(b, 5, direction);
      assertTrue(arnoldi.extend());
      double[] x = new double[2];
      arnoldi.solution(false, x);
      assertArrayEquals(b, x, 1e-14);
    }
  }

  @Test
  void aRunContinuesExactlyWhereverABudgetEndedIt() {
    VectorFunction cube = cubeRoot(1024);
    var sentence = solve(equations(1024, cube::evaluate)).with(newtonGmres());
    var started = sentence.from(cube.start().orElseThrow());
    Result whole = started.until(residualNorm(1e-10)).run();
    for (int budget = 5; budget < whole.evaluations(); budget += 7) {
      Result part = started.until(evaluations(budget)).run();
      assertArrayEquals(whole.x(), sentence.from(part).until(residualNorm(1e-10)).run().x());
    }
  }

  @Test
  void aPreconditionerMustBeSquare() {
    LinearOperator wide = LinearOperator.of(3, 4, (v, out) -> {});
    assertThrows(IllegalArgumentException.class, () -> newtonGmres().preconditioner(wide));
    assertThrows(IllegalArgumentException.class, () -> adjointBroyden().preconditioner(wide));
    assertThrows(IllegalArgumentException.class, () -> gmres().preconditioner(wide));
  }

  @Test
  void aMethodsTextIsTheCallsThatMakeIt() {
    assertEquals("cascade()", cascade().named("mine").toString());
    assertEquals("mine", cascade().named("mine").name());
    assertEquals("newtonGmres().memory(7)", newtonGmres().memory(7).toString());
    assertEquals(
        "adjointBroyden().storage(MINIMAL).unlimitedMemory().scale(1).firstJacobian().safeguards(false)",
        VARIANT_1.firstJacobian().toString());
    assertEquals("fom().restart(5)", fom().restart(5).toString());
    assertEquals(
        "cgls().reorthogonalized().delay(9)", cgls().delay(9).reorthogonalized().toString());
    assertEquals(
        "gaussNewton().inner(iterations(5)).recycling(Recycling.spectral().memory(8).converged(0.5))",
        gaussNewton()
            .inner(iterations(5))
            .recycling(Recycling.spectral().converged(0.5).memory(8))
            .toString());
    assertNotEquals(
        lsqr().preconditioner(Preconditioner.jacobi(1, 2)).toString(),
        lsqr().preconditioner(Preconditioner.jacobi(1, 3)).toString());
  }
}
