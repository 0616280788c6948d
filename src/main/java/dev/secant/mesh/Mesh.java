package dev.secant.mesh;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.LinearOperator;
import dev.secant.mesh.internal.Faces;
import dev.secant.mesh.internal.Geometry;
import dev.secant.mesh.internal.HarmonicStart;
import dev.secant.mesh.internal.MeshArrays;
import dev.secant.mesh.internal.Parts;
import dev.secant.mesh.internal.Prolongation;
import dev.secant.mesh.internal.Refinement;
import dev.secant.mesh.internal.Statement;
import dev.secant.mesh.internal.Unknowns;
import dev.secant.mesh.internal.generation.Loop;
import dev.secant.mesh.internal.generation.Outline;
import dev.secant.mesh.internal.gmsh.MshReader;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Triangles in the plane or tetrahedra in space, with the fields that live on their nodes and their
 * boundary values. The unknowns are the values at the free nodes, in the order of the nodes, field
 * by field. A new mesh has one field, u, which is zero on the whole boundary.
 */
public final class Mesh extends MeshDomain<Mesh> implements Structure {
  private final Lazy<Geometry> geometry;
  private final Statement statement;

  /** The shape, while holes can still be cut. */
  private final @Nullable Outline outline;

  private final Lazy<Unknowns> unknowns;
  private final Lazy<Optional<Mesh>> coarser = new Lazy<>(this::findCoarser);
  private final Lazy<double[]> start = new Lazy<>(this::blend);

  private Mesh(Lazy<Geometry> geometry, Statement statement, @Nullable Outline outline) {
    this.geometry = geometry;
    this.statement = statement;
    this.outline = outline;
    unknowns = new Lazy<>(() -> new Unknowns(geometry.get(), statement));
  }

  private Mesh(Unknowns known) {
    geometry = new Lazy<>(known::geometry);
    statement = known.statement();
    outline = null;
    unknowns = new Lazy<>(() -> known);
  }

  /**
   * A mesh from arrays, which are copied. The parts of its boundary that lie on its bounding box
   * are sides with a grid's names, such as "left".
   *
   * @param points a row of 2 or 3 coordinates for each node
   * @param cells for each cell, its 3 or 4 nodes, counted from 0, in any order
   * @throws IllegalArgumentException if a row is not as described, or a cell is flat or repeated
   */
  public static Mesh of(double[][] points, int[][] cells) {
    return of(MeshArrays.read(points, cells));
  }

  /**
   * A disc around the origin. Its boundary is the side "outer".
   *
   * @param radius the disc's radius
   * @param edge the length of a typical edge
   * @throws IllegalArgumentException if either is not positive, or the mesh does not fit in memory
   */
  public static Mesh disc(double radius, double edge) {
    return of(Outline.of(edge, Loop.circle(0, 0, radius)), Statement.plain(2));
  }

  /**
   * A polygon. Its boundary is the side "outer", and its edges are "edge1", from the first corner
   * to the second, "edge2" and so on. Edges on its bounding box also have a grid's names.
   *
   * @param edge the length of a typical edge of a triangle
   * @param corners x and y of each corner, in order along the boundary, in either direction
   * @throws IllegalArgumentException if the outline crosses itself, or the mesh does not fit in
   *     memory
   */
  public static Mesh polygon(double edge, double... corners) {
    return of(Outline.of(edge, Loop.polygon(corners)), Statement.plain(2));
  }

  /**
   * Reads a Gmsh file of version 2.2 or 4.1, as text or binary. Physical groups become sides and
   * regions, under their names or else their numbers. Nodes keep the order of their tags.
   *
   * @param path the .msh file
   * @throws IllegalArgumentException if the file is missing, damaged or too large, or has a cell
   *     that is flat or not supported; the message names the line or the cell
   */
  public static Mesh read(Path path) {
    return of(MshReader.read(path));
  }

  /** The mesh that a problem's unknowns lie on, if it has one. */
  public static Optional<Mesh> find(Problem problem) {
    return problem.structure(Mesh.class);
  }

  /**
   * This disc or polygon meshed anew with a polygonal hole. Holes are the sides "hole1", "hole2"
   * and so on.
   *
   * @param corners x and y of each corner of the hole, in order along its boundary
   * @throws IllegalArgumentException if the hole touches a boundary or lies outside, or this mesh
   *     is refined or has no outline
   */
  public Mesh withHole(double... corners) {
    return cut(Loop.polygon(corners));
  }

  /**
   * As {@link #withHole}, for a circle.
   *
   * @param x the centre's x
   * @param y the centre's y
   * @param radius the hole's radius
   */
  public Mesh withRoundHole(double x, double y, double radius) {
    return cut(Loop.circle(x, y, radius));
  }

  /**
   * This mesh with other fields, such as the components of a displacement.
   *
   * @param names one name for each field
   * @throws IllegalArgumentException if a name repeats or already has a meaning on the mesh
   */
  public Mesh fields(String... names) {
    return stating(statement.with(statement.definitions().withFields(List.of(names))));
  }

  /**
   * The integral of a density over the mesh, with linear elements and a rule that is exact for
   * quadratics. The density is a formula in x, y, z, the fields and their first derivatives.
   *
   * @param density the integrand; its names are checked when the problem is first used
   * @throws IllegalArgumentException if the density cannot be parsed
   */
  public MeshProblem energy(String density) {
    return new MeshProblem(this, Formula.parse(density));
  }

  /** This mesh and its coarser levels, with transfers but no problems. */
  @Override
  public Hierarchy hierarchy() {
    List<Mesh> levels = levels();
    if (levels.size() == 1) {
      throw new IllegalArgumentException(
          "The " + this + " has no coarser level with unknowns; use refined() to make levels.");
    }
    Prolongation[] up = new Prolongation[levels.size() - 1];
    for (int k = 0; k < up.length; k++) {
      Mesh fine = levels.get(k + 1);
      up[k] = new Prolongation(levels.get(k).unknowns(), fine.unknowns(), fine.start);
    }
    return Hierarchy.of(up)
        .withRestrictions(
            Arrays.stream(up).map(Prolongation::restriction).toArray(LinearOperator[]::new));
  }

  /** The number of coordinates, 2 or 3. */
  public int dimension() {
    return statement.definitions().dimension();
  }

  /** The number of nodes, those on the boundary included. */
  public int nodes() {
    return simplices().nodes();
  }

  /** The number of triangles or tetrahedra. */
  public int cells() {
    return simplices().cells();
  }

  /** The number of unknowns: the free values of all fields. */
  public int size() {
    return unknowns().size();
  }

  /** The names of the fields, in the order of the unknowns. */
  public List<String> fieldNames() {
    return statement.definitions().fields();
  }

  /** A new array with the coordinates of each node. */
  public double[][] points() {
    double[][] coordinates = simplices().coordinates();
    double[][] points = new double[nodes()][dimension()];
    for (int node = 0; node < points.length; node++) {
      for (int axis = 0; axis < coordinates.length; axis++) {
        points[node][axis] = coordinates[axis][node];
      }
    }
    return points;
  }

  /** A new array with the nodes of each cell, counted from 0. */
  public int[][] corners() {
    Faces all = new Faces(dimension() + 1, simplices().corners());
    return IntStream.range(0, cells()).mapToObj(all::corners).toArray(int[][]::new);
  }

  /** The names of the sides: parts of the boundary and, from a file, inner curves and points. */
  public List<String> sides() {
    return List.copyOf(geometry.get().sides().keySet());
  }

  /** The names of the regions. */
  public List<String> regions() {
    return List.copyOf(geometry.get().regions().keySet());
  }

  /**
   * The nodes of a side, in ascending order.
   *
   * @param side a side's name, "all", or a condition
   * @throws IllegalArgumentException if there is no such side
   */
  public int[] nodesOn(String side) {
    parts().requireSide(side);
    return Arrays.stream(parts().side(side).nodes()).sorted().distinct().toArray();
  }

  /**
   * The cells of a region, in ascending order.
   *
   * @param region a region's name, or a condition
   * @throws IllegalArgumentException if there is no such region
   */
  public int[] cellsIn(String region) {
    parts().requireRegion(region);
    return parts().region(region).clone();
  }

  /** What was changed or left out when the mesh was read, such as the bulge of curved cells. */
  public List<String> notes() {
    return geometry.get().notes();
  }

  /** The boundary values blended inwards, nearly harmonically, as a vector of unknowns. */
  public double[] start() {
    return start.get().clone();
  }

  @Override
  public Mesh mesh() {
    return this;
  }

  @Override
  public String toString() {
    return geometry.get().toString();
  }

  @Override
  Mesh withMesh(Mesh mesh) {
    return mesh;
  }

  Statement statement() {
    return statement;
  }

  Mesh stating(Statement other) {
    return new Mesh(geometry, other, outline);
  }

  Parts parts() {
    return new Parts(geometry.get(), statement.definitions());
  }

  Unknowns unknowns() {
    return unknowns.get();
  }

  Mesh finer() {
    Geometry fine = Refinement.of(geometry.get());
    Geometry.Parent parent = Objects.requireNonNull(fine.parent());
    return new Mesh(new Lazy<>(() -> fine), statement.transferred(parent::interpolate), null);
  }

  /** From the coarsest up to this one. */
  List<Mesh> levels() {
    List<Mesh> levels = new ArrayList<>();
    for (Mesh level = this; level != null; level = level.coarser.get().orElse(null)) {
      levels.add(0, level);
    }
    return levels;
  }

  private static Mesh of(Geometry given) {
    return new Mesh(new Lazy<>(() -> given), Statement.plain(given.simplices().dimension()), null);
  }

  private static Mesh of(Outline outline, Statement statement) {
    return new Mesh(new Lazy<>(outline::mesh), statement, outline);
  }

  private Mesh cut(Loop hole) {
    if (outline == null
        || statement.definitions().names().values().stream()
            .anyMatch(Definition.Nodal.class::isInstance)) {
      throw new IllegalArgumentException(
          "Holes are cut in a disc or a polygon, before it is refined or given nodal values.");
    }
    return of(outline.withHole(hole), statement);
  }

  private Simplices simplices() {
    return geometry.get().simplices();
  }

  private Optional<Mesh> findCoarser() {
    return unknowns().coarser().map(Mesh::new);
  }

  private double[] blend() {
    return coarser
        .get()
        .map(below -> Prolongation.refine(below.unknowns(), unknowns(), below.start.get()))
        .orElseGet(() -> HarmonicStart.of(unknowns()));
  }
}
