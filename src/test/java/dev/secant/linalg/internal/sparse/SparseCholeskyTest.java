package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.sparse.SymmetricMatrices.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.parallel.Parallel;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class SparseCholeskyTest {
  private static final Runnable NO_POLL = () -> {};

  private static SparseCholesky factorized(DMatrixSparseCSC matrix) {
    var factors = SparseCholesky.analyze(matrix, NO_POLL);
    assertTrue(factors.factorize(matrix, NO_POLL));
    return factors;
  }

  @Test
  void solvesAsDenseEliminationDoes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      int size = 1 + random.nextInt(trial % 10 == 0 ? 400 : 60);
      var matrix = definite(size, random);
      double[] b = random.doubles(size, -1, 1).toArray();
      var expected = new DMatrixRMaj(size, 1);
      CommonOps_DDRM.solve(dense(matrix), new DMatrixRMaj(b), expected);
      assertArrayEquals(expected.data, solve(factorized(matrix), b), 1e-10);
    }
  }

  @Test
  void degeneratePatternsHaveNoFill() {
    int size = 500;
    var diagonal = new SymmetricMatrices(size);
    var arrow = new SymmetricMatrices(size);
    var chains = new SymmetricMatrices(size);
    for (int i = 0; i < size; i++) {
      diagonal.add(i, i, i + 1);
      arrow.add(i, i, 1).spring(0, i, 1);
      chains.add(i, i, 1).spring(i, i % 50 == 0 ? i : i - 1, 1);
    }
    for (var pattern :
        new SymmetricMatrices[] {new SymmetricMatrices(0), diagonal, arrow, chains}) {
      var matrix = pattern.build();
      var factors = factorized(matrix);
      assertEquals((matrix.nz_length + matrix.numCols) / 2, factors.cost().entries());
      assertEquals(0, backwardError(matrix, factors), 1e-14);
    }
  }

  @Test
  void refusesWhatIsNotPositiveDefiniteAndThenWorksAgain() {
    var good = box(12, 12, 12, 0.1);
    var factors = factorized(good);
    for (double bad : new double[] {-1, 0, Double.NaN, Double.POSITIVE_INFINITY}) {
      var matrix = good.copy();
      matrix.set(700, 700, bad);
      assertFalse(factors.factorize(matrix, NO_POLL));
      assertThrows(IllegalStateException.class, () -> backwardError(matrix, factors));
    }
    assertFalse(factors.factorize(box(12, 12, 12, -1e-6), NO_POLL));
    assertTrue(factors.factorize(good, NO_POLL));
    assertEquals(0, backwardError(good, factors), 1e-14);
    assertThrows(
        IllegalArgumentException.class, () -> factors.factorize(box(12, 144, 1, 1), NO_POLL));
  }

  @Test
  void bitsDoNotDependOnTheThreads() {
    var matrix = box(22, 22, 22, 0.01);
    double[] b = new Random(2).doubles(matrix.numCols).toArray();
    double[] serial = Parallel.withThreads(1, () -> solve(factorized(matrix), b));
    assertArrayEquals(b, times(matrix, serial), 1e-11);
    for (int threads = 2; threads <= 3; threads++) {
      assertArrayEquals(serial, Parallel.withThreads(threads, () -> solve(factorized(matrix), b)));
    }
  }

  @Test
  void memoryIsPredictedAndThenReused() {
    var matrix = box(20, 20, 20, 0.01);
    var factors = SparseCholesky.analyze(matrix, NO_POLL);
    long predicted =
        Parallel.withThreads(1, () -> SparseCholesky.analyze(matrix, NO_POLL).cost().bytes());
    factorized(box(12, 12, 12, 1)); // Loads the classes.
    long first = allocatedBy(() -> factors.factorize(matrix, NO_POLL));
    assertEquals(1, (double) first / predicted, 0.3);
    assertTrue(allocatedBy(() -> factors.factorize(matrix, NO_POLL)) < first / 100);
  }

  private static long allocatedBy(Supplier<Boolean> work) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    assertTrue(Parallel.withThreads(1, work));
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void anInterruptedFactorisationCanBeRepeated() {
    var matrix = box(16, 16, 16, 0.01);
    var factors = SparseCholesky.analyze(matrix, NO_POLL);
    Thread caller = Thread.currentThread();
    for (int limit = 0; limit < 8; limit++) {
      int[] polls = {limit};
      Runnable poll =
          () -> {
            assertSame(caller, Thread.currentThread());
            if (polls[0]-- == 0) {
              throw new CancellationException();
            }
          };
      assertThrows(CancellationException.class, () -> factors.factorize(matrix, poll));
      polls[0] = limit;
      assertThrows(CancellationException.class, () -> SparseCholesky.analyze(matrix, poll));
    }
    assertTrue(factors.factorize(matrix, NO_POLL));
    assertEquals(0, backwardError(matrix, factors), 1e-14);
  }
}
