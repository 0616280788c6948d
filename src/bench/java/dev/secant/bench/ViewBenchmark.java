package dev.secant.bench;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.view.internal.Fields;
import dev.secant.view.internal.paint.Pictures;

/** The time from a field of a million nodes to its PNG. The first includes loading Java 2D. */
public final class ViewBenchmark {
  private ViewBenchmark() {}

  /** Plots a field in two, one and three dimensions. */
  public static void main(String[] arguments) {
    for (int[] nodes : new int[][] {{1025, 1025}, {1_000_001}, {101, 101, 101}}) {
      Solves.Workload picture =
          () -> {
            Grid grid = Grid.of(nodes);
            Field field = grid.field(grid.sample("sin(7*x)"));
            return Bench.timed(() -> Pictures.png(Fields.plot(field), false));
          };
      Bench.print("%s: %s s", Grid.of(nodes), Solves.inNewJvm(picture));
    }
  }
}
