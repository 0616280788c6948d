package dev.secant.bench;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.multiSecant;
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
 * The time to the paper's tolerance on Q2D at 1023², from one random start. The arguments "lbfgs"
 * and "liblbfgs" choose one rival, and "brief" stops liblbfgs once the target is decided.
 */
public final class MultiSecantBenchmark {
  private static final double OVER_LBFGS = 2;
  private static final double OVER_LIBLBFGS = 5;

  private MultiSecantBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    List<String> words = List.of(arguments);
    Objective problem = Q2D.objective();
    Objective small = Q2D.cells(256).objective();
    for (int round = 0; round < 3; round++) {
      minimize(small).with(multiSecant()).until(iterations(150)).run();
      minimize(small).with(lbfgs()).until(iterations(100)).run();
    }
    double[] ours = {seconds(problem, multiSecant())};
    if (!words.contains("liblbfgs")) {
      double[] rival = {seconds(problem, lbfgs())};
      Bench.ratio("multiSecant() against lbfgs()", "s", ours, rival, OVER_LBFGS);
    }
    if (!words.contains("lbfgs")) {
      double limit = words.contains("brief") ? 1.1 * OVER_LIBLBFGS * ours[0] : 3600;
      double[] peer = liblbfgs(problem, limit);
      Bench.print(
          "liblbfgs: %.0f iterations, max norm %.2g, value %.9g", peer[1], peer[2], peer[3]);
      String note = peer[2] <= Q2D.stop().limit() ? "" : " (unfinished, so a lower bound)";
      double[] rival = {peer[0]};
      Bench.ratio("multiSecant() against liblbfgs" + note, "s", ours, rival, OVER_LIBLBFGS);
    }
  }

  private static double seconds(Objective problem, Minimizer method) {
    long began = System.nanoTime();
    Result result = minimize(problem).with(method).until(Q2D.stop()).run();
    double seconds = 1e-9 * (System.nanoTime() - began);
    if (!result.converged()) {
      throw new IllegalStateException(result.toString());
    }
    Bench.print(
        "%s: %d iterations, %d evaluations, value %.9g, %.2f s",
        method.name(), result.iterations(), result.evaluations(), result.value(), seconds);
    return seconds;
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
