package dev.secant.dsl.internal;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseCholesky;
import dev.secant.linalg.internal.sparse.SparseFactors;
import dev.secant.method.constrained.AugmentedLagrangian;
import dev.secant.method.constrained.InteriorPoint;
import dev.secant.method.constrained.internal.KktExaminer;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.newton.Newton;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fills in what a sentence with constraints, a sense or a model's own bounds leaves unsaid. */
public final class ConstrainedRuns {
  /** Each constraint costs the augmented Lagrangian's inner solver about one more iteration. */
  private static final int FEW_CONSTRAINTS = 20;

  /**
   * Up to this size, the interior-point method solves more of the CUTE models without constraints
   * than Newton's in a trust region, and finds lower minima. Beyond it, Newton's is faster.
   */
  private static final int SMALL_MODEL = 300;

  /** The unknowns from which multigrid beats a factorisation at each step. */
  private static final int LARGE_GRID = 10_000;

  /** A Hessian with no more entries than this in a row is not worth an analysis. */
  private static final long THIN = 5;

  /** Several seconds for each factorisation. */
  private static final double DEAR_FLOPS = 5e10;

  private ConstrainedRuns() {}

  /** Whether a run belongs here, and not with the plain minimisations. */
  static boolean applies(Objective objective, @Nullable Minimizer method) {
    return objective instanceof ConstrainedProblem
        || (method != null && method.supportsConstraints());
  }

  static Result run(
      Objective stated,
      @Nullable Minimizer method,
      Settings settings,
      UnaryOperator<Method<Objective>> wrap) {
    ConstrainedProblem problem = ConstrainedProblem.of(stated);
    Bounds given = settings.bounds();
    Bounds box = (given == null ? problem : problem.within(given)).bounds().orElse(null);
    Settings said = box == null ? settings : settings.withBounds(box);
    ConstrainedProblem posed = problem.minimization();
    boolean constrained = Constraints.arePresent(posed);
    Minimizer chosen = method;
    if (chosen == null) {
      Minimizers.Choice choice =
          constrained ? choose(problem) : chooseWithoutConstraints(posed, box != null);
      chosen = choice.method();
      said = said.withNote(choice.note());
    }
    List<Stop> defaults =
        chosen.supportsConstraints() ? KktExaminer.defaultStops() : DefaultStops.minimization();
    said = said.withStops(stops(said.stops(), defaults, problem.maximizes()));
    Objective seen = constrained || chosen.supportsConstraints() ? posed : posed.objective();
    return Proxies.run(
        stated,
        seen,
        wrap.apply(chosen),
        said,
        result -> constrained ? KinkAdvice.added(problem, result) : result);
  }

  /** Budgets alone leave the default test in force. A target is one to reach, in either sense. */
  private static List<Stop> stops(List<Stop> given, List<Stop> defaults, boolean maximizes) {
    if (given.isEmpty()) {
      return defaults;
    }
    List<Stop> stops = new ArrayList<>();
    if (given.stream().map(Rule::of).noneMatch(Rule::isTest)) {
      stops.add(defaults.get(0));
    }
    for (Stop stop : given) {
      double target = stop.limit();
      Rule.Measure shortfall = at -> target - at.value();
      boolean turned = maximizes && stop.toString().equals(Rules.targetValue(target).toString());
      stops.add(turned ? Rule.test("shortOfTargetValue", Rule.Subject.ANY, shortfall, 0) : stop);
    }
    return stops;
  }

  private static Minimizers.Choice choose(ConstrainedProblem problem) {
    boolean few = problem.constraints().outputs() <= FEW_CONSTRAINTS;
    if (few
        && problem.size() > LARGE_GRID
        && problem.structure(Hessian.class).orElse(null) instanceof StencilHessian
        && problem.structure(Hierarchy.class).filter(levels -> levels.levels() > 1).isPresent()) {
      return new Minimizers.Choice(
          AugmentedLagrangian.standard(),
          "the problem has few constraints on a large grid, where multigrid is cheaper than a factorisation");
    }
    if (few && problem.size() > LARGE_GRID && isTooDearToFactorize(problem.objective())) {
      return new Minimizers.Choice(
          AugmentedLagrangian.standard(),
          "the problem has few constraints, and factorising its Hessian is too dear");
    }
    return new Minimizers.Choice(
        InteriorPoint.standard(),
        "the problem has constraints, and their sparse KKT matrix can be factorised");
  }

  /** Judged by the objective alone, since a few constraints add little. */
  private static boolean isTooDearToFactorize(Objective objective) {
    if (!(objective.structure(Hessian.class).orElse(null)
        instanceof HessianAssembly.Source source)) {
      return false;
    }
    HessianAssembly assembly = source.assembly(ElementDifferences.UNBOUNDED).orElse(null);
    if (assembly == null || assembly.entries() <= THIN * objective.size()) {
      return false;
    }
    if (!Heap.fits(4.0 * assembly.bytes())) {
      return true;
    }
    SparseFactors.Cost cost = SparseCholesky.analyze(assembly.matrix(), () -> {}).cost();
    return cost.flops() > DEAR_FLOPS || !Heap.fits(2.0 * cost.bytes());
  }

  private static Minimizers.Choice chooseWithoutConstraints(
      ConstrainedProblem problem, boolean bounded) {
    Objective objective = problem.objective();
    Minimizers.Choice plain = Minimizers.choose(objective, bounded);
    if (objective.structure(Hessian.class).isEmpty()) {
      return plain;
    }
    boolean isModel = problem.bounds().isPresent() || !(objective instanceof Negated);
    if (isModel && problem.size() <= SMALL_MODEL) {
      return new Minimizers.Choice(
          InteriorPoint.standard(), "the model is small, and has second derivatives");
    }
    boolean ignoresHessian = plain.method() instanceof Lbfgs && objective.innerProduct().isEmpty();
    return objective instanceof Negated || ignoresHessian
        ? new Minimizers.Choice(Newton.standard(), "the problem has second derivatives")
        : plain;
  }
}
