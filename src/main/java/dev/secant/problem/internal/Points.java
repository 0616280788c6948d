package dev.secant.problem.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Problem;

/** Checks on the vectors that users hand to a problem. */
public final class Points {
  private Points() {}

  /** Refuses a count of variables or outputs below one. */
  public static int requirePositive(String what, int count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          "The number of " + what + " is " + count + "; it must be at least 1.");
    }
    return count;
  }

  /** Refuses a vector of the wrong length; {@code role} is a noun such as "start". */
  public static void requireLength(Problem problem, String role, double[] vector, int length) {
    if (vector.length != length) {
      throw new IllegalArgumentException(
          "The "
              + role
              + " has "
              + vector.length
              + " entries, but "
              + problem.name()
              + " needs "
              + length
              + ".");
    }
  }

  /** A copy of a start, refused unless it is finite and has one entry for each unknown. */
  public static double[] checkedStart(Problem problem, double[] start) {
    requireLength(problem, "start", start, problem.size());
    int bad = Vectors.firstNonFinite(start);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The start has " + label(problem, bad) + " = " + start[bad] + "; give a finite number.");
    }
    return start.clone();
  }

  /** An unknown's name, or x[index] if it has none. */
  public static String label(Problem problem, int index) {
    return problem.variables().isEmpty() ? "x[" + index + "]" : problem.variables().get(index);
  }
}
