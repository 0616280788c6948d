package dev.secant.grid;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.Sides;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.grid.internal.cell.CellPartition;
import dev.secant.grid.internal.cell.GridKernels;
import dev.secant.grid.internal.cell.Piece;
import dev.secant.problem.Element;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An energy, or a sum of elements over the cells, as a function of the values at a grid's free
 * nodes. Its gradient is the plain partial derivatives. As {@link Structure} it offers its {@link
 * Grid}, its {@link Hierarchy}, its {@link Hessian} and its elements.
 *
 * <p>The names in its formulas are checked when it is first used, since {@code where} may follow.
 */
public final class GridProblem extends Domain<GridProblem> implements Objective {
  private static final int MAX_NAME_LENGTH = 60;

  private interface PieceFactory extends Function<Grid, List<Piece>>, Serializable {}

  private final Grid grid;
  private final @Nullable Formula density;
  private final PieceFactory factory;
  private final Lazy<List<Piece>> pieces;
  private final Lazy<Partition> partition;
  private final Lazy<Optional<GridKernels>> kernels;
  private final Lazy<Hierarchy> hierarchy;

  private GridProblem(Grid grid, @Nullable Formula density, PieceFactory factory) {
    this.grid = grid;
    this.density = density;
    this.factory = factory;
    Lazy<List<Piece>> parts = new Lazy<>(() -> withSides(factory.apply(grid), grid));
    pieces = parts;
    partition = new Lazy<>(() -> new CellPartition(grid.nodes(), grid.resolved(), parts.get()));
    kernels =
        new Lazy<>(
            () ->
                parts.get().stream().allMatch(GridKernels::compiles)
                    ? Optional.of(new GridKernels(grid.nodes(), grid.resolved(), parts.get()))
                    : Optional.empty());
    hierarchy = new Lazy<>(this::levels);
  }

  static GridProblem energy(Grid grid, String density) {
    Formula formula = Formula.parse(density);
    return new GridProblem(
        grid, formula, level -> Piece.simplices(level.box(), level.resolved(), formula));
  }

  static GridProblem cells(Grid grid, Grid.Maker<Element> element) {
    return new GridProblem(
        grid,
        null,
        level -> List.of(Piece.cell(level.box(), level.resolved(), element.apply(level))));
  }

  @Override
  public Grid grid() {
    return grid;
  }

  /**
   * This problem on every level of its grid. An element with data for each cell fits one grid only,
   * and its hierarchy has just the transfers.
   */
  @Override
  public Hierarchy hierarchy() {
    return hierarchy.get();
  }

  @Override
  public int size() {
    return grid.size();
  }

  @Override
  public String name() {
    String text = density == null ? "cells" : density.toString().replaceAll("\\s+", " ");
    String brief =
        text.length() <= MAX_NAME_LENGTH ? text : text.substring(0, MAX_NAME_LENGTH) + "...";
    return (density == null ? brief : "∫ " + brief) + " (" + grid + ")";
  }

  /** The energy in LaTeX, or the element's formula; nothing for an element in code. */
  public Optional<String> latex() {
    Optional<String> inside =
        density == null
            ? pieces.get().get(0).element().latex().map(cell -> "\\sum_{\\text{cells}} " + cell)
            : Optional.of("\\int_\\Omega " + density.latex());
    StringBuilder sides = new StringBuilder();
    for (Sides.Energy energy : grid.sides().energies()) {
      String names =
          energy.on(grid.box()).mapToObj(Box.SIDES::get).collect(Collectors.joining(", "));
      sides.append(
          " + \\int_{\\text{" + names + "}} \\left(" + energy.density().latex() + "\\right)");
    }
    return inside.map(latex -> latex + sides);
  }

  /** The transfinite interpolation of the boundary values. */
  @Override
  public Optional<double[]> start() {
    return Optional.of(grid.start());
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireLength(this, "point", x, size());
    Points.requireLength(this, "gradient", gradient, size());
    return kernels.get().isPresent()
        ? kernels.get().get().evaluate(x, gradient)
        : Partitions.evaluate(partition.get(), x, gradient);
  }

  @Override
  public double value(double... x) {
    Points.requireLength(this, "point", x, size());
    return kernels.get().isPresent()
        ? kernels.get().get().value(x)
        : Partitions.value(partition.get(), x);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return Partitions.diagnose(partition.get(), x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    Optional<? extends Structure> found = Optional.empty();
    if (kind == Grid.class) {
      found = Optional.of(grid);
    } else if (kind == Hierarchy.class) {
      found = Optional.of(hierarchy());
    } else if (kind == Partition.class) {
      found = Optional.of(partition.get());
    } else if (kind == Hessian.class && kernels.get().isEmpty()) {
      found = Optional.of(new PartitionHessian(partition.get()));
    } else if (kind == Hessian.class || kind == StencilHessian.class) {
      found = kernels.get();
    }
    return found.map(kind::cast);
  }

  @Override
  public String toString() {
    return name() + " in " + size() + " unknowns";
  }

  @Override
  GridProblem withGrid(Grid other) {
    return new GridProblem(other, density, factory);
  }

  private static List<Piece> withSides(List<Piece> inside, Grid grid) {
    List<Piece> all = new ArrayList<>(inside);
    for (Sides.Energy energy : grid.sides().energies()) {
      energy
          .on(grid.box())
          .forEach(
              side ->
                  all.addAll(Piece.simplices(grid.box(), grid.resolved(), energy.density(), side)));
    }
    return all;
  }

  private Hierarchy levels() {
    Hierarchy levels = grid.hierarchy();
    Grid coarsest = levels.grid(0).orElseThrow();
    if (density == null && !factory.apply(coarsest).get(0).fits(coarsest.box())) {
      return levels;
    }
    Grid.Maker<Objective> onLevel = level -> level.size() == size() ? this : withGrid(level);
    return levels.withProblems(onLevel);
  }
}
