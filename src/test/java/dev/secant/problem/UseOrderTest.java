package dev.secant.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.element.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A sum may visit its uses in any order, but nothing that a user sees may follow that order. */
class UseOrderTest {
  private static final int LINKS = 30_000;
  private static final int STRIDE = 7;

  /** The last variables are in no use. */
  private static final int SIZE = LINKS + 300;

  private static final Element LINK = Element.of("a, b", "sqrt(w + (a - b)^2)");

  private static int[][] shuffledLinks(Random random) {
    List<int[]> links = new ArrayList<>();
    IntStream.range(0, LINKS).forEach(i -> links.add(new int[] {i, i + STRIDE}));
    Collections.shuffle(links, random);
    return links.toArray(int[][]::new);
  }

  /** The number of chunks that do not start with the use added at that position. */
  private static double movedChunks(ElementSum sum) {
    Partition partition = sum.structure(Partition.class).orElseThrow();
    return partition.sweep(null, chunk -> chunk.use(0) == chunk.first() ? 0 : 1);
  }

  @Property(tries = 4, seed = "12")
  void sortedUsesKeepTheirDataAndOverwriteTheWholeGradient(@ForAll long seed) {
    Random random = new Random(seed);
    int[][] links = shuffledLinks(random);
    double[] weights = random.doubles(LINKS, 1, 2).toArray();
    double[] all = random.doubles(SIZE).toArray();
    double[] lengths = new double[LINKS];
    double[] slopes = new double[SIZE];
    for (int use = 0; use < LINKS; use++) {
      double gap = all[links[use][0]] - all[links[use][1]];
      lengths[use] = Math.sqrt(weights[use] + gap * gap);
      slopes[links[use][0]] += gap / lengths[use];
      slopes[links[use][1]] -= gap / lengths[use];
    }
    Element coded =
        Element.of(
            2,
            (x, data, g) -> {
              double length = Math.sqrt(data[0] + (x[0] - x[1]) * (x[0] - x[1]));
              g[0] = (x[0] - x[1]) / length;
              g[1] = -g[0];
              return length;
            });
    int[] held = random.ints(20, 0, SIZE).toArray();
    for (Element kind : List.of(LINK, coded)) {
      Element element = kind.where("w", weights);
      ElementSum sum = ElementSum.of(SIZE).add(element, links).fix(held, i -> all[i]);
      assertTrue(movedChunks(sum) > 0);
      double[] x = sum.freePart(all);
      double[] serial = random.doubles(x.length).toArray();
      double[] parallel = random.doubles(x.length).toArray();
      double value = Parallel.withThreads(1, () -> sum.evaluate(x, serial));
      assertEquals(Arrays.stream(lengths).sum(), value, 1e-8);
      assertArrayEquals(sum.freePart(slopes), serial, 1e-14);
      assertEquals(value, Parallel.withThreads(3, () -> sum.evaluate(x, parallel)));
      assertArrayEquals(serial, parallel);
      assertEquals(value, sum.value(x));
      assertArrayEquals(lengths, RowFunction.of(SIZE).add(element, links).value(all), 1e-14);
    }
  }

  @Test
  void aFaultNamesTheFirstUseAsItWasAdded() {
    double[] weights = new double[LINKS];
    Arrays.setAll(weights, use -> use >= 1234 && use % 2 == 0 ? -1 : 1);
    ElementSum sum =
        ElementSum.of(SIZE).add(LINK.where("w", weights), shuffledLinks(new Random(1)));
    String fault = sum.diagnose(new double[SIZE]).orElseThrow();
    assertTrue(fault.startsWith("Element 1234 of"), fault);
  }

  @Test
  void twoPassesInSequenceAreNotInterleaved() {
    ElementSum sum =
        ElementSum.of(SIZE)
            .add(
                LINK.where("w", 1),
                2 * LINKS,
                i -> new int[] {i % LINKS, i % LINKS + 1 + i / LINKS});
    assertEquals(0, movedChunks(sum));
  }
}
