package dev.secant.kernel.jupyter;

import static dev.secant.Secant.*;

import dev.secant.internal.WarmUp;
import dev.secant.linalg.internal.WorkArrays;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis;

/** The warm-up of an interactive kernel: Java's compiler, cards and plots, then the solvers. */
final class KernelWarmUp {
  /** These are only analysed, which leaves nothing in JShell. */
  private static final List<String> EXPRESSIONS =
      List.of(
          "minimize(objective(1, x -> Math.cosh(x[0]))).with(lbfgs()).run().x()",
          "plot(field(minimize(grid(3, 3).energy(\"u\")).until(iterations(1)).run()))",
          "table(fit(\"y = a\", readTable(\"t\")).run()).stream().map(row -> \"\" + row).toList()");

  private static final int ROUNDS = 8;

  /** A larger heap holds the user's data, and collecting it could keep a cell waiting. */
  private static final long LARGEST_HEAP_TO_COLLECT = 1500L << 20;

  private KernelWarmUp() {}

  static Thread start(IdleWork idle, SourceCodeAnalysis analysis, Renderer renderer) {
    Stream<Supplier<Object>> values =
        Stream.of(
            () -> minimize(objective("p, q", "(p - q^2)^2 + cosh(q - 1)")).run(),
            () -> plot(minimize(objective(1, x -> Math.cosh(x[0] - 1))).run()),
            () -> field(minimize(grid(17, 17).energy("ux^2 + uy^2 + u^4 - u")).run()));
    var displays = new WarmUp(values.<Runnable>map(v -> () -> renderer.render(v.get())).toList());
    List<Runnable> analyses = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      EXPRESSIONS.forEach(code -> analyses.add(() -> analysis.analyzeType(code, code.length())));
    }
    return idle.start(
        analyses, List.of(displays::step, WarmUp.shared()::step, KernelWarmUp::collect));
  }

  /** Frees the warm-up's garbage, so that a first solve finds empty pages that are in memory. */
  private static boolean collect() {
    if (Runtime.getRuntime().totalMemory() < LARGEST_HEAP_TO_COLLECT) {
      WorkArrays.dropUnused();
      System.gc();
    }
    return false;
  }
}
