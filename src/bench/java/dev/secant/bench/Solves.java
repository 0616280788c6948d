package dev.secant.bench;

import dev.secant.Secant;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The times of one solve, repeated in a new JVM with a kernel's options: what a user gets first,
 * next, and in the end. With -Dwarm=true in SECANT_JAVA_OPTIONS, that JVM first calls {@link
 * Secant#warmUp}, as an idle kernel would.
 *
 * <pre>{@code
 * Solves.Workload ours = () -> {
 *   var matrix = Laplacians.named(name);
 *   return Bench.timed(() -> solve(matrix, b).run());
 * };
 * Solves.race(name, 2, ours, () -> Bench.numbers(peer)[0], 1, 2, 2);
 * }</pre>
 */
final class Solves {
  /** Seven solves and three of the steady state. */
  static final int COUNT = 10;

  private static final int LAST_OF_NEXT = 5;
  private static final int FIRST_STEADY = 8;

  /** Short solves go on for this long after the seventh, since three would be mostly noise. */
  private static final double STEADY_SECONDS = 1;

  /** If seven solves take longer than this, the eighth alone stands for the steady state. */
  private static final double LONG_SECONDS = 8;

  private static final int MOST_SOLVES = 1000;

  /** Sent to the new JVM, so it may capture only what is serializable: names, sizes, enums. */
  interface Workload extends Serializable {
    /** Makes the data, which is not timed, and returns a solve that gives its own time. */
    DoubleSupplier prepare() throws IOException;
  }

  private final double[] times;

  Solves(double... times) {
    this.times = times.clone();
  }

  static Solves inNewJvm(Workload workload) {
    return inNewJvm(workload, COUNT);
  }

  /** Solves {@code count} times. With fewer than eight there is no steady state. */
  static Solves inNewJvm(Workload workload, int count) {
    try {
      Path file = Files.createTempFile("workload", ".bin");
      try {
        try (var out = new ObjectOutputStream(Files.newOutputStream(file))) {
          out.writeObject(workload);
        }
        String[] command = Launch.command(Solves.class.getName(), file.toString(), "" + count);
        return new Solves(Bench.numbers(command));
      } finally {
        Files.delete(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The new JVM. It takes the workload's file and the count, and prints the times on one line. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    if (Boolean.getBoolean("warm")) {
      Secant.warmUp();
    }
    DoubleSupplier solve;
    try (var in = new ObjectInputStream(Files.newInputStream(Path.of(arguments[0])))) {
      solve = ((Workload) in.readObject()).prepare();
    }
    int count = Integer.parseInt(arguments[1]);
    long began = System.nanoTime();
    List<Double> times = new ArrayList<>();
    while (times.size() < Math.min(count, FIRST_STEADY - 1)) {
      times.add(solve.getAsDouble());
    }
    long end = System.nanoTime() + (long) (count < FIRST_STEADY ? 0 : 1e9 * STEADY_SECONDS);
    if (System.nanoTime() - began > 1e9 * LONG_SECONDS) {
      count = Math.min(count, FIRST_STEADY);
    }
    while (times.size() < count || (System.nanoTime() < end && times.size() < MOST_SOLVES)) {
      times.add(solve.getAsDouble());
    }
    System.out.println(times.stream().map(String::valueOf).collect(Collectors.joining(" ")));
  }

  double first() {
    return times[0];
  }

  /** The mean of solves 2 to 5, or NaN without any. */
  double next() {
    return Arrays.stream(times).limit(LAST_OF_NEXT).skip(1).average().orElse(Double.NaN);
  }

  /** The median from the eighth solve on, or NaN without any. */
  double steady() {
    return times.length < FIRST_STEADY
        ? Double.NaN
        : Bench.median(Arrays.copyOfRange(times, FIRST_STEADY - 1, times.length));
  }

  /**
   * Alternates the peer with a new JVM of ours, both in seconds, and prints the three ratios.
   *
   * @param targets for the first solve, the next four and the steady state; or one, for the last
   */
  static Solves[] race(
      String what, int rounds, Workload ours, DoubleSupplier peer, double... targets) {
    Solves[] solves = new Solves[rounds];
    double[] peers = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      peers[round] = peer.getAsDouble();
      solves[round] = inNewJvm(ours, COUNT);
    }
    report(what, "s", solves, peers, targets);
    return solves;
  }

  /** Prints the ratios of a race with one entry a round, and the targets of {@link #race}. */
  static void report(String what, String unit, Solves[] ours, double[] peer, double... targets) {
    report(what, unit, ours, phase -> peer, targets);
  }

  /** The same against a peer in Java, whose first solve is set against our first, and so on. */
  static void compare(String what, Solves ours, Solves peer, double... targets) {
    report(
        what, "s", new Solves[] {ours}, phase -> new double[] {phase.applyAsDouble(peer)}, targets);
  }

  private static void report(
      String what,
      String unit,
      Solves[] ours,
      Function<ToDoubleFunction<Solves>, double[]> peer,
      double[] targets) {
    List<String> names = List.of("first solve", "solves 2 to 5", "steady state");
    List<ToDoubleFunction<Solves>> phases = List.of(Solves::first, Solves::next, Solves::steady);
    for (int k = 0; k < phases.size(); k++) {
      double[] times = Arrays.stream(ours).mapToDouble(phases.get(k)).toArray();
      int given = k - (phases.size() - targets.length);
      if (!Double.isNaN(times[0])) {
        double target = given < 0 ? Bench.NO_TARGET : targets[given];
        Bench.ratio(what + ", " + names.get(k), unit, times, peer.apply(phases.get(k)), target);
      }
    }
  }

  @Override
  public String toString() {
    return Bench.format("first %.4g, solves 2 to 5 %.4g, steady %.4g", first(), next(), steady());
  }
}
