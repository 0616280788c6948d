package dev.secant.view.internal;

import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.view.internal.Sheet.Cell;
import java.util.Map;

/** The levels of a hierarchy, from the finest down. */
final class HierarchyDisplay implements Display<Hierarchy> {
  @Override
  public Class<Hierarchy> type() {
    return Hierarchy.class;
  }

  @Override
  public Map<String, String> show(Hierarchy hierarchy) {
    Sheet sheet =
        new Sheet().header(Cell.number("level"), Cell.number("nodes"), Cell.number("unknowns"));
    for (int level = hierarchy.levels() - 1; level >= 0; level--) {
      String nodes =
          hierarchy.grid(level).map(Grid::toString).orElse("–").replaceAll("(-node)? grid", "");
      sheet.row(
          Cell.number(level),
          Cell.number(nodes),
          Cell.number(Numbers.count(hierarchy.size(level))));
    }
    return Card.titled("Hierarchy", Numbers.count(hierarchy.levels(), "level"))
        .sheet(sheet)
        .bundle();
  }
}
