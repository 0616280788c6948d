package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.Points;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The outcomes that the default tests explain, each with its remedy. */
final class Diagnoses {
  /** A direction names at most this many variables. */
  private static final int MOST_NAMED = 4;

  private Diagnoses() {}

  static Halt unbounded(Problem problem, double[] start, double[] x) {
    double[] direction = new double[x.length];
    Vectors.combine(1, x, -1, start, direction);
    double largest = Vectors.maxAbs(direction);
    if (!(largest > 0 && Double.isFinite(largest))) {
      return Halts.unbounded();
    }
    Vectors.scale(1 / largest, direction, direction);
    boolean uniform =
        x.length > 1 && Arrays.stream(direction).allMatch(d -> Math.abs(d - direction[0]) < 1e-3);
    return new Halt(
        Status.UNBOUNDED,
        uniform
            ? "The value falls without limit as all variables "
                + (direction[0] > 0 ? "rise" : "fall")
                + " by the same constant. Fix one of them or a boundary value, or balance the load"
                + " so that it adds up to exactly 0."
            : "The value falls without limit along the direction "
                + describe(problem, direction)
                + ". Check the signs, or give bounds with within(...).");
  }

  /** The largest entries of a direction, by name. */
  private static String describe(Problem problem, double[] direction) {
    int[] moving = largestEntries(direction);
    return Arrays.stream(moving)
        .limit(MOST_NAMED)
        .sorted()
        .mapToObj(i -> Points.label(problem, i) + ": " + Figures.rounded(direction[i], 3))
        .collect(Collectors.joining(", ", "(", moving.length > MOST_NAMED ? ", …)" : ")"));
  }

  private static int[] largestEntries(double[] vector) {
    double least = 0.01 * Vectors.maxAbs(vector);
    return IntStream.range(0, vector.length)
        .filter(i -> Math.abs(vector[i]) >= least)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(vector[i])))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  static Halt plateau(Problem problem, int variable, double[] x) {
    return new Halt(
        Status.STALLED,
        (problem instanceof Objective ? "The value hardly depends" : "The residuals hardly depend")
            + " on "
            + at(problem, variable, x)
            + ", so this is a plateau, or it is running off to infinity. Try a better start,"
            + " nearer to the solution, or give bounds.");
  }

  static Halt notDetermined(Problem problem, double[] scaledDirection) {
    return new Halt(
        Status.STALLED,
        "The residuals hardly change along a combination of "
            + Arrays.stream(largestEntries(scaledDirection))
                .limit(MOST_NAMED)
                .sorted()
                .mapToObj(i -> Points.label(problem, i))
                .collect(Collectors.joining(", "))
            + ". They are running off to infinity, or rounding hides their effect. Try a better"
            + " start; or centre the data, or drop a term from the model.");
  }

  static Halt inaccurate(Problem problem, Correction correction, double error) {
    return new Halt(
        Status.ROUNDING_LIMIT,
        "Rounding errors hide any further progress, and leave "
            + at(problem, correction.worst(), correction.x())
            + " with about "
            + (int) Math.max(0, -Math.log10(Math.max(error, 10 * DefaultStops.TOLERANCE)))
            + " correct digits. Remove large constants and offsets from the problem, or name a"
            + " looser test with until(...).");
  }

  static Halt noRoot(Problem problem, Correction correction) {
    return new Halt(
        Status.STALLED,
        "The residual is small, but Newton steps do not settle at "
            + at(problem, correction.worst(), correction.x())
            + ". There may be no root here, or it lies at infinity. Try another start.");
  }

  /** The note for a run that the test's own steps carry on. */
  static String takenOver(Halt halt) {
    return "The method stopped early ("
        + halt.status()
        + "), and the convergence test's Newton steps went on from there.";
  }

  static Halt kink(String term) {
    return new Halt(
        Status.STALLED,
        "The run is stuck on a kink of "
            + term
            + ", where the function has no gradient. The point may or may not be a minimum. Smooth"
            + " the term, as sqrt(z^2 + 1e-12) smooths abs(z), or state it as bounds.");
  }

  static Halt saturated(int equation) {
    return new Halt(
        Status.STALLED,
        "F["
            + equation
            + "] is exactly 0 all around this point, as after an underflow, so the point is no"
            + " true root and there may be none. Try another start.");
  }

  private static String at(Problem problem, int variable, double[] x) {
    return Points.label(problem, variable) + " = " + Figures.rounded(x[variable], 3);
  }
}
