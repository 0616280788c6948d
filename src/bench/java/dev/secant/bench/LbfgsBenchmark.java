package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.linalg.internal.simd.SharedLoops;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.List;

/**
 * The time that L-BFGS spends outside the objective, against liblbfgs, and its memory. Arguments
 * choose among "double", "single" (the precision of the pairs), "small" and "memory".
 */
public final class LbfgsBenchmark {
  private static final int PAIRS = 9;
  private static final int ITERATIONS = 100;
  private static final int ROUNDS = 2;

  private LbfgsBenchmark() {}

  public static void main(String[] arguments) {
    String[] all = {"double", "single", "small", "memory"};
    for (String part : arguments.length == 0 ? all : arguments) {
      switch (part) {
        case "double" -> race(1023, false, 1, 3);
        case "single" -> race(1023, true, 1, 4.5);
        case "small" -> race(32, false, 200, 1);
        case "memory" -> {
          measureMemory(method(false));
          measureMemory(method(true));
        }
        default -> throw new IllegalArgumentException("Choose from " + List.of(all) + ".");
      }
    }
  }

  private static Lbfgs method(boolean single) {
    return single ? lbfgs().memory(PAIRS).singlePrecisionPairs() : lbfgs().memory(PAIRS);
  }

  /** A short run of the peer is repeated, to be measurable. */
  private static void race(int side, boolean single, int repeats, double target) {
    String peer = Bench.compile("cc", "lbfgs_peer.c", "-llbfgs");
    int iterations = Math.min(ITERATIONS, 3 * side / 2); // A small grid is solved by then.
    Solves[] ours = new Solves[ROUNDS];
    double[] theirs = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      double[] printed = Bench.numbers(peer, "" + side, "" + PAIRS, "" + iterations, "" + repeats);
      theirs[round] = 1e3 * (printed[0] - printed[1]) / iterations / repeats;
      ours[round] = Solves.inNewJvm(() -> () -> iteration(side, single, iterations), Solves.COUNT);
    }
    String what = "An iteration of " + method(single).name() + ", n = " + side * side;
    Solves.report(what, "ms", ours, theirs, target);
  }

  /** The milliseconds of a whole run outside the objective, for each iteration. */
  private static double iteration(int side, boolean single, int iterations) {
    Poisson poisson = new Poisson(side);
    long began = System.nanoTime();
    Result result =
        minimize(objective(side * side, poisson))
            .with(method(single))
            .until(iterations(iterations))
            .run();
    return 1e-6 * (System.nanoTime() - began - poisson.nanos) / result.iterations();
  }

  private static void measureMemory(Lbfgs method) {
    SharedLoops.compile(() -> false); // Until then their probes allocate.
    minimize(objective(1, new Poisson(1))).run(); // Lets go of the last large result.
    int size = 1023 * 1023;
    long[] bytes = new long[3];
    long before = Bench.liveBytes();
    Result result =
        minimize(objective(size, new Poisson(1023)))
            .with(method)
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
        "%s holds %.1f vectors and allocates %.3f of a vector in each of %d iterations",
        method.name(),
        (bytes[0] - before) / vector,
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
