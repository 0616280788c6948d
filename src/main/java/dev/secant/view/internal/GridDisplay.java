package dev.secant.view.internal;

import dev.secant.grid.Grid;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A grid: its box, its fields and its free sides. */
final class GridDisplay implements Display<Grid> {
  private static final List<String> SIDES =
      List.of("left", "right", "bottom", "top", "back", "front");

  @Override
  public Class<Grid> type() {
    return Grid.class;
  }

  @Override
  public Map<String, String> show(Grid grid) {
    return Card.titled(grid.toString(), Numbers.count(grid.size(), "unknown"))
        .facts(
            "box", box(grid), "fields", String.join(", ", grid.fieldNames()), "sides", sides(grid))
        .bundle();
  }

  static String box(Grid grid) {
    return String.join(
        " × ",
        IntStream.range(0, grid.dimension())
            .mapToObj(
                axis ->
                    "["
                        + Numbers.format(grid.lower(axis))
                        + ", "
                        + Numbers.format(grid.upper(axis))
                        + "]")
            .toList());
  }

  static String sides(Grid grid) {
    List<String> free =
        SIDES.subList(0, 2 * grid.dimension()).stream().filter(grid::isFree).toList();
    if (free.isEmpty() || free.size() == 2 * grid.dimension()) {
      return free.isEmpty() ? "all fixed" : "all free";
    }
    return String.join(", ", free) + " free; the rest fixed";
  }
}
