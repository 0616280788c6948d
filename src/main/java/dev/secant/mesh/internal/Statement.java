package dev.secant.mesh.internal;

import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Definitions;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What a user has said about the fields on a mesh. It holds on every level of a hierarchy.
 *
 * @param freed the sides with the natural boundary condition
 * @param values the calls of boundaryOn, of which later ones win; the name is the field's
 * @param energies the calls of energyOn
 * @param constants the calls of whereIn, of which later ones win
 */
public record Statement(
    Definitions definitions,
    List<String> freed,
    List<Local> values,
    List<Local> energies,
    List<Local> constants)
    implements Serializable {
  /** A definition that holds on one part: a side or a region, by its name or by a condition. */
  public record Local(String part, String name, Definition definition) implements Serializable {}

  /** One field, u, which is zero on the whole boundary. */
  public static Statement plain(int dimension) {
    Definitions definitions = new Definitions(dimension, List.of("u"), Map.of(), Map.of());
    return new Statement(definitions, List.of(), List.of(), List.of(), List.of());
  }

  public Statement with(Definitions other) {
    return new Statement(other, freed, values, energies, constants);
  }

  public Statement withFree(String side) {
    return new Statement(definitions, plus(freed, side), values, energies, constants);
  }

  public Statement withValues(Local local) {
    return new Statement(definitions, freed, plus(values, local), energies, constants);
  }

  public Statement withEnergy(Local local) {
    return new Statement(definitions, freed, values, plus(energies, local), constants);
  }

  public Statement withConstant(Local local) {
    return new Statement(definitions, freed, values, energies, plus(constants, local));
  }

  /** The same with each array of nodal values carried to another mesh. */
  public Statement transferred(UnaryOperator<double[]> transfer) {
    Definitions moved = definitions;
    for (var entry : definitions.names().entrySet()) {
      if (entry.getValue() instanceof Definition.Nodal nodal) {
        moved = moved.with(entry.getKey(), new Definition.Nodal(transfer.apply(nodal.values())));
      }
    }
    return with(moved);
  }

  private static <T> List<T> plus(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
