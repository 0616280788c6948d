package dev.secant.papers.grattontoint.internal;

import dev.secant.io.internal.TableFiles;
import dev.secant.study.Sweep;
import dev.secant.study.Sweep.Outcome;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** The printed counts, and how near to them a run should come. */
public final class Published {
  /** A doubtful count contradicts itself or its neighbours, and is left out of comparisons. */
  public record Count(int evaluations, int iterations, boolean doubtful) {}

  private static final String SECANT_TABLE = "4.2";

  /** One for each problem, in order. */
  private static final List<String> EIGENVALUE_TABLES =
      List.of("6.3", "6.4", "6.5", "6.6", "6.7", "6.8", "6.9");

  public static final Map<TableCell, Count> COUNTS = readCounts();

  private static final Map<String, Integer> SIZES = readSizes();

  private Published() {}

  public static Table table(String number) {
    Table table;
    if (number.equals("4.1") || number.equals(SECANT_TABLE)) {
      table = read("table" + number + ".csv");
    } else if (EIGENVALUE_TABLES.contains(number)) {
      Table all = read("table6.csv");
      table = all.where(all.stringColumn("table").isEqualTo(number)).removeColumns("table");
    } else {
      throw new IllegalArgumentException(
          "There is no Table " + number + "; the paper has 4.1, 4.2 and 6.3 to 6.9.");
    }
    return table.setName("Table " + number + " of Gratton and Toint (2009), as published");
  }

  private static Table read(String file) {
    return switch (file) {
      case "table4.1.csv" -> TableFiles.resource(Published.class, file);
      case "table4.2.csv" -> TableFiles.resource(Published.class, file, "tau", "flag");
      default -> TableFiles.resource(Published.class, file, "table", "tau", "flag");
    };
  }

  private static Map<String, Integer> readSizes() {
    Map<String, Integer> sizes = new HashMap<>();
    table("4.1").forEach(row -> sizes.put(row.getString("problem"), (int) row.getDouble("n")));
    return sizes;
  }

  private static Map<TableCell, Count> readCounts() {
    Map<TableCell, Count> counts = new LinkedHashMap<>();
    for (String file : List.of("table4.2.csv", "table6.csv")) {
      for (Row row : read(file)) {
        String method = row.getString("method");
        TableCell place =
            method.equals("lbfgs")
                ? TableCell.baseline(row.getString("problem"))
                : new TableCell(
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

  public static boolean hasPaperSize(Sweep.Row run) {
    return SIZES.getOrDefault(run.problem(), -1) == run.size();
  }

  /** The bands reflect how far the counts move when only the random start changes. */
  private static @Nullable Band band(TableCell place, Count count) {
    if (count.doubtful() || place.problem().equals("DASW")) {
      return null;
    } else if (place.isBaseline() || (place.isSecant() && place.problem().equals("IP"))) {
      return Band.relative(0.25);
    }
    return Band.factor(place.problem().equals("BR") ? 2.5 : 1.6);
  }

  private static String tableOf(TableCell place) {
    List<String> problems = Arrays.stream(Kind.values()).map(Kind::name).toList();
    return place.isBaseline() || place.isSecant()
        ? SECANT_TABLE
        : EIGENVALUE_TABLES.get(problems.indexOf(place.problem()));
  }

  public static Agreement counts(String tables, Sweep sweep) {
    List<String> numbers = List.of(tables.strip().split("\\s*,\\s*", -1));
    for (String number : numbers) {
      if (!number.equals(SECANT_TABLE) && !EIGENVALUE_TABLES.contains(number)) {
        throw new IllegalArgumentException(
            "\"" + number + "\" is no table of counts; choose from 4.2 and 6.3 to 6.9.");
      }
    }
    boolean secantOnly = numbers.equals(List.of(SECANT_TABLE));
    Map<TableCell, Sweep.Row> runs = TableCell.cells(sweep);
    List<Agreement.Cell> cells = new ArrayList<>();
    for (TableCell place : COUNTS.keySet()) {
      if (numbers.contains(tableOf(place))) {
        Agreement.Cell row =
            place.isBaseline()
                ? Agreement.row("L-BFGS", "", "")
                : Agreement.row(place.pairs(), place.order(), place.tau());
        Agreement.Cell empty =
            secantOnly
                ? row.column(place.problem())
                : row.column(
                    place.problem(), place.isBaseline() ? TableCell.SECANT : place.equation());
        cells.add(fill(empty, place, runs.get(place)));
      }
    }
    String title =
        (numbers.size() == 1 ? "Table " : "Tables ")
            + String.join(", ", numbers)
            + (secantOnly
                ? ": secant pairs"
                : numbers.contains(SECANT_TABLE) ? "" : ": eigenvalue pairs");
    return Agreement.of(
            title, "pairs, order, τ", secantOnly ? "problem" : "problem, equation", cells)
        .note(
            "Evaluations/iterations; the bands apply to the iterations. A run on a smaller grid has"
                + " no published count. DASW and doubtful prints (?) are not graded.");
  }

  private static Agreement.Cell fill(
      Agreement.Cell empty, TableCell place, Sweep.@Nullable Row run) {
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

  /** Geometric means of the iterations over the variants that both sides have. */
  public static Agreement means(Sweep sweep) {
    Map<List<String>, List<double[]>> groups = new LinkedHashMap<>();
    Map<TableCell, Sweep.Row> runs = TableCell.cells(sweep);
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
