package dev.secant.linalg.internal.simd;

import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.junit.jupiter.api.Test;

class VectorsTest {
  private static double[] random(int size, long seed) {
    return new Random(seed).doubles(size, -1, 1).toArray();
  }

  @Property(seed = "1", tries = 60)
  void vectorKernelsRoundEveryEntryAsThePlainOnesDo(
      @ForAll @IntRange(min = 1, max = 150) int size, @ForAll @IntRange(max = 7) int count) {
    double[][] columns =
        IntStream.range(0, count).mapToObj(j -> random(size, j)).toArray(double[][]::new);
    double[] a = random(size, 99);
    double[] weights = random(count, 7);
    double[] plain = new double[size];
    double[] best = new double[size];
    new Kernels().combine(0.3, a, weights, columns, count, plain, size / 5, size);
    new VectorKernels()
        .vectorizedNow()
        .combine(0.3, a, weights, columns, count, best, size / 5, size);
    assertArrayEquals(plain, best);
    assertEquals(Arrays.stream(a).map(Math::abs).max().orElseThrow(), Vectors.maxAbs(a));
    double[] dots = Vectors.dots(columns, count, a);
    for (int j = 0; j < count; j++) {
      BigDecimal exact = BigDecimal.ZERO;
      for (int i = 0; i < size; i++) {
        exact = exact.add(new BigDecimal(a[i]).multiply(new BigDecimal(columns[j][i])));
      }
      assertEquals(exact.doubleValue(), dots[j], 1e-13);
      assertEquals(exact.doubleValue(), Vectors.dot(a, columns[j]), 1e-13);
      assertEquals(exact.doubleValue(), new Kernels().dot(a, columns[j], 0, size), 1e-13);
    }
  }

  @Test
  void sumsAreIdenticalForAnyThreadCount() {
    double[] a = random(300_007, 1);
    double[] b = random(300_007, 2);
    double serial = Parallel.withThreads(1, () -> Vectors.dot(a, b));
    for (int round = 0; round < 200; round++) {
      assertEquals(serial, Parallel.withThreads(2 + round % 5, () -> Vectors.dot(a, b)));
    }
  }

  @Test
  void normsSurviveOverflowUnderflowAndNaN() {
    assertEquals(5e200, Vectors.norm(new double[] {3e200, -4e200}), 1e185);
    assertEquals(5e-200, Vectors.norm(new double[] {3e-200, -4e-200}), 1e-215);
    double[] a = random(9000, 3);
    a[17] = Double.NaN;
    assertTrue(Double.isNaN(Vectors.maxAbs(a)) && Double.isNaN(Vectors.norm(a)));
  }

  @Test
  void everyTaskRunsOnceWhileSeveralThreadsShareTheWorkers() {
    AtomicIntegerArray runs = new AtomicIntegerArray(50);
    IntStream.range(0, 400).parallel().forEach(round -> Parallel.tasks(50, runs::incrementAndGet));
    assertTrue(IntStream.range(0, 50).allMatch(task -> runs.get(task) == 400));
  }

  @Test
  void aTasksExceptionReachesTheCaller() {
    RuntimeException own = new ArithmeticException("mine");
    for (int failing = 0; failing < 20; failing++) {
      int at = failing;
      Runnable loop =
          () ->
              Parallel.tasks(
                  20,
                  task -> {
                    if (task == at) {
                      throw own;
                    }
                  });
      assertSame(own, assertThrows(ArithmeticException.class, loop::run));
    }
  }

  @Test
  void operatorsMultiplyAsEjmlDoes() {
    DMatrixSparseCSC sparse = RandomMatrices_DSCC.rectangle(7, 5, 15, new Random(4));
    DMatrixRMaj dense = DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null);
    double[] v = random(5, 5);
    double[] w = random(7, 6);
    for (LinearOperator operator :
        new LinearOperator[] {LinearOperator.of(sparse), LinearOperator.of(dense)}) {
      assertArrayEquals(
          CommonOps_DDRM.mult(dense, new DMatrixRMaj(v), null).data, operator.apply(v), 1e-14);
      assertArrayEquals(
          CommonOps_DDRM.multTransA(dense, new DMatrixRMaj(w), null).data,
          operator.transposed().apply(w),
          1e-14);
    }
  }

  @Test
  void aWeightedInnerProductHasAnOrthonormalBasis() {
    InnerProduct product = InnerProduct.weighted(4, 9);
    assertEquals(4 * 1 * 3 + 9 * 2 * 5, product.dot(new double[] {1, 2}, new double[] {3, 5}));
    assertEquals(1, product.norm(product.basis().orElseThrow().apply(new double[] {0, 1})), 1e-15);
    assertThrows(IllegalArgumentException.class, () -> InnerProduct.weighted(1, 0));
  }
}
