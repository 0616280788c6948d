package dev.secant.dsl.internal;

import dev.secant.grid.Hierarchy;
import dev.secant.mesh.Mesh;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.newton.Newton;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Settings;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fills in what a minimisation leaves unsaid. docs/benchmarks.md has the evidence for each choice.
 */
public final class Minimizers {
  /** Up to this size a formula's Hessian is factorised at each step, even if it is dense. */
  private static final int NEWTON_FORMULA_SIZE = 200;

  record Choice(Minimizer method, String reason) {
    String note() {
      return "Chose " + method.name() + " because " + reason + ".";
    }
  }

  private Minimizers() {}

  /** Runs with the default stops if there are none, and a chosen method if none is given. */
  public static Result run(Objective objective, @Nullable Minimizer method, Settings settings) {
    return run(objective, method, settings, UnaryOperator.identity());
  }

  /** The same, where {@code wrap} puts the method inside another, such as a multistart. */
  public static Result run(
      Objective objective,
      @Nullable Minimizer method,
      Settings settings,
      UnaryOperator<Method<Objective>> wrap) {
    if (ConstrainedRuns.applies(objective, method)) {
      return ConstrainedRuns.run(objective, method, settings, wrap);
    }
    Settings complete = settings.withDefaultStops(DefaultStops.minimization());
    if (method != null) {
      return Driver.run(objective, wrap.apply(method), complete);
    }
    Choice choice = choose(objective, settings.bounds() != null);
    return Driver.run(objective, wrap.apply(choice.method()), complete.withNote(choice.note()));
  }

  static Choice choose(Objective objective, boolean bounded) {
    boolean hasLevels =
        objective
            .structure(Hierarchy.class)
            .filter(hierarchy -> hierarchy.levels() > 1)
            .isPresent();
    if (hasLevels && objective.structure(Hessian.class).isPresent()) {
      return new Choice(
          Multilevel.standard(),
          "the problem has a %s hierarchy and second derivatives"
              .formatted(objective.structure(Mesh.class).isPresent() ? "mesh" : "grid"));
    }
    Partition elements = objective.structure(Partition.class).orElse(null);
    if (elements != null && objective.innerProduct().isEmpty()) {
      return elements.groups().stream().allMatch(group -> group.kind().isExact())
          ? new Choice(Newton.standard(), "the problem is a sum of formulas with exact Hessians")
          : new Choice(Partitioned.bfgs(), "the problem is a sum of elements with only gradients");
    }
    if (objective.innerProduct().isPresent()) {
      return new Choice(Lbfgs.standard(), "the problem brings its own inner product");
    }
    if (objective instanceof FormulaObjective && objective.size() <= NEWTON_FORMULA_SIZE) {
      return new Choice(
          Newton.standard(), "the problem is a formula with exact second derivatives");
    }
    if (hasLevels && !bounded) {
      return new Choice(
          MultiSecant.standard(), "the problem has a grid hierarchy and only a gradient");
    }
    return new Choice(Lbfgs.standard(), "it needs only the gradient");
  }
}
