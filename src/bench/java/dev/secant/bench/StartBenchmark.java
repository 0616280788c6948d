package dev.secant.bench;

import dev.secant.kernel.cli.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * A script with one small solve, from launch to exit, against an older release. Ours starts with an
 * empty cache, and is timed again once it has made its class-data archive there.
 */
public final class StartBenchmark {
  private static final int ROUNDS = 5;
  private static final String SCRIPT =
      """
      var best = minimize(objective("x, y", "100*(y - x^2)^2 + (1 - x)^2")).from(-1.2, 1).run();
      System.out.println(best.value());
      """;

  private StartBenchmark() {}

  /** Takes the older release's secant.jar. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length == 0) {
      Bench.print("Start needs an older release: src/bench/run Start path/to/secant.jar");
      return;
    }
    Path cache = Files.createTempDirectory(Path.of("target"), "start").toAbsolutePath();
    DoubleSupplier jar = run(cache, Jvm.java(), "-jar", "target/secant.jar");
    double first = jar.getAsDouble();
    while (!hasArchive(cache.resolve("secant/classes"))) {
      Thread.sleep(200);
    }
    DoubleSupplier older = run(cache, Jvm.java(), "-jar", arguments[0]);
    double[][] seconds = Bench.alternate(ROUNDS, older, jar, run(cache, "./secant"));
    Bench.ratio("java -jar secant.jar", "s", seconds[1], seconds[0], 1 / 0.6);
    Bench.ratio("./secant", "s", seconds[2], seconds[0], 1 / 0.6);
    double[] olderMedian = {Bench.median(seconds[0])};
    Bench.ratio("Without an archive", "s", new double[] {first}, olderMedian, Bench.NO_TARGET);
  }

  private static DoubleSupplier run(Path cache, String... program) throws IOException {
    Path script = Files.writeString(cache.resolve("small.jsh"), SCRIPT);
    String[] command =
        Stream.of(
                new String[] {"env", "XDG_CACHE_HOME=" + cache},
                program,
                new String[] {"run", script.toString()})
            .flatMap(Stream::of)
            .toArray(String[]::new);
    return Bench.timed(() -> Bench.numbers(command));
  }

  private static boolean hasArchive(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.anyMatch(file -> file.toString().endsWith(".stamp"));
    }
  }
}
