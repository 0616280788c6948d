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
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;

/**
 * Energies typed as formulas against PETSc's Newton with multigrid and hand-written derivatives on
 * two ranks, to a gradient 2-norm of 1e-8. Our times include building the problem.
 *
 * <p>Arguments: any of surface, bratu, coefficient and cube for the race, and scaling for the time
 * per unknown. Without arguments it does all; warm leaves out the new JVMs.
 */
public final class MultilevelBenchmark {
  private static final String DIRICHLET = "(ux^2 + uy^2)/2";

  private static final String KERNEL_OPTIONS =
      "-XX:MaxRAMPercentage=70 -XX:+UseTransparentHugePages"
          + " -XX:+UnlockExperimentalVMOptions -XX:G1ExpandByPercentOfAvailable=1";

  private enum Case {
    SURFACE(1025, "", n -> Grid.of(n, n).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)")),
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
      Result result = minimize(problem.apply(n)).until(gradientNorm(1e-8)).run();
      if (!result.converged()) {
        throw new IllegalStateException(result.toString());
      }
      return result;
    }

    double seconds(int n) {
      return Bench.seconds(() -> solve(n));
    }

    void warmUp() {
      Bench.warmUp(() -> solve(nodes / 2 + 1));
      // Until the heap has stopped growing, first touches of its pages take longer than the solve.
      for (int round = 0; round < (this == CUBE ? 4 : 8); round++) {
        solve(nodes);
      }
    }
  }

  private MultilevelBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 2 && arguments[0].equals("cold")) {
      Case problem = Case.valueOf(arguments[1]);
      Bench.print("%.3f %.0f", problem.seconds(problem.nodes), peakMegabytes());
      return;
    }
    String[] all = {"surface", "bratu", "coefficient", "cube", "scaling"};
    for (String name : arguments.length == 0 ? all : arguments) {
      if (name.equals("scaling")) {
        List.of(Case.SURFACE, Case.BRATU, Case.COEFFICIENT).forEach(MultilevelBenchmark::scale);
      } else if (!name.equals("warm")) {
        race(Case.valueOf(name.toUpperCase(Locale.ROOT)), List.of(arguments).contains("warm"));
      }
    }
  }

  private static void race(Case problem, boolean warmOnly) {
    String[] petsc = petsc(problem);
    double[] last = new double[4];
    DoubleSupplier peer =
        () -> {
          System.arraycopy(Bench.numbers(petsc), 0, last, 0, last.length);
          return last[0];
        };
    problem.warmUp();
    int rounds = problem == Case.CUBE ? 3 : 5;
    double[][] seconds = Bench.alternate(rounds, () -> problem.seconds(problem.nodes), peer);
    Bench.ratio(problem + ", warm", "s", seconds[0], seconds[1], 2);
    Result result = problem.solve(problem.nodes);
    Field field = Field.of(result.problem(), result.x());
    Bench.print(
        "  centre: ours %.9f, PETSc %.9f; gradient: ours %.2g, PETSc %.2g; %d cycles",
        field.at(0.5, 0.5, field.dimension() == 3 ? 0.5 : 0),
        last[2],
        result.gradientNorm(),
        last[1],
        result.count(Work.INNER_ITERATIONS));
    if (warmOnly) {
      return;
    }
    // Java's defaults, the kernel's options, and a capped heap. With room to spare a JVM lets
    // garbage lie, so only the last shows what a solve needs.
    String capped = problem == Case.CUBE ? "-Xmx640m" : "-Xmx260m";
    for (String options : List.of("-XX:MaxRAMPercentage=25", KERNEL_OPTIONS, capped)) {
      double[][] runs = {cold(problem, options), cold(problem, options), cold(problem, options)};
      var times = Arrays.stream(runs).mapToDouble(run -> run[0]).summaryStatistics();
      var peaks = Arrays.stream(runs).mapToDouble(run -> run[1]).summaryStatistics();
      Bench.print(
          "  new JVM with %s: %.2f to %.2f s, peak resident memory %.0f to %.0f MB; PETSc %.0f MB",
          options, times.getMin(), times.getMax(), peaks.getMin(), peaks.getMax(), last[3]);
    }
  }

  /** The seconds and the peak megabytes of the first solve in a new JVM. */
  private static double[] cold(Case problem, String options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.addAll(List.of(options.split(" ")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(MultilevelBenchmark.class.getName(), "cold", problem.name()));
    return Bench.numbers(command.toArray(String[]::new));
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
