package dev.secant.method.krylov;

import static dev.secant.method.krylov.Matrices.*;
import static dev.secant.run.internal.Rules.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.LinearSolving;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class PreconditionerTest {
  private static final ConjugateGradient CG = ConjugateGradient.standard();
  private static final int N = 14;

  private final Random random = new Random(1);
  private final DMatrixRMaj matrix = positive(N, 0.1, 100, random);
  private final LinearOperator operator = LinearOperator.of(matrix);

  private static Result run(LinearOperator a, double[] b, ConjugateGradient method, int steps) {
    return LinearSolving.of(LinearSystem.of(a, b)).with(method).until(iterations(steps)).run();
  }

  private static KrylovSpace space(LinearOperator a, double[] b, ConjugateGradient cg, int steps) {
    return run(a, b, cg.reorthogonalized(), steps).detail(KrylovSpace.class).orElseThrow();
  }

  private DMatrixRMaj coarse(double[][] vectors) {
    DMatrixRMaj wt = new DMatrixRMaj(vectors);
    return times(transposed(wt), pseudoinverse(times(wt, matrix, transposed(wt))), wt);
  }

  private DMatrixRMaj projector(double[][] vectors) {
    return CommonOps_DDRM.subtract(
        CommonOps_DDRM.identity(N), times(matrix, coarse(vectors)), null);
  }

  private static void assertFactored(Preconditioner preconditioner) {
    DMatrixRMaj factor = Dense.of(preconditioner.factor());
    assertArrayEquals(
        transposed(factor).data, entries(preconditioner.factor().transposed()), 1e-11);
    assertArrayEquals(times(factor, transposed(factor)).data, entries(preconditioner), 1e-10);
  }

  @Property(tries = 50, seed = "3")
  void theGeneralFormIsTheDenseFormulaAndInterlaces(@ForAll long seed) {
    Random draws = new Random(seed);
    int k = 1 + draws.nextInt(5);
    double[][] w = IntStream.range(0, k).mapToObj(j -> normal(N, draws)).toArray(double[][]::new);
    double[][] repeated = Arrays.copyOf(w, k + 1);
    repeated[k] = w[0];
    Preconditioner h = Preconditioner.limitedMemory(operator, repeated);
    DMatrixRMaj p = projector(w);
    assertArrayEquals(
        CommonOps_DDRM.add(times(transposed(p), p), coarse(w), null).data, entries(h), 1e-11);
    assertFactored(h);
    double[] byDistance =
        Arrays.stream(h.spectrum(operator))
            .boxed()
            .sorted(Comparator.comparingDouble(mu -> Math.abs(mu - 1)))
            .mapToDouble(mu -> mu)
            .toArray();
    assertEquals(1, byDistance[k - 1], 1e-10);
    double[] rest = Arrays.stream(byDistance).skip(k).sorted().toArray();
    double[] lambda = logSpaced(N, 0.1, 100);
    for (int j = 0; j < rest.length; j++) {
      assertTrue(lambda[j] <= rest[j] + 1e-9 && rest[j] <= lambda[j + k] + 1e-9);
    }
  }

  @Test
  void lbfgsIsTheGeneralFormOnTheRitzVectors() {
    for (int steps : new int[] {1, 6, N}) {
      KrylovSpace space = space(operator, normal(N, random), CG, steps);
      Preconditioner general = Preconditioner.limitedMemory(operator, space.ritzPairs().vectors());
      assertArrayEquals(entries(general), entries(space.lbfgs()), 1e-9);
      assertFactored(space.lbfgs());
      assertFactored(space.lbfgs(3));
      assertFactored(space.ritzPairs().spectral());
    }
  }

  @Test
  void ritzPairsKnowTheirResiduals() {
    RitzPairs pairs = space(operator, normal(N, random), CG, 7).ritzPairs();
    for (int i = 0; i < 7; i++) {
      double[] residual = operator.apply(pairs.vectors()[i]);
      Vectors.addScaled(-pairs.values()[i], pairs.vectors()[i], residual);
      assertEquals(Vectors.norm(residual), pairs.residuals()[i], 1e-10);
    }
    RitzPairs all = space(operator, normal(N, random), CG, N).ritzPairs();
    assertArrayEquals(logSpaced(N, 0.1, 100), all.values(), 1e-10);
    RitzPairs top = all.largest(4);
    double[] expected = entries(Preconditioner.limitedMemory(operator, top.vectors()));
    assertArrayEquals(expected, entries(top.spectral()), 1e-10);
    assertArrayEquals(
        expected, entries(Preconditioner.spectral(top.values(), top.vectors())), 1e-10);
    assertArrayEquals(CommonOps_DDRM.identity(N).data, entries(pairs.converged(0).spectral()), 0);
  }

  @Test
  void accumulationIsASolveInTheTransformedVariables() {
    Preconditioner first = space(operator, normal(N, random), CG, 4).lbfgs();
    double[] b = normal(N, random);
    KrylovSpace direct = space(operator, b, CG.preconditioner(first), 4);
    KrylovSpace inner =
        space(first.transform(operator), first.factor().transposed().apply(b), CG, 4);
    assertArrayEquals(
        entries(first.then(inner.lbfgs()).factor()), entries(direct.lbfgs().factor()), 1e-9);
    assertArrayEquals(
        entries(first.then(inner.ritzPairs().spectral())),
        entries(direct.ritzPairs().spectral()),
        1e-9);
    assertFactored(direct.lbfgs());
  }

  @Test
  void deflationGivesTheIteratesOfTheProjectedSystem() {
    double[][] w = {normal(N, random), normal(N, random), normal(N, random)};
    double[] b = normal(N, random);
    DMatrixRMaj p = projector(w);
    double[] y = run(LinearOperator.of(times(p, matrix)), LinearOperator.of(p).apply(b), CG, 5).x();
    double[] x = LinearOperator.of(transposed(p)).apply(y);
    Vectors.addScaled(1, LinearOperator.of(coarse(w)).apply(b), x);
    assertArrayEquals(x, run(operator, b, CG.deflating(w), 5).x(), 1e-10);
    assertArrayEquals(
        solution(matrix, b),
        run(operator, b, ConjugateGradient.cgls().deflating(w), 200).x(),
        1e-8);
  }

  @Test
  void eightExtremeEigenvectorsSaveAThirdOfTheSteps() {
    DMatrixRMaj large = positive(60, 0.1, 100, random);
    double[][] vectors = Dense.eigenpairs(large).vectors();
    double[][] extreme =
        IntStream.of(0, 1, 2, 3, 56, 57, 58, 59).mapToObj(i -> vectors[i]).toArray(double[][]::new);
    LinearSolving sentence =
        LinearSolving.of(LinearSystem.of(large, normal(60, random))).until(relativeResidual(1e-10));
    Preconditioner h = Preconditioner.limitedMemory(LinearOperator.of(large), extreme);
    assertEquals(131, sentence.with(CG).run().iterations(), 8);
    assertEquals(92, sentence.with(CG.deflating(extreme)).run().iterations(), 6);
    assertEquals(92, sentence.with(CG.preconditioner(h)).run().iterations(), 6);
  }
}
