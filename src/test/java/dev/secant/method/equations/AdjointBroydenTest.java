package dev.secant.method.equations;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.AdjointBroyden.Update;
import dev.secant.method.equations.internal.SmallQr;
import dev.secant.method.krylov.Gmres;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class AdjointBroydenTest {
  private static final List<AdjointBroyden> COMPACT =
      List.of(VARIANT_0, VARIANT_1, VARIANT_2, VARIANT_2.hessenberg());

  private static Result steps(VectorFunction equations, EquationSolver method, int count) {
    return solve(equations).with(method).until(iterations(count)).run();
  }

  private static DMatrixRMaj random(int n, Random random) {
    DMatrixRMaj matrix = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1 / Math.sqrt(n), random);
    CommonOps_DDRM.addEquals(matrix, 1.5, CommonOps_DDRM.identity(n));
    return matrix;
  }

  @Property(tries = 15, seed = "3")
  void onAffineSystemsTheIteratesAreThoseOfGmresAndFom(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int count) {
    Random random = new Random(seed);
    DMatrixRMaj matrix = random(30, random);
    double[] b = random.doubles(30).toArray();
    var linear = solve(matrix, b).until(iterations(count));
    double[] gmres = linear.with(Gmres.standard()).run().x();
    double[] fom = linear.with(Gmres.fom()).run().x();
    for (AdjointBroyden variant : COMPACT) {
      for (Update update : List.of(Update.SECANT, Update.TANGENT)) {
        AdjointBroyden method = variant.scaling(Scaling.NORM).update(update);
        assertArrayEquals(gmres, last(affine(matrix, b), method.search(Search.EXACT), count), 1e-9);
        assertArrayEquals(
            fom, last(affine(matrix, b), method.search(Search.FULL_STEP), count), 1e-9);
      }
    }
  }

  /** The last iterate, which need not be the best. */
  private static double[] last(VectorFunction equations, EquationSolver method, int count) {
    List<double[]> points = new ArrayList<>();
    solve(equations).with(method).until(iterations(count)).observe(at -> points.add(at.x())).run();
    return points.get(count);
  }

  /** Definition 1 on a dense matrix, rebuilt from the directions that the memory keeps. */
  private static double[] textbook(VectorFunction f, Update update, boolean first, int memory) {
    int n = f.size();
    List<DMatrixRMaj[]> kept = new ArrayList<>();
    DMatrixRMaj x = new DMatrixRMaj(f.start().orElseThrow());
    DMatrixRMaj sigma = new DMatrixRMaj(f.value(x.data));
    for (int k = 0; k < 6; k++) {
      if (k > 0 || first) {
        kept.add(
            new DMatrixRMaj[] {
              sigma, new DMatrixRMaj(f.jacobian(x.data).transposed().apply(sigma.data))
            });
      }
      if (kept.size() > memory + 1) {
        kept.remove(1);
      }
      DMatrixRMaj a = CommonOps_DDRM.identity(n);
      CommonOps_DDRM.scale(5, a);
      for (DMatrixRMaj[] pair : kept) {
        DMatrixRMaj miss = CommonOps_DDRM.multTransA(a, pair[0], null);
        CommonOps_DDRM.subtractEquals(miss, pair[1]);
        CommonOps_DDRM.multAddTransB(-1 / CommonOps_DDRM.dot(pair[0], pair[0]), pair[0], miss, a);
      }
      DMatrixRMaj residual = new DMatrixRMaj(f.value(x.data));
      DMatrixRMaj correction = new DMatrixRMaj(n, 1);
      CommonOps_DDRM.solve(a, residual, correction);
      CommonOps_DDRM.subtractEquals(x, correction);
      sigma =
          update == Update.TANGENT
              ? CommonOps_DDRM.subtract(
                  residual, new DMatrixRMaj(f.jacobian(x.data).apply(correction.data)), null)
              : new DMatrixRMaj(f.value(x.data));
    }
    return x.data;
  }

  @Test
  void fullAndCompactStorageEqualTheDenseFormula() {
    VectorFunction f = more(30, 12);
    for (Update update : Update.values()) {
      AdjointBroyden method = VARIANT_0.scale(5).search(Search.FULL_STEP).update(update);
      assertArrayEquals(
          textbook(f, update, false, 99), last(f, method.storage(Storage.FULL), 6), 1e-11);
      for (int memory : new int[] {1, 3, 99}) {
        assertArrayEquals(
            textbook(f, update, true, memory), last(f, method.memory(memory), 6), 1e-11);
      }
    }
  }

  @Property(tries = 30, seed = "5")
  void aSingularStepIsParallelToTheAdjugate(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] h = new double[3][];
    h[0] = random.doubles(3).toArray();
    h[1] = random.doubles(3).toArray();
    h[2] = new double[3];
    Arrays.setAll(h[2], j -> h[0][j] - 2 * h[1][j]);
    SmallQr factors = new SmallQr();
    for (int k = 0; k < 3; k++) {
      factors.append(Arrays.copyOf(new double[] {h[0][k], h[1][k], h[2][k]}, k + 1), h[k]);
    }
    double[] u = {1, 0, 0};
    assertEquals(0, factors.solve(u, 100), 1e-14);
    double[] cofactors = new double[3];
    Arrays.setAll(
        cofactors,
        j -> h[1][(j + 1) % 3] * h[2][(j + 2) % 3] - h[1][(j + 2) % 3] * h[2][(j + 1) % 3]);
    assertNotEquals(0, u[2]);
    for (int j = 0; j < 2; j++) {
      assertEquals(cofactors[j] / cofactors[2], u[j] / u[2], 1e-8 * Math.abs(u[j] / u[2]));
    }
  }

  @Test
  void theCyclicShiftStagnatesAndIsThenSolvedExactly() {
    double[] b = new double[10];
    b[0] = 1;
    double[] solution = new double[10];
    solution[9] = 1;
    for (AdjointBroyden variant : COMPACT) {
      for (Search search : List.of(Search.EXACT, Search.INTERPOLATING)) {
        Result result = solve(affine(cyclicShift(10), b)).with(variant.search(search)).run();
        assertEquals(10, result.iterations());
        assertEquals(1, result.history().column("value")[9]);
        assertArrayEquals(solution, result.x(), 1e-300);
      }
    }
  }

  @Test
  void aContinuedRunEqualsAnUninterruptedOne() {
    VectorFunction f = more(21, 10);
    for (EquationSolver method :
        List.of(
            AdjointBroyden.standard().memory(3),
            AdjointBroyden.standard().firstJacobian(),
            FULL,
            VARIANT_0.update(Update.TANGENT),
            VARIANT_2,
            AdjointBroyden.standard().hessenberg(),
            VARIANT_1.smallestMultiplier(0.1),
            NewtonGmres.standard(),
            DirectNewton.dogleg(),
            Cascade.standard())) {
      var five = solve(f).with(method).until(iterations(5));
      assertArrayEquals(
          steps(f, method, 10).x(), five.from(five.run()).run().x(), method.toString());
    }
  }

  @Test
  void theStandardMethodUsesWhateverDerivativesThereAre() {
    VectorFunction full = more(31, 200);
    VectorFunction values = equations(200, full::evaluate).startingAt(full.start().orElseThrow());
    for (VectorFunction form :
        List.of(
            full, values, values.tangent(full::applyTangent), values.adjoint(full::applyAdjoint))) {
      for (AdjointBroyden method :
          List.of(AdjointBroyden.standard(), AdjointBroyden.standard().firstJacobian())) {
        Result result = solve(form).with(method).run();
        assertTrue(result.converged() && result.value() < 1e-11, result.toString());
      }
    }
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> steps(values, VARIANT_1, 1))
            .getMessage()
            .contains("needs an adjoint"));
    assertThrows(IllegalArgumentException.class, () -> steps(full, FULL.memory(3), 1));
  }

  @Test
  void noTrialIsNearerThanTheSmallestMultiplierAllows() {
    for (double smallest : new double[] {1e-4, 0.05}) {
      List<Double> points = new ArrayList<>();
      VectorFunction steep =
          equations(
                  1,
                  (x, f) -> {
                    points.add(x[0]);
                    f[0] = Math.pow(x[0], 9) + x[0] - 100;
                  })
              .adjoint((x, w, out) -> out[0] = (9 * Math.pow(x[0], 8) + 1) * w[0]);
      steps(steep.startingAt(0), FULL.smallestMultiplier(smallest), 1);
      // The step is 100, and interpolation alone would go to 1e-14.
      assertEquals(List.of(0.0, 100.0, 100 * smallest), points.subList(0, 3));
    }
  }

  @Test
  void theHessenbergFormAndTheBoundShowInTheTextAndRefuseWhatTheyCannotHonour() {
    AdjointBroyden method = AdjointBroyden.standard().hessenberg().smallestMultiplier(1e-4);
    assertEquals("adjointBroyden().hessenberg().smallestMultiplier(1e-4)", method.toString());
    assertEquals(VARIANT_2.toString(), VARIANT_2.hessenberg().storage(Storage.FORWARD).toString());
    assertThrows(IllegalArgumentException.class, () -> steps(more(30, 9), method.memory(3), 1));
    assertThrows(
        IllegalArgumentException.class, () -> steps(more(30, 9), method.search(Search.EXACT), 1));
    for (double bad : new double[] {0, 1, -1e-4, Double.NaN}) {
      assertThrows(IllegalArgumentException.class, () -> method.smallestMultiplier(bad));
    }
  }

  @Test
  void theInverseAsPreconditionerSolvesAnAffineSystemAtOnce() {
    DMatrixRMaj matrix = random(20, new Random(1));
    CommonOps_DDRM.addEquals(matrix, -1.5, CommonOps_DDRM.identity(20)); // So that LU pivots.
    DMatrixRMaj inverse = matrix.copy();
    CommonOps_DDRM.invert(inverse);
    double[] b = new Random(2).doubles(40).toArray();
    VectorFunction dense = affine(matrix, Arrays.copyOf(b, 20));
    for (AdjointBroyden method : List.of(FULL, VARIANT_0, VARIANT_1, VARIANT_2)) {
      assertTrue(
          steps(dense, method.preconditioner(LinearOperator.of(inverse)), 1).value() < 1e-11);
      assertTrue(steps(dense, method.firstJacobian(), 1).value() < 1e-11);
      assertTrue(steps(affine(cyclicShift(40), b), method.firstJacobian(), 1).value() < 1e-11);
    }
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    var sentence = solve(more(30, 40_000)).with(AdjointBroyden.standard());
    assertArrayEquals(sentence.threads(1).run().x(), sentence.threads(3).run().x());
  }

  @Test
  void aFullMatrixThatCannotFitIsRefusedWithItsSize() {
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> steps(more(30, 300_000), FULL, 1))
            .getMessage()
            .contains("GB"));
  }
}
