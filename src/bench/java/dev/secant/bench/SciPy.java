package dev.secant.bench;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs a SciPy peer at its best. OpenBLAS's threads help long vectors and can slow small matrices
 * by half, so both settings are timed. Its kernel matters as much: OPENBLAS_CORETYPE in the
 * environment may hold it to a slower one, so a benchmark prints which one runs.
 */
final class SciPy {
  static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  private SciPy() {}

  /** OpenBLAS names its kernel on the error stream, which is ours. */
  static void printKernel() {
    Bench.output("env", "OPENBLAS_VERBOSE=2", PYTHON, "-c", "import numpy");
  }

  /**
   * The script's numbers, led by its seconds, with one BLAS thread or with all if that is faster.
   */
  static double[] fastest(String script, String... arguments) {
    return IntStream.of(1, Runtime.getRuntime().availableProcessors())
        .distinct()
        .mapToObj(threads -> Bench.numbers(command(threads, script, arguments)))
        .min(Comparator.comparingDouble(printed -> printed[0]))
        .orElseThrow();
  }

  static String[] command(int threads, String script, String... arguments) {
    String path = Bench.PEERS.resolve(script).toString();
    return Stream.concat(
            Stream.of("env", "OPENBLAS_NUM_THREADS=" + threads, PYTHON, path), Stream.of(arguments))
        .toArray(String[]::new);
  }
}
