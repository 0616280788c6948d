package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.dsl.Minimization;
import dev.secant.run.Result;
import java.util.Arrays;

/** L-BFGS-B against SciPy's on elastic-plastic torsion: time per iteration, and evaluations. */
public final class BoundsBenchmark {
  private static final int PAIRS = 10;
  private static final int ITERATIONS = 40;

  private BoundsBenchmark() {}

  public static void main(String[] arguments) {
    SciPy.printKernel();
    int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1;
    Solves[] ours = new Solves[rounds];
    double[] peer = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      double[] printed = peer(1000, ITERATIONS, 0);
      peer[round] = 1e3 * printed[0] / printed[1];
      ours[round] = Solves.inNewJvm(() -> BoundsBenchmark::ours);
    }
    Solves.report("L-BFGS-B iteration outside the objective, n = 1e6", "ms", ours, peer, 4);
    for (int side : new int[] {50, 100, 150}) {
      Result result =
          torsion(side, new LbfgsBenchmark.Poisson(side)).until(maxGradient(1e-7)).run();
      double[] printed = peer(side, 10_000, 1e-7);
      Bench.print(
          "Evaluations to a projected gradient of 1e-7, n = %d: ours %d (f = %.9f), SciPy %.0f (f = %.9f)",
          side * side, result.evaluations(), result.value(), printed[2], printed[3]);
    }
  }

  private static double[] peer(int side, int iterations, double tolerance) {
    return SciPy.fastest(
        "scipy_bounded.py", "" + side, "" + PAIRS, "" + iterations, "" + tolerance);
  }

  private static double ours() {
    var poisson = new LbfgsBenchmark.Poisson(1000);
    Result result = torsion(1000, poisson).until(iterations(ITERATIONS)).run();
    return (1e3 * result.seconds() - 1e-6 * poisson.nanos) / result.iterations();
  }

  /** The height is at most the distance to the edge of the unit square. */
  private static Minimization torsion(int side, LbfgsBenchmark.Poisson energy) {
    double[] distance = new double[side * side];
    Arrays.setAll(
        distance,
        k ->
            Math.min(
                    Math.min(k % side + 1, side - k % side),
                    Math.min(k / side + 1, side - k / side))
                / (side + 1.0));
    return minimize(objective(side * side, energy))
        .with(lbfgs().memory(PAIRS))
        .within(Arrays.stream(distance).map(d -> -d).toArray(), distance);
  }
}
