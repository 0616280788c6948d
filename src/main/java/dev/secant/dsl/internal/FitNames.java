package dev.secant.dsl.internal;

import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.fit.CodedModel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RowModel;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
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
    parameters = data.pooled().variables();
    used = data.used();
    String grouping = data.problem().groups().column();
    unused =
        table.names().stream()
            .filter(name -> !used.contains(name) && !name.equals(grouping))
            .toList();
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

  /** Refuses likely misspellings if there is no start, and notes other likely slips. */
  public Settings checked(FitModel model, Settings settings) {
    if (settings.start() == null && settings.previous() == null) {
      refuseLikelyColumns(Set.of());
    }
    Settings noted = settings;
    if (parameters.contains("e") && POWER_OF_E.matcher(formula).find()) {
      noted =
          noted.withNote(
              "In e^..., e is not Euler's number but a parameter, and was fitted. Write exp(...).");
    }
    return model.formula().right().isEmpty()
        ? noted.withNote("The formula has no \"=\", so it was fitted to 0.")
        : noted;
  }

  /** Java code as a model, with its names read from lists that have commas between them. */
  public static RowModel coded(
      String observed,
      String predictors,
      String parameters,
      ToDoubleBiFunction<double[], double[]> code,
      FitColumns table) {
    List<String> inputs =
        table.names().contains(predictors) ? List.of(predictors) : Formula.names(predictors);
    if (inputs.isEmpty()) {
      throw new IllegalArgumentException("The model needs a predictor." + table.listing());
    }
    return new CodedModel(observed, inputs, Formula.names(parameters), code);
  }

  /** For each variable, the index that it had before, or that its parameter had without groups. */
  public static int[] origins(Regression now, Regression before) {
    Groups groups = now.groups();
    Groups old = before.groups();
    int[] origins = new int[now.size()];
    for (int group = 0; group < groups.count(); group++) {
      int[] to = groups.indices(group);
      int[] from = old.indices(old.isNone() ? 0 : group);
      for (int j = 0; j < to.length; j++) {
        origins[to[j]] = from[old.parameters().indexOf(groups.parameters().get(j))];
      }
    }
    return origins;
  }

  /** Without a start, only the spelling can tell a parameter from a mistyped column. */
  public void refuseMisspellings(Set<String> started) {
    for (String name : parameters) {
      String hint = started.contains(name) ? "" : FitColumns.hint(name, unused);
      if (!hint.isEmpty()) {
        throw unstarted(name, hint);
      }
    }
  }

  /** Also refuses a curve that seems to lack its predictor. */
  public void refuseLikelyColumns(Set<String> started) {
    refuseMisspellings(started);
    if (used.size() == 1
        && !started.containsAll(parameters)
        && parameters.size() > 1
        && !unused.isEmpty()) {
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
