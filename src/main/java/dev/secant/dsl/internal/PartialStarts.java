package dev.secant.dsl.internal;

import dev.secant.formula.internal.terms.Variables;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import java.util.Set;

/** Starts in which NaN marks a parameter to search for. */
public final class PartialStarts {
  private PartialStarts() {}

  private static double[] open(int size) {
    double[] start = new double[size];
    Arrays.fill(start, Double.NaN);
    return start;
  }

  /** The start that the user gave, if any. */
  public static double[] given(Settings settings, int size) {
    Result previous = settings.previous();
    double[] start = previous == null ? settings.start() : previous.x();
    return start == null ? open(size) : start;
  }

  /** The entries of a whole start that have these names. */
  public static double[] only(Set<String> names, double[] all, Regression problem) {
    double[] given = open(all.length);
    for (String name : names) {
      Variables.Block block = Variables.find(problem.variables(), name).orElseThrow();
      System.arraycopy(all, block.first(), given, block.first(), block.count());
    }
    return given;
  }

  /** The settings with ones for what is searched for. A checkpoint knows its run by that start. */
  public static Settings filled(Settings settings, double[] given) {
    return Arrays.stream(given).noneMatch(Double::isNaN)
        ? settings
        : settings.withStart(Arrays.stream(given).map(v -> Double.isNaN(v) ? 1 : v).toArray());
  }

  /** The start and the bounds, for a problem whose parameters have been held or grouped. */
  public static Settings carriedOver(Settings settings, Regression before, Regression now) {
    Settings said = settings;
    Bounds box = said.bounds();
    boolean started = said.start() != null || said.previous() != null;
    if ((!started && box == null) || now.variables().equals(before.variables())) {
      return said;
    }
    int[] old = FitNames.origins(now, before);
    if (started) {
      double[] start = given(said, before.size());
      said = said.withStart(Arrays.stream(old).mapToDouble(j -> start[j]).toArray());
    }
    return box == null
        ? said
        : said.withBounds(
            Bounds.of(
                Arrays.stream(old).mapToDouble(box::lower).toArray(),
                Arrays.stream(old).mapToDouble(box::upper).toArray()));
  }
}
