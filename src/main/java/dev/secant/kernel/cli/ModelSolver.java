package dev.secant.kernel.cli;

import dev.secant.Secant;
import dev.secant.kernel.Main;
import dev.secant.kernel.Refusal;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.internal.nl.NlModel;
import dev.secant.problem.internal.nl.SolFile;
import dev.secant.run.Result;
import dev.secant.run.SolveException;
import dev.secant.run.internal.Figures;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/**
 * The work of {@code secant solve}: reads a model, solves it, reports, and writes the .sol file.
 */
final class ModelSolver {
  /** The report lists this many variables and constraints. */
  private static final int LISTED = 20;

  /**
   * An outcome in AMPL's terms.
   *
   * @param code the solve_result_num: its hundreds mean solved, -, infeasible, unbounded, limit and
   *     failure
   */
  private record Outcome(int code, String words) {}

  private ModelSolver() {}

  /** Takes the model, whether to follow the protocol, and texts of options. */
  public static void main(String[] arguments) {
    Jvm.endWithParent();
    List<String> options = List.of(arguments).subList(2, arguments.length);
    int status =
        run(arguments[0], Boolean.parseBoolean(arguments[1]), options, System.out, System.err);
    System.out.flush();
    System.exit(status);
  }

  /** Returns the exit status. */
  static int run(
      String stub, boolean protocol, List<String> texts, PrintStream out, PrintStream err) {
    SolveOptions options;
    try {
      options = new SolveOptions(protocol, texts);
    } catch (Refusal bad) {
      err.println("secant: " + bad.getMessage());
      return 2;
    }
    try {
      Path file = file(stub);
      NlModel model = NlModel.read(file, options.objective);
      Result result = solve(model.problem(), options, out);
      if (options.outputLevel > 0) {
        report(model.problem(), result, out);
      }
      if (options.writesSolution) {
        write(NlModel.sibling(file, ".sol"), model, result);
      }
      return protocol || result.converged() ? 0 : 1;
    } catch (IllegalArgumentException | UncheckedIOException | SolveException failure) {
      err.println("secant: " + Main.describe(failure));
      return 1;
    }
  }

  /** As AMPL's library does, this tries the stub with .nl first. */
  private static Path file(String stub) {
    Path completed = Path.of(stub + ".nl");
    boolean whole = stub.endsWith(".nl") || Files.isRegularFile(Path.of(stub));
    return Files.isRegularFile(completed) || !whole ? completed : Path.of(stub);
  }

  private static Result solve(ConstrainedProblem problem, SolveOptions options, PrintStream out) {
    var sentence = Secant.solve(problem);
    if (options.method != null) {
      sentence = sentence.with(options.method);
    }
    if (options.budgets().length > 0) {
      sentence = sentence.until(options.budgets());
    }
    if (options.threads > 0) {
      sentence = sentence.threads(options.threads);
    }
    if (options.outputLevel > 1) {
      out.println("iteration          objective   seconds");
      sentence =
          sentence.observe(
              at ->
                  out.printf(
                      Locale.ROOT,
                      "%9d %18.10g %9.3f%n",
                      at.iteration(),
                      at.value(),
                      at.seconds()));
    }
    return sentence.run();
  }

  private static void report(ConstrainedProblem problem, Result result, PrintStream out) {
    out.println(problem);
    out.println(result);
    out.println("  " + Figures.rounded(result.seconds(), 3) + " seconds");
    List<String> names = problem.variables();
    list(
        "variable", "value", i -> names.isEmpty() ? "x[" + i + "]" : names.get(i), result.x(), out);
    list("constraint", "multiplier", problem::constraintName, result.multipliers(), out);
  }

  private static void list(
      String thing, String quantity, IntFunction<String> names, double[] values, PrintStream out) {
    if (values.length > 0) {
      out.printf("%n%-24s %s%n", thing, quantity);
    }
    for (int i = 0; i < Math.min(values.length, LISTED); i++) {
      out.printf("%-24s %s%n", names.apply(i), Figures.rounded(values[i], 10));
    }
    if (values.length > LISTED) {
      out.println("and " + (values.length - LISTED) + " more; wantsol=1 writes all to a .sol file");
    }
  }

  private static void write(Path path, NlModel model, Result result) {
    Outcome outcome = outcome(result);
    String message =
        "Secant %s: %s; objective %s\n%s iterations of %s\n%s"
            .formatted(
                Main.version(),
                outcome.words,
                Figures.rounded(result.value(), 10),
                result.iterations(),
                result.method(),
                result.message());
    SolFile.write(path, model, message, outcome.code, result.x(), result.multipliers());
  }

  /** No outcome takes the codes from 100, which Pyomo and JuMP count as success. */
  private static Outcome outcome(Result result) {
    return switch (result.status()) {
      case CONVERGED -> new Outcome(0, "locally optimal solution");
      case INFEASIBLE -> new Outcome(200, "locally infeasible problem");
      case UNBOUNDED -> new Outcome(300, "unbounded problem");
      case ITERATION_LIMIT -> new Outcome(400, "iteration limit");
      case TIME_LIMIT -> new Outcome(401, "time limit");
      case EVALUATION_LIMIT -> new Outcome(402, "evaluation limit");
      case STOPPED, INTERRUPTED -> new Outcome(403, "stopped");
      case ROUNDING_LIMIT, STEP_FAILED, STALLED -> new Outcome(500, "no further progress");
      case NOT_FINITE -> new Outcome(501, "evaluation error");
      case BREAKDOWN -> new Outcome(502, "breakdown of the method");
    };
  }
}
