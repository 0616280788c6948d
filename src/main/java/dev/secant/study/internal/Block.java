package dev.secant.study.internal;

import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Minimizer;
import dev.secant.run.Stop;
import dev.secant.run.internal.Settings;
import dev.secant.study.Setting.Recipe;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One product of problems, settings and methods.
 *
 * @param stops an empty list stands for the default stops
 * @param bounds the box for a problem of a given size
 */
public record Block(
    List<Recipe<Objective>> problems,
    List<Choice> settings,
    List<Recipe<Minimizer>> methods,
    Recipe<List<Stop>> stops,
    double @Nullable [] start,
    @Nullable Box bounds)
    implements Serializable {

  /** The bounds for a problem of a given size. */
  public interface Box extends IntFunction<Bounds>, Serializable {}

  private static final List<String> TAKEN =
      List.of(
          "size",
          "status",
          "iterations",
          "evaluations",
          "value",
          "gradientNorm",
          "seconds",
          "message");

  public static Block of(List<Recipe<Objective>> problems) {
    return new Block(
        problems, List.of(new Choice(Map.of())), List.of(), setting -> List.of(), null, null);
  }

  public long runs() {
    return (long) problems.size() * settings.size() * methods.size();
  }

  /** The same with one more factor, which varies fastest. */
  public Block over(String factor, List<?> values) {
    if (factor.isBlank()
        || TAKEN.stream().anyMatch(factor::equalsIgnoreCase)
        || settings.get(0).values().keySet().stream().anyMatch(factor::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "The factor's name \"" + factor + "\" is blank or names another column; choose another.");
    }
    Set<String> labels = new HashSet<>();
    for (Object value : values) {
      if (value == null || value.getClass().isArray() || !labels.add(value.toString())) {
        throw new IllegalArgumentException(
            "The values of \""
                + factor
                + "\" must differ in their text, and none may be null or an array. List them one"
                + " by one, or give a List.");
      }
    }
    if (values.isEmpty()) {
      throw new IllegalArgumentException("The factor \"" + factor + "\" needs a value.");
    }
    List<Choice> crossed = new ArrayList<>();
    settings.forEach(setting -> values.forEach(value -> crossed.add(setting.and(factor, value))));
    return new Block(problems, crossed, methods, stops, start, bounds);
  }

  public Block withMethods(List<Recipe<Minimizer>> given) {
    return new Block(problems, settings, given, stops, start, bounds);
  }

  public Block withStops(Recipe<List<Stop>> given) {
    return new Block(problems, settings, methods, given, start, bounds);
  }

  public Block withStart(double[] point) {
    return new Block(problems, settings, methods, stops, point, bounds);
  }

  public Block withBounds(Box box) {
    return new Block(problems, settings, methods, stops, start, box);
  }

  /** The start and the bounds, checked against a problem. */
  Settings placed(Objective problem) {
    Settings placed = Settings.NONE.withRole(Settings.Role.BACKGROUND);
    if (start != null) {
      placed = placed.withStart(Points.checkedStart(problem, start));
    }
    if (bounds != null) {
      Bounds box = bounds.apply(problem.size());
      if (box.size() != problem.size()) {
        throw new IllegalArgumentException(
            "There are %s, but %s has %s.".formatted(box, problem.name(), problem.size()));
      }
      placed = placed.withBounds(box);
    }
    return placed;
  }
}
