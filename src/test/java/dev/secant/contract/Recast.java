package dev.secant.contract;

import dev.secant.Secant;
import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A method that sees the contract's problems with other structures, to take another of its paths.
 */
record Recast(String name, Minimizer method, Function<Run<Objective>, Objective> view)
    implements Minimizer {
  static Minimizer withoutElements(Minimizer method) {
    return new Recast(
        method.name() + " without elements",
        method,
        run -> {
          Curvature withinBounds = Curvature.of(run);
          return bare(run).withHessian(x -> withinBounds.at(x, new double[0]));
        });
  }

  static Minimizer withoutHessian(Minimizer method) {
    return new Recast(method.name() + " without a Hessian", method, Recast::bare);
  }

  /** The coarse level leads to 0.3 in every variable, which helps some problems and not others. */
  static Minimizer withCoarseProblem(Minimizer method) {
    Objective coarse = Dressing.dressed("t", "cosh(t - 0.3)");
    return new Recast(
        method.name(),
        method,
        run -> {
          Objective fine = run.problem();
          return fine.withStructure(
              fine.structure(Hierarchy.class).orElseThrow().withProblems(coarse, fine));
        });
  }

  /** The variables as the free nodes of a grid, so that the Hessian is probed into a stencil. */
  static Minimizer onGrid(String name, Minimizer method, IntFunction<Grid> grid) {
    return new Recast(
        name,
        method,
        run -> run.problem().withStructure(grid.apply(run.problem().size()).hierarchy()));
  }

  private static Objective bare(Run<Objective> run) {
    return Secant.objective(run.problem().size(), run.problem()::evaluate);
  }

  @Override
  public boolean supportsBounds() {
    return method.supportsBounds();
  }

  @Override
  @SuppressWarnings("unchecked")
  public Stepper start(Run<Objective> run) {
    Objective seen = view.apply(run);
    Object recast =
        Proxy.newProxyInstance(
            Run.class.getClassLoader(),
            new Class<?>[] {Run.class},
            (proxy, call, arguments) -> {
              try {
                return call.getName().equals("problem") ? seen : call.invoke(run, arguments);
              } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
              }
            });
    return method.start((Run<Objective>) recast);
  }

  @Override
  public String toString() {
    return name;
  }
}
