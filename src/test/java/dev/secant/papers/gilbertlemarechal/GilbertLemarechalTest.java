package dev.secant.papers.gilbertlemarechal;

import static dev.secant.Secant.*;
import static dev.secant.papers.gilbertlemarechal.GilbertLemarechal.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.quasinewton.SecantUpdates;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal.Case;
import dev.secant.papers.gilbertlemarechal.internal.CosineSums;
import dev.secant.papers.gilbertlemarechal.internal.SimulationComparison;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import dev.secant.view.Agreement.Grade;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.junit.jupiter.api.Test;

class GilbertLemarechalTest {
  private static List<Result> runs(List<Case> problems, List<? extends Minimizer> methods) {
    List<Result> runs = new ArrayList<>();
    for (Case problem : problems) {
      for (Minimizer method : methods) {
        runs.add(
            minimize(problem)
                .with(method)
                .until(targetValue(problem.target()), iterations(1000))
                .run());
      }
    }
    return runs;
  }

  private static List<Lbfgs> everyMemory(Lbfgs... methods) {
    return Stream.of(methods)
        .flatMap(method -> Stream.of(1, 2, 5, 10, 20, 50).map(method.singlePrecision()::memory))
        .toList();
  }

  /** The number of exact cells may move a little with the width of the processor's vectors. */
  private static void assertReproduced(
      int number, List<? extends Minimizer> methods, int cells, int exact) {
    Agreement table = besidePublished(number, runs(QUADRATICS, methods));
    assertEquals(
        List.of(), table.cells().stream().filter(cell -> cell.grade() == Grade.OUTSIDE).toList());
    assertEquals(cells, table.agreeing());
    assertTrue(table.count(Grade.EXACT) >= exact, table.toString());
    assertTrue(table.strict().agreeing() >= 0.85 * cells, table.strict().toString());
    assertTrue(
        table.rankCorrelations().values().stream().mapToDouble(r -> r).average().orElse(0) > 0.8,
        table.rankCorrelations()::toString);
  }

  @Test
  void table1() {
    assertEquals(16, besidePublished(QUADRATICS).agreeing());
    assertEquals(0, besidePublished(STAND_INS).comparable());
  }

  @Test
  void table2() {
    List<Minimizer> methods = new ArrayList<>(List.of(BFGS.singlePrecision()));
    Stream.of(2, 5, 10, 20, 50).map(M1GC3.singlePrecision()::memory).forEach(methods::add);
    assertReproduced(2, methods, 24, 9);
  }

  @Test
  void table3() {
    assertReproduced(3, everyMemory(M1QN2_A, M1QN2_B, M1QN2_C), 72, 22);
  }

  @Test
  void table4() {
    assertReproduced(4, everyMemory(M1QN3_A, M1QN3_B, M1QN3_C), 72, 58);
  }

  @Test
  void table5() {
    assertReproduced(5, everyMemory(M1QN3_B2, M1QN3_C2), 48, 36);
  }

  @Test
  void onThePapersOwnProblemsTheSmallerScaleNeverLoses() {
    List<Result> smaller = runs(QUADRATICS, everyMemory(M1QN2_A));
    List<Result> larger = runs(QUADRATICS, everyMemory(M1QN2_C));
    for (int k = 0; k < smaller.size(); k++) {
      assertTrue(smaller.get(k).evaluations() <= larger.get(k).evaluations());
    }
  }

  private static double distance(double a, double[] u, double b, double[] v) {
    double[] difference = new double[u.length];
    Vectors.combine(a, u, -b, v, difference);
    return Vectors.norm(difference);
  }

  /** Properties P2 to P5 of Section 4.1. With s and y exchanged they are those of δ″. */
  @Test
  void theScaleOfAPairMinimisesFourMeasures() {
    Random random = new Random(1989);
    SecantUpdates updates = SecantUpdates.euclidean();
    for (int trial = 0; trial < 20; trial++) {
      double[] s = random.doubles(4, 0.1, 1).toArray();
      double[] y = random.doubles(4, 0.1, 9).toArray();
      double ys = Vectors.dot(y, s);
      double yy = Vectors.dot(y, y);
      DoubleFunction<DMatrixRMaj> scaled = d -> CommonOps_DDRM.diag(d, d, d, d);
      List<DoubleUnaryOperator> measures =
          List.of(
              d -> distance(d, y, 1, s),
              d -> NormOps_DDRM.conditionP2(updates.inverseBfgs(scaled.apply(d), s, y)),
              d ->
                  SpecializedOps_DDRM.diffNormF(
                      updates.broyden(scaled.apply(d), y, s), scaled.apply(d)),
              d -> distance(Math.sqrt(d / yy), y, 1 / Math.sqrt(ys), s));
      for (DoubleUnaryOperator measure : measures) {
        for (double factor : new double[] {0.01, 0.5, 0.999, 1.001, 2, 100}) {
          assertTrue(measure.applyAsDouble(ys / yy) < measure.applyAsDouble(factor * ys / yy));
        }
      }
    }
  }

  @Test
  void onTheStandInsTheMethodsRankAsInTable6() {
    List<Result> runs = runs(STAND_INS, List.of(BFGS, M1GC3, M1QN2_A, M1QN3_B2));
    double[] ratios = besidePublished(6, runs).table().numberColumn("ours").asDoubleArray();
    // The ratios of an independent implementation; the paper's, on its own data, are 1.60, 1.14,
    // 0.85.
    assertArrayEquals(new double[] {1.49, 0.98, 0.82}, ratios, 0.05);
    assertEquals(0, besidePublished(5, runs).comparable());
  }

  @Test
  void standInsHaveThePapersSizesAndTheFirstValuesOfAnIndependentImplementation() {
    int[] sizes = {403, 403, 403, 403, 1875, 34, 455, 1559};
    double[] values = {
      1.719481e-4, 1.852317e-4, 1.886370e-4, 1.886370e-4, 883.4907, 0.9456239, 2.037633, 1.720541
    };
    double[] scales = {2.135, 2.473, 2.690, 2.690, 4.544e-3, 5.534e-3, 1.403e-3, 1.222e-3};
    for (int k = 0; k < sizes.length; k++) {
      Case problem = STAND_INS.get(k);
      assertEquals(sizes[k], problem.size());
      assertEquals(values[k], problem.value(problem.start().orElseThrow()), 1e-6 * values[k]);
      assertEquals(scales[k], SimulationComparison.firstScale(problem), 1e-3 * scales[k]);
    }
  }

  @Test
  void gradientsMatchDifferences() {
    Random random = new Random(1);
    for (Case problem : STAND_INS) {
      double[] x = minimize(problem).with(M1QN2_A).until(iterations(3)).run().x();
      double[] gradient = new double[x.length];
      problem.evaluate(x, gradient);
      double[] d = random.doubles(x.length, -1e-7, 1e-7).toArray();
      double[] ahead = new double[x.length];
      double[] behind = new double[x.length];
      Vectors.combine(1, x, 1, d, ahead);
      Vectors.combine(1, x, -1, d, behind);
      double slope = Vectors.dot(gradient, d);
      assertEquals(
          slope,
          (problem.value(ahead) - problem.value(behind)) / 2,
          1e-5 * Math.abs(slope),
          problem.name());
    }
  }

  @Test
  void cosineSumsMatchTheirDefinition() {
    for (int n : new int[] {1, 2, 11, 22, 43}) {
      double[] c = new Random(n).doubles(n).toArray();
      double[] v = new Random(-n).doubles(2L * n).toArray();
      double[] series = new double[2 * n];
      double[] means = new double[n];
      for (int k = 1; k <= n; k++) {
        for (int l = 0; l < 2 * n; l++) {
          double cosine = Math.cos(Math.PI * k * (l + 0.5) / (2 * n));
          series[l] += c[k - 1] * cosine;
          means[k - 1] += v[l] * cosine / (2 * n);
        }
      }
      assertArrayEquals(series, new CosineSums(n).series(c), 1e-12);
      assertArrayEquals(means, new CosineSums(n).means(v), 1e-12);
    }
  }
}
