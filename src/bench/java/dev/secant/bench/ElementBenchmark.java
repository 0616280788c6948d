package dev.secant.bench;

import static java.util.stream.Collectors.joining;

import dev.secant.Secant;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.hipparchus.analysis.differentiation.Gradient;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Value and gradient of a million area elements, against a hand-written loop over the same index
 * list. The argument "new" times the first evaluations of new formulas. "steady" times later ones,
 * also against Hipparchus's automatic differentiation, and then time and memory at ten million.
 */
public final class ElementBenchmark {
  private static final int ROUNDS = 9;
  private static final int NEW_JVMS = 2;
  private static final int FIRST_EVALUATIONS = 60;

  /** What is out of order. A sum can sort its cells, but the nodes keep the user's numbers. */
  private enum Scrambled {
    NOTHING,
    CELLS,
    CELLS_AND_NODES
  }

  private final int cells;
  private final Scrambled scrambled;
  private final ElementSum sum;
  private final double[] x;
  private final double[] gradient;

  private ElementBenchmark(int cells, Scrambled scrambled) {
    this.scrambled = scrambled;
    this.cells = cells;
    int size = (cells + 1) * (cells + 1);
    x = new Random(1).doubles(size, 0, 1.0 / cells).toArray();
    gradient = new double[size];
    sum = sum(0, 1, 2, 3);
  }

  /** The sum whose element lists the corners in this order. */
  private ElementSum sum(int... order) {
    String names =
        Arrays.stream(order).mapToObj(k -> "abcd".substring(k, k + 1)).collect(joining(", "));
    Element area =
        Element.of(names, "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m").where("m", cells * cells);
    return ElementSum.of(x.length)
        .add(
            area,
            cells * cells,
            use -> {
              int[] all = corners(use);
              return new int[] {all[order[0]], all[order[1]], all[order[2]], all[order[3]]};
            });
  }

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    List<String> parts = arguments.length == 0 ? List.of("new", "steady") : List.of(arguments);
    if (parts.contains("new")) {
      newFormulas();
    }
    if (parts.contains("steady")) {
      steadyState();
    }
  }

  /** Here a solve is the first evaluations of a new formula, with its compilation and layout. */
  private static void newFormulas() {
    Solves[] cold = new Solves[NEW_JVMS];
    Solves[] warmed = new Solves[NEW_JVMS];
    double[] peer = new double[NEW_JVMS];
    for (int round = 0; round < NEW_JVMS; round++) {
      peer[round] = Solves.inNewJvm(ElementBenchmark::newLoop, 1).first();
      cold[round] = Solves.inNewJvm(ElementBenchmark::newFormula, Solves.COUNT);
      warmed[round] =
          Solves.inNewJvm(
              () -> {
                Secant.warmUp();
                return newFormula();
              },
              5);
    }
    String what = FIRST_EVALUATIONS + " evaluations of a new formula";
    Solves.report(what + " in a new JVM", "s", cold, peer, 1);
    Solves.report(what + " after warmUp()", "s", warmed, peer, 1, 1, 1);
  }

  private static DoubleSupplier newLoop() {
    ElementBenchmark data = new ElementBenchmark(1000, Scrambled.NOTHING);
    int[] indices = data.indices();
    return () -> firstSeconds(() -> data.byHand(indices));
  }

  /** Each order of the variables makes another program of the same function. */
  private static DoubleSupplier newFormula() {
    ElementBenchmark data = new ElementBenchmark(1000, Scrambled.NOTHING);
    Iterator<List<Integer>> orders =
        CombinatoricsUtils.permutations(List.of(0, 1, 2, 3)).iterator();
    return () -> {
      ElementSum sum = data.sum(orders.next().stream().mapToInt(k -> k).toArray());
      return firstSeconds(() -> sum.evaluate(data.x, data.gradient));
    };
  }

  private static double firstSeconds(DoubleSupplier evaluation) {
    return 1e-3 * FIRST_EVALUATIONS * milliseconds(FIRST_EVALUATIONS, evaluation);
  }

  private static void steadyState() {
    Bench.print("Cells listed row by row");
    new ElementBenchmark(1000, Scrambled.NOTHING).race();
    Bench.print("Cells scrambled, so that no indices run in sequence");
    new ElementBenchmark(1000, Scrambled.CELLS).race();
    Bench.print("Cells and nodes scrambled, so that no order of the cells gives a sequence");
    new ElementBenchmark(1000, Scrambled.CELLS_AND_NODES).race();
    for (int cells : new int[] {316, 1000, 3163}) {
      long before = Bench.liveBytes();
      long began = System.nanoTime();
      ElementBenchmark scaled = new ElementBenchmark(cells, Scrambled.NOTHING);
      scaled.ours(1);
      double building = 1e-9 * (System.nanoTime() - began);
      double uses = (double) cells * cells;
      double bytes = Bench.liveBytes() - before - 16.0 * scaled.x.length;
      double[][] times = Bench.alternate(ROUNDS, () -> milliseconds(1, () -> scaled.ours(1)));
      Bench.print(
          "%.0f elements, for each: %.1f ns to build, %.2f ns to evaluate, %.1f bytes",
          uses, 1e9 * building / uses, 1e6 * Bench.median(times[0]) / uses, bytes / uses);
    }
  }

  private int[] indices() {
    int[] indices = new int[4 * cells * cells];
    for (int cell = 0; cell < cells * cells; cell++) {
      System.arraycopy(corners(cell), 0, indices, 4 * cell, 4);
    }
    return indices;
  }

  private void race() {
    int[] indices = indices();
    double value = ours(1);
    double[] serial = gradient.clone();
    boolean identical = value == ours(2) && Arrays.equals(serial, gradient);
    Bench.print("One and two threads give the same bits: %s", identical);
    Bench.print(
        "Values: ours %.12f, by hand %.12f, Hipparchus %.12f",
        value, byHand(indices), hipparchus(indices));
    milliseconds(300, () -> ours(1) + byHand(indices));
    // Hipparchus allocates, and is slow until the heap has stopped growing.
    milliseconds(50, () -> hipparchus(indices));
    double[][] times =
        Bench.alternate(
            ROUNDS,
            () -> milliseconds(10, () -> ours(1)),
            () -> milliseconds(10, () -> ours(2)),
            () -> milliseconds(10, () -> byHand(indices)),
            () -> milliseconds(2, () -> hipparchus(indices)));
    Bench.ratio("One thread against the hand-written loop", "ms", times[0], times[2], 1 / 1.5);
    Bench.ratio("Two threads against the hand-written loop", "ms", times[1], times[2], 1);
    Bench.ratio("One thread against Hipparchus", "ms", times[0], times[3], 10);
    Bench.ratio("Two threads against Hipparchus", "ms", times[1], times[3], 10);
  }

  private int[] corners(int use) {
    int cell = scrambled == Scrambled.NOTHING ? use : scramble(use, cells * cells);
    int corner = cell + cell / cells;
    int[] corners = {corner, corner + 1, corner + cells + 1, corner + cells + 2};
    if (scrambled == Scrambled.CELLS_AND_NODES) {
      Arrays.setAll(corners, k -> scramble(corners[k], (cells + 1) * (cells + 1)));
    }
    return corners;
  }

  /** Permutes each whole block of 64 numbers below the count. */
  private static int scramble(int number, int count) {
    return number < count - count % 64 ? number - number % 64 + number * 27 % 64 : number;
  }

  private double ours(int threads) {
    return Parallel.withThreads(threads, () -> sum.evaluate(x, gradient));
  }

  private double byHand(int[] indices) {
    double halfM = 0.5 * cells * cells;
    double value = 0;
    Arrays.fill(gradient, 0);
    for (int at = 0; at < indices.length; at += 4) {
      int a = indices[at];
      int b = indices[at + 1];
      int c = indices[at + 2];
      int d = indices[at + 3];
      double p = x[a] - x[d];
      double q = x[b] - x[c];
      double root = Math.sqrt(1 + halfM * (p * p + q * q));
      double weight = 0.5 / root;
      value += root;
      gradient[a] += weight * p;
      gradient[b] += weight * q;
      gradient[c] -= weight * q;
      gradient[d] -= weight * p;
    }
    return value / (2 * halfM);
  }

  private double hipparchus(int[] indices) {
    double m = (double) cells * cells;
    double value = 0;
    Arrays.fill(gradient, 0);
    for (int at = 0; at < indices.length; at += 4) {
      Gradient p = variable(indices, at, 0).subtract(variable(indices, at, 3));
      Gradient q = variable(indices, at, 1).subtract(variable(indices, at, 2));
      Gradient area = p.square().add(q.square()).multiply(m / 2).add(1).sqrt().divide(m);
      value += area.getValue();
      for (int k = 0; k < 4; k++) {
        gradient[indices[at + k]] += area.getPartialDerivative(k);
      }
    }
    return value;
  }

  private Gradient variable(int[] indices, int at, int k) {
    return Gradient.variable(4, k, x[indices[at + k]]);
  }

  private static double milliseconds(int repeats, DoubleSupplier work) {
    double total = 0;
    long began = System.nanoTime();
    for (int i = 0; i < repeats; i++) {
      total += work.getAsDouble();
    }
    return Double.isNaN(total) ? total : 1e-6 * (System.nanoTime() - began) / repeats;
  }
}
