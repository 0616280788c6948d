package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;

class RowFunctionTest {
  private static RowFunction broyden(int n) {
    Element row = Element.of("a, b, c", "(3 - 2*b)*b - a - 2*c + 1");
    return RowFunction.of(n + 2)
        .add(row, n, i -> new int[] {i, i + 1, i + 2})
        .fix(0, 0)
        .fix(n + 1, 0);
  }

  @Test
  void broydensTridiagonalSystemMatchesItsClosedForm() {
    int n = 700;
    double[] x = new Random(1).doubles(n).toArray();
    double[] values = broyden(n).value(x);
    DMatrixSparseCSC jacobian = broyden(n).structure(SparseJacobian.class).orElseThrow().at(x);
    assertEquals(3 * n - 2, jacobian.nz_length);
    for (int i = 0; i < n; i++) {
      assertEquals(
          (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < n ? x[i + 1] : 0) + 1,
          values[i]);
      assertEquals(3 - 4 * x[i], jacobian.get(i, i), 1e-15);
      if (i > 0) {
        assertEquals(-1, jacobian.get(i, i - 1));
        assertEquals(-2, jacobian.get(i - 1, i));
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void productsMatrixAndDifferencesAgreeOnRandomSystems(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 3 + random.nextInt(30);
    int count = 1 + random.nextInt(600);
    Element formula =
        Element.of("a, b, c", "w*a*sin(b) + c^2").where("w", random.doubles(count).toArray());
    Element coded =
        Element.of(
            2,
            (x, g) -> {
              g[0] = x[1];
              g[1] = x[0];
              return x[0] * x[1];
            });
    RowFunction rows =
        RowFunction.of(n)
            .add(formula, count, i -> random.ints(3, 0, n).toArray())
            .add(coded, 5, i -> random.ints(2, 0, n).toArray())
            .fix(random.nextInt(n), 0.5);
    double[] x = random.doubles(rows.size()).toArray();
    double[] v = random.doubles(rows.size()).toArray();
    double[] w = random.doubles(rows.outputs()).toArray();
    assertTrue(CommonOps_DSCC.checkStructure(rows.sparseJacobian(x)));
    LinearOperator matrix = LinearOperator.of(rows.sparseJacobian(x));
    assertArrayEquals(matrix.apply(v), rows.jacobian(x).apply(v), 1e-12);
    assertArrayEquals(matrix.transposed().apply(w), rows.jacobian(x).transposed().apply(w), 1e-11);
    assertTrue(ProductCheck.of(rows, x).passed());
  }

  @Test
  void resultsDoNotDependOnTheThreadCount() {
    RowFunction rows = broyden(60_000);
    double[] x = new Random(3).doubles(rows.size()).toArray();
    LinearOperator adjoint = rows.jacobian(x).transposed();
    assertArrayEquals(
        Parallel.withThreads(1, () -> adjoint.apply(x)),
        Parallel.withThreads(3, () -> adjoint.apply(x)));
    assertTrue(ProductCheck.of(rows, x).passed());
  }

  @Test
  void aFixedVariableNeedsNoDerivativeAndAFaultNamesItsRow() {
    RowFunction rows =
        RowFunction.of(3)
            .add(Element.of("a, b", "sqrt(a) + b"), 2, i -> new int[] {i, i + 1})
            .fix(0, 0);
    assertArrayEquals(new double[] {1, 1.25}, rows.jacobian(4, 1).apply(new double[] {1, 1}));
    assertTrue(rows.diagnose(new double[] {4, 1}).isEmpty());
    String fault = rows.diagnose(new double[] {0, 1}).orElseThrow();
    assertTrue(
        fault.startsWith("Row 1 ") && fault.contains("sqrt(a) has no finite derivative"), fault);
    assertThrows(IllegalArgumentException.class, () -> RowFunction.of(1).value(0));
  }
}
