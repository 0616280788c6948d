package dev.secant.method.quasinewton;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.quasinewton.internal.BoundedMemory;
import dev.secant.method.quasinewton.internal.BoundedModel;
import dev.secant.method.quasinewton.internal.BoundedPath;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class BoundedTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static double[] times(DMatrixRMaj matrix, double[] v) {
    return CommonOps_DDRM.mult(matrix, new DMatrixRMaj(v), null).data;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  /** The multipliers are chosen first, so that the solution is known exactly. */
  @Property(seed = "3", tries = 60)
  void aConvexQuadraticReachesItsKnownSolution(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(40);
    DMatrixRMaj hessian = RandomMatrices_DDRM.symmetricPosDef(size, random);
    double[] solution = random.doubles(size, -1, 1).toArray();
    double[] multipliers = new double[size];
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < size; i++) {
      int kind = random.nextInt(6);
      lower[i] =
          kind == 0 || kind == 2
              ? solution[i]
              : kind == 3 ? -INFINITY : solution[i] - random.nextDouble();
      upper[i] =
          kind == 1 || kind == 2
              ? solution[i]
              : kind == 4 ? INFINITY : solution[i] + random.nextDouble();
      multipliers[i] = kind > 2 ? 0 : (kind == 1 ? -1 : 1) * random.nextDouble();
    }
    Objective quadratic =
        objective(
            size,
            (x, g) -> {
              double[] error = new double[size];
              for (int i = 0; i < size; i++) {
                assertTrue(lower[i] <= x[i] && x[i] <= upper[i]);
                error[i] = x[i] - solution[i];
              }
              double[] product = times(hessian, error);
              Arrays.setAll(g, i -> product[i] + multipliers[i]);
              return dot(error, product) / 2 + dot(error, multipliers);
            });
    Result result =
        minimize(quadratic)
            .from(random.doubles(size, -3, 3).toArray())
            .with(lbfgs().memory(1 + random.nextInt(8)))
            .within(lower, upper)
            .until(maxGradient(1e-10), iterations(300))
            .run();
    assertTrue(result.converged(), result.toString());
    assertArrayEquals(solution, result.x(), 1e-9);
  }

  /** Against the BFGS formula on a dense matrix, and a fine scan of the projected path. */
  @Property(seed = "4", tries = 40)
  void theCauchyPointAndTheSubspaceStepAreThoseOfTheDenseModel(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 12;
    DMatrixRMaj hessian = RandomMatrices_DDRM.symmetricPosDef(size, random);
    BoundedMemory memory = new BoundedMemory(size, 3, false);
    double[] g = random.doubles(size, -3, 3).toArray();
    double[] d = new double[size];
    double[] products = {};
    for (int pair = 0; pair < 5; pair++) {
      memory.freeWherePositive(random.doubles(size, -1, 2).toArray());
      double[] s = random.doubles(size, -1, 1).toArray();
      memory.addStep(new double[size], new double[size], s, times(hessian, s), 1);
      products = memory.products(d, (from, to) -> Arrays.setAll(d, i -> -g[i]));
    }
    BoundedModel model = new BoundedModel(memory, 1);
    DMatrixRMaj dense = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.scale(model.theta, dense);
    for (int j = 0; j < memory.count; j += 2) {
      double[] y = memory.columns[j];
      double[] s = memory.columns[j + 1];
      double[] bs = times(dense, s);
      for (int k = 0; k < size * size; k++) {
        dense.data[k] +=
            y[k / size] * y[k % size] / dot(y, s) - bs[k / size] * bs[k % size] / dot(bs, s);
      }
    }
    double[] room = random.doubles(size, 0.01, 1).toArray();
    Bounds box = Bounds.of(Arrays.stream(room).map(r -> -r).toArray(), room);
    double[] breakpoints =
        IntStream.range(0, size).mapToDouble(i -> room[i] / Math.abs(g[i])).toArray();
    BoundedPath path = new BoundedPath(box, memory);
    path.walk(model, new double[size], g, breakpoints, products);

    double scanned = 0;
    for (double last = 0; ; scanned += 1e-4) {
      double t = scanned + 1e-4;
      double[] z = box.nearest(Arrays.stream(d).map(entry -> t * entry).toArray());
      double next = dot(g, z) + dot(z, times(dense, z)) / 2;
      if (next >= last) {
        break;
      }
      last = next;
    }
    for (int i = 0; i < size; i++) {
      assertEquals(box.clamp(i, scanned * d[i]), box.clamp(i, path.step * d[i]), 6e-4);
    }

    memory.freeWherePositive(breakpoints);
    double[] weights = model.subspaceWeights(path.freeProducts, path.heldProducts);
    double[] z = new double[size];
    for (int i = 0; i < size; i++) {
      z[i] = breakpoints[i] > 0 ? -g[i] / model.theta : -Math.signum(g[i]) * room[i];
      for (int j = 0; breakpoints[i] > 0 && j < memory.count; j++) {
        z[i] += weights[j] * memory.columns[j][i];
      }
    }
    double[] change = times(dense, z);
    for (int i = 0; i < size; i++) {
      assertEquals(0, breakpoints[i] > 0 ? g[i] + change[i] : 0, 1e-9);
    }
  }

  @Test
  void differencesStayInsideEqualAndNearBounds() {
    Objective valleys =
        objective(
            3,
            x -> {
              assertEquals(2, x[2]);
              return 100 * Math.pow(x[1] - x[0] * x[0], 2)
                  + Math.pow(1 - x[0], 2)
                  + 100 * Math.pow(x[2] - x[1] * x[1], 2)
                  + Math.pow(1 - x[1], 2);
            });
    Result fixed =
        minimize(valleys)
            .from(2, 2, 2)
            .within(new double[] {0, 0, 2}, new double[] {10, 10, 2})
            .run();
    assertTrue(fixed.converged(), fixed.toString());
    assertArrayEquals(new double[] {1.188614, 1.413597, 2}, fixed.x(), 1e-6);
    assertEquals(0.2070047, fixed.value(), 1e-7);

    Objective cliff =
        objective(
            1,
            x -> {
              assertTrue(0 <= x[0] && x[0] <= 1);
              return Math.log(1 + 1e-8 - x[0]);
            });
    assertEquals(1, minimize(cliff).from(0).within(0, 1).run().x()[0]);
    Result squeezed = minimize(cliff).from(0).within(0.5, 0.5 + 1e-12).run();
    assertEquals(0.5 + 1e-12, squeezed.x()[0]);
    assertTrue(squeezed.converged());
  }

  @Test
  void boundsThatHoldNoNumberAreRefusedWithTheirIndex() {
    var sentence = minimize(objective(2, x -> x[0]));
    var refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> sentence.within(new double[] {0, 2}, new double[] {1, 1}));
    assertTrue(refusal.getMessage().contains("index 1"));
    assertThrows(IllegalArgumentException.class, () -> sentence.within(Double.NaN, 1));
  }
}
