package dev.secant.papers.grattontoint.internal;

import dev.secant.papers.internal.PublishedTables;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Compares runs with the printed counts, within stated tolerances. */
public final class VariantComparison {
  /** A doubtful count contradicts itself or its neighbours, and is left out of comparisons. */
  public record Count(int evaluations, int iterations, boolean doubtful) {}

  private static final String SECANT_TABLE = "4.2";

  /** One for each problem, in order. */
  private static final List<String> EIGENVALUE_TABLES =
      List.of("6.3", "6.4", "6.5", "6.6", "6.7", "6.8", "6.9");

  private static final PublishedTables TABLES =
      new PublishedTables(
          VariantComparison.class,
          "Gratton and Toint (2009)",
          Stream.concat(Stream.of("4.1", SECANT_TABLE), EIGENVALUE_TABLES.stream()).toList());

  public static final Map<TableCell, Count> COUNTS = readCounts();

  private static final Map<String, Integer> SIZES = readSizes();

  private VariantComparison() {}

  public static Table table(String number) {
    TABLES.require(number);
    if (!EIGENVALUE_TABLES.contains(number)) {
      return TABLES.titled(number, read(number));
    }
    Table all = read("6");
    return TABLES.titled(
        number, all.where(all.stringColumn("table").isEqualTo(number)).removeColumns("table"));
  }

  /** Tables 6.3 to 6.9 are in one file. */
  private static Table read(String file) {
    return switch (file) {
      case "4.1" -> TABLES.file(file);
      case SECANT_TABLE -> TABLES.file(file, "tau", "flag");
      default -> TABLES.file(file, "table", "tau", "flag");
    };
  }

  private static Map<String, Integer> readSizes() {
    Map<String, Integer> sizes = new HashMap<>();
    table("4.1").forEach(row -> sizes.put(row.getString("problem"), (int) row.getDouble("n")));
    return sizes;
  }

  private static Map<TableCell, Count> readCounts() {
    Map<TableCell, Count> counts = new LinkedHashMap<>();
    for (String file : List.of(SECANT_TABLE, "6")) {
      for (Row row : read(file)) {
        String method = row.getString("method");
        TableCell variant =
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
            variant, new Count((int) row.getDouble("nf"), (int) row.getDouble("nit"), doubtful));
      }
    }
    return counts;
  }

  public static boolean hasPaperSize(Sweep.Row run) {
    return SIZES.getOrDefault(run.problem(), -1) == run.size();
  }

  /**
   * These bands enclose what a separate implementation gave, its misses on BR included. Most
   * variants pass them even if shuffled, so they test only the size of the counts.
   */
  private static @Nullable Band band(TableCell variant, Count count) {
    if (count.doubtful() || variant.problem().equals("DASW")) {
      return null;
    } else if (variant.isBaseline() || (variant.isSecant() && variant.problem().equals("IP"))) {
      return Band.relative(0.25);
    }
    return Band.factor(variant.problem().equals("BR") ? 2.5 : 1.6);
  }

  private static String tableOf(TableCell variant) {
    List<String> problems = Arrays.stream(Kind.values()).map(Kind::name).toList();
    return variant.isBaseline() || variant.isSecant()
        ? SECANT_TABLE
        : EIGENVALUE_TABLES.get(problems.indexOf(variant.problem()));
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
    for (TableCell variant : COUNTS.keySet()) {
      if (numbers.contains(tableOf(variant))) {
        Agreement.Cell row =
            variant.isBaseline()
                ? Agreement.row("L-BFGS", "", "")
                : Agreement.row(variant.pairs(), variant.order(), variant.tau());
        Agreement.Cell empty =
            secantOnly
                ? row.column(variant.problem())
                : row.column(
                    variant.problem(),
                    variant.isBaseline() ? TableCell.SECANT : variant.equation());
        cells.add(fill(empty, variant, runs.get(variant)));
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
        .ranking(secantOnly ? "pairs, order, τ" : "pairs, order, τ, equation")
        .note(
            "Evaluations/iterations; the bands apply to the iterations. A run on a smaller grid has"
                + " no published count. DASW and doubtful prints (?) are not graded.");
  }

  private static Agreement.Cell fill(
      Agreement.Cell empty, TableCell variant, Sweep.@Nullable Row run) {
    Agreement.Cell cell = empty;
    if (run != null) {
      Outcome ours = run.outcome();
      cell =
          ours.converged()
              ? cell.ours(ours.iterations(), ours.evaluations() + "/" + ours.iterations())
              : cell.oursFailed("failed");
    }
    Count count = COUNTS.get(variant);
    if (count == null || (run != null && !hasPaperSize(run))) {
      return cell;
    }
    String text = count.evaluations() + "/" + count.iterations() + (count.doubtful() ? "?" : "");
    return cell.published(count.iterations(), text).within(band(variant, count));
  }

  /** Geometric means of the iterations over the variants that both sides have. */
  public static Agreement means(Sweep sweep) {
    Map<List<String>, List<double[]>> groups = new LinkedHashMap<>();
    Map<TableCell, Sweep.Row> runs = TableCell.cells(sweep);
    COUNTS.forEach(
        (variant, count) -> {
          Sweep.Row run = runs.get(variant);
          if (run != null && hasPaperSize(run) && run.outcome().converged() && !count.doubtful()) {
            groups
                .computeIfAbsent(
                    List.of(
                        variant.problem(), variant.isBaseline() ? "L-BFGS" : variant.equation()),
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
        .ranking("equation")
        .note("Each mean is over the cells with a converged run and a sound published count.");
  }

  private static double mean(List<double[]> pairs, int side) {
    return Math.exp(pairs.stream().mapToDouble(pair -> Math.log(pair[side])).average().orElse(0));
  }
}
