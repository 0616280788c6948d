package dev.secant.view.internal;

import dev.secant.io.internal.AtomicFiles;
import dev.secant.io.internal.TableFiles;
import java.nio.file.Path;
import java.util.Locale;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Saves what a notebook shows. */
public final class Exports {
  private Exports() {}

  /**
   * Saves a chart as PNG or SVG, by the path's ending; and a table, result, comparison, field or
   * vector as CSV. The file is replaced atomically.
   *
   * @return the path
   */
  public static Path save(Object thing, Path path) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (thing instanceof Chart<?, ?> chart) {
      if (!name.endsWith(".png") && !name.endsWith(".svg")) {
        throw new IllegalArgumentException(
            "A chart saves as PNG or SVG: end " + path + " in .png or .svg.");
      }
      AtomicFiles.write(
          path, name.endsWith(".png") ? Pictures.png(chart, true) : Pictures.svg(chart));
      return path;
    }
    Table table = table(thing);
    if (!name.endsWith(".csv")) {
      throw new IllegalArgumentException(
          "Data save as CSV: end " + path + " in .csv. For a picture, save plot(...) instead.");
    }
    TableFiles.write(table, path);
    return path;
  }

  private static Table table(Object thing) {
    if (thing instanceof double[] values) {
      return Table.create(DoubleColumn.create("value", values));
    }
    return Displays.table(thing)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Cannot save a "
                        + thing.getClass().getSimpleName()
                        + ". Save a table, result, comparison, field, double[] or chart; the path comes second."));
  }
}
