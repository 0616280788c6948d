package dev.secant.bench;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.view.internal.Fields;
import dev.secant.view.internal.paint.Pictures;
import java.util.List;
import java.util.Locale;

/** The time from a field of a million nodes to its PNG. The first includes loading Java 2D. */
public final class ViewBenchmark {
  private ViewBenchmark() {}

  /** Plots a field in two, one and three dimensions, twice each. */
  public static void main(String[] arguments) {
    for (Grid grid : List.of(Grid.of(1025, 1025), Grid.of(1_000_001), Grid.of(101, 101, 101))) {
      Field field = grid.field(grid.sample("sin(7*x)"));
      for (String round : List.of("first", "again")) {
        long began = System.nanoTime();
        int bytes = Pictures.png(Fields.plot(field), false).length;
        double seconds = (System.nanoTime() - began) / 1e9;
        System.out.printf(
            Locale.ROOT, "%-24s %s %.2f s, %d kB%n", grid, round, seconds, bytes / 1000);
      }
    }
  }
}
