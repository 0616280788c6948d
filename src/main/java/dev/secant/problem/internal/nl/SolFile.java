package dev.secant.problem.internal.nl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.secant.io.internal.AtomicFiles;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The text form of the .sol file that AMPL, Pyomo and JuMP read after a solve of either form. */
public final class SolFile {
  /** The kind of a suffix that has a real number for each variable. */
  private static final int REAL_FOR_VARIABLES = 4;

  /** AMPL's library reads lines in pieces of 512 bytes. */
  private static final int LONGEST_LINE = 400;

  private final List<Object> lines = new ArrayList<>();

  private SolFile() {}

  /**
   * Replaces a file with a solution of the model.
   *
   * @param code AMPL's solve_result_num
   * @param multipliers the optimum's slope with respect to each constraint's side
   */
  public static void write(
      Path path, NlModel model, String message, int code, double[] x, double[] multipliers) {
    SolFile file = new SolFile();
    file.addMessage(message);
    file.addOptions(model.header());
    file.addNumbers(multipliers);
    file.addNumbers(x);
    file.lines.add("objno " + Math.max(0, model.objective()) + " " + code);
    model.problem().bounds().ifPresent(box -> file.addBounds(model.problem(), box, x, multipliers));
    StringBuilder text = new StringBuilder();
    file.lines.forEach(line -> text.append(line).append('\n'));
    AtomicFiles.write(path, text.toString().getBytes(US_ASCII));
  }

  /** An empty line ends it. Readers decode it in their own locale, so it is ASCII. */
  private void addMessage(String message) {
    message
        .replace("≤", "<=")
        .replace("≥", ">=")
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> lines.add(line.substring(0, Math.min(line.length(), LONGEST_LINE))));
    lines.add("");
  }

  private void addOptions(NlHeader header) {
    if (header.options().isEmpty()) {
      return;
    }
    boolean tolerance = NlHeader.hasBasisTolerance(header.options());
    lines.add("Options");
    lines.add(header.options().size() + (tolerance ? 2 : 0));
    lines.addAll(header.options());
    // How many there are, and how many values follow.
    lines.addAll(List.of(header.constraints(), header.constraints()));
    lines.addAll(List.of(header.variables(), header.variables()));
    if (tolerance) {
      lines.add(header.basisTolerance());
    }
  }

  /** AMPL's library refuses the whole file for one NaN, as a failed run's multipliers may hold. */
  private void addNumbers(double[] values) {
    for (double value : values) {
      lines.add(Double.isFinite(value) ? value : 0.0);
    }
  }

  /** The bounds' multipliers, ∇f - Jᵀy, under the only names by which JuMP reads them. */
  private void addBounds(ConstrainedProblem problem, Bounds box, double[] x, double[] multipliers) {
    double[] slopes = new double[x.length];
    double[] product = new double[x.length];
    problem.evaluate(x, slopes);
    problem.constraints().applyAdjoint(x, multipliers, product);
    for (int i = 0; i < x.length; i++) {
      slopes[i] = Double.isFinite(slopes[i] - product[i]) ? slopes[i] - product[i] : 0;
    }
    double sense = problem.maximizes() ? -1 : 1;
    IntStream lower = IntStream.range(0, x.length).filter(i -> Double.isFinite(box.lower(i)));
    IntStream upper = IntStream.range(0, x.length).filter(i -> Double.isFinite(box.upper(i)));
    addSuffix("ipopt_zL_out", lower.filter(i -> sense * slopes[i] > 0).toArray(), slopes);
    addSuffix("ipopt_zU_out", upper.filter(i -> sense * slopes[i] < 0).toArray(), slopes);
  }

  private void addSuffix(String name, int[] variables, double[] values) {
    lines.add(
        "suffix %s %s %s 0 0".formatted(REAL_FOR_VARIABLES, variables.length, name.length() + 1));
    lines.add(name);
    for (int variable : variables) {
      lines.add(variable + " " + values[variable]);
    }
  }
}
