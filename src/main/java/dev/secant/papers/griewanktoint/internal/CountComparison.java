package dev.secant.papers.griewanktoint.internal;

import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.papers.internal.PublishedTables;
import dev.secant.run.Result;
import dev.secant.run.Work;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Compares runs with the printed tables, within stated tolerances. */
public final class CountComparison {
  public static final PublishedTables TABLES =
      PublishedTables.numbered(CountComparison.class, "Griewank and Toint (1982)", 1, 5);

  /** Ends the name of a method that solves for its steps to low accuracy. */
  public static final String LOW_ACCURACY = ", t = 100";

  private static final List<String> TITLES =
      List.of(
          "seven methods",
          "initial matrices",
          "accuracy of the step",
          "BFGS and DFP",
          "mesh refinement");

  private static final Map<String, String> MEANINGS =
      Map.of(
          "nit", "iterations",
          "nf", "gradients",
          "ns", "matrix-vector products",
          "nef", "element evaluations");

  private CountComparison() {}

  public static Agreement beside(int number, List<? extends Result> runs) {
    Table printed = TABLES.table(number);
    List<String> quantities =
        switch (number) {
          case 3 -> List.of("nit", "nf", "ns");
          case 5 -> List.of("nit", "nef");
          default -> List.of("nit", "nf");
        };
    List<Agreement.Cell> cells = new ArrayList<>();
    for (Result run : runs) {
      for (String quantity : quantities) {
        cells.add(cell(number, printed, run, quantity));
      }
    }
    String title = "Table " + number + ": " + TITLES.get(number - 1);
    return Agreement.of(title, number == 5 ? "problem, n" : "method", headings(number), cells)
        .note(
            quantities.stream()
                .map(quantity -> quantity + ": " + MEANINGS.get(quantity))
                .collect(Collectors.joining("; ", "", ".")));
  }

  private static String headings(int number) {
    return number == 5 ? "method, count" : "n, count";
  }

  private static Agreement.Cell cell(int number, Table printed, Result run, String quantity) {
    int size = run.problem().size();
    long count =
        switch (quantity) {
          case "nit" -> GriewankToint.totalIterations(run);
          case "nf" -> run.evaluations();
          case "ns" -> run.count(Work.PRODUCTS);
          default -> GriewankToint.elementEvaluations(run);
        };
    Agreement.Cell cell =
        number == 5
            ? Agreement.row(run.problem().name(), size).column(run.method(), quantity)
            : Agreement.row(run.method()).column(size, quantity);
    cell = run.converged() ? cell.ours((double) count) : cell.oursFailed("> " + count);
    boolean lowAccuracy = run.method().endsWith(LOW_ACCURACY);
    String method = run.method().split("[, ]", 2)[0];
    for (Row row : printed) {
      if (row.getString("problem").equals(run.problem().name())
          && row.getDouble("n") == size
          && row.getString("method").equals(method)
          && row.getString("quantity").equals(quantity)
          && (!printed.containsColumn("t") || (row.getDouble("t") == 100) == lowAccuracy)) {
        Band band = band(number, run.problem().name(), method, lowAccuracy, quantity);
        if (row.getString("status").equals("exceeded")) {
          // The paper gave up at a bound, so a run that needs more agrees with it.
          int bound = (int) row.getDouble("lower_bound");
          Agreement.Cell beyond = cell.publishedFailed("> " + bound).within(band);
          return run.converged() && count > bound
              ? beyond.oursFailed(Long.toString(count))
              : beyond;
        }
        return cell.published(row.getDouble("value")).within(band);
      }
    }
    return cell;
  }

  /**
   * Drawn to enclose a separate implementation's misses of the printed counts, which are far larger
   * than the scatter from rounding. Null where nothing can be said.
   */
  private static @Nullable Band band(
      int number, String problem, String method, boolean lowAccuracy, String quantity) {
    boolean iterations = quantity.equals("nit");
    return switch (number) {
      case 1 ->
          switch (method) {
            case "NQN" -> null;
            case "CG" -> Band.relative(0.2);
            case "PDFP1" -> Band.relative(0.4);
            default -> iterations ? Band.absolute(2) : Band.relative(0.2);
          };
      case 2 ->
          iterations ? Band.absolute(4) : Band.relative(method.matches("PBFGS[23]") ? 0.15 : 0.4);
      case 3 -> accuracyBand(method.equals("N"), lowAccuracy, quantity);
      case 4 ->
          method.startsWith("PDFP")
              ? Band.relative(0.35)
              : iterations ? Band.absolute(5) : Band.relative(0.4);
      default -> refinementBand(problem.equals("LMV"), method, iterations);
    };
  }

  private static Band accuracyBand(boolean newton, boolean lowAccuracy, String quantity) {
    if (newton && lowAccuracy) {
      return Band.factor(3);
    }
    return switch (quantity) {
      case "nit" -> Band.absolute(lowAccuracy ? 3 : 4);
      case "nf" -> Band.relative(newton ? 0.2 : 0.4);
      default -> Band.relative(newton ? 0.1 : lowAccuracy ? 0.4 : 0.25);
    };
  }

  /** On LMV the paper counts nothing for seeing that a finer level is solved already. */
  private static @Nullable Band refinementBand(boolean linear, String method, boolean iterations) {
    if (!method.equals("MPBFGS")) {
      return Band.relative(0.5);
    } else if (iterations) {
      return Band.absolute(linear ? 2 : 6);
    }
    return linear ? null : Band.relative(0.2);
  }
}
