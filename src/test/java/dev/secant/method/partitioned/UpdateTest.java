package dev.secant.method.partitioned;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.partitioned.internal.SparseUpdates;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Sparsity;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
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
