package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;

class FormulaProblemsTest {
  private static final FormulaObjective ROSENBROCK =
      FormulaObjective.of("x, y", "b*(y - x^2)^2 + (1 - x)^2");

  @Test
  void rosenbrockHasItsTextbookDerivatives() {
    Objective valley = ROSENBROCK.where("b", 1).named("valley").where("b", 100);
    double[] x = {-1.2, 1};
    double[] gradient = new double[2];
    assertEquals(24.2, valley.evaluate(x, gradient), 1e-13);
    assertArrayEquals(new double[] {-215.6, -88}, gradient, 1e-12);
    var hessian = valley.structure(Hessian.class).orElseThrow().at(x);
    x[0] = 7;
    assertArrayEquals(new double[] {1330, 480}, hessian.apply(new double[] {1, 0}), 1e-11);
    assertArrayEquals(new double[] {480, 200}, hessian.apply(new double[] {0, 1}), 1e-11);
    assertEquals("valley(x, y) = b*(y - x^2)^2 + (1 - x)^2 where b = 100", valley.toString());
  }

  @Test
  void namesAreChecked() {
    assertEquals(1, assertThrows(FormulaException.class, () -> ROSENBROCK.value(0, 0)).column());
    assertThrows(IllegalArgumentException.class, () -> ROSENBROCK.where("x", 1));
    assertThrows(IllegalArgumentException.class, () -> ROSENBROCK.where("c", 1));
    assertThrows(IllegalArgumentException.class, () -> ROSENBROCK.where("b", Double.NaN));
    assertThrows(IllegalArgumentException.class, () -> ROSENBROCK.where("b", 1).value(1, 2, 3));
    assertThrows(
        FormulaException.class, () -> FormulaObjective.of("x, y", "y = 2*x; y^2").value(0, 0));
  }

  @Test
  void singularPointsHaveTheirDerivativeOrAReport() {
    assertArrayEquals(new double[] {0}, FormulaObjective.of("x", "x^2").gradient(0));
    assertArrayEquals(new double[] {1}, FormulaObjective.of("x", "x + acos(1)").gradient(0));
    FormulaObjective cone = FormulaObjective.of("x, y", "x + 3*sqrt(x^2 + y^2)");
    assertEquals(
        Optional.of(
            "The term sqrt(x^2 + y^2) has no finite derivative with respect to x at x = 0, y = 0."),
        cone.diagnose(new double[2]));
    assertEquals(Optional.empty(), cone.diagnose(new double[] {1, 0}));
    assertEquals(
        Optional.of("The term log(x) has no value at x = -1."),
        FormulaObjective.of("x", "atan(1/(x + 1)) + 100*x - log(x)").diagnose(new double[] {-1}));
    assertEquals(
        Optional.of(
            "Formula 2 of 2: The term sqrt(1 - b) has no finite derivative with respect to b at b = 1."),
        FormulaFunction.of("a, b", "a*sqrt(2 - b) = 1", "a*sqrt(1 - b) = 1")
            .diagnose(new double[] {1, 1}));
  }

  @Test
  void equationsHaveExactProductsAndASparseJacobian() {
    FormulaFunction system =
        FormulaFunction.of("x, y", "x^2 + y^2 = r", "x*y = 1", "3*y").where("r", 4);
    double[] x = {2, 3};
    assertArrayEquals(new double[] {9, 5, 9}, system.value(x));
    assertArrayEquals(new double[] {64, 23, 30}, system.jacobian(x).apply(new double[] {1, 10}));
    assertArrayEquals(
        new double[] {34, 326}, system.jacobian(x).transposed().apply(new double[] {1, 10, 100}));
    DMatrixSparseCSC matrix = system.structure(SparseJacobian.class).orElseThrow().at(x);
    assertArrayEquals(
        new double[] {4, 3, 6, 2, 3}, Arrays.copyOf(matrix.nz_values, matrix.nz_length));
    assertArrayEquals(new int[] {0, 1, 0, 1, 2}, Arrays.copyOf(matrix.nz_rows, matrix.nz_length));
    assertArrayEquals(new int[] {0, 2, 5}, matrix.col_idx);
    assertTrue(matrix.indicesSorted);
  }

  @Test
  void aLongGeneratedFormulaCompiles() {
    int n = 5000;
    List<String> names = IntStream.range(0, n).mapToObj(i -> "x" + i).toList();
    String text =
        IntStream.range(1, n)
            .mapToObj(i -> "100*(x" + i + " - x" + (i - 1) + "^2)^2 + (1 - x" + (i - 1) + ")^2")
            .collect(Collectors.joining(" + "));
    double[] gradient = new double[n];
    assertEquals(
        n - 1,
        FormulaObjective.of(String.join(",", names), text).evaluate(new double[n], gradient));
    assertEquals(-2.0 * (n - 1), Arrays.stream(gradient).sum());
  }

  @Test
  void formulasTravelAsData() throws Exception {
    Expression deep = Expression.variable("x");
    for (int i = 0; i < 5000; i++) {
      deep = deep.cos();
    }
    FormulaObjective generated = FormulaObjective.of(List.of("x"), deep);
    FormulaObjective typed = ROSENBROCK.where("b", 100).startingAt(-1.2, 1);
    assertEquals(0.7390851332151607, ((Objective) copy(generated)).value(1), 1e-15);
    Objective valley = (Objective) copy(typed);
    assertEquals(24.2, valley.value(valley.start().orElseThrow()), 1e-13);
    assertEquals(deep, copy(deep));
    assertArrayEquals(
        new double[] {3}, ((VectorFunction) copy(FormulaFunction.of("x", "x^2 = 1"))).value(2));
  }

  private static Object copy(Object original) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(original);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
