package dev.secant.dsl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FitConstantsTest {
  private static Fitting line(int constants) {
    String sum =
        IntStream.range(0, constants).mapToObj(i -> "c" + i).collect(Collectors.joining(" + "));
    return Fitting.of(
        "y = a*t + " + sum, Map.of("t", new double[] {1, 2, 3}, "y", new double[] {7, 9, 11}));
  }

  private static Fitting withOnes(Fitting fit, int constants) {
    Fitting fixed = fit;
    for (int i = 0; i < constants; i++) {
      fixed = fixed.where("c" + i, 1);
    }
    return fixed;
  }

  private static long allocated(int constants) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Fitting fit = line(constants);
    long before = threads.getCurrentThreadAllocatedBytes();
    withOnes(fit, constants);
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void aLoopOfConstantsLeavesTheOtherParameters() {
    Fitting fit = withOnes(line(5), 5);
    assertEquals(2, fit.run().x()[0], 1e-9);
    assertThrows(IllegalArgumentException.class, () -> fit.where("a", 2));
    assertThrows(IllegalArgumentException.class, () -> fit.where("t", 2));
  }

  @Test
  void tenTimesTheConstantsAllocateFarLessThanAHundredTimesAsMuch() {
    allocated(200);
    double ratio = (double) allocated(2000) / (double) allocated(200);
    assertTrue(ratio < 25, "ratio " + ratio);
  }
}
