package dev.secant.bench;

import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.multiSecant;
import static dev.secant.Secant.seconds;
import static dev.secant.papers.grattontoint.GrattonToint.Q2D;

import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * The time to the paper's tolerance on Q2D at 1023², from one random start. A run takes many
 * seconds, so there is only one of each, and that of multiSecant() is the first solve of its JVM.
 * The arguments "lbfgs" and "liblbfgs" choose one rival, and "brief" stops a rival once the target
 * is decided.
 */
public final class MultiSecantBenchmark {
  private static final double OVER_LBFGS = 2;
  private static final double OVER_LIBLBFGS = 5;
  private static final double HOUR = 3600;
  private static final String UNFINISHED = " (unfinished, so a lower bound)";

  private MultiSecantBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    List<String> words = List.of(arguments);
    Objective problem = Q2D;
    boolean brief = words.contains("brief");
    Result fast = solve(problem, multiSecant(), HOUR);
    if (!fast.converged()) {
      throw new IllegalStateException(fast.toString());
    }
    double[] ours = {fast.seconds()};
    if (!words.contains("liblbfgs")) {
      Result slow = solve(problem, lbfgs(), brief ? 1.1 * OVER_LBFGS * ours[0] : HOUR);
      double[] rival = {slow.seconds()};
      String note = slow.converged() ? "" : UNFINISHED;
      Bench.ratio("multiSecant() against lbfgs()" + note, "s", ours, rival, OVER_LBFGS);
    }
    if (!words.contains("lbfgs")) {
      double limit = brief ? 1.1 * OVER_LIBLBFGS * ours[0] : HOUR;
      double[] peer = liblbfgs(problem, limit);
      Bench.print(
          "liblbfgs: %.0f iterations, max norm %.2g, value %.9g", peer[1], peer[2], peer[3]);
      String note = peer[2] <= Q2D.stop().limit() ? "" : UNFINISHED;
      double[] rival = {peer[0]};
      Bench.ratio("multiSecant() against liblbfgs" + note, "s", ours, rival, OVER_LIBLBFGS);
    }
  }

  private static Result solve(Objective problem, Minimizer method, double limit) {
    Result result = minimize(problem).with(method).until(Q2D.stop(), seconds(limit)).run();
    Bench.print(
        "%s: %s after %d iterations, %d evaluations and %.2f s, value %.9g",
        method.name(),
        result.status(),
        result.iterations(),
        result.evaluations(),
        result.seconds(),
        result.value());
    return result;
  }

  private static double[] liblbfgs(Objective problem, double limit) throws IOException {
    double[] load = new double[problem.size()];
    problem.evaluate(new double[load.length], load);
    Arrays.setAll(load, i -> -load[i]);
    ByteBuffer bytes = ByteBuffer.allocate(16 * load.length).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(problem.start().orElseThrow()).put(load);
    Path file = Files.write(Files.createTempFile("poisson", ".bin"), bytes.array());
    try {
      return Bench.numbers(
          Bench.compile("cc", "lbfgs_poisson.c", "-ffast-math", "-llbfgs", "-lm"),
          "" + (Q2D.cells() - 1),
          "" + Q2D.memory(),
          "" + Q2D.stop().limit(),
          "" + limit,
          file.toString());
    } finally {
      Files.delete(file);
    }
  }
}
