package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.grid.GridProblem;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.quasinewton.DiagonalUpdate;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.step.FirstStep;
import dev.secant.papers.cutest.Cutest;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal;
import dev.secant.papers.grattontoint.GrattonToint;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The evaluations that L-BFGS needs when one setting at a time differs from the default, as a
 * Markdown table. It counts and does not time. With an argument, it prints every count as well.
 */
public final class LbfgsDefaultsBenchmark {
  private static final int BUDGET = 5000;
  private static final List<String> GROUPS = List.of("G-L", "CUTEst", "G-T", "grids", "small");

  private record Task(String group, Objective objective, Stop stop) {}

  private LbfgsDefaultsBenchmark() {}

  public static void main(String[] arguments) {
    List<Task> tasks = tasks();
    System.out.println(tasks.size() + " problems; ratios to " + lbfgs());
    System.out.println(
        "| Change | All | " + String.join(" | ", GROUPS) + " | Best | Worst | Failures |");
    double[] reference = null;
    for (Lbfgs method : variants()) {
      List<Result> results =
          tasks.stream()
              .map(
                  task ->
                      minimize(task.objective)
                          .with(method)
                          .until(task.stop, evaluations(BUDGET))
                          .threads(1)
                          .run())
              .toList();
      double[] costs =
          results.stream()
              .mapToDouble(r -> r.converged() ? (double) r.evaluations() : BUDGET)
              .toArray();
      reference = reference == null ? costs : reference;
      printRow(method.name().replace("|f|", "of f"), tasks, results, costs, reference);
      if (arguments.length > 0) {
        System.out.println(
            results.stream()
                .map(
                    r ->
                        r.problem().name()
                            + " "
                            + r.evaluations()
                            + (r.converged() ? "" : " " + r.status()))
                .toList());
      }
    }
  }

  private static void printRow(
      String name, List<Task> tasks, List<Result> results, double[] costs, double[] reference) {
    double[] logs = new double[costs.length];
    Arrays.setAll(logs, i -> Math.log(costs[i] / reference[i]));
    List<Double> cells = new ArrayList<>(List.of(Arrays.stream(logs).average().orElseThrow()));
    for (String group : GROUPS) {
      cells.add(
          IntStream.range(0, logs.length)
              .filter(i -> tasks.get(i).group.equals(group))
              .mapToDouble(i -> logs[i])
              .average()
              .orElseThrow());
    }
    cells.add(Arrays.stream(logs).min().orElseThrow());
    cells.add(Arrays.stream(logs).max().orElseThrow());
    System.out.print("| " + name);
    cells.forEach(log -> System.out.printf(Locale.ROOT, " | %.2f", Math.exp(log)));
    System.out.println(" | " + results.stream().filter(r -> !r.converged()).count() + " |");
  }

  private static List<Lbfgs> variants() {
    return List.of(
        lbfgs(),
        lbfgs().initialMatrix(InitialMatrix.scalar()),
        lbfgs().initialMatrix(InitialMatrix.diagonal(DiagonalUpdate.DIRECT_BFGS)),
        lbfgs()
            .initialMatrix(InitialMatrix.diagonalFromFirstPair(DiagonalUpdate.SCALED_DIRECT_BFGS)),
        lbfgs().lineSearch(wolfe().strong()),
        lbfgs().lineSearch(wolfe().curvature(0.8)),
        lbfgs().lineSearch(wolfe().curvature(0.7)),
        lbfgs().lineSearch(wolfe().curvature(0.5)),
        lbfgs().lineSearch(wolfe().quadratic()),
        lbfgs().lineSearch(safeguardedCubic()),
        lbfgs().lineSearch(GilbertLemarechal.PRINTED_SEARCH),
        lbfgs().firstStep(FirstStep.relativeDecrease(0.1)),
        lbfgs().firstStep(FirstStep.whole()),
        lbfgs().memory(5),
        lbfgs().memory(20));
  }

  private static List<Task> tasks() {
    Stop standard = DefaultStops.minimization().get(0);
    List<Task> tasks = new ArrayList<>();
    Stream.concat(GilbertLemarechal.QUADRATICS.stream(), GilbertLemarechal.STAND_INS.stream())
        .forEach(problem -> tasks.add(new Task("G-L", problem, targetValue(problem.target()))));
    for (Cutest problem : Cutest.values()) {
      tasks.add(new Task("CUTEst", problem.problem(300), standard));
    }
    for (GrattonToint.Case problem : GrattonToint.smallCases()) {
      tasks.add(new Task("G-T", problem, problem.stop()));
    }
    for (GridProblem problem :
        List.of(
            grid(33, 33).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)"),
            grid(33, 33).energy("exp(4*x*y)*(ux^2 + uy^2)/2 + u^4 - 20*u"))) {
      tasks.add(new Task("grids", problem, standard));
      tasks.add(new Task("grids", problem.withInnerProduct(problem.sobolev()), standard));
    }
    for (Objective problem : smallProblems()) {
      tasks.add(new Task("small", problem, standard));
    }
    return tasks;
  }

  /** Four of Moré, Garbow and Hillstrom (1981), a far start, and a domain with an edge. */
  private static List<Objective> smallProblems() {
    return List.of(
        objective("x, y", "100*(y - x^2)^2 + (1 - x)^2").named("Rosenbrock").startingAt(-1.2, 1),
        objective("x, y", "(1.5 - x*(1 - y))^2 + (2.25 - x*(1 - y^2))^2 + (2.625 - x*(1 - y^3))^2")
            .named("Beale")
            .startingAt(1, 1),
        objective("x, y", "(1e4*x*y - 1)^2 + (exp(-x) + exp(-y) - 1.0001)^2")
            .named("Powell, badly scaled")
            .startingAt(0, 1),
        objective("x, y", "(x - 1e6)^2 + (y - 2e-6)^2 + (x*y - 2)^2")
            .named("Brown, badly scaled")
            .startingAt(1, 1),
        objective("x, y", "100*(y - x^2)^2 + (1 - x)^2")
            .named("Rosenbrock, far")
            .startingAt(-120, 100),
        objective("x, y", "100*x - log(x) + y - log(x + y)").named("barrier").startingAt(0.5, 5));
  }
}
