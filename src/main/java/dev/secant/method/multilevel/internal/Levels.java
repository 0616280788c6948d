package dev.secant.method.multilevel.internal;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.problem.Objective;

/** Checks that a hierarchy has what a multilevel method needs. */
public final class Levels {
  private Levels() {}

  /** The problem's hierarchy; the error for a problem without one names the method. */
  public static Hierarchy require(Objective problem, String method) {
    Hierarchy hierarchy =
        problem
            .structure(Hierarchy.class)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "%s needs levels, and %s has none.".formatted(method, problem.name())
                            + " Build it on a grid or a refined() mesh, or add .withStructure(grid(...).hierarchy())."));
    int size = hierarchy.size(hierarchy.levels() - 1);
    if (size != problem.size()) {
      throw new IllegalArgumentException(
          "The hierarchy's finest level has %s unknowns, but %s has %s. A grid counts its edges too."
              .formatted(size, problem.name(), problem.size()));
    }
    return hierarchy;
  }

  /** Refuses a hierarchy that has only transfers; the error names the method or option. */
  public static void requireProblems(Hierarchy hierarchy, String name) {
    if (hierarchy.problem(0).isEmpty()) {
      throw new IllegalArgumentException(
          name
              + " needs a problem on every level; give them to the hierarchy with withProblems(...).");
    }
  }

  /** The ratio of the cell volumes of a coarse level and a fine one. */
  public static double volumes(Hierarchy levels, int coarse, int fine) {
    return levels.grid(0).isEmpty()
        ? (double) levels.size(fine) / levels.size(coarse)
        : Box.of(levels.grid(coarse).orElseThrow()).cellVolume()
            / Box.of(levels.grid(fine).orElseThrow()).cellVolume();
  }
}
