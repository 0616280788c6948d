package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.problem.Element;
import dev.secant.problem.RowFunction;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * Bundle adjustment against Ceres, from building the problem to a target cost. The arguments are a
 * file of "Bundle Adjustment in the Large", plain or gzipped, and the cost, by default the 13,360
 * that suits problem-49-7776-pre.
 */
public final class BundleBenchmark {
  private static final int ROUNDS = 2;
  private static final String VARIABLES = "r1, r2, r3, t1, t2, t3, f, k1, k2, x, y, z";

  /** Rodrigues' rotation, a translation, the projection and a radial distortion. */
  private static final String CAMERA =
      """
      angle = sqrt(r1^2 + r2^2 + r3^2); c = cos(angle); s = sin(angle)/angle;
      along = (r1*x + r2*y + r3*z)*(1 - c)/angle^2;
      depth = z*c + (r1*y - r2*x)*s + r3*along + t3;
      a = -(x*c + (r2*z - r3*y)*s + r1*along + t1)/depth;
      b = -(y*c + (r3*x - r1*z)*s + r2*along + t2)/depth;
      r = a^2 + b^2; zoom = f*(1 + r*(k1 + k2*r));
      """;

  private BundleBenchmark() {}

  /** Runs the race, or says what it needs. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 0) {
      Bench.print("Bundle needs a file: src/bench/run Bundle problem-49-7776-pre.txt [cost]");
      return;
    }
    String file = arguments[0];
    String text = read(Path.of(file));
    double cost = arguments.length > 1 ? Double.parseDouble(arguments[1]) : 13_360;
    Result result = solve(numbers(text), cost);
    Bench.print(
        "Cost %.1f in %d iterations. %s", result.value(), result.iterations(), result.notes());
    Solves.Workload ours =
        () -> {
          double[] numbers = numbers(read(Path.of(file)));
          return Bench.timed(() -> solve(numbers, cost));
        };
    String peer =
        Bench.compile(
            "c++", "ceres_bundle.cc", "-std=c++17", "-I/usr/include/eigen3", "-lceres", "-lglog");
    Path plain = Files.writeString(Files.createTempFile("bundle", ".txt"), text);
    try {
      DoubleSupplier ceres = () -> Bench.numbers(peer, "" + cost, plain.toString())[0];
      Solves.race("Ceres, dense Schur", ROUNDS, ours, ceres, 1 / 1.5);
    } finally {
      Files.delete(plain);
    }
  }

  private static Result solve(double[] numbers, double cost) {
    Stop target = Stop.test("cost", at -> at.value(), cost);
    return Bench.converged(leastSquares(problem(numbers)).until(target, iterations(200)).run());
  }

  static String read(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  /** The file has three counts, then camera, point, u and v of each sighting, then the start. */
  static RowFunction problem(double[] numbers) {
    int cameras = (int) numbers[0];
    int sightings = (int) numbers[2];
    double[] start = Arrays.copyOfRange(numbers, 3 + 4 * sightings, numbers.length);
    IntFunction<int[]> indices =
        i -> {
          int camera = 9 * (int) numbers[3 + 4 * i];
          int point = 9 * cameras + 3 * (int) numbers[4 + 4 * i];
          int[] all = new int[12];
          Arrays.setAll(all, k -> k < 9 ? camera + k : point + k - 9);
          return all;
        };
    IntFunction<double[]> seen =
        axis -> IntStream.range(0, sightings).mapToDouble(i -> numbers[5 + 4 * i + axis]).toArray();
    Element across = element(VARIABLES, CAMERA + "zoom*a - u").where("u", seen.apply(0));
    Element up = element(VARIABLES, CAMERA + "zoom*b - v").where("v", seen.apply(1));
    return rows(start.length)
        .add(across, sightings, indices)
        .add(up, sightings, indices)
        .startingAt(start);
  }
}
