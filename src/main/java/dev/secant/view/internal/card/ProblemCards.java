package dev.secant.view.internal.card;

import dev.secant.formula.internal.terms.Variables;
import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.grid.Hierarchy;
import dev.secant.mesh.Mesh;
import dev.secant.mesh.MeshProblem;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Annotated;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.element.Partition;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cards of problems and of their grids. */
public final class ProblemCards {
  private static final int MAX_FORMULAS = 8;
  private static final List<String> SIDES =
      List.of("left", "right", "bottom", "top", "back", "front");

  private ProblemCards() {}

  /**
   * Any problem: its mathematics where it has formulas, and the structure that it offers to
   * methods.
   */
  public static Card of(Problem problem) {
    FormulaSet formulas = problem.structure(FormulaSet.class).orElse(null);
    if (formulas != null && !formulas.unbound().isEmpty()) {
      return FormulaCards.mathematics(Card.titled(problem.name(), formulas.signature()), formulas)
          .note("Still to be given with where: " + String.join(", ", formulas.unbound()));
    }
    String size = Numbers.count(problem.size(), "unknown");
    if (problem instanceof VectorFunction function) {
      size = Numbers.count(function.outputs(), "output") + " of " + size;
    }
    // An energy's own name repeats its formula.
    String title =
        problem instanceof GridProblem
            ? "Energy on a grid"
            : problem instanceof MeshProblem ? "Energy on a mesh" : problem.name();
    Card card = Card.titled(title, size);
    Problem plain = problem instanceof Annotated<?> annotated ? annotated.base() : problem;
    if (formulas != null) {
      FormulaCards.mathematics(card, formulas);
      formulas.elements().ifPresent(found -> FormulaCards.structure(card, found));
    } else if (plain instanceof MeshProblem energy) {
      card.mathematics(energy.latex(), energy.name());
    } else if (plain instanceof GridProblem energy) {
      energy.latex().ifPresent(latex -> card.mathematics(latex, energy.name()));
    } else {
      problem.structure(Partition.class).ifPresent(partition -> elements(card, partition));
    }
    List<String> facts = new ArrayList<>(facts(problem));
    if (problem instanceof ConstrainedProblem model) {
      facts.addAll(constraintFacts(model));
    }
    return card.facts(facts.toArray(String[]::new));
  }

  private static List<String> constraintFacts(ConstrainedProblem model) {
    int count = model.constraints().outputs();
    int named = Math.min(count, 6);
    List<String> facts =
        new ArrayList<>(List.of("sense", model.maximizes() ? "maximize" : "minimize"));
    if (count > 0) {
      String first =
          IntStream.range(0, named)
              .mapToObj(model::constraintName)
              .collect(Collectors.joining(";  "));
      facts.addAll(
          List.of(
              "subject to",
              first + (count > named ? ";  and " + Numbers.count(count - named) + " more" : "")));
    }
    model.bounds().ifPresent(box -> facts.addAll(List.of("within", box.toString())));
    return facts;
  }

  /** A grid: its box, its fields and its free sides. */
  public static Card of(Grid grid) {
    return Card.titled(grid.toString(), Numbers.count(grid.size(), "unknown"))
        .facts(
            "box", box(grid), "fields", String.join(", ", grid.fieldNames()), "sides", sides(grid));
  }

  /** The levels of a hierarchy, from the finest down. */
  public static Card of(Hierarchy hierarchy) {
    Sheet sheet =
        new Sheet().header(Cell.number("level"), Cell.number("nodes"), Cell.number("unknowns"));
    for (int level = hierarchy.levels() - 1; level >= 0; level--) {
      Optional<Objective> problem = hierarchy.problem(level);
      String nodes =
          hierarchy
              .grid(level)
              .map(Grid::toString)
              .or(() -> problem.flatMap(Mesh::find).map(mesh -> Numbers.count(mesh.nodes())))
              .orElse("–")
              .replaceAll("(-node)? grid", "");
      sheet.row(
          Cell.number(level),
          Cell.number(nodes),
          Cell.number(Numbers.count(hierarchy.size(level))));
    }
    return Card.titled("Hierarchy", Numbers.count(hierarchy.levels(), "level")).sheet(sheet);
  }

  private static void elements(Card card, Partition partition) {
    List<Partition.Group> groups = partition.groups();
    for (Partition.Group group : groups.subList(0, Math.min(groups.size(), MAX_FORMULAS))) {
      card.note(Numbers.count(group.uses(), "use") + " of");
      ElementCards.describe(card, group.kind().definition());
    }
    if (groups.size() > MAX_FORMULAS) {
      card.note("and " + Numbers.count(groups.size() - MAX_FORMULAS, "more element"));
    }
  }

  private static List<String> facts(Problem problem) {
    List<String> facts = new ArrayList<>();
    List<String> names = problem.variables();
    if (names instanceof Variables declared) {
      List<String> shown = declared.blocks().values().stream().map(Object::toString).toList();
      facts.addAll(List.of("variables", String.join(", ", shown)));
    } else if (!names.isEmpty()) {
      List<String> shown =
          IntStream.of(Numbers.abridge(names.size(), 12))
              .mapToObj(i -> i < 0 ? "…" : names.get(i))
              .toList();
      facts.addAll(List.of("variables", String.join(", ", shown)));
    }
    if (problem instanceof ElementSum sum && sum.allVariables() > sum.size()) {
      facts.addAll(
          List.of("fixed", Numbers.count(sum.allVariables() - sum.size(), "more variable")));
    }
    Optional<Mesh> mesh = Mesh.find(problem);
    mesh.ifPresent(m -> facts.addAll(List.of("domain", m.toString())));
    mesh.ifPresent(m -> facts.addAll(MeshCards.parts(m)));
    Optional<Grid> grid = Grid.find(problem);
    grid.ifPresent(g -> facts.addAll(List.of("domain", g + " on " + box(g), "sides", sides(g))));
    problem
        .structure(Hierarchy.class)
        .ifPresent(h -> facts.addAll(List.of("hierarchy", Numbers.count(h.levels(), "level"))));
    if (problem instanceof VectorFunction function) {
      String known = function.hasAdjoint() ? "adjoint only" : "by differences of values";
      facts.addAll(
          List.of(
              "derivatives",
              !function.hasTangent()
                  ? known
                  : function.hasAdjoint() ? "tangent and adjoint" : "tangent only"));
    } else if (problem.structure(DifferencedObjective.class).isPresent()) {
      facts.addAll(List.of("derivatives", "by differences of values"));
    } else if (problem.structure(Hessian.class).isPresent()) {
      facts.addAll(List.of("derivatives", "gradient and Hessian"));
    }
    if (grid.isEmpty() && mesh.isEmpty()) {
      problem.start().ifPresent(start -> facts.addAll(List.of("start", Numbers.vector(start, 6))));
    }
    return facts;
  }

  private static String box(Grid grid) {
    return String.join(
        " × ",
        IntStream.range(0, grid.dimension())
            .mapToObj(
                axis ->
                    "["
                        + Numbers.format(grid.lower(axis))
                        + ", "
                        + Numbers.format(grid.upper(axis))
                        + "]")
            .toList());
  }

  private static String sides(Grid grid) {
    List<String> periodic = new ArrayList<>();
    List<String> free = new ArrayList<>();
    for (int side = 0; side < 2 * grid.dimension(); side++) {
      String name = SIDES.get(side);
      List<String> fields = grid.fieldNames().stream().filter(f -> grid.isFree(name, f)).toList();
      if (grid.isPeriodic(side / 2)) {
        periodic.add(name);
      } else if (!fields.isEmpty()) {
        free.add(grid.isFree(name) ? name : name + " (" + String.join(", ", fields) + ")");
      }
    }
    int others = 2 * grid.dimension() - periodic.size();
    if (others == 0 || periodic.isEmpty()) {
      return others == 0 ? "all periodic" : sides(free, others);
    }
    return String.join(", ", periodic) + " periodic; otherwise " + sides(free, others);
  }

  private static String sides(List<String> free, int count) {
    if (free.isEmpty() || (free.size() == count && SIDES.containsAll(free))) {
      return free.isEmpty() ? "all fixed" : "all free";
    }
    return String.join(", ", free) + " free; the rest fixed";
  }
}
