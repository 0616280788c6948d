package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.problem.internal.CodedVectorFunction;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProductCheckTest {
  private static final int SIZE = 20_000;
  private static final double[] X = new Random(1).doubles(SIZE, -3, 3).toArray();
  private static final VectorFunction CUBES =
      new CodedVectorFunction(
          "cubes", SIZE, SIZE, (x, f) -> Arrays.setAll(f, i -> x[i] * x[i] * x[i] - 8));

  private static VectorFunction.Product product(double factorOfEntry77) {
    return (x, v, out) ->
        Arrays.setAll(out, i -> 3 * x[i] * x[i] * v[i] * (i == 77 ? factorOfEntry77 : 1));
  }

  @Test
  void rightProductsPass() {
    assertTrue(ProductCheck.of(CUBES.tangent(product(1)).adjoint(product(1)), X).passed());
    assertTrue(ProductCheck.of(CUBES.adjoint(product(1)), X).passed());
    assertTrue(
        ProductCheck.of(CUBES.tangent(product(1)).adjoint(product(1)), new double[SIZE]).passed());
  }

  @Test
  void oneWrongEntryIsFoundInTheRightProduct() {
    ProductCheck tangent = ProductCheck.of(CUBES.tangent(product(1.001)).adjoint(product(1)), X);
    assertFalse(tangent.passed());
    assertEquals(77, tangent.worstOutput());
    assertTrue(tangent.adjoint().orElseThrow().agrees());
    ProductCheck adjoint = ProductCheck.of(CUBES.tangent(product(1)).adjoint(product(1.00001)), X);
    assertTrue(adjoint.tangent().orElseThrow().agrees());
    assertFalse(adjoint.passed());
    assertFalse(ProductCheck.of(CUBES.adjoint(product(-1)), X).passed());
  }

  @Test
  void addingToTheOutputIsExposed() {
    VectorFunction adding =
        CUBES.adjoint((x, w, out) -> Arrays.setAll(out, i -> out[i] + 3 * x[i] * x[i] * w[i]));
    assertTrue(ProductCheck.of(adding, X).toString().contains("must overwrite"));
    assertThrows(IllegalArgumentException.class, () -> ProductCheck.of(CUBES, X));
  }

  @Test
  void scalesDoNotRaiseFalseAlarms() {
    FormulaFunction awkward =
        FormulaFunction.of(
            "x, y, z",
            "log(x)",
            "1e9 + y^2",
            "sin(1e5*y)",
            "1e-12*exp(y)",
            "z^2 - 1e16",
            "(1e6 + y) - 1e6");
    ProductCheck check = ProductCheck.of(awkward, 1e-7, 0.3, 1e8);
    assertTrue(check.passed(), check::toString);
  }
}
