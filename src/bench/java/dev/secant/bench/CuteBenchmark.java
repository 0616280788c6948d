package dev.secant.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.secant.problem.internal.nl.NlModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves a folder of .nl models with the defaults in one JVM, beside Ipopt. */
@Command(name = "Cute", showDefaultValues = true)
public final class CuteBenchmark implements Callable<Integer> {
  /** The size from which times are compared. */
  private static final int LARGE = 1000;

  @Parameters(description = "The folder of .nl files.")
  private Path folder = Path.of("");

  @Option(names = "--only", description = "A regular expression for the models' names.")
  private String only = ".*";

  @Option(names = "--min", description = "The fewest variables.")
  private int fewest = 1;

  @Option(names = "--max", description = "The most variables.")
  private int most = Integer.MAX_VALUE;

  @Option(names = "--every", description = "Take every k-th of those models, by name.")
  private int every = 1;

  @Option(names = "--seconds", description = "The limit for a model, reading included.")
  private double limit = 20;

  @Option(names = "--ipopt", description = "Run Ipopt after Secant on each model.")
  private boolean beside;

  @Option(
      names = "--reference",
      description = "Else, a CSV file with name, ipopt_solved, ipopt_objective, ipopt_iterations.")
  private String reference = "";

  @Option(names = "--log", description = "A CSV file to append to. Models in it are not run again.")
  private String log = "";

  @Option(names = "--slice", description = "Begin no model after this many seconds.")
  private double slice = Double.POSITIVE_INFINITY;

  private record Row(String name, int variables, CuteRun ours, CuteRun ipopt) {
    String csv() {
      return name + "," + variables + "," + ours.csv() + "," + ipopt.csv() + "\n";
    }

    static Row parse(String line) {
      String[] fields = line.split(",", -1);
      return new Row(
          fields[0],
          Integer.parseInt(fields[1]),
          CuteRun.parse(fields, 2),
          CuteRun.parse(fields, 2 + CuteRun.FIELDS));
    }
  }

  private CuteBenchmark() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new CuteBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    long began = System.nanoTime();
    String check = CuteRun.compileCheck();
    String ipopt = beside ? CuteRun.compileIpopt() : "";
    Map<String, Row> logged = new HashMap<>();
    if (!log.isEmpty() && Files.exists(Path.of(log))) {
      Files.readAllLines(Path.of(log)).stream().map(Row::parse).forEach(r -> logged.put(r.name, r));
    }
    List<Path> models = selection();
    List<Row> rows = new ArrayList<>();
    for (Path model : models) {
      Row row = logged.get(NlModel.stem(model));
      if (row == null && 1e-9 * (System.nanoTime() - began) < slice) {
        row = run(model, check, ipopt);
        print(row);
        if (!log.isEmpty()) {
          Files.writeString(Path.of(log), row.csv(), CREATE, APPEND);
        }
      }
      if (row != null) {
        rows.add(row);
      }
    }
    Bench.print("%nDone: %d of %d models.", rows.size(), models.size());
    summarize(rows);
    return 0;
  }

  private List<Path> selection() throws IOException {
    List<Path> chosen = new ArrayList<>();
    int matches = 0;
    for (Path model : NlModel.filesIn(folder)) {
      int size = NlModel.stem(model).matches(only) ? variables(model) : 0;
      if (size >= fewest && size <= most && matches++ % every == 0) {
        chosen.add(model);
      }
    }
    return chosen;
  }

  private static int variables(Path model) throws IOException {
    try (Stream<String> lines = Files.lines(model, ISO_8859_1)) {
      return Integer.parseInt(lines.skip(1).findFirst().orElse("0").strip().split("\\s", 2)[0]);
    }
  }

  private Row run(Path model, String check, String ipopt) throws IOException {
    String name = NlModel.stem(model);
    CuteRun ours;
    try {
      ours = CuteRun.secant(model, limit, check);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      Bench.print(
          "%s: %s at %s", name, failure, Stream.of(failure.getStackTrace()).limit(3).toList());
      ours = CuteRun.failed("ERROR", Double.NaN);
    }
    CuteRun theirs = beside ? CuteRun.ipopt(model, limit, ipopt, check) : recorded(name);
    return new Row(name, variables(model), ours, theirs);
  }

  private CuteRun recorded(String name) throws IOException {
    List<String> lines = reference.isEmpty() ? List.of() : Files.readAllLines(Path.of(reference));
    for (String line : lines) {
      if (line.startsWith(name + ",")) {
        List<String> columns = List.of(lines.get(0).split(",", -1));
        String[] fields = line.split(",", -1);
        if (!Boolean.parseBoolean(fields[columns.indexOf("ipopt_solved")])) {
          return CuteRun.failed("UNSOLVED", Double.NaN);
        }
        double value = Double.parseDouble(fields[columns.indexOf("ipopt_objective")]);
        int iterations = Integer.parseInt(fields[columns.indexOf("ipopt_iterations")]);
        return new CuteRun("CONVERGED", iterations, Double.NaN, value, 0, 0, 1);
      }
    }
    return CuteRun.failed("NOT_RUN", Double.NaN);
  }

  private static void print(Row row) {
    CuteRun ours = row.ours;
    CuteRun ipopt = row.ipopt;
    Bench.print(
        "%-10s %5d %-6s %-15s %4d it %6.3f s %14.8g, errors %.0e %.0e | Ipopt %s %d it %.3f s %.8g",
        row.name,
        row.variables,
        !ours.solved() ? "FAILED" : ipopt.solved() && !ours.isNoWorseThan(ipopt) ? "worse" : "ok",
        ours.status(),
        ours.iterations(),
        ours.seconds(),
        ours.value(),
        ours.violation(),
        ours.optimality(),
        ipopt.solved() ? "ok" : "FAILED",
        ipopt.iterations(),
        ipopt.seconds(),
        ipopt.value());
  }

  private static void summarize(List<Row> rows) {
    List<Row> both = where(rows, row -> row.ours.solved() && row.ipopt.solved());
    List<Row> worse = where(both, row -> !row.ours.isNoWorseThan(row.ipopt));
    Bench.print(
        "Solved: Secant %d, Ipopt %d, both %d. Our objective is no worse on %d of Ipopt's.",
        where(rows, row -> row.ours.solved()).size(),
        where(rows, row -> row.ipopt.solved()).size(),
        both.size(),
        both.size() - worse.size());
    list("A worse objective", worse);
    Bench.print("Failures by kind; a star marks a model that Ipopt does not solve either.");
    where(rows, row -> !row.ours.solved()).stream()
        .collect(Collectors.groupingBy(row -> row.ours.kind(), TreeMap::new, Collectors.toList()))
        .forEach(CuteBenchmark::list);
    List<Row> timed = where(both, row -> row.variables >= LARGE && row.ipopt.seconds() > 0);
    if (!timed.isEmpty()) {
      double ours = geometricMean(timed.stream().map(Row::ours));
      double theirs = geometricMean(timed.stream().map(Row::ipopt));
      String what = "Geometric mean of %s models of %s variables or more that both solve";
      Bench.ratio(
          what.formatted(timed.size(), LARGE), "s", new double[] {ours}, new double[] {theirs}, 1);
    }
  }

  private static double geometricMean(Stream<CuteRun> runs) {
    return Math.exp(runs.mapToDouble(run -> Math.log(run.seconds())).average().orElseThrow());
  }

  private static List<Row> where(List<Row> rows, Predicate<Row> test) {
    return rows.stream().filter(test).toList();
  }

  private static void list(String title, List<Row> rows) {
    Stream<String> names = rows.stream().map(row -> row.name + (row.ipopt.solved() ? "" : "*"));
    Bench.print("  %s (%d): %s", title, rows.size(), names.collect(Collectors.joining(" ")));
  }
}
