package dev.secant.view.internal.card;

import dev.secant.mesh.Mesh;
import dev.secant.view.internal.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The card of a mesh, and the facts that it adds to the card of a problem. */
public final class MeshCards {
  private static final int MAX_NAMES = 12;

  private MeshCards() {}

  /** A mesh: its fields, its named parts, and what reading it changed. */
  public static Card of(Mesh mesh) {
    List<String> facts = new ArrayList<>(List.of("fields", String.join(", ", mesh.fieldNames())));
    facts.addAll(parts(mesh));
    Card card =
        Card.titled(mesh.toString(), Numbers.count(mesh.size(), "unknown"))
            .facts(facts.toArray(String[]::new));
    mesh.notes().stream().limit(MAX_NAMES).forEach(card::note);
    return card;
  }

  /** Labels and values in turn: the names of the sides and of the regions. */
  static List<String> parts(Mesh mesh) {
    List<String> facts = new ArrayList<>();
    if (!mesh.sides().isEmpty()) {
      facts.addAll(List.of("sides", names(mesh.sides())));
    }
    if (!mesh.regions().isEmpty()) {
      facts.addAll(List.of("regions", names(mesh.regions())));
    }
    return facts;
  }

  private static String names(List<String> names) {
    return IntStream.of(Numbers.abridge(names.size(), MAX_NAMES))
        .mapToObj(i -> i < 0 ? "…" : names.get(i))
        .collect(Collectors.joining(", "));
  }
}
