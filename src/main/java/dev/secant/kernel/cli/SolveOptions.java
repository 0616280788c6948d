package dev.secant.kernel.cli;

import dev.secant.Secant;
import dev.secant.kernel.Refusal;
import dev.secant.run.Minimizer;
import dev.secant.run.Stop;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code secant solve}, in AMPL's syntax: "name=value" or "name value". */
final class SolveOptions {
  static final String HELP =
      """
      iterations=K  the most iterations
      seconds=S     the most seconds of solving
      threads=K     the most threads
      method=NAME   interiorPoint, augmentedLagrangian, newton or lbfgs
      objno=K       the objective, counted from 1; 0 asks only for a feasible point
      outlev=K      0 prints nothing, 1 the report, 2 also each iteration
      wantsol=1     write the .sol file even without -AMPL""";

  private static final Map<String, Supplier<Minimizer>> METHODS =
      Map.of(
          "interiorPoint",
          Secant::interiorPoint,
          "augmentedLagrangian",
          Secant::augmentedLagrangian,
          "newton",
          Secant::newton,
          "lbfgs",
          Secant::lbfgs);

  @Nullable Minimizer method;
  int threads;
  int objective = 1;
  int outputLevel;
  boolean writesSolution;

  private @Nullable Stop iterations;
  private @Nullable Stop seconds;

  /**
   * Of two settings the later counts.
   *
   * @throws Refusal for an unknown name or a bad value
   */
  SolveOptions(boolean protocol, List<String> texts) {
    // Under the protocol, the caller shows the message in the .sol file.
    outputLevel = protocol ? 0 : 1;
    List<String> words = new ArrayList<>();
    texts.forEach(text -> words.addAll(Jvm.words(text.replace('=', ' '))));
    for (Iterator<String> next = words.iterator(); next.hasNext(); ) {
      String name = next.next();
      String value = next.hasNext() ? next.next() : "";
      try {
        set(name, value);
      } catch (IllegalArgumentException bad) {
        throw new Refusal("%s cannot be \"%s\". The options are:\n%s".formatted(name, value, HELP));
      }
    }
    writesSolution |= protocol;
  }

  private void set(String name, String value) {
    switch (name.toLowerCase(Locale.ROOT)) {
      case "iterations" -> iterations = Secant.iterations(whole(value, 0, Integer.MAX_VALUE));
      case "seconds" -> seconds = Secant.seconds(Double.parseDouble(value));
      case "threads" -> threads = whole(value, 1, Integer.MAX_VALUE);
      case "objno" -> objective = whole(value, 0, Integer.MAX_VALUE);
      case "outlev" -> outputLevel = whole(value, 0, 2);
      case "wantsol" -> writesSolution = whole(value, 0, 1) == 1;
      case "method" -> {
        Supplier<Minimizer> known = METHODS.get(value);
        if (known == null) {
          throw new Refusal(
              "there is no method \"%s\"; choose among %s."
                  .formatted(value, new TreeSet<>(METHODS.keySet())));
        }
        method = known.get();
      }
      default ->
          throw new Refusal(
              "there is no option \"%s\". The options are:\n%s".formatted(name, HELP));
    }
  }

  /** Modelling languages may write a count as 100.0 or 1e3. */
  private static int whole(String value, int least, int most) {
    double number = Double.parseDouble(value);
    if (!(number >= least && number <= most && number == Math.rint(number))) {
      throw new IllegalArgumentException(value);
    }
    return (int) number;
  }

  Stop[] budgets() {
    return Stream.of(iterations, seconds).filter(stop -> stop != null).toArray(Stop[]::new);
  }
}
