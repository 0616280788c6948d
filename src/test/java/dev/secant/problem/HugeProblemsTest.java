package dev.secant.problem;

import static dev.secant.Secant.element;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.leastSquares;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.rows;
import static dev.secant.Secant.sparsity;
import static dev.secant.Secant.sum;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Problems too large for a small heap, which another JVM has. */
final class HugeProblemsTest {
  private static final int HUGE = 2_000_000_000;

  @Test
  void eachIsRefusedBeforeTheHeapRunsOut() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(java, "-Xmx48m", "-cp", classes, HugeProblemsTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, child.waitFor(), output);
  }

  /** Ends with an error unless every attempt is refused with advice on the heap. */
  public static void main(String[] arguments) {
    Element link = element("a, b", "(a - b)^4");
    int large = 1_500_000;
    List<Runnable> attempts =
        List.of(
            () -> sum(HUGE).add(link, HUGE / 2 - 9, i -> new int[] {i, i + 1}),
            () -> minimize(sum(HUGE).add(link, new int[] {0, 1}).fix(5, 1)).run(),
            () -> minimize(sum(HUGE).add(link, new int[] {0, 1})).within(0, 1),
            () -> leastSquares(rows(HUGE).add(link, new int[] {0, 1})).run(),
            () -> minimize(sum(large).add(link, large - 1, i -> new int[] {i, i + 1})).run(),
            () -> minimize(sum(large).add(link, large, i -> new int[] {i, 997 * i % large})).run(),
            () -> element(HUGE, (x, gradient) -> 0),
            () -> minimize(grid(1200, 1200, 1200).energy("ux^2")).run(),
            () -> grid(40_000, 40_000).start(),
            () -> sparsity(grid(3000, 3000).energy("ux^2")),
            () -> {
              for (ElementSum sum = sum(2); ; ) {
                sum = sum.add(link, new int[] {0, 1});
              }
            },
            () -> {
              for (ElementSum sum = sum(HUGE); ; ) {
                sum = sum.fix(64 * (HUGE - sum.size()), 0);
              }
            });
    attempts.forEach(attempt -> ElementSumTest.assertRefused("-Xmx", attempt::run));
  }
}
