package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.problem.Objective;
import dev.secant.run.Result;

/** The time that L-BFGS spends outside the objective, against liblbfgs, and its memory. */
public final class LbfgsBenchmark {
  private static final int PAIRS = 9;

  private LbfgsBenchmark() {}

  public static void main(String[] arguments) {
    String peer = Bench.compile("cc", "lbfgs_peer.c", "-llbfgs");
    compareTimes(peer, 1023, 60, 1, 2.5);
    compareTimes(peer, 32, 50, 400, 1);
    measureMemory();
  }

  private static void compareTimes(
      String peer, int side, int iterations, int repeats, double target) {
    Bench.warmUp(() -> ours(side, iterations, repeats));
    double[][] samples =
        Bench.alternate(
            5,
            () -> ours(side, iterations, repeats),
            () -> {
              double[] printed =
                  Bench.numbers(peer, "" + side, "" + PAIRS, "" + iterations, "" + repeats);
              return 1e3 * (printed[0] - printed[1]) / iterations / repeats;
            });
    Bench.ratio(
        "L-BFGS iteration outside the objective against liblbfgs, n = " + side * side,
        "ms",
        samples[0],
        samples[1],
        target);
  }

  private static double ours(int side, int iterations, int repeats) {
    Poisson poisson = new Poisson(side);
    var sentence =
        minimize(objective(side * side, poisson))
            .with(lbfgs().memory(PAIRS))
            .until(iterations(iterations));
    long steps = 0;
    long began = System.nanoTime();
    for (int k = 0; k < repeats; k++) {
      steps += sentence.run().iterations();
    }
    return 1e-6 * (System.nanoTime() - began - poisson.nanos) / steps;
  }

  private static void measureMemory() {
    int size = 1023 * 1023;
    long[] bytes = new long[3];
    long before = Bench.liveBytes();
    Result result =
        minimize(objective(size, new Poisson(1023)))
            .with(lbfgs().memory(PAIRS))
            .until(iterations(40))
            .observe(
                at -> {
                  if (at.iteration() == 20) {
                    bytes[0] = Bench.liveBytes();
                    bytes[1] = Bench.allocatedBytes();
                  } else if (at.iteration() == 40) {
                    bytes[2] = Bench.allocatedBytes();
                  }
                })
            .run();
    double vector = 8.0 * size;
    Bench.print(
        "L-BFGS holds %.1f vectors (limit %d) and allocates %.3f of a vector in each of %d iterations",
        (bytes[0] - before) / vector,
        2 * PAIRS + 8,
        (bytes[2] - bytes[1]) / vector / 20,
        result.iterations());
  }

  /** The peer's objective, which keeps its own time. */
  static final class Poisson implements Objective.Code {
    private final int side;
    long nanos;

    Poisson(int side) {
      this.side = side;
    }

    @Override
    public double evaluate(double[] x, double[] g) {
      long began = System.nanoTime();
      double load = 8 / ((side + 1.0) * (side + 1.0));
      double f = 0;
      for (int j = 0; j < side; j++) {
        for (int i = 0; i < side; i++) {
          int k = j * side + i;
          double product =
              4 * x[k]
                  - (i > 0 ? x[k - 1] : 0)
                  - (i < side - 1 ? x[k + 1] : 0)
                  - (j > 0 ? x[k - side] : 0)
                  - (j < side - 1 ? x[k + side] : 0);
          g[k] = product - load;
          f += x[k] * (0.5 * product - load);
        }
      }
      nanos += System.nanoTime() - began;
      return f;
    }
  }
}
