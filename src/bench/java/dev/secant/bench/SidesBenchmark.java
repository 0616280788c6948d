package dev.secant.bench;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.minimize;

import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Periodic axes and rollers against the same energy with fixed sides, to a gradient 2-norm of 1e-8:
 * the times, and the V-cycles at three sizes.
 *
 * <p>Arguments: any of square, cube and plate. Without arguments it does all.
 */
public final class SidesBenchmark {
  private static final String SOURCE = " - 40*sin(2*pi*(x + y))*u";
  private static final String SQUARE = "(ux^2 + uy^2)/2" + SOURCE;
  private static final String CUBE = "(ux^2 + uy^2 + uz^2)/2" + SOURCE;
  private static final String PLATE = "ux^2 + vy^2 + (uy + vx)^2/2 + (ux + vy)^2/2" + SOURCE;

  /** A time near that with fixed sides: at most half as long again. */
  private static final double TARGET = 1 / 1.5;

  private interface BySize extends IntFunction<GridProblem>, Serializable {}

  private SidesBenchmark() {}

  public static void main(String[] arguments) {
    List<String> chosen =
        List.of(arguments.length == 0 ? new String[] {"square", "cube", "plate"} : arguments);
    if (chosen.contains("square")) {
      BySize square = n -> Grid.of(n, n).energy(SQUARE);
      race("periodic in x", 1025, square, n -> square.apply(n).periodic("x"));
      race("periodic in x and y", 1025, square, n -> square.apply(n).periodic("x", "y"));
      race("periodic in x and y", 1000, square, n -> square.apply(n).periodic("x", "y"));
    }
    if (chosen.contains("cube")) {
      BySize cube = n -> Grid.of(n, n, n).energy(CUBE);
      race("periodic in x, y and z", 97, cube, n -> cube.apply(n).periodic("x", "y", "z"));
    }
    if (chosen.contains("plate")) {
      BySize plate = n -> Grid.of(n, n).fields("u", "v").energy(PLATE);
      race("elastic, periodic in x", 513, plate, n -> plate.apply(n).periodic("x"));
      race(
          "elastic, a roller",
          513,
          plate,
          n -> plate.apply(n).free("left").boundaryOn("left", "u", "0"));
    }
  }

  private static void race(String name, int nodes, BySize fixed, BySize ours) {
    Solves.compare(
        name + ", " + ours.apply(nodes).grid(),
        Solves.inNewJvm(() -> Bench.timed(() -> solve(ours.apply(nodes)))),
        Solves.inNewJvm(() -> Bench.timed(() -> solve(fixed.apply(nodes)))),
        TARGET);
    for (int n : new int[] {nodes / 4 + 1, nodes / 2 + 1, nodes}) {
      Bench.print("  %d nodes an axis: %s", n, cycles(ours.apply(n), fixed.apply(n)));
    }
  }

  private static String cycles(GridProblem ours, GridProblem fixed) {
    return "%s V-cycles, and %s with fixed sides"
        .formatted(
            solve(ours).count(Work.INNER_ITERATIONS), solve(fixed).count(Work.INNER_ITERATIONS));
  }

  private static Result solve(GridProblem problem) {
    return Bench.converged(minimize(problem).until(gradientNorm(1e-8)).run());
  }
}
