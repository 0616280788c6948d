package dev.secant.mesh.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Simplices;
import dev.secant.problem.ElementSum;
import dev.secant.problem.internal.element.ElementFaults;
import dev.secant.problem.internal.element.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An energy on a mesh, with those on its sides, compiled into a sum of elements. */
public final class EnergySum {
  private final Unknowns unknowns;
  private final Simplices mesh;
  private final Parts parts;

  /** The names as they are defined in different regions, and which of them hold in each cell. */
  private final List<Definitions> materials = new ArrayList<>();

  private final int[] materialOf;

  /** For each call of add, the cell of each use. */
  private final List<int[]> cellsOfUses = new ArrayList<>();

  private ElementSum sum;

  public EnergySum(Unknowns unknowns, Formula density, String name) {
    this.unknowns = unknowns;
    mesh = unknowns.simplices();
    if (unknowns.size() == 0) {
      throw new IllegalArgumentException(
          "Every node of the %s is fixed. Refine it, or free a side."
              .formatted(unknowns.geometry()));
    }
    Statement statement = unknowns.statement();
    parts = new Parts(unknowns.geometry(), statement.definitions());
    materials.add(statement.definitions());
    materialOf = new int[mesh.cells()];
    statement.constants().forEach(this::define);
    sum = ElementSum.of(unknowns.fieldNames().size() * mesh.nodes()).named(name);
    int width = mesh.dimension() + 1;
    int[] sorted = Topology.sorted(mesh.corners(), width);
    int[] order = RowOrder.cells(sorted, width, mesh.nodes());
    add(density, "the energy \"" + density + "\"", order, sorted, order, width);
    statement.energies().forEach(this::addSide);
    sum = sum.fix(unknowns.fixed(), unknowns.fixedValues());
  }

  public ElementSum sum() {
    return sum;
  }

  /** Names the first cell found in which the energy or its gradient is not finite. */
  public Optional<String> diagnose(double[] x) {
    return ElementFaults.first(sum.structure(Partition.class).orElseThrow(), x)
        .map(
            fault -> {
              int cell =
                  cellsOfUses.stream()
                      .flatMapToInt(Arrays::stream)
                      .skip(fault.origin().number())
                      .findFirst()
                      .orElseThrow();
              return "In cell %s, near %s, %s%s"
                  .formatted(cell, position(cell), fault.origin().element().name(), fault.text());
            });
  }

  private String position(int cell) {
    return Arrays.stream(mesh.coordinates())
        .map(axis -> String.format(Locale.ROOT, "%.6g", axis[mesh.corner(cell, 0)]))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private void define(Statement.Local constant) {
    Map<Integer, Integer> changed = new HashMap<>();
    int[] cells = parts.region(constant.part());
    // A small region may hold the centre of no cell on a coarser level.
    if (cells.length == 0 && !unknowns.isCoarser()) {
      throw new IllegalArgumentException(
          "\"%s\" holds in no cell of the %s. Widen the condition."
              .formatted(constant.part(), unknowns.geometry()));
    }
    for (int cell : cells) {
      materialOf[cell] =
          changed.computeIfAbsent(
              materialOf[cell],
              old -> {
                materials.add(materials.get(old).with(constant.name(), constant.definition()));
                return materials.size() - 1;
              });
    }
  }

  private void addSide(Statement.Local energy) {
    Faces faces = parts.side(energy.part());
    int[] owners = Topology.owners(mesh, faces);
    int width = mesh.dimension() + 1;
    int[] corners = new int[owners.length * width];
    for (int face = 0; face < owners.length; face++) {
      int onFace = face * width;
      int offFace = onFace + faces.width();
      for (int k = 0; k < width; k++) {
        int node = mesh.corner(owners[face], k);
        corners[Topology.has(faces, face, node) ? onFace++ : offFace++] = node;
      }
    }
    if (faces.width() < mesh.dimension() && Arrays.stream(faces.nodes()).allMatch(this::isFixed)) {
      throw new IllegalArgumentException(
          "The energy on \"%s\" has no effect, since its nodes are fixed. Free the sides around it."
              .formatted(energy.part()));
    }
    Formula density = ((Definition.Text) energy.definition()).formula();
    String name = "the energy \"" + density + "\" on " + energy.part();
    add(density, name, owners, corners, IntStream.range(0, owners.length).toArray(), faces.width());
  }

  private boolean isFixed(int node) {
    return IntStream.range(0, unknowns.fieldNames().size())
        .allMatch(field -> unknowns.number(field, node) < 0);
  }

  /** Use i lies in the cell {@code cells[i]}, whose corners are row {@code rows[i]} of a list. */
  private void add(
      Formula density, String name, int[] cells, int[] corners, int[] rows, int faceWidth) {
    int width = mesh.dimension() + 1;
    int[] keys = new int[cells.length];
    for (int use = 0; materials.size() > 1 && use < keys.length; use++) {
      keys[use] = materialOf[cells[use]];
    }
    Buckets groups = Buckets.of(keys, materials.size());
    for (int material = 0; material < materials.size(); material++) {
      int first = groups.starts()[material];
      int[] members = new int[groups.starts()[material + 1] - first];
      int[] nodes = new int[members.length * width];
      for (int i = 0; i < members.length; i++) {
        int use = groups.items()[first + i];
        members[i] = cells[use];
        for (int k = 0; k < width; k++) {
          nodes[i * width + k] = corners[rows[use] * width + k];
        }
      }
      if (members.length > 0) {
        Definitions definitions = materials.get(material);
        Expression expanded = expand(definitions, density, faceWidth == width - 1, members[0]);
        sum =
            new Integral(mesh, definitions, expanded, new Faces(width, nodes), faceWidth)
                .addTo(sum, name);
        cellsOfUses.add(members);
      }
    }
  }

  private Expression expand(Definitions definitions, Formula density, boolean onFacet, int cell) {
    requireValues(definitions, density, cell, new HashSet<>());
    List<String> variables = new ArrayList<>(definitions.unknowns());
    if (onFacet) {
      definitions.coordinates().forEach(axis -> variables.add("n" + axis));
    }
    return definitions.expand(density, variables);
  }

  /** Explains the unknown names that have a cause of their own on a mesh. */
  private void requireValues(Definitions definitions, Formula formula, int cell, Set<String> seen) {
    for (String name : formula.usedNames()) {
      Definition definition = definitions.names().get(name);
      if (definition instanceof Definition.Text text && seen.add(name)) {
        requireValues(definitions, text.formula(), cell, seen);
      }
      if (definition != null || definitions.unknowns().contains(name)) {
        continue;
      }
      if (unknowns.statement().constants().stream().anyMatch(c -> c.name().equals(name))) {
        throw new IllegalArgumentException(
            "%s has no value in cell %s, near %s. Give it one outside the regions of whereIn with where(\"%s\", ...)."
                .formatted(name, cell, position(cell), name));
      }
      if (definitions.fields().stream()
          .anyMatch(u -> name.startsWith(u) && name.substring(u.length()).matches("[xyz]{2,}"))) {
        throw new IllegalArgumentException(
            name
                + " is a second or higher derivative, which linear elements on a mesh do not have."
                + " Write the energy with first derivatives, if need be of further fields.");
      }
    }
  }
}
