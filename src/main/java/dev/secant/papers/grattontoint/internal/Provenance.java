package dev.secant.papers.grattontoint.internal;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.papers.grattontoint.GrattonToint;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What made a record of the experiment. It is kept in recorded.properties, beside the sweep file.
 *
 * @param commit the code
 * @param platform the version of Java and the processor's architecture
 * @param lanes the doubles in a vector, on which the order of sums depends
 * @param functions a hash of the values of {@link Math}, which may differ between platforms
 * @param iterates for each problem, a hash of the last points of some runs on a small grid
 */
public record Provenance(
    String commit, String platform, int lanes, String functions, String iterates) {
  private static final String FILE = "recorded.properties";

  /** That of the record in the jar. */
  public static Provenance recorded() {
    try (InputStream stream = Provenance.class.getResourceAsStream(FILE)) {
      return read(Objects.requireNonNull(stream));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** That of a record made now, by the code of this commit. It takes about a second. */
  public static Provenance current(String commit) {
    return new Provenance(
        commit,
        "Java " + System.getProperty("java.version") + " on " + System.getProperty("os.arch"),
        Kernels.LANES,
        hashOfFunctions(),
        GrattonToint.smallCases().stream()
            .map(problem -> problem + ":" + hashOfIterates(problem))
            .collect(Collectors.joining(" ")));
  }

  /**
   * Whether this JVM rounds as the recording one did, so that the same code gives the same bits.
   */
  public boolean roundsAsThisJvm() {
    return lanes == Kernels.LANES && functions.equals(hashOfFunctions());
  }

  /**
   * Writes this beside a sweep file that is yet to be begun. A file that exists keeps its own, and
   * is refused if that rounds differently, since resuming would mix two kinds of runs.
   */
  public void storeBeside(Path sweepFile) throws IOException {
    Path file = sweepFile.resolveSibling(FILE);
    if (!Files.exists(sweepFile)) {
      Files.writeString(
          file,
          """
          # What made the record beside this file. Written by experiments/gratton-toint-2009.jsh.
          commit=%s
          platform=%s
          lanes=%s
          functions=%s
          iterates=%s
          """
              .formatted(commit, platform, lanes, functions, iterates));
      return;
    }
    try (InputStream stream = Files.newInputStream(file)) {
      Provenance begun = read(stream);
      if (lanes != begun.lanes || !iterates.equals(begun.iterates)) {
        throw new IllegalStateException(
            "%s was begun by %s, which rounds differently. Delete it to record afresh."
                .formatted(sweepFile, begun));
      }
    }
  }

  private static Provenance read(InputStream stream) throws IOException {
    Properties saved = new Properties();
    saved.load(stream);
    return new Provenance(
        saved.getProperty("commit", ""),
        saved.getProperty("platform", ""),
        Integer.parseInt(saved.getProperty("lanes", "0")),
        saved.getProperty("functions", ""),
        saved.getProperty("iterates", ""));
  }

  private static String hashOfFunctions() {
    List<DoubleUnaryOperator> used =
        List.of(
            Math::exp, Math::log, Math::sin, Math::cos, t -> Math.pow(t, t), t -> Math.hypot(t, 1));
    return hash(
        used.stream()
            .flatMapToDouble(f -> IntStream.range(1, 2000).mapToDouble(k -> k / 101.0).map(f))
            .toArray());
  }

  private static String hashOfIterates(Case problem) {
    List<MultiSecant> methods =
        List.of(
            problem.lbfgs(),
            problem.method(),
            problem.method().equation(Equation.EIGENVALUE_6_2).collinearity(0.999));
    return hash(
        methods.stream()
            .map(method -> Minimization.of(problem).with(method).until(problem.stop()).run().x())
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  private static String hash(double[] values) {
    return Integer.toHexString(Arrays.hashCode(values));
  }

  @Override
  public String toString() {
    return "commit %s, with %s and %s"
        .formatted(commit, platform, lanes == 1 ? "no Vector API" : lanes + " doubles in a vector");
  }
}
