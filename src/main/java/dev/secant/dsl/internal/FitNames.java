package dev.secant.dsl.internal;

import dev.secant.formula.internal.Formula;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Catches mistyped columns, which would otherwise pass for parameters of a fit. */
public final class FitNames {
  private static final Pattern POWER_OF_E = Pattern.compile("(?<![\\p{L}\\d_])e\\s*\\^");

  private final String formula;
  private final FitColumns table;
  private final List<String> parameters;
  private final List<String> used;
  private final List<String> unused;

  public FitNames(FitData data) {
    formula = data.problem().name();
    table = data.table();
    parameters = data.problem().variables();
    used = data.model().columns();
    unused = table.names().stream().filter(name -> !used.contains(name)).toList();
  }

  /** Parses a formula, and tells if it fails for a column's name without backticks. */
  static Formula parse(String text, FitColumns table, Function<String, Formula> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException refusal) {
      for (String name : table.names()) {
        if (!name.matches("[\\p{L}\\d_]*") && text.contains(name) && !text.contains("`" + name)) {
          throw new IllegalArgumentException(
              "Put the column's name in backticks: `" + name + "`. " + refusal.getMessage(),
              refusal);
        }
      }
      throw refusal;
    }
  }

  public void refuseColumns(Set<String> started) {
    for (String name : started) {
      if (used.contains(name)) {
        throw new IllegalArgumentException(
            "The start names \"" + name + "\", which is a column. Rename the parameter.");
      }
    }
  }

  /** Whether the formula has e^..., with e as a parameter. */
  public boolean raisesParameterE() {
    return parameters.contains("e") && POWER_OF_E.matcher(formula).find();
  }

  /** Without a start, only the spelling can tell a parameter from a mistyped column. */
  public void refuseLikelyColumns(Set<String> started) {
    List<String> unstarted = parameters.stream().filter(name -> !started.contains(name)).toList();
    for (String name : unstarted) {
      String hint = FitColumns.hint(name, unused);
      if (!hint.isEmpty()) {
        throw unstarted(name, hint);
      }
    }
    if (used.size() == 1 && !unstarted.isEmpty() && parameters.size() > 1 && !unused.isEmpty()) {
      throw new IllegalArgumentException(
          "The formula names only one column, so all of "
              + parameters
              + " are parameters."
              + table.listing()
              + " Correct the name of a column, or give starts with .from(...).");
    }
  }

  private IllegalArgumentException unstarted(String name, String hint) {
    return new IllegalArgumentException(
        "\""
            + name
            + "\" is not a column, so it is a parameter, and it has no start."
            + hint
            + table.listing()
            + " Give a parameter its start in .from(...), and a constant its value in .where(name,"
            + " value) before that.");
  }
}
