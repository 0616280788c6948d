package dev.secant.grid;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.BlockDiagonal;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.MeshTransfer;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Levels of one problem, from the coarsest, level 0, up to the problem itself, with the transfers
 * between neighbours. A transfer is indexed by the finer of its two levels.
 *
 * <p>A grid's levels cover the same box. Each has half the cells of the next along every axis,
 * rounded up, down to two; where a count is odd the levels share few nodes.
 */
public final class Hierarchy implements Structure {
  private record Level(int size, @Nullable Grid grid, @Nullable Lazy<Objective> problem)
      implements Serializable {}

  private interface ProblemFactory extends BiFunction<Integer, Level, Objective>, Serializable {}

  private record Link(Lazy<LinearOperator> prolongation, Lazy<LinearOperator> restriction)
      implements Serializable {}

  private final List<Level> levels;

  /** Link i joins levels i and i + 1. */
  private final List<Link> links;

  private Hierarchy(List<Level> levels, List<Link> links) {
    this.levels = List.copyOf(levels);
    this.links = List.copyOf(links);
  }

  /**
   * Your own levels, given by their prolongations from the coarsest on. The restrictions are their
   * transposes until {@link #withRestrictions} gives others.
   *
   * @param prolongations each maps a level to the next finer one, and has its transpose
   * @throws IllegalArgumentException if there are none, or their sizes do not chain
   */
  public static Hierarchy of(LinearOperator... prolongations) {
    if (prolongations.length == 0) {
      throw new IllegalArgumentException("A hierarchy needs at least one prolongation.");
    }
    List<Level> levels =
        new ArrayList<>(List.of(new Level(prolongations[0].columns(), null, null)));
    List<Link> links = new ArrayList<>();
    for (LinearOperator up : prolongations) {
      int below = levels.get(links.size()).size();
      if (up.columns() != below) {
        throw new IllegalArgumentException(
            "The prolongation to level "
                + levels.size()
                + " takes "
                + up.columns()
                + " entries, but the level below has "
                + below
                + "; list the prolongations from the coarsest on.");
      }
      levels.add(new Level(up.rows(), null, null));
      links.add(new Link(new Lazy<>(() -> up), new Lazy<>(up::transposed)));
    }
    return new Hierarchy(levels, links);
  }

  static Hierarchy of(Grid finest) {
    List<Level> levels = new ArrayList<>();
    Grid grid = finest;
    while (true) {
      levels.add(0, new Level(grid.size(), grid, null));
      Box coarser = grid.box().map(Axis::coarser);
      if (coarser.equals(grid.box())) {
        return interpolating(levels, 2);
      }
      grid = grid.with(coarser);
    }
  }

  private static Hierarchy interpolating(List<Level> levels, int points) {
    List<Link> links = new ArrayList<>();
    for (int level = 1; level < levels.size(); level++) {
      Box coarse = requireGrid(levels.get(level - 1)).box();
      Box fine = requireGrid(levels.get(level)).box();
      Lazy<LinearOperator> up =
          new Lazy<>(
              () ->
                  BlockDiagonal.byField(
                      coarse, fine, (from, to) -> Transfer.interpolation(from, to, points)));
      double sigma = fine.cellVolume() / coarse.cellVolume();
      Lazy<LinearOperator> down =
          new Lazy<>(
              () ->
                  BlockDiagonal.byField(
                      coarse,
                      fine,
                      (from, to) ->
                          Transfer.interpolation(from, to, points).transposed().times(sigma)));
      links.add(new Link(up, down));
    }
    return new Hierarchy(levels, links);
  }

  /**
   * This hierarchy with your own restrictions, from the coarsest on.
   *
   * @param restrictions one for each prolongation, with the shape of its transpose
   * @throws IllegalArgumentException if their number or a size is wrong
   */
  public Hierarchy withRestrictions(LinearOperator... restrictions) {
    requireCount("restrictions", restrictions.length, links.size());
    List<Link> changed = new ArrayList<>();
    for (int i = 0; i < restrictions.length; i++) {
      LinearOperator down = restrictions[i];
      requireCount("rows in the restriction from level " + (i + 1), down.rows(), size(i));
      requireCount("columns in the restriction from level " + (i + 1), down.columns(), size(i + 1));
      changed.add(new Link(links.get(i).prolongation(), new Lazy<>(() -> down)));
    }
    return new Hierarchy(levels, changed);
  }

  /**
   * This hierarchy with one problem for each level, from the coarsest on.
   *
   * @param problems each with its level's number of unknowns
   * @throws IllegalArgumentException if their number or a size is wrong
   */
  public Hierarchy withProblems(Objective... problems) {
    requireCount("problems", problems.length, levels());
    Objective[] copy = problems.clone();
    for (int level = 0; level < copy.length; level++) {
      sized(level, copy[level]);
    }
    return withFactory((level, unused) -> copy[level]);
  }

  /** This hierarchy of grids with a problem made for each level when it is first needed. */
  public Hierarchy withProblems(Function<Grid, ? extends Objective> problem) {
    requireGrid(levels.get(0));
    return withFactory((index, level) -> sized(index, problem.apply(requireGrid(level))));
  }

  /**
   * The finest {@code count} levels, numbered from 0 again.
   *
   * @param count from 1 to {@code levels()}
   * @throws IllegalArgumentException if the count is out of that range
   */
  public Hierarchy finest(int count) {
    if (count < 1 || count > levels()) {
      throw new IllegalArgumentException(
          "Cannot keep " + count + " levels; choose from 1 to " + levels() + ".");
    }
    int first = levels() - count;
    return new Hierarchy(levels.subList(first, levels()), links.subList(first, links.size()));
  }

  /** This hierarchy of grids with cubic transfers, which suit fourth-order problems. */
  public Hierarchy cubic() {
    return interpolating(levels, 4);
  }

  /** The number of levels, the finest included. */
  public int levels() {
    return levels.size();
  }

  /**
   * The number of unknowns on a level.
   *
   * @param level from 0, the coarsest, to {@code levels() - 1}
   * @throws IllegalArgumentException if there is no such level
   */
  public int size(int level) {
    return level(level).size();
  }

  /** A level's grid, unless the levels are your own. */
  public Optional<Grid> grid(int level) {
    return Optional.ofNullable(level(level).grid());
  }

  /** The problem on a level, unless the hierarchy has only transfers. */
  public Optional<Objective> problem(int level) {
    return Optional.ofNullable(level(level).problem()).map(Lazy::get);
  }

  /**
   * The operator P that interpolates a step from the level below to this one. On grids it is linear
   * interpolation along each axis, with zero on the fixed sides.
   *
   * @param level the finer of the two levels, from 1 to {@code levels() - 1}
   * @throws IllegalArgumentException if there is no such level
   */
  public LinearOperator prolongation(int level) {
    return link(level).prolongation().get();
  }

  /**
   * The operator that restricts a vector from this level to the one below. On grids it is full
   * weighting, σPᵀ with σ the ratio of the cells' volumes: ¼, ½, ¼ along each halved axis.
   *
   * @param level the finer of the two levels, from 1 to {@code levels() - 1}
   * @throws IllegalArgumentException if there is no such level
   */
  public LinearOperator restriction(int level) {
    return link(level).restriction().get();
  }

  /**
   * Interpolates a point from the level below to this one: on grids by cubic interpolation with its
   * boundary values, on meshes linearly with them, and otherwise by the prolongation.
   *
   * @param level the finer of the two levels, from 1 to {@code levels() - 1}
   * @param coarse a point of the level below
   * @throws IllegalArgumentException if there is no such level, or the point has the wrong length
   */
  public double[] refine(int level, double[] coarse) {
    return refined(level, 4, coarse);
  }

  /** As {@link #refine}, but by linear interpolation along each axis. */
  public double[] refineLinearly(int level, double[] coarse) {
    return refined(level, 2, coarse);
  }

  /**
   * Restricts a point from this level to the one below: on grids and meshes by its values at the
   * coarse nodes, and otherwise by the restriction.
   *
   * @param level the finer of the two levels, from 1 to {@code levels() - 1}
   * @param fine a point of that level
   * @throws IllegalArgumentException if there is no such level, or the point has the wrong length
   */
  public double[] coarsen(int level, double[] fine) {
    link(level);
    if (grid(level).isEmpty() && prolongation(level) instanceof MeshTransfer transfer) {
      return transfer.coarsen(fine);
    }
    return grid(level).isEmpty()
        ? restriction(level).apply(fine)
        : resample(level, level - 1, 2, fine);
  }

  @Override
  public String toString() {
    return levels.stream()
        .map(level -> String.valueOf(level.size()))
        .collect(Collectors.joining(", ", levels() + " levels of ", " unknowns"));
  }

  private double[] refined(int level, int points, double[] coarse) {
    link(level);
    if (grid(level).isEmpty() && prolongation(level) instanceof MeshTransfer transfer) {
      return transfer.refine(coarse);
    }
    return grid(level).isEmpty()
        ? prolongation(level).apply(coarse)
        : resample(level - 1, level, points, coarse);
  }

  private double[] resample(int from, int to, int points, double[] x) {
    requireCount("entries in a point of level " + from, x.length, size(from));
    return requireGrid(level(from)).nodes().interpolate(x, box(to), points);
  }

  private Hierarchy withFactory(ProblemFactory problem) {
    List<Level> changed = new ArrayList<>();
    for (Level level : levels) {
      int index = changed.size();
      changed.add(
          new Level(level.size(), level.grid(), new Lazy<>(() -> problem.apply(index, level))));
    }
    return new Hierarchy(changed, links);
  }

  private Objective sized(int level, Objective problem) {
    requireCount("unknowns in the problem of level " + level, problem.size(), size(level));
    return problem;
  }

  private Box box(int level) {
    return requireGrid(level(level)).box();
  }

  private Level level(int level) {
    if (level < 0 || level >= levels()) {
      throw new IllegalArgumentException(
          "There is no level "
              + level
              + "; they run from 0, the coarsest, to "
              + links.size()
              + ".");
    }
    return levels.get(level);
  }

  private Link link(int level) {
    if (level < 1 || level >= levels()) {
      throw new IllegalArgumentException(
          "There is no transfer at level "
              + level
              + "; give the finer of its two levels, from 1 to "
              + links.size()
              + ".");
    }
    return links.get(level - 1);
  }

  private static Grid requireGrid(Level level) {
    if (level.grid() == null) {
      throw new IllegalArgumentException(
          "This needs the hierarchy of a grid, but these levels were given by their transfers.");
    }
    return level.grid();
  }

  private static void requireCount(String what, int given, int needed) {
    if (given != needed) {
      throw new IllegalArgumentException(
          "The hierarchy needs " + needed + " " + what + ", but got " + given + ".");
    }
  }
}
