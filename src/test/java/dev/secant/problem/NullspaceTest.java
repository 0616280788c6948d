package dev.secant.problem;

import static dev.secant.problem.ElementSumTest.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NullspaceTest {
  private static final Element SPRING =
      Element.of(
          2,
          (x, g) -> {
            double d = x[1] - x[0];
            g[0] = -d;
            g[1] = d;
            return d * d / 2;
          });

  @Test
  void theAreaElementIsFlatAlongItsTwoDiagonals() {
    Nullspace nullspace =
        Element.of("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m")
            .where("m", 144)
            .nullspace();
    assertEquals(2, nullspace.dimension());
    assertEquals(List.of("a - d", "b - c"), nullspace.internalVariables());
    assertTrue(nullspace.contains(1, 0, 0, 1) && nullspace.contains(2, 3, 3, 2));
    assertFalse(nullspace.contains(1, 1, 0, 0));
    assertTrue(nullspace.toString().contains("flat along (1, 0, 0, 1)"), nullspace.toString());
  }

  @Test
  void aFoundDirectionHoldsForEveryUsesData() {
    Element element = Element.of("a, b", "(a - k*b)^4");
    assertTrue(element.where("k", 3).nullspace().contains(3, 1));
    assertEquals(0, element.where("k", new double[] {3, 3, 4}).nullspace().dimension());
  }

  @Test
  void aDirectionFlatOnlyNearTheOriginIsNotClaimed() {
    assertEquals(0, Element.of("a, b", "(a - b)^2 + exp(a - 1000)").nullspace().dimension());
  }

  @Test
  void linearTermsAreFlat() {
    assertEquals(1, Element.of("a, b", "(a - b)^2 + 5*a").nullspace().dimension());
  }

  @Test
  void declarationsAreVerified() {
    assertEquals(0, SPRING.nullspace().dimension());
    assertEquals(1, SPRING.withNullspace(new double[] {1, 1}).nullspace().dimension());
    assertRefused("not in the nullspace", () -> SPRING.withNullspace(new double[] {1, -1}));
    assertRefused("not in the nullspace", () -> SPRING.withNullspace(new double[] {1, 1.0001}));
    assertRefused("for 3 variables", () -> SPRING.withNullspace(Nullspace.translation(3)));
    assertRefused("not all 0", () -> SPRING.withNullspace(new double[2]));
  }

  @Test
  void aDeclarationIsVerifiedAgainstDataGivenLater() {
    Element element =
        Element.of(
                2,
                (x, data, g) -> {
                  double d = x[0] - data[0] * x[1];
                  g[0] = d;
                  g[1] = -data[0] * d;
                  return d * d / 2;
                })
            .withNullspace(Nullspace.translation(2));
    double[] factors = new double[1000];
    Arrays.fill(factors, 1);
    ElementSum sum = ElementSum.of(2);
    assertEquals(1000, sum.add(element.where("k", factors), 1000, i -> new int[] {0, 1}).uses());
    factors[617] = 2;
    assertRefused(
        "not in the nullspace",
        () -> sum.add(element.where("k", factors), 1000, i -> new int[] {0, 1}));
  }

  @Test
  void translationsMoveEachComponent() {
    assertArrayEquals(
        new double[][] {{1, 0, 1, 0}, {0, 1, 0, 1}}, Nullspace.translation(2, 2).basis());
    assertEquals(1, Nullspace.translation(100_000).dimension());
  }

  @Property(tries = 50, seed = "5")
  void aSpanContainsItsDirectionsAndCountsThemOnce(@ForAll long seed) {
    Random random = new Random(seed);
    int arity = 3 + random.nextInt(6);
    int dimension = 2 + random.nextInt(arity - 2);
    double[][] directions = new double[dimension + 1][];
    Arrays.setAll(directions, j -> random.doubles(arity, -1, 1).toArray());
    Arrays.setAll(directions[dimension], k -> directions[0][k] - 3 * directions[1][k]);
    Nullspace nullspace = Nullspace.spannedBy(directions);
    assertEquals(dimension, nullspace.dimension());
    assertTrue(Arrays.stream(directions).allMatch(nullspace::contains));
    assertTrue(Arrays.stream(nullspace.basis()).allMatch(nullspace::contains));
  }
}
