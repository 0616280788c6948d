package dev.secant.bench;

import dev.secant.kernel.cli.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The soap film on 1025² nodes in a registered kernel under Jupyter's client, against PETSc as in
 * {@link MultilevelBenchmark}. A solve is timed inside its cell, from building the problem on. The
 * time of the whole cell, which adds its compilation and the result's card, is shown as well.
 */
public final class KernelBenchmark {
  private static final String FILM =
      """
      {
        long began = System.nanoTime();
        var film = grid(1025, 1025).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
        var soap = minimize(film).until(gradientNorm(1e-8)).run();
        System.out.println(1e-9 * (System.nanoTime() - began));
        if (!soap.converged()) throw new IllegalStateException(soap.message());
        display(soap);
      }
      """;

  private KernelBenchmark() {}

  /** Takes the seconds that the kernel is left idle, 15 by default, and the rounds, 2. */
  public static void main(String[] arguments) {
    Path prefix = Path.of("target", "bench-kernel").toAbsolutePath();
    Bench.output(Jvm.java(), "-jar", "target/secant.jar", "install", "--prefix", prefix.toString());
    String idle = arguments.length > 0 ? arguments[0] : "15";
    List<String> client =
        new ArrayList<>(List.of("env", "JUPYTER_PATH=" + prefix.resolve("share/jupyter")));
    client.addAll(List.of(SciPy.PYTHON, Bench.PEERS.resolve("jupyter_cells.py").toString(), idle));
    client.addAll(Collections.nCopies(Solves.COUNT, FILM));
    String[] petsc =
        Petsc.onTwoRanks(Petsc.compile("petsc_surface.c", "-lm"), "-snes_grid_sequence", "8");

    int rounds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 2;
    Solves[] ours = new Solves[rounds];
    Solves[] cells = new Solves[rounds];
    double[] peer = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      peer[round] = Bench.numbers(petsc)[0];
      double[] printed = Bench.numbers(client.toArray(String[]::new));
      ours[round] = new Solves(Arrays.copyOfRange(printed, 1, 1 + Solves.COUNT));
      cells[round] = new Solves(Arrays.copyOfRange(printed, 1 + Solves.COUNT, printed.length));
      Bench.print("  %s s; %.0f MB resident when idle", ours[round], printed[0]);
    }
    Solves.report("After " + idle + " s idle", "s", ours, peer, 3, 6, 10);
    Solves.report("The whole cell", "s", cells, peer);
  }
}
