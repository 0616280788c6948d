package dev.secant.bench;

import dev.secant.run.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/** What the benchmarks share: timing in alternation, ratios with their spread, and peers. */
final class Bench {
  static final Path PEERS = Path.of("src", "bench", "peers");
  static final double NO_TARGET = 0;

  private Bench() {}

  static double seconds(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return 1e-9 * (System.nanoTime() - began);
  }

  /** A measurement that does some work and gives its seconds. */
  static DoubleSupplier timed(Runnable work) {
    return () -> seconds(work);
  }

  /** Returns a result that has converged, and refuses another, whose time would mean nothing. */
  static Result converged(Result result) {
    if (!result.converged()) {
      throw new IllegalStateException(result.toString());
    }
    return result;
  }

  /** Repeats some work for two seconds, in which the JIT compiler gets to its loops. */
  static void warmUp(Runnable work) {
    for (double spent = 0; spent < 2; ) {
      spent += seconds(work);
    }
  }

  /** Takes each measurement in turn, round after round, so that drift touches all alike. */
  static double[][] alternate(int rounds, DoubleSupplier... measurements) {
    double[][] samples = new double[measurements.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int k = 0; k < measurements.length; k++) {
        samples[k][round] = measurements[k].getAsDouble();
      }
    }
    return samples;
  }

  static double median(double[] samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Prints both medians, and peer over ours with its range over the rounds and any target. */
  static void ratio(String what, String unit, double[] ours, double[] peer, double target) {
    double[] ratios = new double[ours.length];
    Arrays.setAll(ratios, round -> peer[round] / ours[round]);
    Arrays.sort(ratios);
    print(
        "%s: ours %.4g %s, peer %.4g %s, ratio %.2f (%.2f to %.2f)%s",
        what,
        median(ours),
        unit,
        median(peer),
        unit,
        median(ratios),
        ratios[0],
        ratios[ratios.length - 1],
        verdict(median(ratios), target));
  }

  private static String verdict(double ratio, double target) {
    return target == NO_TARGET
        ? ""
        : format(", target %.2f %s", target, ratio >= target ? "met" : "MISSED");
  }

  static void print(String format, Object... values) {
    System.out.println(format(format, values));
  }

  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** The bytes in use after a collection. */
  static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** The bytes that all live threads have allocated so far. */
  static long allocatedBytes() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }

  /** Compiles a C peer from the peers folder into target/peers, and returns the program. */
  static String compile(String compiler, String source, String... flags) {
    Path program = Path.of("target", "peers", source.replace(".c", ""));
    try {
      Files.createDirectories(program.getParent());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    List<String> command = new ArrayList<>(List.of(compiler, "-O3", "-march=native"));
    command.addAll(List.of(PEERS.resolve(source).toString(), "-o", program.toString()));
    command.addAll(List.of(flags));
    output(command.toArray(String[]::new));
    return program.toString();
  }

  /** Runs a command, and returns the numbers on its last line. */
  static double[] numbers(String... command) {
    List<String> lines = output(command).strip().lines().toList();
    return Arrays.stream(lines.get(lines.size() - 1).strip().split("\\s+"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  static String output(String... command) {
    try {
      Process process = new ProcessBuilder(command).start();
      new Thread(() -> Launch.relayErrors(process)).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException("it failed: " + output);
      }
      return output;
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException(
          "Cannot run "
              + String.join(" ", command)
              + ". docs/benchmarks.md lists the packages that the peers need.",
          failure);
    }
  }
}
