package dev.secant.grid;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Region;
import dev.secant.grid.internal.Sampler;
import dev.secant.grid.internal.Sides;
import dev.secant.grid.internal.Sobolev;
import dev.secant.linalg.InnerProduct;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * What a {@link Grid} and a {@link GridProblem} share: extent, sides, boundary values and named
 * data, which may be stated in any order, before or after the energy. Each call returns a new
 * value.
 *
 * @param <T> the type that the calls return
 */
public abstract sealed class Domain<T extends Domain<T>> permits Grid, GridProblem {
  Domain() {}

  /** The grid. */
  public abstract Grid grid();

  /** The levels from the coarsest up to this one. */
  public abstract Hierarchy hierarchy();

  abstract T withGrid(Grid grid);

  /**
   * The same box with other numbers of nodes along its axes.
   *
   * @param nodes one count for each axis, edges included
   * @throws IllegalArgumentException unless there is one count of at least 3 for each axis
   */
  public T resized(int... nodes) {
    return withGrid(grid().withNodes(nodes));
  }

  /**
   * The same nodes on another box, given by the lower and the upper end of each axis in turn.
   *
   * @param ends x0, x1, y0, y1 and so on
   * @throws IllegalArgumentException unless each axis gets two finite ends, the lower one first
   */
  public T over(double... ends) {
    return withGrid(grid().withExtent(ends));
  }

  /**
   * Makes the nodes of some sides unknowns, which leaves the natural boundary condition there. The
   * sides are "left" and "right" in x, "bottom" and "top" in y, "back" and "front" in z, or "all".
   * A node that also lies on a fixed side stays fixed.
   *
   * @param sides at least one name
   * @throws IllegalArgumentException if the grid has no such side
   */
  public T free(String... sides) {
    return withGrid(grid().withFreeSides(sides));
  }

  /**
   * Joins the two ends of some axes. The nodes at the upper end repeat those at the lower end, and
   * are not unknowns.
   *
   * @param axes at least one of "x", "y" and "z"
   * @throws IllegalArgumentException if there is no such axis, or one of its sides has been given a
   *     value or an energy
   */
  public T periodic(String... axes) {
    return withGrid(grid().withPeriodicAxes(axes));
  }

  /**
   * Sets every field on the fixed sides to a formula in x, y and z.
   *
   * @param formula may also use names given by {@code where}
   * @throws IllegalArgumentException if the formula cannot be parsed
   */
  public T boundary(String formula) {
    return bound(Definitions.EVERY_FIELD, Definition.of(formula));
  }

  /** Sets every field on the fixed sides to a function of x. */
  public T boundary(DoubleUnaryOperator function) {
    return bound(Definitions.EVERY_FIELD, Definition.of(function));
  }

  /** Sets every field on the fixed sides to a function of x and y. */
  public T boundary(DoubleBinaryOperator function) {
    return bound(Definitions.EVERY_FIELD, Definition.of(function));
  }

  /** Sets every field on the fixed sides to a function of x, y and z, such as a {@link Field}. */
  public T boundary(PointFunction function) {
    return bound(Definitions.EVERY_FIELD, new Definition.Code(function));
  }

  /**
   * Sets one field on the fixed sides to a formula in x, y and z.
   *
   * @param field one of the grid's fields
   * @param formula may also use names given by {@code where}
   * @throws IllegalArgumentException if there is no such field, or the formula cannot be parsed
   */
  public T boundary(String field, String formula) {
    return bound(field, Definition.of(formula));
  }

  /** Sets one field on the fixed sides to a function of x. */
  public T boundary(String field, DoubleUnaryOperator function) {
    return bound(field, Definition.of(function));
  }

  /** Sets one field on the fixed sides to a function of x and y. */
  public T boundary(String field, DoubleBinaryOperator function) {
    return bound(field, Definition.of(function));
  }

  /** Sets one field on the fixed sides to a function of x, y and z, such as a {@link Field}. */
  public T boundary(String field, PointFunction function) {
    return bound(field, new Definition.Code(function));
  }

  /**
   * Fixes every field on one side, even if {@link #free} names it, to a formula in x, y and z. This
   * goes before {@code boundary}, and where two such sides meet the later call counts.
   *
   * @param side a name as in {@link #free}
   * @param formula may also use names given by {@code where}
   * @throws IllegalArgumentException if there is no such side, or the formula cannot be parsed
   */
  public T boundaryOn(String side, String formula) {
    return boundOn(side, Definitions.EVERY_FIELD, Definition.of(formula));
  }

  /** Fixes every field on one side to a function of x. */
  public T boundaryOn(String side, DoubleUnaryOperator function) {
    return boundOn(side, Definitions.EVERY_FIELD, Definition.of(function));
  }

  /** Fixes every field on one side to a function of x and y. */
  public T boundaryOn(String side, DoubleBinaryOperator function) {
    return boundOn(side, Definitions.EVERY_FIELD, Definition.of(function));
  }

  /** Fixes every field on one side to a function of x, y and z, such as a {@link Field}. */
  public T boundaryOn(String side, PointFunction function) {
    return boundOn(side, Definitions.EVERY_FIELD, new Definition.Code(function));
  }

  /**
   * Fixes one field on one side to a formula in x, y and z. On a free side the other fields stay
   * free, as at a roller support.
   *
   * @param side a name as in {@link #free}
   * @param field one of the grid's fields
   * @param formula may also use names given by {@code where}
   * @throws IllegalArgumentException if there is no such side or field, or the formula cannot be
   *     parsed
   */
  public T boundaryOn(String side, String field, String formula) {
    return boundOn(side, field, Definition.of(formula));
  }

  /** Fixes one field on one side to a function of x. */
  public T boundaryOn(String side, String field, DoubleUnaryOperator function) {
    return boundOn(side, field, Definition.of(function));
  }

  /** Fixes one field on one side to a function of x and y. */
  public T boundaryOn(String side, String field, DoubleBinaryOperator function) {
    return boundOn(side, field, Definition.of(function));
  }

  /** Fixes one field on one side to a function of x, y and z, such as a {@link Field}. */
  public T boundaryOn(String side, String field, PointFunction function) {
    return boundOn(side, field, new Definition.Code(function));
  }

  /**
   * Frees a side and adds the integral of a density over it: "-g*u" for a flux or a traction g, or
   * "h*(u - far)^2/2" for a Robin condition.
   *
   * @param side a name as in {@link #free}
   * @param density a formula in the fields, x, y, z and the outward normal nx, ny, nz
   * @throws IllegalArgumentException if there is no such side, or the density cannot be parsed
   */
  public T energyOn(String side, String density) {
    Sides.Energy energy = new Sides.Energy(Sides.of(side, grid().box()), Formula.parse(density));
    return withGrid(grid().with(grid().sides().with(energy)));
  }

  /**
   * Names a constant for the formulas of this grid.
   *
   * @param name a name that is not a field, a derivative, a coordinate or a cell width
   * @param value a finite number
   * @throws IllegalArgumentException if the name is taken or the value is not finite
   */
  public T where(String name, double value) {
    return defined(name, new Definition.Constant(value));
  }

  /**
   * Names a subexpression for the formulas of this grid.
   *
   * @param name a name that is not a field, a derivative, a coordinate or a cell width
   * @param formula may use the names that a density may
   * @throws IllegalArgumentException if the name is taken or the formula cannot be parsed
   */
  public T where(String name, String formula) {
    return defined(name, Definition.of(formula));
  }

  /** Names a coefficient that is a function of x. */
  public T where(String name, DoubleUnaryOperator function) {
    return defined(name, Definition.of(function));
  }

  /** Names a coefficient that is a function of x and y. */
  public T where(String name, DoubleBinaryOperator function) {
    return defined(name, Definition.of(function));
  }

  /** Names a coefficient that is a function of x, y and z, such as a {@link Field}. */
  public T where(String name, PointFunction function) {
    return defined(name, new Definition.Code(function));
  }

  /**
   * Gives a name a constant value in a region. Where regions overlap the later call counts, and
   * {@code where} gives the value outside them all.
   *
   * @param region a condition such as "x &lt; 0.5", which is tested at the centre of each element
   * @param name a name that is not a field, a derivative, a coordinate or a cell width
   * @param value a finite number
   * @throws IllegalArgumentException if the region is not a condition, the name is taken or the
   *     value is not finite
   */
  public T whereIn(String region, String name, double value) {
    return definedIn(region, name, new Definition.Constant(value));
  }

  /** Gives a name a subexpression in a region. */
  public T whereIn(String region, String name, String formula) {
    return definedIn(region, name, Definition.of(formula));
  }

  /** Gives a name, in a region, a function of x. */
  public T whereIn(String region, String name, DoubleUnaryOperator function) {
    return definedIn(region, name, Definition.of(function));
  }

  /** Gives a name, in a region, a function of x and y. */
  public T whereIn(String region, String name, DoubleBinaryOperator function) {
    return definedIn(region, name, Definition.of(function));
  }

  /** Gives a name, in a region, a function of x, y and z, such as a {@link Field}. */
  public T whereIn(String region, String name, PointFunction function) {
    return definedIn(region, name, new Definition.Code(function));
  }

  /**
   * The values of formulas in x, y and z at the free nodes, as a start or as bounds. Give one
   * formula for each field, or one for all.
   *
   * @param formulas in the order of the fields
   * @throws IllegalArgumentException if their number is wrong, or one has an unknown name
   */
  public double[] sample(String... formulas) {
    return sampled(Arrays.stream(formulas).map(Definition::of).toList());
  }

  /** The values at the free nodes, for every field, of a function of x. */
  public double[] sample(DoubleUnaryOperator function) {
    return sampled(List.of(Definition.of(function)));
  }

  /** The values at the free nodes, for every field, of a function of x and y. */
  public double[] sample(DoubleBinaryOperator function) {
    return sampled(List.of(Definition.of(function)));
  }

  /**
   * The values at the free nodes, for every field, of a function of x, y and z, such as a {@link
   * Field}.
   */
  public double[] sample(PointFunction function) {
    return sampled(List.of(new Definition.Code(function)));
  }

  /**
   * The first field of a vector of unknowns, with its boundary values.
   *
   * @param x the values at the free nodes
   * @throws IllegalArgumentException if x has the wrong length
   */
  public Field field(double[] x) {
    return field(grid().fieldNames().get(0), x);
  }

  /**
   * A named field of a vector of unknowns, with its boundary values.
   *
   * @param name one of the grid's fields
   * @param x the values at the free nodes
   * @throws IllegalArgumentException if there is no such field, or x has the wrong length
   */
  public Field field(String name, double[] x) {
    return Field.on(grid(), name, x);
  }

  /** The Sobolev inner product ∫ ∇u·∇v + uv. */
  public InnerProduct sobolev() {
    return sobolev(1);
  }

  /**
   * The inner product ∫ ∇u·∇v + α uv, summed over the fields, with an orthonormal basis of sines
   * and cosines. Solves take O(n log n) operations on a grid of any size.
   *
   * @param alpha the weight α: positive, or zero on a grid with a fixed side
   * @throws IllegalArgumentException if α is out of that range
   */
  public InnerProduct sobolev(double alpha) {
    return Sobolev.of(grid().box(), alpha);
  }

  private T bound(String field, Definition values) {
    return withGrid(grid().with(grid().definitions().withBoundary(field, values)));
  }

  private T boundOn(String side, String field, Definition values) {
    return withGrid(
        grid()
            .with(
                grid().sides().with(new Sides.Value(Sides.of(side, grid().box()), field, values))));
  }

  private T definedIn(String region, String name, Definition value) {
    return withGrid(grid().with(Region.of(region, name, value)));
  }

  private T defined(String name, Definition definition) {
    return withGrid(grid().with(grid().definitions().with(name, definition)));
  }

  private double[] sampled(List<Definition> functions) {
    Box box = grid().box();
    if (functions.size() != 1 && functions.size() != box.fields()) {
      throw new IllegalArgumentException(
          "Give one formula, or one for each of the fields "
              + grid().fieldNames()
              + ", but not "
              + functions.size()
              + ".");
    }
    double[] values = new double[box.size()];
    int offset = 0;
    for (int field = 0; field < box.fields(); field++) {
      Sampler sampler = grid().resolved().sampler(functions.get(field % functions.size()), box);
      box.field(field).sample(sampler, values, offset);
      offset += box.field(field).size();
    }
    return values;
  }
}
