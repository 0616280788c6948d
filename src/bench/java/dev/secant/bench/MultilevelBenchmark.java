package dev.secant.bench;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.minimize;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;

/**
 * Energies typed as formulas against PETSc's Newton with multigrid and hand-written derivatives on
 * two ranks, to a gradient 2-norm of 1e-8. Our times include building the problem.
 *
 * <p>Arguments: any of surface, bratu, coefficient and cube for the race; formulas for the surface
 * with a new formula in every solve; default for the cost of the default test; memory; and scaling
 * for the time per unknown. Without arguments it does all.
 */
public final class MultilevelBenchmark {
  private static final String DIRICHLET = "(ux^2 + uy^2)/2";

  /**
   * One surface, so that the peer's work stays the same, in formulas that share no compiled code.
   */
  private static final List<String> AREAS =
      List.of(
          "sqrt(1 + ux^2 + uy^2)",
          "sqrt(4 + 4*ux^2 + 4*uy^2)/2",
          "sqrt(1 + ((ux + uy)^2 + (ux - uy)^2)/2)",
          "sqrt((1 + ux)^2 - 2*ux + uy^2)",
          "sqrt(1 + (ux + uy)^2 - 2*ux*uy)");

  private static final int ROUNDS = 3;

  private enum Case {
    SURFACE(1025, "", n -> film(n, AREAS.get(0))),
    BRATU(1025, "-rate 6", n -> Grid.of(n, n).energy(DIRICHLET + " - 6*exp(u)")),
    COEFFICIENT(
        1025,
        "-rate 2 -amplitude 0.9",
        n -> Grid.of(n, n).energy("(1 + 0.9*sin(6*x)*cos(4*y))*" + DIRICHLET + " - 2*exp(u)")),
    CUBE(
        129,
        "-rate 6 -dimension 3",
        n -> Grid.of(n, n, n).energy("(ux^2 + uy^2 + uz^2)/2 - 6*exp(u)"));

    final int nodes;
    final String options;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    final IntFunction<GridProblem> problem;

    Case(int nodes, String options, IntFunction<GridProblem> problem) {
      this.nodes = nodes;
      this.options = options;
      this.problem = problem;
    }

    Result solve(int n) {
      return solveToTolerance(problem.apply(n));
    }

    double seconds(int n) {
      return Bench.seconds(() -> solve(n));
    }

    /** For solves 2 to 5 and the steady state, or for the latter alone. */
    double[] targets() {
      return this == SURFACE ? new double[] {6, 10} : new double[] {this == CUBE ? 5 : 2};
    }

    void warmUp() {
      Bench.warmUp(() -> solve(nodes / 2 + 1));
      // Until the heap has stopped growing, first touches of its pages take longer than the solve.
      for (int round = 0; round < 8; round++) {
        solve(nodes);
      }
    }
  }

  private MultilevelBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 2 && arguments[0].equals("cold")) {
      Case problem = Case.valueOf(arguments[1]);
      problem.solve(problem.nodes);
      Bench.print("%.0f", peakMegabytes());
      return;
    }
    String[] all = {
      "surface", "bratu", "coefficient", "cube", "formulas", "default", "memory", "scaling"
    };
    List<Case> plane = List.of(Case.SURFACE, Case.BRATU, Case.COEFFICIENT);
    for (String name : arguments.length == 0 ? all : arguments) {
      switch (name) {
        case "formulas" -> changeFormulas();
        case "default" ->
            List.of(Case.SURFACE, Case.BRATU).forEach(MultilevelBenchmark::defaultStop);
        case "memory" -> List.of(Case.values()).forEach(MultilevelBenchmark::memory);
        case "scaling" -> plane.forEach(MultilevelBenchmark::scale);
        default -> race(Case.valueOf(name.toUpperCase(Locale.ROOT)));
      }
    }
  }

  private static GridProblem film(int nodes, String area) {
    return Grid.of(nodes, nodes).energy(area).boundary("x*(1 - x)");
  }

  private static Result solveToTolerance(GridProblem problem) {
    return Bench.converged(minimize(problem).until(gradientNorm(1e-8)).run());
  }

  private static void race(Case problem) {
    String[] petsc = petsc(problem);
    double[] last = new double[4];
    DoubleSupplier peer =
        () -> {
          System.arraycopy(Bench.numbers(petsc), 0, last, 0, last.length);
          return last[0];
        };
    Solves.Workload ours = () -> () -> problem.seconds(problem.nodes);
    Solves.race(problem.name(), problem == Case.CUBE ? 2 : ROUNDS, ours, peer, problem.targets());
    Result result = problem.solve(problem.nodes);
    Field field = Field.of(result.problem(), result.x());
    Bench.print(
        "  centre: ours %.9f, PETSc %.9f; gradient: ours %.2g, PETSc %.2g; %d cycles",
        field.at(0.5, 0.5, field.dimension() == 3 ? 0.5 : 0),
        last[2],
        result.gradientNorm(),
        last[1],
        result.count(Work.INNER_ITERATIONS));
  }

  private static void changeFormulas() {
    String[] petsc = petsc(Case.SURFACE);
    Solves.Workload ours =
        () -> {
          Iterator<String> areas = AREAS.iterator();
          return Bench.timed(() -> solveToTolerance(film(Case.SURFACE.nodes, areas.next())));
        };
    Solves[] solves = new Solves[ROUNDS];
    double[] peer = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      peer[round] = Bench.numbers(petsc)[0];
      solves[round] = Solves.inNewJvm(ours, AREAS.size());
    }
    Solves.report("SURFACE, a new formula each time", "s", solves, peer);
  }

  private static void defaultStop(Case problem) {
    Solves.Workload ours =
        () ->
            Bench.timed(
                () -> Bench.converged(minimize(problem.problem.apply(problem.nodes)).run()));
    Bench.print(
        "%s with the default stop, seconds: %s", problem, Solves.inNewJvm(ours, Solves.COUNT));
  }

  /**
   * A JVM with memory to spare lets garbage lie, so only a capped heap shows what a solve needs.
   */
  private static void memory(Case problem) {
    String[] command = Launch.command(MultilevelBenchmark.class.getName(), "cold", problem.name());
    List<String> capped = new ArrayList<>(List.of(command));
    String cap = problem == Case.CUBE ? "-Xmx640m" : "-Xmx260m";
    capped.add(capped.indexOf("-cp"), cap);
    Bench.print(
        "%s, peak resident memory of a first solve: %.0f MB, with %s %.0f MB; PETSc %.0f MB",
        problem,
        Bench.numbers(command)[0],
        cap,
        Bench.numbers(capped.toArray(String[]::new))[0],
        Bench.numbers(petsc(problem))[3]);
  }

  private static void scale(Case problem) {
    problem.warmUp();
    double[][] samples =
        Bench.alternate(
            7,
            () -> 1e9 * problem.seconds(513) / (511 * 511),
            () -> 1e9 * problem.seconds(1025) / (1023 * 1023),
            () -> 1e9 * problem.seconds(2049) / (2047 * 2047));
    double[] medians = Arrays.stream(samples).mapToDouble(Bench::median).toArray();
    double spread =
        Arrays.stream(medians).max().orElseThrow() / Arrays.stream(medians).min().orElseThrow();
    Bench.print(
        "%s, ns per unknown at 513², 1025², 2049²: %.0f, %.0f, %.0f; spread %.2f, target 1.5 %s",
        problem, medians[0], medians[1], medians[2], spread, spread <= 1.5 ? "met" : "MISSED");
  }

  /** Compiles the peer, and returns its command. */
  private static String[] petsc(Case problem) {
    String source = problem == Case.SURFACE ? "petsc_surface.c" : "petsc_reaction.c";
    int refinements = Integer.numberOfTrailingZeros(problem.nodes - 1) - 2;
    return Petsc.onTwoRanks(
        Petsc.compile(source, "-lm"),
        ("-snes_grid_sequence " + refinements + " " + problem.options).split(" "));
  }

  private static double peakMegabytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
        .sum();
  }
}
