package dev.secant.view.internal;

import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.grid.Hierarchy;
import dev.secant.problem.ElementSum;
import dev.secant.problem.FormulaFunction;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.Hessian;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.AnnotatedObjective;
import dev.secant.problem.internal.Partition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Any problem: its mathematics where it has formulas, and what methods can know about it. */
final class ProblemDisplay implements Display<Problem> {
  private static final int MOST_FORMULAS = 8;

  @Override
  public Class<Problem> type() {
    return Problem.class;
  }

  @Override
  public Map<String, String> show(Problem problem) {
    String size = Numbers.count(problem.size(), "unknown");
    if (problem instanceof VectorFunction function) {
      size = Numbers.count(function.outputs(), "output") + " of " + size;
    }
    // An energy's own name repeats its formula.
    boolean unnamed = problem instanceof GridProblem;
    Card card = Card.titled(unnamed ? "Energy on a grid" : problem.name(), size);
    Problem plain = problem instanceof AnnotatedObjective annotated ? annotated.base() : problem;
    if (plain instanceof FormulaObjective objective) {
      card.mathematics(
          ElementDisplay.signature(objective.variables()) + " = " + objective.latex(),
          objective.toString());
    } else if (plain instanceof FormulaFunction function) {
      card.mathematics(function.latex(), function.toString());
    } else if (plain instanceof GridProblem energy) {
      energy.latex().ifPresent(latex -> card.mathematics(latex, energy.name()));
    } else {
      problem.structure(Partition.class).ifPresent(partition -> elements(card, partition));
    }
    return card.facts(facts(problem).toArray(String[]::new)).bundle();
  }

  private static void elements(Card card, Partition partition) {
    List<Partition.Group> groups = partition.groups();
    for (Partition.Group group : groups.subList(0, Math.min(groups.size(), MOST_FORMULAS))) {
      card.note(Numbers.count(group.uses(), "use") + " of");
      ElementDisplay.describe(card, group.kind().definition());
    }
    if (groups.size() > MOST_FORMULAS) {
      card.note("and " + Numbers.count(groups.size() - MOST_FORMULAS, "more element"));
    }
  }

  private static List<String> facts(Problem problem) {
    List<String> facts = new ArrayList<>();
    List<String> names = problem.variables();
    if (!names.isEmpty()) {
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
    Optional<Grid> grid = Grid.find(problem);
    grid.ifPresent(
        g ->
            facts.addAll(
                List.of("domain", g + " on " + GridDisplay.box(g), "sides", GridDisplay.sides(g))));
    problem
        .structure(Hierarchy.class)
        .ifPresent(h -> facts.addAll(List.of("hierarchy", Numbers.count(h.levels(), "level"))));
    if (problem instanceof VectorFunction function) {
      String known = function.hasAdjoint() ? "adjoint only" : "none given";
      facts.addAll(
          List.of(
              "derivatives",
              !function.hasTangent()
                  ? known
                  : function.hasAdjoint() ? "tangent and adjoint" : "tangent only"));
    } else if (problem.structure(Hessian.class).isPresent()) {
      facts.addAll(List.of("derivatives", "gradient and Hessian"));
    }
    if (grid.isEmpty()) {
      problem.start().ifPresent(start -> facts.addAll(List.of("start", Numbers.vector(start, 6))));
    }
    return facts;
  }
}
