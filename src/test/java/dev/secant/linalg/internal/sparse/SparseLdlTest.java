package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.sparse.SymmetricMatrices.*;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.Secant;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseLdl.Inertia;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseLdlTest {
  private static final Runnable NO_POLL = () -> {};

  private static SparseLdl factorized(DMatrixSparseCSC matrix) {
    var factors = SparseLdl.analyze(matrix, NO_POLL);
    boolean nonsingular = factors.factorize(matrix, NO_POLL);
    assertEquals(factors.inertia().zero() == 0, nonsingular);
    return factors;
  }

  /** Random entries of ordinary size, with none, some or all of the diagonal. */
  private static DMatrixSparseCSC indefinite(int size, Random random) {
    var matrix = new SymmetricMatrices(size);
    double diagonalFraction = random.nextInt(3) / 2.0;
    for (int i = 0; i < size; i++) {
      if (random.nextDouble() < diagonalFraction) {
        matrix.add(i, i, random.nextGaussian());
      }
    }
    for (int k = random.nextInt(4 * size); k > 0; k--) {
      double value = (0.5 + random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
      matrix.add(random.nextInt(size), random.nextInt(size), value);
    }
    return matrix.build();
  }

  /**
   * [H Jᵀ; J −δI] for a diagonal H between 10^±decades. J has m independent rows, of which the
   * first is dense, and then multiples of some of them.
   */
  private static DMatrixSparseCSC kkt(
      int n, int m, int repeated, double decades, double delta, Random random) {
    var matrix = new SymmetricMatrices(n + m + repeated);
    for (int j = 0; j < n; j++) {
      matrix.add(j, j, Math.pow(10, decades * (2 * random.nextDouble() - 1)));
    }
    for (int i = 0; i < m; i++) {
      for (int k = 0; k < (i == 0 ? n : 4); k++) {
        int j = k == 0 ? i : i == 0 ? k : random.nextInt(n);
        double value = k == 0 ? 4 : 2 * random.nextDouble() - 1;
        matrix.add(n + i, j, value);
        if (i < repeated) {
          matrix.add(n + m + i, j, value / 3);
        }
      }
    }
    for (int i = n; i < n + m + repeated; i++) {
      matrix.add(i, i, -delta);
    }
    return matrix.build();
  }

  @Test
  void inertiaIsThatOfTheEigenvalues() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      int size = 1 + random.nextInt(trial % 40 == 0 ? 250 : 40);
      var matrix = indefinite(size, random);
      double[] eigenvalues = Dense.eigenpairs(dense(matrix)).values();
      int positive = (int) Arrays.stream(eigenvalues).filter(value -> value > 1e-12).count();
      int negative = (int) Arrays.stream(eigenvalues).filter(value -> value < -1e-12).count();
      var factors = factorized(matrix);
      assertEquals(new Inertia(positive, negative, size - positive - negative), factors.inertia());
      assertEquals(0, backwardError(matrix, factors), 1e-11);
      double[] direction = new double[size];
      assertEquals(negative > 0, factors.negativeCurvature(direction));
      if (negative > 0) {
        assertTrue(Vectors.dot(direction, times(matrix, direction)) < 0);
      }
    }
  }

  @Test
  void valuesUnlikeTheAnalysedOnesAreDelayedAndSolved() {
    var factors = SparseLdl.analyze(box(12, 12, 12, 1), NO_POLL);
    var matrix = box(12, 12, 12, 1);
    for (int i = 0; i < matrix.numCols; i++) {
      matrix.set(i, i, 0);
    }
    factors.pivotThreshold(0.3);
    assertTrue(factors.factorize(matrix, NO_POLL));
    assertTrue(factors.delayedPivots() > 0);
    // The spectrum of a bipartite graph is symmetric about zero.
    assertEquals(new Inertia(864, 864, 0), factors.inertia());
    assertEquals(0, backwardError(matrix, factors), 1e-12);
    double[] b = new Random(2).doubles(matrix.numCols).toArray();
    double[] first = solve(factors, b);
    for (int threads = 1; threads <= 3; threads++) {
      Parallel.withThreads(threads, () -> factors.factorize(matrix, NO_POLL));
      assertArrayEquals(first, solve(factors, b));
    }
  }

  @Test
  void kktMatricesHaveTheirInertiaOverFortyDecades() {
    Random random = new Random(3);
    for (int trial = 0; trial < 60; trial++) {
      int n = 5 + random.nextInt(300);
      int m = 1 + random.nextInt(n - 1);
      var matrix = kkt(n, m, 0, 10 * (trial % 3), trial % 2 * 1e-8, random);
      var factors = factorized(matrix);
      assertEquals(new Inertia(n, m, 0), factors.inertia());
      assertEquals(0, backwardError(matrix, factors), 1e-12);
    }
  }

  @Test
  void denseRowsBesideASmallDiagonalDelayFewPivots() {
    Random random = new Random(4);
    int n = 3000;
    for (int trial = 0; trial < 8; trial++) {
      int m = 1 + trial;
      var builder = new SymmetricMatrices(n + m);
      for (int j = 0; j < n; j++) {
        double decades = trial % 2 == 0 ? -4 - trial : 40 * random.nextDouble() - 20;
        builder.add(j, j, j == 0 ? 1e-30 : Math.pow(10, decades));
        for (int i = 0; i < m; i++) {
          builder.add(n + i, j, 1 + random.nextDouble());
        }
      }
      for (int i = 0; i < m; i++) {
        builder.add(n + i, n + i, trial < 4 ? 0 : -1e-8);
      }
      var matrix = builder.build();
      var factors = factorized(matrix);
      assertEquals(new Inertia(n, m, 0), factors.inertia());
      assertTrue(factors.delayedPivots() < n / 10, "delays: " + factors.delayedPivots());
      // Pivots on a diagonal of 1e-10 lose ten digits, which refinement regains.
      assertEquals(0, backwardError(matrix, factors, 6), 1e-12);
    }
  }

  @Test
  void dependentConstraintsAreZeroEigenvaluesUntilRegularised() {
    for (int seed = 0; seed < 30; seed++) {
      var singular = kkt(90, 40, 5, 2, 0, new Random(seed));
      var factors = factorized(singular);
      assertEquals(new Inertia(90, 40, 5), factors.inertia());
      assertEquals(0, backwardError(singular, factors), 1e-12);
      assertTrue(factors.factorize(kkt(90, 40, 5, 2, 1e-9, new Random(seed)), NO_POLL));
      assertEquals(new Inertia(90, 45, 0), factors.inertia());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"494_bus", "bcsstk13", "hangGlider_2", "cresc132_kkt"})
  void realMatrices(String name) {
    Path file = Path.of("..", "shared", "data", "matrices", name + ".mtx.gz");
    assumeTrue(Files.exists(file), "The test matrices are absent.");
    var matrix = Secant.readMatrix(file);
    var factors = factorized(matrix);
    assertEquals(0, factors.inertia().zero());
    assertEquals(0, backwardError(matrix, factors), 1e-12);
    var cholesky = SparseCholesky.analyze(matrix, NO_POLL);
    boolean definite = name.equals("494_bus") || name.equals("bcsstk13");
    assertEquals(definite, cholesky.factorize(matrix, NO_POLL));
    if (definite) {
      assertEquals(0, factors.inertia().negative());
      assertEquals(0, backwardError(matrix, cholesky), 1e-14);
    } else if (name.equals("cresc132_kkt")) {
      assertEquals(new Inertia(2660, 2654, 0), factors.inertia());
    }
  }

  @Test
  void emptyZeroAndNonFiniteMatrices() {
    assertEquals(new Inertia(0, 0, 0), factorized(new SymmetricMatrices(0).build()).inertia());
    assertEquals(new Inertia(0, 0, 3), factorized(new SymmetricMatrices(3).build()).inertia());
    for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
      var matrix = new SymmetricMatrices(3).add(0, 0, 1).add(1, 2, bad).build();
      assertEquals(new Inertia(0, 0, 3), factorized(matrix).inertia());
    }
  }
}
