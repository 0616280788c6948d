package dev.secant.papers.gilbertlemarechal;

import dev.secant.io.TableFiles;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import dev.secant.view.Band;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** The printed tables, and how near to them a run should come. */
final class Published {
  /** Ends the name of a problem that stands in for the paper's. */
  static final String STAND_IN = " stand-in";

  private static final String FAILED = "failed";
  private static final Map<Place, Count> COUNTS = readCounts();

  /** A cell of Tables 2 to 5. The memory is 0 for a method that has none. */
  record Place(String problem, String method, int memory) {
    private static final Pattern NAME = Pattern.compile("(.*?)(?: \\((?:m = (\\d+))?.*)?");

    static Place of(Result run) {
      Matcher name = NAME.matcher(run.method());
      boolean parsed = name.matches();
      return new Place(
          run.problem().name(),
          parsed ? name.group(1) : run.method(),
          parsed && name.group(2) != null ? Integer.parseInt(name.group(2)) : 0);
    }

    Place inPaper() {
      return new Place(problem.replace(STAND_IN, ""), method, memory);
    }
  }

  private record Count(int table, double simulations, double iterations, String status) {}

  private Published() {}

  static Table table(int number) {
    if (number < 1 || number > 6) {
      throw new IllegalArgumentException("There is no Table " + number + "; the paper has 1 to 6.");
    }
    return TableFiles.resource(Published.class, "table" + number + ".csv")
        .setName("Table " + number + " of Gilbert and Lemaréchal (1989), as published");
  }

  static Agreement counts(String title, List<? extends Result> runs) {
    List<String> problems = runs.stream().map(run -> run.problem().name()).distinct().toList();
    List<Agreement.Cell> cells =
        runs.stream()
            .sorted(Comparator.comparing(run -> problems.indexOf(run.problem().name())))
            .map(Published::cell)
            .toList();
    return Agreement.of(title, "problem, method", "m", cells)
        .note("Simulations/iterations. The bands apply to the simulations.");
  }

  private static Agreement.Cell cell(Result run) {
    Place place = Place.of(run);
    Agreement.Cell cell =
        Agreement.row(place.problem(), place.method())
            .column(place.memory() == 0 ? "none" : place.memory());
    cell =
        run.converged()
            ? cell.ours((double) run.evaluations(), run.evaluations() + "/" + run.iterations())
            : cell.oursFailed(FAILED);
    Count count = COUNTS.get(place.inPaper());
    if (count == null || count.status().equals("not_run")) {
      return cell;
    }
    cell = cell.within(band(count.table(), place));
    return count.status().equals(FAILED)
        ? cell.publishedFailed(FAILED)
        : cell.published(
            count.simulations(), (int) count.simulations() + "/" + (int) count.iterations());
  }

  /** How far rounding alone moves a count: most for scalar scaling with one or two pairs. */
  private static @Nullable Band band(int table, Place place) {
    if (place.problem().endsWith(STAND_IN)) {
      return null;
    }
    return switch (table) {
      case 2 -> place.method().equals("BFGS") ? Band.absolute(2) : Band.relative(0.15);
      case 3 -> Band.relative(place.memory() >= 5 ? 0.12 : 0.35);
      case 4 -> Band.relative(place.problem().equals("EDEVB.2") ? 0.25 : 0.05);
      default -> Band.relative(0.06);
    };
  }

  private static Map<Place, Count> readCounts() {
    Map<Place, Count> counts = new HashMap<>();
    for (int number = 2; number <= 5; number++) {
      for (Row row : table(number)) {
        double memory = row.getDouble("m");
        counts.put(
            new Place(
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
