package dev.secant.mesh.internal;

import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.MeshFields;
import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.problem.internal.assembly.NearNullVectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Which nodal values are unknowns, and what the others are fixed at. Variable {@code field * nodes
 * + node} is a field's value at a node, and the unknowns are the free variables in that order.
 */
public final class Unknowns implements MeshFields, NearNullVectors {
  // What fixes a variable. A call of boundaryOn has its position in the statement's values.
  private static final int FREE = -1;
  private static final int IN_NO_CELL = -2;
  private static final int BOUNDARY = -3;

  private final Geometry geometry;
  private final Statement statement;
  private final int nodes;
  private final boolean isCoarser;

  /** For each variable, its number among the unknowns, or ~k if it is fixed variable k. */
  private final int[] numbers;

  private final int[] fixed;
  private final int[] sources;
  private final Lazy<double[]> fixedValues = new Lazy<>(this::sampleFixed);

  public Unknowns(Geometry geometry, Statement statement) {
    this(geometry, statement, false);
  }

  private Unknowns(Geometry geometry, Statement statement, boolean isCoarser) {
    this.isCoarser = isCoarser;
    this.geometry = geometry;
    this.statement = statement;
    nodes = geometry.simplices().nodes();
    numbers = findSources();
    fixed = IntStream.range(0, numbers.length).filter(v -> numbers[v] != FREE).toArray();
    sources = Arrays.stream(fixed).map(v -> numbers[v]).toArray();
    for (int v = 0, free = 0; v < numbers.length; v++) {
      numbers[v] = numbers[v] == FREE ? free++ : ~(v - free);
    }
  }

  /** The unknowns on the mesh that this one refines, if it has some and has all the sides. */
  public Optional<Unknowns> coarser() {
    Geometry.Parent parent = geometry.parent();
    if (parent == null) {
      return Optional.empty();
    }
    Statement coarse = statement.transferred(parent::inject);
    return new Parts(parent.geometry(), coarse.definitions()).emptySide(coarse).isPresent()
        ? Optional.empty()
        : Optional.of(new Unknowns(parent.geometry(), coarse, true))
            .filter(level -> level.size() > 0);
  }

  /** Whether this is a level below the mesh that the user gave. */
  boolean isCoarser() {
    return isCoarser;
  }

  public Geometry geometry() {
    return geometry;
  }

  public Statement statement() {
    return statement;
  }

  public int size() {
    return numbers.length - fixed.length;
  }

  /** The unknown of a field at a node, or a negative number if that value is fixed. */
  int number(int field, int node) {
    return numbers[field * nodes + node];
  }

  int[] fixed() {
    return fixed;
  }

  double[] fixedValues() {
    return fixedValues.get();
  }

  @Override
  public Simplices simplices() {
    return geometry.simplices();
  }

  @Override
  public List<String> fieldNames() {
    return statement.definitions().fields();
  }

  @Override
  public double[] values(String name, double[] x) {
    int field = statement.definitions().fieldIndex(name);
    if (x.length != size()) {
      throw new IllegalArgumentException(
          "The point has %s entries, but the %s needs %s.".formatted(x.length, geometry, size()));
    }
    double[] held = fixedValues();
    double[] values = new double[nodes];
    for (int node = 0; node < nodes; node++) {
      int number = number(field, node);
      values[node] = number >= 0 ? x[number] : held[~number];
    }
    return values;
  }

  /** The vector of unknowns, given each field's values at all nodes. */
  double[] select(IntFunction<double[]> fields) {
    double[] x = new double[size()];
    for (int field = 0; field < fieldNames().size(); field++) {
      double[] values = fields.apply(field);
      for (int node = 0; node < nodes; node++) {
        if (number(field, node) >= 0) {
          x[number(field, node)] = values[node];
        }
      }
    }
    return x;
  }

  /** The values at the free nodes of one function for each field, or of one for all. */
  public double[] sample(List<Definition> functions) {
    if (functions.size() != 1 && functions.size() != fieldNames().size()) {
      throw new IllegalArgumentException(
          "Give one formula, or one for each of the fields %s, but not %s."
              .formatted(fieldNames(), functions.size()));
    }
    double[] x = new double[size()];
    for (int field = 0, at = 0; field < fieldNames().size(); field++) {
      int first = field * nodes;
      int[] free = IntStream.range(0, nodes).filter(node -> numbers[first + node] >= 0).toArray();
      double[] values =
          Sites.nodes(simplices(), free)
              .sample(statement.definitions(), functions.get(field % functions.size()));
      System.arraycopy(values, 0, x, at, values.length);
      at += values.length;
    }
    return x;
  }

  /** The constant of each field and, if the fields can be a displacement, the rotations. */
  @Override
  public NearNullSpace nearNullSpace() {
    int fields = fieldNames().size();
    if (fields == 1) {
      return NearNullSpace.CONSTANT;
    }
    double[] zero = new double[nodes];
    double[] one = new double[nodes];
    Arrays.fill(one, 1);
    double[][] position = simplices().coordinates();
    List<double[]> vectors = new ArrayList<>();
    IntStream.range(0, fields).forEach(a -> vectors.add(select(f -> f == a ? one : zero)));
    for (int b = 1; fields == position.length && b < fields; b++) {
      for (int a = 0; a < b; a++) {
        double[][] rotation = {zero, zero, zero};
        rotation[a] = fromFirst(position[b], -1);
        rotation[b] = fromFirst(position[a], 1);
        vectors.add(select(field -> rotation[field]));
      }
    }
    int[] groups = new int[size()];
    for (int node = 0, group = 0; node < nodes; node++) {
      boolean any = false;
      for (int field = 0; field < fields; field++) {
        if (number(field, node) >= 0) {
          groups[number(field, node)] = group;
          any = true;
        }
      }
      group += any ? 1 : 0;
    }
    return new NearNullSpace(vectors.toArray(double[][]::new), groups);
  }

  private static double[] fromFirst(double[] position, int sign) {
    return Arrays.stream(position).map(value -> sign * (value - position[0])).toArray();
  }

  private int[] findSources() {
    Definitions definitions = statement.definitions();
    Parts parts = new Parts(geometry, definitions);
    Optional<String> empty = parts.emptySide(statement);
    if (empty.isPresent()) {
      throw new IllegalArgumentException(
          "\"%s\" holds on no part of the boundary of the %s. Widen the condition."
              .formatted(empty.get(), geometry));
    }
    int fields = definitions.fields().size();
    if ((long) fields * nodes > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(fields + " fields on a " + geometry + " are too many.");
    }
    Heap.reserveBytes("Numbering the unknowns", (double) Integer.BYTES * fields * nodes);
    int[] found = new int[fields * nodes];
    Arrays.fill(found, 0, nodes, IN_NO_CELL);
    for (int node : simplices().corners()) {
      found[node] = FREE;
    }
    for (int node : fixedFacets(parts).nodes()) {
      found[node] = BOUNDARY;
    }
    for (int field = 1; field < fields; field++) {
      System.arraycopy(found, 0, found, field * nodes, nodes);
    }
    for (int call = 0; call < statement.values().size(); call++) {
      Statement.Local values = statement.values().get(call);
      boolean every = values.name().equals(Definitions.EVERY_FIELD);
      int first = every ? 0 : definitions.fieldIndex(values.name());
      for (int node : parts.side(values.part()).nodes()) {
        for (int field = first; field < (every ? fields : first + 1); field++) {
          found[field * nodes + node] = call;
        }
      }
    }
    return found;
  }

  private Faces fixedFacets(Parts parts) {
    List<String> sides = new ArrayList<>(statement.freed());
    statement.energies().forEach(energy -> sides.add(energy.part()));
    Set<List<Integer>> free = new HashSet<>();
    for (String side : sides) {
      Faces faces = parts.side(side);
      IntStream.range(0, faces.count()).forEach(face -> free.add(faces.key(face)));
    }
    Faces all = geometry.boundary();
    return free.isEmpty() ? all : all.filter(face -> !free.contains(all.key(face)));
  }

  private double[] sampleFixed() {
    Map<List<Integer>, List<Integer>> groups = new LinkedHashMap<>();
    for (int k = 0; k < fixed.length; k++) {
      if (sources[k] != IN_NO_CELL) {
        groups
            .computeIfAbsent(List.of(fixed[k] / nodes, sources[k]), key -> new ArrayList<>())
            .add(k);
      }
    }
    double[] values = new double[fixed.length];
    groups.forEach((key, group) -> sampleFixed(fieldNames().get(key.get(0)), group, values));
    return values;
  }

  /** Fills in the values of fixed variables that have one field and one source. */
  private void sampleFixed(String field, List<Integer> group, double[] values) {
    int source = sources[group.get(0)];
    Definition definition =
        source == BOUNDARY
            ? statement.definitions().boundary(field)
            : statement.values().get(source).definition();
    int[] at = group.stream().mapToInt(k -> fixed[k] % nodes).toArray();
    double[] sampled = Sites.nodes(simplices(), at).sample(statement.definitions(), definition);
    int bad = Vectors.firstNonFinite(sampled);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The boundary value of %s at %s is %s; it must be finite on fixed sides."
              .formatted(
                  field,
                  Arrays.stream(simplices().coordinates()).map(axis -> axis[at[bad]]).toList(),
                  sampled[bad]));
    }
    for (int i = 0; i < at.length; i++) {
      values[group.get(i)] = sampled[i];
    }
  }
}
