package dev.secant.method.partitioned;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.partitioned.internal.SparseUpdates;
import dev.secant.method.quasinewton.SecantUpdates;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Sparsity;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class UpdateTest {
  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[] times(double[][] matrix, double[] v) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, v)).toArray();
  }

  private static double[][] gram(int n, int rank, Random random) {
    DMatrixRMaj half = RandomMatrices_DDRM.rectangleGaussian(n, rank, 0, 1, random);
    return CommonOps_DDRM.multTransB(half, half, null).get2DData();
  }

  @Property(tries = 60, seed = "1982")
  void factoredUpdatesMatchTheDenseFormulas(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(6);
    double[][] b = gram(n, n + 2, random);
    double[] s = random.doubles(n, -1, 1).toArray();
    double[] y = times(gram(n, n + 2, random), s);
    double[] minusY = Arrays.stream(y).map(entry -> -entry).toArray();
    double[] bs = times(b, s);
    double ys = dot(y, s);
    double sBs = dot(s, bs);
    double[][] bfgs = ElementUpdate.BFGS.apply(b, s, y);
    double[][] dfp = ElementUpdate.DFP.apply(b, s, y);
    double[][] skipped = ElementUpdate.BFGS.apply(b, s, minusY);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double yy = y[i] * y[j] / ys;
        assertEquals(b[i][j] - bs[i] * bs[j] / sBs + yy, bfgs[i][j], 1e-9);
        assertEquals(
            b[i][j] - (bs[i] * y[j] + y[i] * bs[j]) / ys + yy * (1 + sBs / ys), dfp[i][j], 1e-9);
        assertEquals(b[i][j], skipped[i][j], 1e-12);
      }
    }
    assertArrayEquals(minusY, times(ElementUpdate.BFGS_OR_SR1.apply(b, s, minusY), s), 1e-9);
  }

  /** G = [1, -1; -1, 1] is flat along (1, 1), where B = I is not. The step nears that direction. */
  @Test
  void propositionOne() {
    double[][] identity = {{1, 0}, {0, 1}};
    for (double tilt : new double[] {1e-2, 1e-4, 1e-6}) {
      double[] s = {1 + tilt, 1};
      double[] y = {tilt, -tilt};
      assertTrue(ElementUpdate.BFGS.apply(identity, s, y)[0][0] <= 1 + 2);
      assertTrue(ElementUpdate.DFP.apply(identity, s, y)[0][0] > 1 / (tilt * tilt));
    }
  }

  @Test
  void bfgsKeepsTheRankOfASingularMatrix() {
    double[][] updated =
        ElementUpdate.BFGS.apply(
            new double[][] {{1, 1}, {1, 1}}, new double[] {1, 0}, new double[] {2, -1});
    assertArrayEquals(new double[][] {{2, -1}, {-1, 0.5}}, updated);
  }

  private static int rank(double[][] matrix) {
    return MatrixFeatures_DDRM.rank(new DMatrixRMaj(matrix), 1e-10);
  }

  /** Equations (14) and (18), also from the zero matrix. */
  @Property(tries = 40, seed = "1982")
  void dfpAddsOneToTheRankAndBfgsNothing(@ForAll long seed) {
    Random random = new Random(seed);
    int rank = random.nextInt(4);
    double[][] b = rank == 0 ? new double[5][5] : gram(5, rank, random);
    double[] s = random.doubles(5, -1, 1).toArray();
    double[] y = times(gram(5, 7, random), s);
    assertEquals(rank, rank(ElementUpdate.BFGS.apply(b, s, y)));
    assertEquals(rank + 1, rank(ElementUpdate.DFP.apply(b, s, y)));
  }

  /** Equations (13) and (20), for an element that is flat along z. */
  @Property(tries = 40, seed = "1982")
  void onlyBfgsLowersTheCurvatureInTheNullspace(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] b = gram(3, 5, random);
    double[] z = {1, 1, 1};
    double[] s = random.doubles(3, -1, 1).toArray();
    double[] y = times(new double[][] {{1, -1, 0}, {-1, 2, -1}, {0, -1, 1}}, s);
    double before = dot(z, times(b, z));
    double fall = Math.pow(dot(z, times(b, s)), 2) / dot(s, times(b, s));
    assertEquals(before, dot(z, times(ElementUpdate.DFP.apply(b, s, y), z)), 1e-8);
    assertEquals(before - fall, dot(z, times(ElementUpdate.BFGS.apply(b, s, y), z)), 1e-8);
  }

  /** With one element on all the variables, partitioned PSB is the dense method. */
  @Test
  void psbTakesTheStepsOfTheDenseUpdate() {
    Element bowl = Element.of("a, b, c", "exp(a) + (a - b)^2 + cosh(b + c) + c^4 - 2*a");
    Partitioned method =
        Partitioned.psb()
            .firstScaling(false)
            .accuracy(1e28)
            .lineSearch((line, first) -> Optional.of(line.at(0.1)));
    double[] x = {1, 0.5, -0.2};
    var sentence = Secant.minimize(ElementSum.of(3).add(bowl, new int[] {0, 1, 2})).from(x);
    DMatrixRMaj b = CommonOps_DDRM.identity(3);
    for (int k = 0; k < 4; k++) {
      DMatrixRMaj step = new DMatrixRMaj(3, 1);
      CommonOps_DDRM.solve(b, new DMatrixRMaj(bowl.gradient(x)), step);
      CommonOps_DDRM.scale(-0.1, step);
      double[] next = new double[3];
      double[] y = new double[3];
      Vectors.combine(1, x, 1, step.data, next);
      Vectors.combine(1, bowl.gradient(next), -1, bowl.gradient(x), y);
      b = SecantUpdates.euclidean().psb(b, step.data, y);
      x = next;
    }
    assertArrayEquals(x, sentence.with(method).until(Secant.iterations(4)).run().x(), 1e-10);
  }

  @Property(tries = 20, seed = "1977")
  void sparseUpdatesMeetTheSecantEquationOnThePattern(@ForAll long seed, @ForAll boolean bfgs) {
    Random random = new Random(seed);
    ElementSum chain =
        ElementSum.of(12).add(Element.of("a, b", "a*b"), 11, i -> new int[] {i, i + 1});
    DMatrixSparseCSC matrix = Sparsity.of(chain).matrix();
    SparseUpdates sparse = new SparseUpdates(matrix, () -> {});
    double[] s = random.doubles(12, 0.1, 1).toArray();
    double[] y = random.doubles(12).toArray();
    if (bfgs) {
      sparse.addBfgs(s, y);
    }
    sparse.addPsb(s, y);
    double[] product = new double[12];
    sparse.apply(s, product);
    assertArrayEquals(y, product, 1e-11);
    assertEquals(matrix.get(3, 4), matrix.get(4, 3));
    assertEquals(34, matrix.nz_length);
  }

  @Test
  void anIndefiniteOrUnsymmetricMatrixIsRefused() {
    double[] s = {1, 1};
    for (double[][] b : new double[][][] {{{-1, 0}, {0, 1}}, {{2, 1}, {0, 2}}}) {
      assertThrows(IllegalArgumentException.class, () -> ElementUpdate.BFGS.apply(b, s, s));
    }
  }
}
