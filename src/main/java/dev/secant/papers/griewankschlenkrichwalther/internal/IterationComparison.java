package dev.secant.papers.griewankschlenkrichwalther.internal;

import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.Experiment;
import dev.secant.papers.internal.PublishedTables;
import dev.secant.run.Result;
import dev.secant.run.Work;
import dev.secant.run.internal.Figures;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import tech.tablesaw.api.Row;

/** Compares runs with the printed tables, within stated tolerances. */
public final class IterationComparison {
  public static final PublishedTables TABLES =
      PublishedTables.numbered(
          IterationComparison.class, "Griewank, Schlenkrich and Walther (2007)", 2, 6);

  private static final String FAILED = "failed";
  private static final Band BAND = Band.relative(0.1).or(Band.absolute(2));
  private static final Map<Experiment, Printed> CELLS = read();

  /** Iterations, then extra trials and sign changes where the table has them. */
  private record Printed(String status, List<Double> counts) {}

  private IterationComparison() {}

  public static List<Experiment> experiments(int number) {
    TABLES.require(number);
    return CELLS.keySet().stream().filter(cell -> cell.table() == number).toList();
  }

  public static Agreement beside(
      String title, List<Experiment> cells, Function<Experiment, Result> run) {
    boolean trials = cells.stream().anyMatch(IterationComparison::hasTrials);
    return Agreement.of(
            title,
            "problem, n, start, first matrix",
            "method",
            cells.stream().map(cell -> cell(cell, run.apply(cell))).toList())
        .note(trials ? "Iterations/extra trials/sign changes." : "Iterations.");
  }

  private static boolean hasTrials(Experiment experiment) {
    return experiment.table() <= 3;
  }

  private static Agreement.Cell cell(Experiment experiment, Result run) {
    boolean standIn = experiment.column().equals("fsolve");
    Agreement.Cell cell =
        Agreement.row(
                run.problem().name(),
                experiment.size(),
                (experiment.factor() == 1 ? "" : Figures.exact(experiment.factor()) + " ") + "x₀",
                experiment.preconditioner().equals("none") ? "I" : experiment.preconditioner())
            .column(standIn ? "stand-in for fsolve" : experiment.column().replace("ant", "ant "));
    String trials = "/" + run.count(Work.EXTRA_TRIALS) + "/" + run.count(Work.SIGN_CHANGES);
    cell =
        run.converged()
            ? cell.ours(run.iterations(), run.iterations() + (hasTrials(experiment) ? trials : ""))
            : cell.oursFailed(FAILED);
    Printed printed = CELLS.get(experiment);
    if (printed == null || printed.status.equals("unreadable")) {
      return cell;
    }
    cell = cell.within(standIn ? null : BAND);
    return printed.status.equals(FAILED)
        ? cell.publishedFailed(FAILED)
        : cell.published(
            printed.counts.get(0),
            printed.counts.stream().map(Figures::exact).collect(Collectors.joining("/")));
  }

  private static Map<Experiment, Printed> read() {
    Map<Experiment, Printed> cells = new LinkedHashMap<>();
    for (int number = 2; number <= 6; number++) {
      for (Row row : TABLES.table(number)) {
        Experiment experiment =
            new TableExperiment(
                number,
                row.getString("problem"),
                (int) row.getDouble("n"),
                row.getDouble("start_factor"),
                row.getString("preconditioner"),
                row.getString("method"),
                row.getDouble("tolerance"));
        if (!row.getString("quantity").equals("seconds")) {
          String status = row.getString("status");
          cells
              .computeIfAbsent(experiment, key -> new Printed(status, new ArrayList<>()))
              .counts
              .add(row.getDouble("value"));
        }
      }
    }
    return cells;
  }
}
