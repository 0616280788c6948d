package dev.secant.problem.internal.assembly;

import static dev.secant.Secant.grid;
import static dev.secant.problem.internal.element.ElementDifferences.UNBOUNDED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Allocations;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.FormulaFunction;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.RowFunction;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;

class AssemblyTest {
  private static final Element FORMULA = Element.of("a, b, c", "exp(a*b) + (b - c)^4 + c");
  private static final Element CODE =
      Element.of(
          2,
          (x, g) -> {
            g[0] = Math.exp(x[0] - x[1]);
            g[1] = -g[0];
            return g[0];
          });

  @Property(tries = 30, seed = "1")
  void sumsWithRepeatedAndFixedVariablesMatchDifferencesOfTheGradient(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 3 + random.nextInt(8);
    ElementSum sum =
        ElementSum.of(n)
            .add(FORMULA, random.nextInt(20), use -> random.ints(3, 0, n).toArray())
            .add(CODE, 5, use -> random.ints(2, 0, n).toArray())
            .add(CODE.withNullspace(new double[] {1, 1}), 5, use -> random.ints(2, 0, n).toArray())
            .fix(random.nextInt(n), 0.5);
    assertIsHessian(sum, 1e-4);
  }

  @Test
  void gridsAndFormulasMatchDifferencesOfTheGradient() {
    String surface = "sqrt(1 + ux^2 + uy^2) + u^4";
    assertIsHessian(grid(7, 6).energy(surface).boundary("x*y"), 1e-6);
    assertIsHessian(grid(4, 3).energy(surface), 1e-6);
    assertIsHessian(grid(4, 5, 6).energy("sqrt(1 + ux^2 + uy^2 + uz^2)"), 1e-6);
    assertIsHessian(grid(5, 6).fields("u", "v").energy("(ux + vy)^4 + uy^2 + vx^2 + u*v"), 1e-3);
    assertIsHessian(FormulaObjective.of("x, y, z", "k*x^2*y + sin(z)").where("k", 3), 1e-6);
    assertIsHessian(
        FormulaObjective.of(names(90, ", "), "log(1 + (" + names(90, " + ") + ")^2)"), 1e-6);
  }

  @Test
  void entriesThatVanishByStructureAreLeftOutButTheDiagonalIsKept() {
    ElementSum sum = ElementSum.of(4).add(FORMULA, new int[] {0, 1, 2});
    assertEquals(4 + 2 * 2, assembly(sum).entries());
    Objective squares = FormulaObjective.of(names(500, ", "), names(500, "^4 + ") + "^4");
    assertEquals(500, assembly(squares).assemble(point(500)).nz_length);
  }

  @Test
  void anElementOnAllOfManyVariablesIsDeclined() {
    int n = 100_000;
    Objective wide =
        ElementSum.of(n).add(Element.of(n, (x, g) -> 0), IntStream.range(0, n).toArray());
    assertTrue(HessianAssembly.of(wide, new double[n], UNBOUNDED).isEmpty());
  }

  @Test
  void largeAssembliesHaveTheSameBitsOnAnyThreadsAndAllocateNoVectors() {
    int n = 20_000;
    Random random = new Random(1);
    Objective sum = ElementSum.of(n).add(FORMULA, 3 * n, use -> random.ints(3, 0, n).toArray());
    Objective cells = grid(200, 200).energy("sqrt(1 + ux^2 + uy^2)");
    for (Objective objective : List.of(sum, cells)) {
      double[] x = point(objective.size());
      List<Partition> elements = List.of(Partitions.require(objective, "This"));
      for (HessianAssembly assembly :
          List.of(assembly(objective), ElementAssembly.of(elements, UNBOUNDED).orElseThrow())) {
        double[] serial = Parallel.withThreads(1, () -> assembly.assemble(x).nz_values.clone());
        DMatrixSparseCSC matrix = Parallel.withThreads(4, () -> assembly.assemble(x));
        assertArrayEquals(serial, matrix.nz_values);
        double[] product = objective.structure(Hessian.class).orElseThrow().at(x).apply(x);
        assertArrayEquals(product, LinearOperator.of(matrix).apply(x), 1e-9);
        // A vector loop allocates while the JIT compiler has yet to reach it.
        assertTrue(
            IntStream.range(0, 20)
                .anyMatch(again -> Allocations.bytes(() -> assembly.assemble(x)) < 4L * x.length));
      }
    }
  }

  @Test
  void weightsGiveTheHessianOfALagrangian() {
    Element root = Element.of("a", "sqrt(a)");
    ElementSum objective = ElementSum.of(3).add(Element.of("a, b", "a*b"), new int[] {0, 1});
    ElementSum constraints = ElementSum.of(3).add(root, new int[] {0}, new int[] {2});
    List<Partition> both =
        List.of(Partitions.require(objective, "This"), Partitions.require(constraints, "This"));
    DMatrixSparseCSC matrix =
        ElementAssembly.of(both, UNBOUNDED)
            .orElseThrow()
            .assemble(
                new double[] {0, 1, 1}, (partition, group, use) -> partition == 0 ? 5 : 8 * use);
    assertArrayEquals(new double[] {0, 5, 5, 0, -2}, matrix.nz_values, 1e-15);
  }

  @Test
  void differencesStayInsideTheBounds() {
    Element guarded =
        Element.of(
            1,
            (x, g) -> {
              g[0] = x[0] > 1 ? Double.NaN : 3 * x[0] * x[0];
              return x[0] * x[0] * x[0];
            });
    double[] one = {1};
    var differences = new ElementDifferences(new double[] {0}, one);
    HessianAssembly assembly =
        HessianAssembly.of(ElementSum.of(1).add(guarded, new int[] {0}), one, differences)
            .orElseThrow();
    assertEquals(6, assembly.assemble(one).get(0, 0), 1e-6);
    assertEquals(2, assembly.elementGradients());
  }

  @Test
  void aUsersMatrixKeepsItsPatternUntilAnEntryAppears() {
    Objective plain = FormulaObjective.of("x, y", "x^2*y^2");
    Hessian dense =
        x -> {
          double cross = 4 * x[0] * x[1];
          double[][] rows = {{2 * x[1] * x[1], cross}, {cross, 2 * x[0] * x[0]}};
          return LinearOperator.of(new DMatrixRMaj(rows));
        };
    HessianAssembly assembly =
        HessianAssembly.of(plain.withHessian(dense), new double[2], UNBOUNDED).orElseThrow();
    DMatrixSparseCSC diagonal = assembly.matrix();
    assertSame(diagonal, assembly.assemble(new double[] {1, 0}));
    DMatrixSparseCSC full = assembly.assemble(new double[] {1, 2});
    assertNotSame(diagonal, full);
    assertArrayEquals(new double[] {8, 8, 8, 2}, full.nz_values);
    assertSame(full, assembly.assemble(new double[2]));

    Objective chain = ElementSum.of(9).add(FORMULA, 7, i -> new int[] {i, i + 1, i + 2});
    assertIsHessian(chain.withHessian(x -> LinearOperator.of(assembly(chain).assemble(x))), 1e-6);
    Hessian products = x -> LinearOperator.symmetric(2, (v, out) -> Arrays.fill(out, 0));
    assertTrue(HessianAssembly.of(plain.withHessian(products), new double[2], UNBOUNDED).isEmpty());
  }

  @Test
  void jacobiansAreRefilledInPlaceWithTheResiduals() {
    Random random = new Random(2);
    VectorFunction rows =
        RowFunction.of(6).add(FORMULA, 600, row -> random.ints(3, 0, 6).toArray()).fix(2, 0.1);
    for (VectorFunction function : List.of(rows, FormulaFunction.of("x, y", "x*y = 1", "y^3"))) {
      JacobianAssembly assembly = JacobianAssembly.of(function).orElseThrow();
      DMatrixSparseCSC matrix = assembly.pattern();
      double[] x = point(function.size());
      double[] outputs = new double[function.outputs()];
      assembly.fill(new double[x.length], null, matrix);
      assembly.fill(x, outputs, matrix);
      assertArrayEquals(function.value(x), outputs);
      assertArrayEquals(function.jacobian(x).apply(x), LinearOperator.of(matrix).apply(x), 1e-12);
      assertTrue(SparseBuilder.isCompressed(matrix) && matrix.nz_length <= assembly.entries());
    }
  }

  @Test
  void fieldsAndNodesAreFoundFromTheElements() {
    Element byNode = Element.of("x1, y1, x2, y2", "(sqrt((x2 - x1)^2 + (y2 - y1)^2) - 1)^2");
    Objective rope =
        ElementSum.of(8)
            .add(byNode, 3, i -> new int[] {2 * i, 2 * i + 1, 2 * i + 2, 2 * i + 3})
            .add(Element.of("y", "y^2"), new int[] {3})
            .fix(0, 0);
    NodalFields found = assembly(rope).fields(point(7)).orElseThrow();
    assertArrayEquals(new int[] {1, 0, 1, 0, 1, 0, 1}, found.fields());
    assertArrayEquals(new int[] {0, 1, 1, 2, 2, 3, 3}, found.nodes());
    assertArrayEquals(new double[] {0, 1, 0, 1, 0, 1, 0}, found.translations()[0]);

    // Only the data make the translations null here.
    Element byField =
        Element.of("u1, u2, v1, v2", "(p*u1 + q*u2 + p*v1 + q*v2)^2 + (p*v1 + q*v2)^2")
            .where("p", new double[] {1, 2})
            .where("q", new double[] {-1, -2});
    Objective bar = ElementSum.of(6).add(byField, 2, i -> new int[] {i, i + 1, i + 3, i + 4});
    found = assembly(bar).fields(new double[6]).orElseThrow();
    assertArrayEquals(new int[] {0, 0, 0, 1, 1, 1}, found.fields());
    assertArrayEquals(new int[] {0, 1, 2, 0, 1, 2}, found.nodes());

    Objective scalar = ElementSum.of(9).add(byNode, 6, i -> new int[] {i, i + 1, i + 2, i + 3});
    assertTrue(assembly(scalar).fields(point(9)).isEmpty());
  }

  private static void assertIsHessian(Objective objective, double tolerance) {
    int n = objective.size();
    double[] x = point(n);
    HessianAssembly assembly = assembly(objective);
    long entries = assembly.entries();
    assembly.assemble(new double[n]);
    DMatrixSparseCSC matrix = assembly.assemble(x);
    assertEquals(entries, matrix.nz_length);
    assertTrue(SparseBuilder.isCompressed(matrix));
    double[] ahead = new double[n];
    double[] behind = new double[n];
    for (int j = 0; j < n; j++) {
      assertTrue(matrix.isAssigned(j, j));
      double[] shifted = x.clone();
      shifted[j] = x[j] + 1e-6;
      objective.evaluate(shifted, ahead);
      shifted[j] = x[j] - 1e-6;
      objective.evaluate(shifted, behind);
      for (int i = 0; i < n; i++) {
        assertEquals((ahead[i] - behind[i]) / 2e-6, matrix.get(i, j), tolerance);
        assertEquals(matrix.get(j, i), matrix.get(i, j));
      }
    }
  }

  private static HessianAssembly assembly(Objective objective) {
    return HessianAssembly.of(objective, point(objective.size()), UNBOUNDED).orElseThrow();
  }

  private static double[] point(int size) {
    return new Random(size).doubles(size, -1, 1).toArray();
  }

  private static String names(int count, String separator) {
    return IntStream.range(0, count).mapToObj(i -> "x" + i).collect(Collectors.joining(separator));
  }
}
