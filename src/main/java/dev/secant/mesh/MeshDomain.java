package dev.secant.mesh;

import dev.secant.grid.Field;
import dev.secant.grid.Hierarchy;
import dev.secant.grid.PointFunction;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.linalg.internal.Vectors;
import dev.secant.mesh.internal.Statement;
import dev.secant.mesh.internal.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * What a {@link Mesh} and a {@link MeshProblem} share: sides, boundary values and named data, which
 * may be stated in any order, before or after the energy. Each call returns a new value.
 *
 * <p>A <em>side</em> is one of {@link Mesh#sides()}, "all", or a condition such as "x &lt; 0.01"
 * that selects part of the boundary. A <em>region</em> is one of {@link Mesh#regions()}, or a
 * condition that is tested at the centres of the cells.
 *
 * @param <T> the type that the calls return
 */
public abstract sealed class MeshDomain<T extends MeshDomain<T>> permits Mesh, MeshProblem {
  MeshDomain() {}

  /** The mesh. */
  public abstract Mesh mesh();

  /**
   * The levels from the coarsest up to this one.
   *
   * @throws IllegalArgumentException if there is no coarser level; {@link #refined} makes one
   */
  public abstract Hierarchy hierarchy();

  abstract T withMesh(Mesh mesh);

  /**
   * The same on a mesh with every edge halved, which has this one as its coarser level. New nodes
   * on the edge of a disc or of a round hole lie on the circle. The nodes are numbered anew.
   *
   * @throws IllegalArgumentException if the finer mesh does not fit in memory
   */
  public T refined() {
    return refined(1);
  }

  /**
   * The same on a mesh that is refined several times.
   *
   * @param times how often to halve the edges, 0 or more
   * @throws IllegalArgumentException if that is negative, or the mesh would not fit in memory
   */
  public T refined(int times) {
    if (times < 0) {
      throw new IllegalArgumentException("Cannot refine " + times + " times; give 0 or more.");
    }
    Mesh mesh = mesh();
    Topology.reserve(mesh.cells() * Math.pow(1 << mesh.dimension(), times), mesh.dimension());
    for (int k = 0; k < times; k++) {
      mesh = mesh.finer();
    }
    return withMesh(mesh);
  }

  /**
   * Makes the nodes of some sides unknowns, which leaves the natural boundary condition there. A
   * node that also lies on a fixed side stays fixed, and so does what {@code boundaryOn} sets.
   *
   * @param sides at least one side
   * @throws IllegalArgumentException if the mesh has no such side
   */
  public T free(String... sides) {
    if (sides.length == 0) {
      throw new IllegalArgumentException("Name the sides to free, or \"all\".");
    }
    Statement statement = mesh().statement();
    for (String side : sides) {
      mesh().parts().requireSide(side);
      statement = statement.withFree(side);
    }
    return with(statement);
  }

  /**
   * Sets every field on the fixed sides to a formula.
   *
   * @param formula may use x, y, z and names given by {@code where}
   * @throws IllegalArgumentException if the formula cannot be parsed
   */
  public T boundary(String formula) {
    return bound(Definitions.EVERY_FIELD, Definition.of(formula));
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
   * Sets one field on the fixed sides to a formula.
   *
   * @param field one of the mesh's fields
   * @param formula may use x, y, z and names given by {@code where}
   * @throws IllegalArgumentException if there is no such field, or the formula cannot be parsed
   */
  public T boundary(String field, String formula) {
    return bound(field, Definition.of(formula));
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
   * Fixes every field on one side at a formula.
   *
   * @param side a side's name, or a condition
   * @param formula may use x, y, z and names given by {@code where}
   * @throws IllegalArgumentException if there is no such side, or the formula cannot be parsed
   */
  public T boundaryOn(String side, String formula) {
    return boundOn(side, Definitions.EVERY_FIELD, Definition.of(formula));
  }

  /** Fixes every field on one side at a function of x and y. */
  public T boundaryOn(String side, DoubleBinaryOperator function) {
    return boundOn(side, Definitions.EVERY_FIELD, Definition.of(function));
  }

  /** Fixes every field on one side at a function of x, y and z, such as a {@link Field}. */
  public T boundaryOn(String side, PointFunction function) {
    return boundOn(side, Definitions.EVERY_FIELD, new Definition.Code(function));
  }

  /**
   * Fixes one field on one side at a formula.
   *
   * @param side a side's name, or a condition
   * @param field one of the mesh's fields
   * @param formula may use x, y, z and names given by {@code where}
   * @throws IllegalArgumentException if there is no such side or field, or the formula cannot be
   *     parsed
   */
  public T boundaryOn(String side, String field, String formula) {
    return boundOn(side, field, Definition.of(formula));
  }

  /** Fixes one field on one side at a function of x and y. */
  public T boundaryOn(String side, String field, DoubleBinaryOperator function) {
    return boundOn(side, field, Definition.of(function));
  }

  /** Fixes one field on one side at a function of x, y and z, such as a {@link Field}. */
  public T boundaryOn(String side, String field, PointFunction function) {
    return boundOn(side, field, new Definition.Code(function));
  }

  /**
   * Adds the integral of a density over a side, and frees that side: "-g*u" is a flux or a traction
   * g, and "a*u^2/2" a Robin condition. On named points it adds the density's values.
   *
   * @param side a side's name, or a condition
   * @param density may also use the outward unit normal nx, ny, nz
   * @throws IllegalArgumentException if there is no such side, or the density cannot be parsed
   */
  public T energyOn(String side, String density) {
    mesh().parts().requireSide(side);
    return with(
        mesh().statement().withEnergy(new Statement.Local(side, "", Definition.of(density))));
  }

  /**
   * Names a constant for the formulas of this mesh.
   *
   * @param name a name that is not a field, a derivative, a coordinate or a cell size
   * @param value a finite number
   * @throws IllegalArgumentException if the name is taken or the value is not finite
   */
  public T where(String name, double value) {
    return defined(name, new Definition.Constant(value));
  }

  /**
   * Gives a name to a formula.
   *
   * @param name a name that is not a field, a derivative, a coordinate or a cell size
   * @param formula may use the names that a density may
   * @throws IllegalArgumentException if the name is taken, or the formula cannot be parsed
   */
  public T where(String name, String formula) {
    return defined(name, Definition.of(formula));
  }

  /** Gives a name to a function of x and y. */
  public T where(String name, DoubleBinaryOperator function) {
    return defined(name, Definition.of(function));
  }

  /** Gives a name to a function of x, y and z, such as a {@link Field}. */
  public T where(String name, PointFunction function) {
    return defined(name, new Definition.Code(function));
  }

  /**
   * Names a coefficient that is linear on each cell.
   *
   * @param name a name that is not a field, a derivative, a coordinate or a cell size
   * @param values one finite value for each node, in the order of the nodes
   * @throws IllegalArgumentException if the name is taken, or the values are not as described
   */
  public T where(String name, double[] values) {
    return defined(name, nodal(name, values));
  }

  /**
   * Gives a name a value in one region. Elsewhere it keeps that of {@code where}.
   *
   * @param region a region's name, or a condition
   * @param name a name that is not a field, a derivative, a coordinate or a cell size
   * @param value a finite number
   * @throws IllegalArgumentException if there is no such region, the name is taken or the value is
   *     not finite
   */
  public T whereIn(String region, String name, double value) {
    return definedIn(region, name, new Definition.Constant(value));
  }

  /**
   * In one region, gives a name to a formula.
   *
   * @param region a region's name, or a condition
   * @param name a name that is not a field, a derivative, a coordinate or a cell size
   * @param formula may use the names that a density may
   * @throws IllegalArgumentException if there is no such region, the name is taken, or the formula
   *     cannot be parsed
   */
  public T whereIn(String region, String name, String formula) {
    return definedIn(region, name, Definition.of(formula));
  }

  /** In one region, gives a name to a function of x and y. */
  public T whereIn(String region, String name, DoubleBinaryOperator function) {
    return definedIn(region, name, Definition.of(function));
  }

  /** In one region, gives a name to a function of x, y and z, such as a {@link Field}. */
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
    return mesh().unknowns().sample(Arrays.stream(formulas).map(Definition::of).toList());
  }

  /** The values at the free nodes, for every field, of a function of x and y. */
  public double[] sample(DoubleBinaryOperator function) {
    return mesh().unknowns().sample(List.of(Definition.of(function)));
  }

  /**
   * The values at the free nodes, for every field, of a function of x, y and z, such as a {@link
   * Field}.
   */
  public double[] sample(PointFunction function) {
    return mesh().unknowns().sample(List.of(new Definition.Code(function)));
  }

  /**
   * The first field of a vector of unknowns, with its boundary values.
   *
   * @param x the values at the free nodes
   * @throws IllegalArgumentException if x has the wrong length
   */
  public Field field(double[] x) {
    return field(mesh().fieldNames().get(0), x);
  }

  /**
   * A named field of a vector of unknowns, with its boundary values.
   *
   * @param name one of the mesh's fields
   * @param x the values at the free nodes
   * @throws IllegalArgumentException if there is no such field, or x has the wrong length
   */
  public Field field(String name, double[] x) {
    return Field.of(mesh().energy("0"), x, name);
  }

  private T with(Statement statement) {
    return withMesh(mesh().stating(statement));
  }

  private T bound(String field, Definition values) {
    Statement statement = mesh().statement();
    return with(statement.with(statement.definitions().withBoundary(field, values)));
  }

  private T boundOn(String side, String field, Definition values) {
    mesh().parts().requireSide(side);
    if (!field.equals(Definitions.EVERY_FIELD)) {
      mesh().statement().definitions().fieldIndex(field);
    }
    return with(mesh().statement().withValues(new Statement.Local(side, field, values)));
  }

  private T defined(String name, Definition definition) {
    Statement statement = mesh().statement();
    return with(statement.with(statement.definitions().with(name, definition)));
  }

  private T definedIn(String region, String name, Definition definition) {
    mesh().parts().requireRegion(region);
    mesh().statement().definitions().with(name, definition); // Checks the name and the value.
    return with(mesh().statement().withConstant(new Statement.Local(region, name, definition)));
  }

  private Definition nodal(String name, double[] values) {
    if (values.length != mesh().nodes()) {
      throw new IllegalArgumentException(
          "%s has %s values; give one for each node of the %s."
              .formatted(name, values.length, mesh()));
    }
    int bad = Vectors.firstNonFinite(values);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The value of %s at node %s is %s; give a finite number."
              .formatted(name, bad, values[bad]));
    }
    return new Definition.Nodal(values.clone());
  }
}
