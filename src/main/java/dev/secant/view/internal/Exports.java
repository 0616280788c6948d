package dev.secant.view.internal;

import dev.secant.dsl.Analysis;
import dev.secant.dsl.Fit;
import dev.secant.dsl.LikelihoodFit;
import dev.secant.grid.Field;
import dev.secant.io.internal.AtomicFiles;
import dev.secant.io.internal.TableFiles;
import dev.secant.mesh.Mesh;
import dev.secant.method.krylov.RitzPairs;
import dev.secant.method.leastsquares.LinearEstimate;
import dev.secant.problem.GradientCheck;
import dev.secant.problem.Observations;
import dev.secant.run.History;
import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import dev.secant.view.Verdicts;
import dev.secant.view.internal.paint.Pictures;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Saves what a notebook shows. */
public final class Exports {
  /** The values that save as a table. The first type that fits counts. */
  private static final List<ByType<?, Table>> TABLES =
      List.of(
          new ByType<>(Table.class, table -> table),
          new ByType<>(
              double[].class, values -> Table.create(DoubleColumn.create("value", values))),
          new ByType<>(LikelihoodFit.class, Fits::table),
          new ByType<>(Fit.class, Fits::table),
          new ByType<>(Analysis.class, analysis -> Analyses.states(analysis, 0)),
          new ByType<>(Result.class, Runs::point),
          new ByType<>(History.class, Runs::table),
          new ByType<>(Comparison.class, Runs::table),
          new ByType<>(Sweep.class, Sweeps::table),
          new ByType<>(Field.class, Fields::table),
          new ByType<>(Observations.class, Analyses::table),
          new ByType<>(LinearEstimate.class, Analyses::table),
          new ByType<>(RitzPairs.class, Runs::table),
          new ByType<>(Agreement.class, Agreement::table),
          new ByType<>(Verdicts.class, Verdicts::table),
          new ByType<>(GradientCheck.class, Exports::entries));

  private Exports() {}

  /**
   * Saves a chart as PNG, SVG or PDF, by the path's ending; and a table, result, comparison, field
   * or vector as CSV; fields as VTU; and a plane field as PNG. The file is replaced atomically.
   *
   * @return the path
   */
  public static Path save(Object thing, Path path) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (thing instanceof Chart<?, ?> chart) {
      byte[] picture =
          switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
            case ".png" -> Pictures.png(chart, true);
            case ".svg" -> Pictures.svg(chart);
            case ".pdf" -> Pictures.pdf(chart);
            default ->
                throw new IllegalArgumentException(
                    "A chart saves as PNG, SVG or PDF: end " + path + " in .png, .svg or .pdf.");
          };
      AtomicFiles.write(path, picture);
      return path;
    }
    if (thing instanceof Mesh mesh && name.endsWith(".vtu")) {
      VtuFiles.write(Meshes.simplices(mesh), path);
      return path;
    }
    if (name.endsWith(".vtu")) {
      VtuFiles.write(fields(thing), path);
      return path;
    }
    if (thing instanceof Field field && name.endsWith(".png")) {
      Images.write(field, path);
      return path;
    }
    Table table = table(thing);
    if (!name.endsWith(".csv")) {
      throw new IllegalArgumentException(
          "Data save as CSV: end "
              + path
              + " in .csv. For a picture, save plot(...) instead."
              + (thing instanceof Field ? " A field also saves as .vtu or .png." : ""));
    }
    TableFiles.write(table, path);
    return path;
  }

  private static List<Field> fields(Object thing) {
    if (thing instanceof Result result) {
      return Field.all(result.problem(), result.x());
    }
    List<?> things = thing instanceof List<?> list ? list : List.of(thing);
    if (things.isEmpty() || !things.stream().allMatch(Field.class::isInstance)) {
      throw new IllegalArgumentException(
          "A .vtu file takes a mesh, a field, a list of fields, or a result on a grid or a mesh.");
    }
    return things.stream().map(Field.class::cast).toList();
  }

  private static Table table(Object thing) {
    return ByType.first(TABLES, thing)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Cannot save a "
                        + thing.getClass().getSimpleName()
                        + ". Save a table, result, comparison, field, double[] or chart; the path comes second."));
  }

  private static Table entries(GradientCheck check) {
    return Tables.of(
        "variable, given, differenced, error",
        check.entries(),
        e -> List.of(e.variable(), e.given(), e.differenced(), e.error()));
  }
}
