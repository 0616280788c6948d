package dev.secant.problem;

import static dev.secant.Secant.grid;
import static dev.secant.Secant.minimize;
import static dev.secant.problem.ElementSumTest.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Allocations;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.internal.element.Partition;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Problems built one call at a time. */
class LoopsTest {
  private static final Element SPRING = Element.of("a, b", "k*(b - a - 1)^4");

  /** The same spring, with stiffness i + 1, in each way that a user might write it. */
  private static final List<IntFunction<Element>> SPRINGS =
      List.of(
          i -> SPRING.where("k", i + 1),
          i -> SPRING.where("k", new double[] {i + 1}).named("spring " + i),
          i -> Element.of("a, b", "k*(b - a - 1)^4").where("k", i + 1),
          i -> Element.of("a, b", (i + 1) + "*(b - a - 1)^4"),
          i -> Element.of(2, (x, g) -> spring(i + 1, x, g)),
          i ->
              Element.of(2, (x, data, g) -> spring(data[data.length - 1], x, g)).where("k", i + 1));

  @Test
  void likeCallsMergeIntoTheSumThatOneCallGives() {
    int n = 300;
    double[] stiffness = IntStream.range(0, n).mapToDouble(i -> i + 1).toArray();
    ElementSum bulk =
        ElementSum.of(n + 1).add(SPRING.where("k", stiffness), n, i -> new int[] {i, i + 1});
    double[] x = new Random(1).doubles(n + 1).toArray();
    double[] expected = new double[n + 1];
    double value = bulk.evaluate(x, expected);
    for (IntFunction<Element> spring : SPRINGS) {
      ElementSum looped = chain(n, spring);
      double[] gradient = new double[n + 1];
      assertEquals(value, looped.evaluate(x, gradient), 1e-13 * value);
      assertArrayEquals(expected, gradient, 1e-10);
      assertEquals(1, groups(looped).size());
    }
    assertEquals(1, groups(chain(n, SPRINGS.get(3))).get(0).kind().internal().rank());
  }

  @Test
  void unlikeElementsStayApart() {
    ElementSum sum = ElementSum.of(1);
    for (int i = 1; i <= 10; i++) {
      sum = sum.add(Element.of("a", i + "*a^2"), new int[] {0});
      sum = sum.add(Element.of("a", i + "*a^3"), new int[] {0});
      sum = sum.add(Element.of("a", i + "*a^2").atLeast(0), new int[] {0}, new int[] {0});
    }
    assertEquals(3, groups(sum).size());
    assertEquals(55 * (4 - 8 + 2 * 4), sum.value(-2));
  }

  @Test
  void interleavedRowsKeepTheirOrder() {
    int n = 300;
    RowFunction rows = RowFunction.of(n + 1);
    for (int i = 0; i < n; i++) {
      rows = rows.add(Element.of("a, b", "a*b - " + (i + 1)), new int[] {i, i + 1});
      rows = rows.add(Element.of("a", "log(a)*c").where("c", i), new int[] {i});
    }
    double[] x = new Random(2).doubles(n + 1, 1, 2).toArray();
    double[] values = rows.value(x);
    var matrix = rows.sparseJacobian(x);
    for (int i = 0; i < n; i++) {
      assertEquals(x[i] * x[i + 1] - (i + 1), values[2 * i], 1e-12);
      assertEquals(Math.log(x[i]) * i, values[2 * i + 1], 1e-12);
      assertEquals(i / x[i], matrix.get(2 * i + 1, i), 1e-12);
    }
    LinearOperator stored = LinearOperator.of(matrix);
    assertArrayEquals(stored.apply(x), rows.jacobian(x).apply(x), 1e-9);
    assertArrayEquals(
        stored.transposed().apply(values), rows.jacobian(x).transposed().apply(values), 1e-8);
    x[17] = -1;
    assertTrue(rows.diagnose(x).orElseThrow().startsWith("Row 35 "));
    assertArrayEquals(rows.value(x), copy(rows).value(x));
  }

  @Test
  void messagesNameTheUsersOwnCallAndFormula() {
    ElementSum sum = chain(20, i -> Element.of("a, b", "log(" + (i + 2) + " - a) + b"));
    double[] x = new double[21];
    x[13] = 100;
    String fault = sum.diagnose(x).orElseThrow();
    assertTrue(fault.startsWith("The element 'log(15 - a) + b' from call 13 of add"), fault);
    assertTrue(fault.substring(40).contains("log(15 - a)"), fault);
    Element tie = SPRING.where("k", 1).named("tie");
    assertRefused("'tie' from call 20 of add", () -> sum.add(tie, new int[] {0, 21}));
    assertRefused(
        "In element 20 of 'tie', b is variable 21",
        () -> sum.add(tie, 21, i -> new int[] {i, i + 1}));
    assertRefused("k is unknown", () -> sum.add(SPRING, new int[] {0, 1}));
  }

  @Property(tries = 40, seed = "1")
  void earlierVersionsKeepTheirFixedVariables(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 21 + random.nextInt(1 << random.nextInt(16));
    ElementSum[] versions = new ElementSum[11];
    double[][] expected = new double[versions.length][n];
    versions[0] = ElementSum.of(n);
    for (int v = 1; v < versions.length; v++) {
      int parent = random.nextInt(v);
      int[] indices = random.ints(2, 0, n).toArray();
      double value = v;
      versions[v] = versions[parent].fix(indices, index -> value);
      expected[v] = expected[parent].clone();
      expected[v][indices[0]] = v;
      expected[v][indices[1]] = v;
    }
    for (int v = 0; v < versions.length; v++) {
      double[] zeros = new double[versions[v].size()];
      assertArrayEquals(expected[v], versions[v].expand(zeros));
      assertArrayEquals(zeros, versions[v].freePart(expected[v]));
    }
  }

  @Test
  void earlierVersionsKeepTheirConstantsAndBounds() {
    Element first = SPRING.where("k", 1);
    Element second = first.where("k", 2);
    assertEquals(3, first.where("k", 3).value(0, 0));
    assertEquals(2, second.value(0, 0));
    assertEquals(1, first.value(0, 0));
    Bounds box = Bounds.of(new double[2], new double[] {1, 1}).within(0, 2, 3);
    Bounds other = box.within(1, 4, 5);
    assertArrayEquals(new double[] {6, 1}, box.within(0, 6, 7).nearest(new double[] {0, 9}));
    assertArrayEquals(new double[] {2, 5}, copy(other).nearest(new double[] {0, 9}));
    assertArrayEquals(new double[] {2, 1}, box.nearest(new double[] {0, 9}));
    assertRefused("run from 0 to 1", () -> box.within(2, 0, 1));
  }

  @Test
  void loopsOfAddAndFixAllocateLinearly() {
    for (IntFunction<Element> spring : SPRINGS) {
      assertLinear(n -> chain(n, spring).value(new double[n + 1]));
    }
    assertLinear(
        n -> {
          RowFunction rows = RowFunction.of(2 * n);
          for (int i = 0; i < n; i++) {
            rows = rows.add(SPRING.where("k", i), new int[] {i, n + i}).fix(i, rows.size());
          }
          rows.sparseJacobian(new double[n]);
        });
  }

  @Test
  void loopsOfWhereAndWithinAllocateLinearly() {
    assertLinear(
        n -> {
          String formula = "x + " + names("c", n, " + ");
          Element element = Element.of("x", formula);
          FormulaObjective objective = FormulaObjective.of("x", formula);
          var energy = grid(3).energy("ux^2");
          for (int i = 0; i < n; i++) {
            element = element.where("c" + i, i);
            objective = objective.where("c" + i, i);
            energy = energy.where("c" + i, i);
          }
        });
    assertLinear(
        n -> {
          var sentence = minimize(FormulaObjective.of(names("x", n, ", "), "x0^2"));
          for (int i = 0; i < n; i++) {
            sentence = sentence.within("x" + i, 0, i);
          }
        });
  }

  @Test
  void longLoopsSerializeWithoutRecursion() {
    int n = 30_000;
    ElementSum sum = chain(n, SPRINGS.get(0));
    Bounds box = Bounds.of(new double[n], new double[n]);
    for (int i = 0; i < n; i++) {
      sum = sum.fix(i, 0.5 * i);
      box = box.within(i, i, i);
    }
    assertEquals(sum.value(1), copy(sum).value(1));
    assertEquals(sum.fix(7, 0).value(1), copy(sum).fix(7, 0).value(1));
    assertEquals(n - 1, copy(box).lower(n - 1));
  }

  private static ElementSum chain(int links, IntFunction<Element> element) {
    ElementSum sum = ElementSum.of(links + 1);
    for (int i = 0; i < links; i++) {
      sum = sum.add(element.apply(i), new int[] {i, i + 1});
    }
    return sum;
  }

  private static double spring(double stiffness, double[] x, double[] gradient) {
    double stretch = x[1] - x[0] - 1;
    gradient[1] = 4 * stiffness * Math.pow(stretch, 3);
    gradient[0] = -gradient[1];
    return stiffness * Math.pow(stretch, 4);
  }

  private static List<Partition.Group> groups(ElementSum sum) {
    return sum.structure(Partition.class).orElseThrow().groups();
  }

  private static String names(String prefix, int count, String separator) {
    return IntStream.range(0, count)
        .mapToObj(i -> prefix + i)
        .collect(Collectors.joining(separator));
  }

  private static void assertLinear(IntConsumer work) {
    work.accept(500);
    long small = Allocations.bytes(() -> work.accept(500));
    long large = Allocations.bytes(() -> work.accept(5000));
    assertTrue(
        large < 15 * small, "Ten times the calls took " + large / small + " times the memory");
  }

  @SuppressWarnings({"unchecked", "BanSerializableRead"})
  private static <T> T copy(T value) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
      }
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException failure) {
      throw new AssertionError(failure);
    }
  }
}
