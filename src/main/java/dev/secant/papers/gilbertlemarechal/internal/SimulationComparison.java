package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.internal.Vectors;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal.Case;
import dev.secant.papers.internal.PublishedTables;
import dev.secant.run.Result;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rules;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;

/** Compares runs with the printed tables, within stated tolerances. */
public final class SimulationComparison {
  /** Ends the name of a problem that stands in for the paper's. */
  public static final String STAND_IN = " stand-in";

  public static final PublishedTables TABLES =
      PublishedTables.numbered(SimulationComparison.class, "Gilbert and Lemaréchal (1989)", 1, 6);

  private static final String FAILED = "failed";
  private static final Map<RunKey, Count> COUNTS = readCounts();

  /** A cell of Tables 2 to 5. The memory is 0 for a method that has none. */
  record RunKey(String problem, String method, int memory) {
    private static final Pattern NAME = Pattern.compile("(.*?)(?: \\((?:m = (\\d+))?.*)?");

    static RunKey of(Result run) {
      Matcher name = NAME.matcher(run.method());
      boolean parsed = name.matches();
      return new RunKey(
          run.problem().name(),
          parsed ? name.group(1) : run.method(),
          parsed && name.group(2) != null ? Integer.parseInt(name.group(2)) : 0);
    }

    String heading() {
      return memory == 0 ? "" : Integer.toString(memory);
    }

    RunKey inPaper() {
      return new RunKey(problem.replace(STAND_IN, ""), method, memory);
    }
  }

  private record Count(int table, double simulations, double iterations, String status) {}

  private SimulationComparison() {}

  /** Methods share the columns, one for each memory, unless one of them has no memory. */
  public static Agreement counts(int table, List<? extends Result> runs) {
    String title =
        "Table "
            + table
            + ": "
            + switch (table) {
              case 2 -> "M1GC3 and BFGS";
              case 3 -> "M1QN2";
              case 4 -> "M1QN3";
              case 5 -> "M1QN3 with a scaled diagonal";
              default ->
                  throw new IllegalArgumentException(
                      "Runs go beside Tables 2 to 6, not "
                          + table
                          + ". For Table 1, use besidePublished(problems).");
            };
    List<String> problems = runs.stream().map(run -> run.problem().name()).distinct().toList();
    boolean stacked = runs.stream().allMatch(run -> RunKey.of(run).memory() > 0);
    List<Agreement.Cell> cells =
        runs.stream()
            .sorted(Comparator.comparing(run -> problems.indexOf(run.problem().name())))
            .map(run -> cell(table, run, stacked))
            .toList();
    return Agreement.of(
            title, stacked ? "problem, method" : "problem", stacked ? "m" : "method, m", cells)
        .ranking("method, m")
        .note("Simulations/iterations. The bands apply to the simulations.");
  }

  public static Agreement problems(List<Case> problems) {
    Map<List<String>, Double> printed = new HashMap<>();
    for (Row row : TABLES.table(1)) {
      printed.put(
          List.of(row.getString("problem"), row.getString("quantity")), row.getDouble("value"));
    }
    List<String> quantities = List.of("n", "f_x0", "f_stop", "delta0");
    List<String> headings = List.of("n", "f(x₀)", "target", "δ′₀");
    List<Agreement.Cell> cells = new ArrayList<>();
    for (Case problem : problems) {
      double value = problem.value(problem.start().orElseThrow());
      double[] ours = {problem.size(), value, problem.target(), firstScale(problem)};
      for (int k = 0; k < ours.length; k++) {
        List<String> key = List.of(problem.name().replace(STAND_IN, ""), quantities.get(k));
        double theirs = printed.getOrDefault(key, Double.NaN);
        cells.add(
            Agreement.row(problem.name())
                .column(headings.get(k))
                .ours(ours[k], Figures.rounded(ours[k], 5))
                .published(theirs, Figures.exact(theirs))
                .within(problem.isStandIn() ? null : Band.relative(0.005)));
      }
    }
    return Agreement.of("Table 1: the problems", "problem", "quantity", cells)
        .note("The paper prints three digits, which the band allows for.");
  }

  /** δ′ = ⟨y,s⟩/⟨y,y⟩ of the first step. */
  public static double firstScale(Case problem) {
    Result first =
        Minimization.of(problem).with(GilbertLemarechal.M1QN2_A).until(Rules.iterations(1)).run();
    double[] s = problem.start().orElseThrow();
    double[] y = new double[s.length];
    problem.evaluate(s, y);
    Vectors.combine(1, first.x(), -1, s, s);
    Vectors.combine(1, first.gradient(), -1, y, y);
    double[] gradientChange = problem.innerProduct().map(in -> in.inverse().apply(y)).orElse(y);
    return Vectors.dot(y, s) / Vectors.dot(y, gradientChange);
  }

  public static Agreement totals(List<? extends Result> runs) {
    Map<String, Result> reference = new HashMap<>();
    Map<RunKey, List<Result>> groups = new LinkedHashMap<>();
    for (Result run : runs) {
      RunKey key = RunKey.of(run);
      if (key.method().equals("BFGS")) {
        reference.put(key.problem(), run);
      } else {
        groups
            .computeIfAbsent(
                new RunKey("", key.method(), key.memory()), unused -> new ArrayList<>())
            .add(run);
      }
    }
    Map<RunKey, Double> printed = new HashMap<>();
    for (Row row : TABLES.table(6)) {
      printed.put(
          new RunKey("", row.getString("method"), (int) row.getDouble("m")),
          row.getDouble("ratio"));
    }
    List<Agreement.Cell> cells = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          double ours = ratio(group, reference);
          double theirs = printed.getOrDefault(key, Double.NaN);
          cells.add(
              Agreement.row(key.method())
                  .column(key.heading())
                  .ours(ours, Double.isNaN(ours) ? FAILED : twoDecimals(ours))
                  .published(theirs, Double.isNaN(theirs) ? "" : twoDecimals(theirs)));
        });
    return Agreement.of("Table 6: total simulations over those of BFGS", "method", "m", cells)
        .note("The published totals are over the paper's own eight applications.");
  }

  private static String twoDecimals(double ratio) {
    return String.format(Locale.ROOT, "%.2f", ratio);
  }

  /** NaN if a run on either side missed its target, since its count is then no cost. */
  private static double ratio(List<Result> runs, Map<String, Result> reference) {
    double total = 0;
    double referenceTotal = 0;
    for (Result run : runs) {
      Result full = reference.get(run.problem().name());
      if (full == null) {
        throw new IllegalArgumentException(
            "Table 6 divides by the simulations of BFGS; add its run on "
                + run.problem().name()
                + ".");
      }
      total += run.converged() && full.converged() ? (double) run.evaluations() : Double.NaN;
      referenceTotal += (double) full.evaluations();
    }
    return total / referenceTotal;
  }

  private static Agreement.Cell cell(int table, Result run, boolean stacked) {
    RunKey key = RunKey.of(run);
    Agreement.Cell cell =
        stacked
            ? Agreement.row(key.problem(), key.method()).column(key.memory())
            : Agreement.row(key.problem()).column(key.method(), key.heading());
    cell =
        run.converged()
            ? cell.ours((double) run.evaluations(), run.evaluations() + "/" + run.iterations())
            : cell.oursFailed(FAILED);
    Count count = COUNTS.get(key.inPaper());
    if (count == null || count.table() != table || count.status().equals("not_run")) {
      return cell;
    }
    cell = cell.within(band(table, key));
    return count.status().equals(FAILED)
        ? cell.publishedFailed(FAILED)
        : cell.published(
            count.simulations(), (int) count.simulations() + "/" + (int) count.iterations());
  }

  /** Drawn to enclose a separate implementation's misses of the printed counts. */
  private static @Nullable Band band(int table, RunKey key) {
    if (key.problem().endsWith(STAND_IN)) {
      return null;
    }
    return switch (table) {
      case 2 -> key.method().equals("BFGS") ? Band.absolute(2) : Band.relative(0.15);
      case 3 -> Band.relative(key.memory() >= 5 ? 0.12 : 0.35);
      case 4 -> Band.relative(key.problem().equals("EDEVB.2") ? 0.25 : 0.05);
      default -> Band.relative(0.06);
    };
  }

  private static Map<RunKey, Count> readCounts() {
    Map<RunKey, Count> counts = new HashMap<>();
    for (int number = 2; number <= 5; number++) {
      for (Row row : TABLES.table(number)) {
        double memory = row.getDouble("m");
        counts.put(
            new RunKey(
                row.getString("problem"),
                row.getString("method"),
                Double.isNaN(memory) ? 0 : (int) memory),
            new Count(
                number, row.getDouble("simul"), row.getDouble("iter"), row.getString("status")));
      }
    }
    return counts;
  }
}
