package dev.secant.linalg.internal.multigrid;

import static dev.secant.linalg.internal.multigrid.ModelMatrices.clamped;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.differences;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.elasticity;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.mapped;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.neumann;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.randomGraph;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.rigidBodyModes;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.scaled;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;

class AlgebraicMultigridTest {
  private static SparseCycle cycle(DMatrixSparseCSC matrix, double[]... vectors) {
    return AlgebraicMultigrid.of(new NearNullSpace(vectors, null)).cycle(matrix, null, () -> {});
  }

  private static double[] random(int size, long seed) {
    return new Random(seed).doubles(size, -1, 1).toArray();
  }

  /**
   * Textbook conjugate gradients, until the residual of the matrix scaled to a unit diagonal has
   * fallen by 10⁸.
   */
  private static int iterations(DMatrixSparseCSC matrix, LinearOperator cycle) {
    LinearOperator a = LinearOperator.of(matrix);
    double[] scales = new double[matrix.numCols];
    Arrays.setAll(scales, i -> 1 / Math.sqrt(matrix.get(i, i)));
    LinearOperator scaling = LinearOperator.diagonal(scales);
    double[] r = a.apply(scaling.apply(new Random(1).doubles(scales.length).toArray()));
    double target = 1e-8 * Vectors.norm(scaling.apply(r));
    double[] p = new double[r.length];
    double last = 1;
    int count = 0;
    for (; count < 200 && !(Vectors.norm(scaling.apply(r)) <= target); count++) {
      double[] z = cycle.apply(r);
      double rho = Vectors.dot(r, z);
      Vectors.combine(1, z, rho / last, p, p);
      double[] q = a.apply(p);
      Vectors.addScaled(-rho / Vectors.dot(p, q), q, r);
      last = rho;
    }
    return count;
  }

  private static int iterations(DMatrixSparseCSC matrix, double[]... vectors) {
    SparseCycle cycle = cycle(matrix, vectors);
    assertAtMost(2.1, cycle.complexity());
    return iterations(matrix, cycle);
  }

  private static DMatrixSparseCSC membrane(int side) {
    return clamped(neumann(side, (x, y) -> 1), side);
  }

  private static DMatrixSparseCSC shifted(DMatrixSparseCSC matrix, double shift) {
    return mapped(matrix, (i, j, entry) -> i == j ? entry + shift : entry);
  }

  @Test
  void iterationsStayFlatOnScalarProblems() {
    double[] units = new Random(3).doubles(160 * 160, -6, 6).map(e -> Math.pow(10, e)).toArray();
    Map<String, IntFunction<DMatrixSparseCSC>> problems = new LinkedHashMap<>();
    problems.put("line", side -> differences(side * side, 1));
    problems.put("square", side -> differences(side, 1, 1));
    problems.put("cube", side -> differences(side / 5, 1, 1, 1));
    problems.put("anisotropic", side -> differences(side, 1e-3, 1));
    problems.put("triangles with identity rows", AlgebraicMultigridTest::membrane);
    problems.put("singular", side -> neumann(side, (x, y) -> 1));
    problems.put(
        "penalty rows",
        side -> mapped(neumann(side, (x, y) -> 1), (i, j, a) -> i == j && i < side ? 1e30 : a));
    problems.put(
        "jumps",
        side ->
            clamped(neumann(side, (x, y) -> ((int) (7 * x) + (int) (5 * y)) % 2 * 1e6 + 1), side));
    problems.put("badly scaled", side -> scaled(membrane(side), i -> units[i]));
    problems.put("two units", side -> scaled(membrane(side), i -> i % side < side / 2 ? 1 : 1e5));
    problems.put("tiny", side -> scaled(membrane(side), i -> 1e-60));
    problems.put("huge", side -> scaled(membrane(side), i -> 1e60));
    problems.forEach(
        (name, problem) -> {
          int small = iterations(problem.apply(40));
          assertAtMost(16, small, name);
          assertAtMost(small + 4, iterations(problem.apply(160)), name);
        });
  }

  @Test
  void rigidBodyModesKeepElasticityFlat() {
    int small = iterations(clamped(elasticity(25), 50), rigidBodyModes(25));
    assertAtMost(20, small);
    DMatrixSparseCSC free = elasticity(100);
    assertAtMost(small + 4, iterations(clamped(free, 200), rigidBodyModes(100)));
    assertAtMost(small + 4, iterations(free, rigidBodyModes(100)));
    assertTrue(iterations(clamped(free, 200)) > 3 * small);
  }

  @Test
  void nodesAreFoundInANumberingByComponents() {
    DMatrixSparseCSC byNodes = clamped(elasticity(40), 80);
    int size = byNodes.numCols;
    IntUnaryOperator number = i -> i / 2 + i % 2 * size / 2;
    SparseBuilder builder = new SparseBuilder(size, size);
    double[][] modes = rigidBodyModes(40);
    double[][] renumbered = new double[4][size];
    for (int j = 0; j < size; j++) {
      for (int k = byNodes.col_idx[j]; k < byNodes.col_idx[j + 1]; k++) {
        builder.add(
            number.applyAsInt(byNodes.nz_rows[k]), number.applyAsInt(j), byNodes.nz_values[k]);
      }
      for (int v = 0; v < renumbered.length; v++) {
        renumbered[v][number.applyAsInt(j)] = modes[v % 3][j]; // The fourth repeats the first.
      }
    }
    DMatrixSparseCSC byComponents = builder.build();
    assertArrayEquals(cycle(byNodes, modes).sizes(), cycle(byComponents, renumbered).sizes());
    assertAtMost(25, iterations(byComponents, renumbered));
  }

  @Test
  void matricesWithoutGeometryStaySparse() {
    assertAtMost(20, iterations(randomGraph(5000, 4, false)));
    assertAtMost(20, iterations(randomGraph(5000, 2, true)));
    DMatrixSparseCSC mass = mapped(differences(50, 1, 1), (i, j, a) -> i == j ? 6 : 1);
    assertArrayEquals(new int[] {2500, 0}, cycle(mass).sizes());
    assertAtMost(12, iterations(mass));
  }

  @Test
  void cycleIsSymmetricAndPositiveDefiniteForAnySymmetricMatrix() {
    DMatrixSparseCSC laplacian = differences(14, 1, 1);
    List<DMatrixSparseCSC> matrices =
        List.of(
            membrane(14),
            neumann(14, (x, y) -> 1),
            neumann(14, (x, y) -> x < 0.5 ? 0 : 1),
            shifted(laplacian, -0.3),
            shifted(laplacian, -2.8),
            shifted(laplacian, -4),
            shifted(laplacian, -20),
            mapped(laplacian, (i, j, a) -> Math.sin(i * j + i + j)),
            mapped(laplacian, (i, j, a) -> i + j == 50 ? Double.NaN : a),
            new DMatrixSparseCSC(160, 160),
            shifted(differences(5, 1, 1), -3));
    for (DMatrixSparseCSC matrix : matrices) {
      requireDefinite(cycle(matrix));
    }
    requireDefinite(cycle(shifted(elasticity(10), -0.5), rigidBodyModes(10)));
  }

  private static void requireDefinite(LinearOperator cycle) {
    DMatrixRMaj dense = Dense.of(cycle);
    assertTrue(MatrixFeatures_DDRM.isSymmetric(dense, 1e-12));
    assertTrue(MatrixFeatures_DDRM.isPositiveDefinite(dense));
  }

  @Test
  void cycleOfSeveralBlocksIsSymmetricAndPositive() {
    for (double shift : new double[] {0, -0.01, -2.7}) {
      SparseCycle cycle = cycle(shifted(differences(240, 1, 1), shift));
      double[] u = random(cycle.rows(), 1);
      double[] v = random(cycle.rows(), 2);
      double square = Vectors.dot(u, cycle.apply(u));
      assertTrue(square > 0 && Double.isFinite(square));
      assertEquals(Vectors.dot(v, cycle.apply(u)), Vectors.dot(u, cycle.apply(v)), 1e-12 * square);
    }
  }

  @Test
  void smallMatricesAreInvertedExactly() {
    DMatrixSparseCSC matrix = membrane(10);
    double[] x = random(100, 1);
    assertArrayEquals(x, cycle(matrix).apply(LinearOperator.of(matrix).apply(x)), 1e-12);
  }

  @Test
  void heldUnknownsAreLeftOut() {
    DMatrixSparseCSC matrix = differences(60, 1, 1);
    boolean[] held = new boolean[3600];
    Arrays.fill(held, 0, 1000, true);
    double[] r = random(3600, 1);
    double[] expected =
        cycle(mapped(matrix, (i, j, a) -> i == j || Math.min(i, j) >= 1000 ? a : 0)).apply(r);
    Arrays.fill(expected, 0, 1000, 0);
    assertArrayEquals(
        expected,
        AlgebraicMultigrid.of(NearNullSpace.CONSTANT).cycle(matrix, held, () -> {}).apply(r));
  }

  @Test
  void bitsDependNeitherOnThreadsNorOnEarlierMatrices() {
    DMatrixSparseCSC first = membrane(150);
    DMatrixSparseCSC second = clamped(neumann(150, (x, y) -> 1 + 50 * x * y), 150);
    AlgebraicMultigrid kept = AlgebraicMultigrid.of(NearNullSpace.CONSTANT);
    for (DMatrixSparseCSC matrix :
        List.of(
            first, scaled(first, i -> 2), shifted(first, 1e-6), second, differences(90, 1, 1))) {
      double[] r = random(matrix.numCols, 1);
      assertArrayEquals(
          Parallel.withThreads(1, () -> cycle(matrix).apply(r)),
          Parallel.withThreads(3, () -> kept.cycle(matrix, null, () -> {}).apply(r)));
    }
  }

  @Test
  void anInterruptedSetUpCanBeRepeated() {
    DMatrixSparseCSC matrix = membrane(40);
    double[] r = random(1600, 1);
    AlgebraicMultigrid multigrid = AlgebraicMultigrid.of(NearNullSpace.CONSTANT);
    for (int allowed = 0; allowed < 6; allowed++) {
      int[] left = {allowed};
      Runnable poll =
          () -> {
            if (left[0]-- == 0) {
              throw new CancellationException();
            }
          };
      assertThrows(CancellationException.class, () -> multigrid.cycle(matrix, null, poll));
    }
    assertArrayEquals(cycle(matrix).apply(r), multigrid.cycle(matrix, null, () -> {}).apply(r));
  }

  @Test
  void givenProlongationsComeFirstAndAggregationContinuesBelowThem() {
    DMatrixSparseCSC matrix = differences(2047, 1);
    SparseCycle cycle =
        AlgebraicMultigrid.withProlongations(List.of(linear(1023), linear(511)))
            .cycle(matrix, null, () -> {});
    assertArrayEquals(new int[] {2047, 1023, 511}, Arrays.copyOf(cycle.sizes(), 3));
    assertTrue(cycle.sizes().length > 3);
    assertAtMost(10, iterations(matrix, cycle));
  }

  private static DMatrixSparseCSC linear(int coarse) {
    SparseBuilder builder = new SparseBuilder(2 * coarse + 1, coarse);
    for (int j = 0; j < coarse; j++) {
      builder.add(2 * j, j, 0.5);
      builder.add(2 * j + 1, j, 1);
      builder.add(2 * j + 2, j, 0.5);
    }
    return builder.build();
  }

  private static void assertAtMost(double limit, double value, String... name) {
    assertTrue(value <= limit, () -> String.join("", name) + " " + value + " exceeds " + limit);
  }
}
