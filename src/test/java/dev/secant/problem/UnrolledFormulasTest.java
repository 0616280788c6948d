package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.Splitter;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;

/** Elements found in indexed and in long formulas, against the interpreter on unrolled ones. */
class UnrolledFormulasTest {
  private static final List<String> NAMES =
      List.of(
          "x[0]", "x[1]", "x[2]", "u[0, 0]", "u[0, 1]", "u[1, 0]", "u[1, 1]", "u[2, 0]", "u[2, 1]",
          "T");
  private static final int[] ORDER = {2, 0, 1};
  private static final List<String> FORMS =
      List.of(
          "A + B",
          "A - B",
          "A*B",
          "-A",
          "3*A",
          "A/4",
          "sin(A)",
          "A^2",
          "A/(2 + B^2)",
          "if(A < 0.3, B, A)");

  /** A formula's text, and the same formula unrolled for given values of its indices. */
  private record Pair(String text, Function<List<Integer>, Expression> unrolled) {}

  private static Pair leaf(Random random, int depth) {
    int k = random.nextInt(depth + 1);
    String i = k == depth ? "1" : "i" + k;
    Function<List<Integer>, Integer> at = indices -> k == depth ? 1 : indices.get(k);
    return switch (random.nextInt(7)) {
      case 0 -> new Pair("T", indices -> Expression.variable("T"));
      case 1 -> new Pair("p[" + i + "]", indices -> Expression.constant(ORDER[at.apply(indices)]));
      case 2 ->
          new Pair("(" + i + " + 0.5)", indices -> Expression.constant(at.apply(indices) + 0.5));
      case 3 -> new Pair("x[p[" + i + "]]", indices -> variable(ORDER[at.apply(indices)]));
      case 4 -> new Pair("u[2 - " + i + ", 1]", indices -> variable(8 - 2 * at.apply(indices)));
      default -> new Pair("x[" + i + "]", indices -> variable(at.apply(indices)));
    };
  }

  private static Expression variable(int index) {
    return Expression.variable(NAMES.get(index));
  }

  private static Pair formula(Random random, int depth, int size) {
    if (size <= 0) {
      return leaf(random, depth);
    }
    if (depth < 3 && random.nextInt(3) == 0) {
      Pair body = formula(random, depth + 1, size - 1);
      boolean triangular = depth > 0 && random.nextBoolean();
      String first = triangular ? "i" + (depth - 1) + " + 1" : "0";
      return new Pair(
          "sum(i%s = %s..n-1, %s)".formatted(depth, first, body.text),
          outer -> {
            List<Expression> terms = new ArrayList<>();
            for (int i = triangular ? outer.get(depth - 1) + 1 : 0; i < 3; i++) {
              List<Integer> indices = new ArrayList<>(outer);
              indices.add(i);
              terms.add(body.unrolled.apply(indices));
            }
            return Expression.sum(terms);
          });
    }
    Pair a = formula(random, depth, size - 1);
    Pair b = formula(random, depth, size - 2);
    String form = FORMS.get(random.nextInt(FORMS.size()));
    return new Pair(
        form.replace("A", "(" + a.text + ")").replace("B", "(" + b.text + ")"),
        indices ->
            Expression.parse(form)
                .substitute(
                    Map.of("A", a.unrolled.apply(indices), "B", b.unrolled.apply(indices))));
  }

  private static void assertValues(
      List<Expression> expected, double[] x, double[] actual, String what) {
    Map<String, Double> point = new HashMap<>();
    IntStream.range(0, x.length).forEach(k -> point.put(NAMES.get(k), x[k]));
    double[] values = expected.stream().mapToDouble(each -> each.value(point)).toArray();
    double size = 1 + Arrays.stream(values).map(Math::abs).sum();
    assertArrayEquals(values, actual, 1e-11 * size, what);
  }

  private static List<Expression> numbers(double[] values) {
    return Arrays.stream(values).mapToObj(Expression::constant).toList();
  }

  private static void assertSame(
      List<Expression> outputs, CompositeFunction function, Random random, String what) {
    double[] x = random.doubles(NAMES.size(), -1, 1).toArray();
    double[] v = random.doubles(NAMES.size(), -1, 1).toArray();
    double[] w = random.doubles(outputs.size(), -1, 1).toArray();
    assertValues(outputs, x, function.value(x), what);
    List<Expression> tangent = Derivatives.tangent(outputs, NAMES, numbers(v));
    assertValues(tangent, x, function.jacobian(x).apply(v), what);
    assertValues(tangent, x, times(function.jacobianAssembly().at(x), v), what);
    List<Expression> adjoint = Derivatives.adjoint(outputs, NAMES, numbers(w));
    assertValues(adjoint, x, function.jacobian(x).transposed().apply(w), what);
    assertValues(
        Derivatives.tangent(adjoint, NAMES, numbers(v)), x, function.hessian(x, w).apply(v), what);

    // The lifted outputs are the same, with definitions that hold, and their Hessian assembles.
    double[] z = function.extend(x);
    double[] lifted = function.lifted().value(z);
    assertArrayEquals(Arrays.copyOf(function.value(x), lifted.length), lifted, 1e-9, what);
    var hessian =
        new PartitionHessian(function.lifted().weighted(random.doubles(lifted.length).toArray()));
    DMatrixSparseCSC matrix =
        hessian.assembly(ElementDifferences.UNBOUNDED).orElseThrow().assemble(z);
    double[] along = random.doubles(z.length).toArray();
    assertArrayEquals(hessian.at(z).apply(along), times(matrix, along), 1e-7, what);
  }

  private static double[] times(DMatrixSparseCSC matrix, double[] vector) {
    double[] product = new double[matrix.numRows];
    matrix
        .createCoordinateIterator()
        .forEachRemaining(e -> product[e.row] += e.value * vector[e.col]);
    return product;
  }

  @Property(tries = 60, seed = "7")
  void familiesAgreeWithTheirUnrolledForms(@ForAll long seed) {
    Random random = new Random(seed);
    Pair single = formula(random, 0, 4);
    Pair family = formula(random, 1, 4);
    String text = "for i0 = 0..n-1: " + family.text + " = p[i0]";
    FormulaFunction function =
        FormulaFunction.of("x[n], u[n, 2], T", single.text, text).where("n", 3).where("p", ORDER);
    List<Expression> outputs = new ArrayList<>(List.of(single.unrolled.apply(List.of())));
    IntStream.range(0, 3)
        .forEach(i -> outputs.add(family.unrolled.apply(List.of(i)).minus(ORDER[i])));
    assertSame(
        outputs,
        function.structure(FormulaSet.class).orElseThrow().asElements(),
        random,
        function.toString());
  }

  @Property(tries = 60, seed = "8")
  void objectivesAgreeWithTheirUnrolledForms(@ForAll long seed) {
    Random random = new Random(seed);
    Pair pair = formula(random, 0, 5);
    FormulaObjective objective =
        FormulaObjective.of("x[n], u[n, 2], T", pair.text + " + p[1]")
            .where("n", 3)
            .where("p", ORDER);
    Expression unrolled = pair.unrolled.apply(List.of());
    double[] x = random.doubles(NAMES.size(), -1, 1).toArray();
    List<Expression> gradient = Derivatives.gradient(unrolled, NAMES);
    assertValues(List.of(unrolled), x, new double[] {objective.value(x)}, pair.text);
    assertValues(gradient, x, objective.gradient(x), pair.text);
    assertValues(
        Derivatives.tangent(gradient, NAMES, numbers(x)),
        x,
        objective.hessian(x).apply(x),
        pair.text);
    String printed = objective.expression().toString();
    assertEquals(objective.expression(), FormulaObjective.of("T", printed).expression());
  }

  @Property(tries = 40, seed = "9")
  void splitExpressionsAgreeWithWholeOnes(@ForAll long seed) {
    Random random = new Random(seed);
    List<Expression> outputs =
        IntStream.range(0, 3)
            .mapToObj(k -> formula(random, 0, 4).unrolled.apply(List.of()))
            .toList();
    List<Layer> layers =
        Splitter.split(outputs, NAMES, Map.of(), random.nextBoolean() ? 2 : Integer.MAX_VALUE);
    assertSame(outputs, new CompositeFunction(NAMES, layers), random, outputs.toString());
  }

  @Test
  void aLongSumBecomesAFewKinds() {
    int n = 20_000;
    List<String> names = IntStream.range(0, n).mapToObj(i -> "x" + i).toList();
    List<Expression> terms = new ArrayList<>();
    for (int i = 1; i < n; i++) {
      Expression x = Expression.variable(names.get(i));
      terms.add(x.minus(Expression.variable(names.get(i - 1))).minus(i).squared().plus(x.times(3)));
    }
    FormulaObjective sum =
        FormulaObjective.of(names, Expression.sum(terms).times(Expression.variable("c")))
            .where("c", 6);
    List<Partition.Group> groups = sum.structure(Partition.class).orElseThrow().groups();
    assertEquals(List.of(n - 1, n - 1), groups.stream().map(Partition.Group::uses).toList());
    assertEquals(1, groups.get(0).kind().definition().nullspace().dimension());
    assertEquals((n - 1.0) * n * (2 * n - 1), sum.value(new double[n]));
    assertTrue(FormulaObjective.of("x, y", "x^2 + y^2").structure(Partition.class).isEmpty());
  }

  @Test
  void manySingleTermsAndEquationsShareKinds() {
    String[] rows =
        IntStream.range(0, 200)
            .mapToObj(i -> "x[%s]^2 = %s".formatted(i, i + 1))
            .toArray(String[]::new);
    FormulaFunction squares = FormulaFunction.of("x[200]", rows);
    double[] roots = IntStream.rangeClosed(1, 200).mapToDouble(Math::sqrt).toArray();
    assertArrayEquals(new double[200], squares.value(roots), 1e-12);
    assertTrue(
        squares
                .structure(FormulaSet.class)
                .orElseThrow()
                .asElements()
                .layers()
                .get(0)
                .groups()
                .size()
            < 20);
  }

  @Test
  void innerSumsHaveTheSameBitsOnAnyNumberOfThreads() {
    int n = 50_000;
    FormulaObjective soft =
        FormulaObjective.of("x[n]", "log(sum(i = 1..n-1, exp(x[i]*x[i-1])))").where("n", n);
    double[] x = new Random(1).doubles(n).toArray();
    assertArrayEquals(
        Parallel.withThreads(1, () -> soft.gradient(x)),
        Parallel.withThreads(3, () -> soft.gradient(x)));
  }
}
