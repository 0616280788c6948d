package dev.secant.mesh.internal;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import dev.secant.grid.internal.Simplices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the sides and regions of a mesh, by their names or by conditions on the position. */
public record Parts(Geometry geometry, Definitions definitions) {
  /** Throws unless the text names a side or is a condition. */
  public void requireSide(String side) {
    require(side, geometry.sides().keySet(), "side");
  }

  /** Throws unless the text names a region or is a condition. */
  public void requireRegion(String region) {
    require(region, geometry.regions().keySet(), "region");
  }

  /**
   * A named side, or the boundary facets at whose centre a condition holds. It may hold at all the
   * corners instead, as the centre of a facet lies off a curved boundary.
   */
  public Faces side(String side) {
    Faces all = geometry.boundary();
    if (side.equals(Geometry.ALL) || geometry.sides().containsKey(side)) {
      return geometry.sides().getOrDefault(side, all);
    }
    Definition condition = condition(side);
    double[] centres = Sites.centres(geometry.simplices(), all).sample(definitions, condition);
    double[] corners =
        Sites.nodes(geometry.simplices(), all.nodes()).sample(definitions, condition);
    int width = all.width();
    return all.filter(
        face ->
            centres[face] > 0
                || Arrays.stream(corners, face * width, (face + 1) * width).allMatch(c -> c > 0));
  }

  /** The cells of a named region, or those at whose centre a condition holds. */
  public int[] region(String region) {
    Simplices mesh = geometry.simplices();
    int[] named = geometry.regions().get(region);
    if (named != null || region.equals(Geometry.ALL)) {
      return named != null ? named : IntStream.range(0, mesh.cells()).toArray();
    }
    double[] holds =
        Sites.centres(mesh, new Faces(mesh.dimension() + 1, mesh.corners()))
            .sample(definitions, condition(region));
    return IntStream.range(0, holds.length).filter(cell -> holds[cell] > 0).toArray();
  }

  /** The first side of a statement that has no facet. */
  Optional<String> emptySide(Statement statement) {
    return Stream.concat(
            statement.freed().stream(),
            Stream.concat(statement.values().stream(), statement.energies().stream())
                .map(Statement.Local::part))
        .filter(side -> side(side).count() == 0)
        .findFirst();
  }

  private static void require(String part, Set<String> names, String kind) {
    if (part.equals(Geometry.ALL) || names.contains(part)) {
      return;
    }
    if (part.chars().noneMatch(c -> "<>=≤≥".indexOf(c) >= 0)) {
      List<String> some = names.stream().limit(20).toList();
      throw new IllegalArgumentException(
          "The mesh has no %s \"%s\".%s Give one of %s%s, \"all\", or a condition such as \"x < 0.5\"."
              .formatted(
                  kind,
                  part,
                  Formula.suggestion(part, names),
                  some,
                  some.size() < names.size() ? " and so on" : ""));
    }
    condition(part);
  }

  private static Definition condition(String text) {
    return Definition.of("if(" + text + ", 1, 0)");
  }
}
