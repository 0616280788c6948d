package dev.secant.papers.grattontoint;

import dev.secant.io.internal.TableFiles;
import dev.secant.study.Sweep;
import dev.secant.study.Sweep.Outcome;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import dev.secant.view.internal.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** The printed counts, and how near to them a run should come. */
final class Published {
  /** A doubtful count contradicts itself or its neighbours, and is left out of comparisons. */
  record Count(int evaluations, int iterations, boolean doubtful) {}

  static final Map<Place, Count> COUNTS = readCounts();

  private static final Map<String, Integer> SIZES = readSizes();

  private Published() {}

  static Table settings() {
    return TableFiles.resource(Published.class, "table4.1.csv")
        .setName("Table 4.1 of Gratton and Toint (2009), as published");
  }

  private static Map<String, Integer> readSizes() {
    Map<String, Integer> sizes = new HashMap<>();
    settings().forEach(row -> sizes.put(row.getString("problem"), (int) row.getDouble("n")));
    return sizes;
  }

  private static Map<Place, Count> readCounts() {
    Map<Place, Count> counts = new LinkedHashMap<>();
    for (String file : List.of("table4.2.csv", "table6.csv")) {
      for (Row row : TableFiles.resource(Published.class, file, "tau", "flag")) {
        String method = row.getString("method");
        Place place =
            method.equals("lbfgs")
                ? Place.baseline(row.getString("problem"))
                : new Place(
                    row.getString("problem"),
                    method.replaceFirst("eig(.*)", "($1)"),
                    row.getString("pairs").replace("mless", "memoryless"),
                    row.getString("order"),
                    row.getString("tau"));
        boolean doubtful = !row.getString("flag").isEmpty();
        counts.put(
            place, new Count((int) row.getDouble("nf"), (int) row.getDouble("nit"), doubtful));
      }
    }
    return counts;
  }

  static boolean hasPaperSize(Sweep.Row run) {
    return SIZES.getOrDefault(run.problem(), -1) == run.size();
  }

  /** The bands reflect how far the counts move when only the random start changes. */
  private static @Nullable Band band(Place place, Count count) {
    if (count.doubtful() || place.problem().equals("DASW")) {
      return null;
    } else if (place.isBaseline() || (place.isSecant() && place.problem().equals("IP"))) {
      return Band.relative(0.25);
    }
    return Band.factor(place.problem().equals("BR") ? 2.5 : 1.6);
  }

  static Agreement secantPairs(Sweep sweep) {
    return beside(
        "Table 4.2: secant pairs",
        "problem",
        sweep,
        place -> place.isBaseline() || place.isSecant(),
        (cell, place) -> cell.column(place.problem()));
  }

  static Agreement eigenvaluePairs(Sweep sweep, List<String> problems) {
    List<String> all = GrattonToint.CASES.stream().map(GrattonToint.Case::name).toList();
    List<String> numbers = problems.stream().map(name -> "6." + (3 + all.indexOf(name))).toList();
    return beside(
        (numbers.size() == 1 ? "Table " : "Tables ")
            + String.join(" and ", numbers)
            + ": eigenvalue pairs",
        "problem, equation",
        sweep,
        place -> !place.isBaseline() && !place.isSecant() && problems.contains(place.problem()),
        (cell, place) -> cell.column(place.problem(), place.equation()));
  }

  private static Agreement beside(
      String title,
      String columns,
      Sweep sweep,
      Predicate<Place> shown,
      BiFunction<Agreement.Cell, Place, Agreement.Cell> column) {
    Map<Place, Sweep.Row> runs = Place.cells(sweep);
    List<Agreement.Cell> cells = new ArrayList<>();
    for (Place place : COUNTS.keySet().stream().filter(shown).toList()) {
      Agreement.Cell empty =
          place.isBaseline()
              ? Agreement.row("L-BFGS", "", "")
              : Agreement.row(place.pairs(), place.order(), place.tau());
      cells.add(fill(column.apply(empty, place), place, runs.get(place)));
    }
    return Agreement.of(title, "pairs, order, τ", columns, cells)
        .note(
            "Evaluations/iterations; the bands apply to the iterations. A run on a smaller grid has"
                + " no published count. DASW and doubtful prints (?) are not graded.");
  }

  private static Agreement.Cell fill(Agreement.Cell empty, Place place, Sweep.@Nullable Row run) {
    Agreement.Cell cell = empty;
    if (run != null) {
      Outcome ours = run.outcome();
      cell =
          ours.converged()
              ? cell.ours(ours.iterations(), ours.evaluations() + "/" + ours.iterations())
              : cell.oursFailed("failed");
    }
    Count count = COUNTS.get(place);
    if (count == null || (run != null && !hasPaperSize(run))) {
      return cell;
    }
    String text = count.evaluations() + "/" + count.iterations() + (count.doubtful() ? "?" : "");
    return cell.published(count.iterations(), text).within(band(place, count));
  }

  /** One row for each run at the paper's size that has a sound published count. */
  static Table pairs(Sweep sweep) {
    List<List<?>> rows = new ArrayList<>();
    Place.cells(sweep)
        .forEach(
            (place, run) -> {
              Count count = COUNTS.get(place);
              if (count != null && !count.doubtful() && hasPaperSize(run)) {
                rows.add(
                    Arrays.asList(
                        place.problem(),
                        place.isBaseline() ? "L-BFGS" : place.equation(),
                        count.iterations(),
                        run.outcome().converged() ? run.outcome().iterations() : null,
                        fill(Agreement.row("").column(), place, run).grade().toString()));
              }
            });
    return Tables.of("problem, equation, published, ours, grade", rows);
  }

  /** Geometric means of the iterations over the variants that both sides have. */
  static Agreement means(Sweep sweep) {
    Map<List<String>, List<double[]>> groups = new LinkedHashMap<>();
    Map<Place, Sweep.Row> runs = Place.cells(sweep);
    COUNTS.forEach(
        (place, count) -> {
          Sweep.Row run = runs.get(place);
          if (run != null && hasPaperSize(run) && run.outcome().converged() && !count.doubtful()) {
            groups
                .computeIfAbsent(
                    List.of(place.problem(), place.isBaseline() ? "L-BFGS" : place.equation()),
                    unused -> new ArrayList<>())
                .add(new double[] {run.outcome().iterations(), count.iterations()});
          }
        });
    List<Agreement.Cell> cells = new ArrayList<>();
    groups.forEach(
        (key, pairs) ->
            cells.add(
                Agreement.row(key.get(0))
                    .column(key.get(1))
                    .ours(Math.rint(mean(pairs, 0)))
                    .published(Math.rint(mean(pairs, 1)))
                    .within(key.get(0).equals("DASW") ? null : Band.relative(0.25))));
    return Agreement.of("Iterations, geometric mean of the variants", "problem", "equation", cells)
        .note("Each mean is over the cells with a converged run and a sound published count.");
  }

  private static double mean(List<double[]> pairs, int side) {
    return Math.exp(pairs.stream().mapToDouble(pair -> Math.log(pair[side])).average().orElse(0));
  }
}
