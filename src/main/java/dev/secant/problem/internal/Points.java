package dev.secant.problem.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;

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

  /** Checks the arguments of {@link Objective#evaluate}. */
  public static void requireGradient(Objective objective, double[] x, double[] gradient) {
    requireLength(objective, "point", x, objective.size());
    requireLength(objective, "gradient", gradient, objective.size());
  }

  /** Checks the arguments of {@link VectorFunction#evaluate}. */
  public static void requireValues(VectorFunction function, double[] x, double[] outputs) {
    requireLength(function, "point", x, function.size());
    requireLength(function, "output array", outputs, function.outputs());
  }

  /** Checks the arguments of {@link VectorFunction#applyTangent}. */
  public static void requireTangent(
      VectorFunction function, double[] x, double[] vector, double[] product) {
    requireLength(function, "point", x, function.size());
    requireLength(function, "vector", vector, function.size());
    requireLength(function, "product", product, function.outputs());
  }

  /** Checks the arguments of {@link VectorFunction#applyAdjoint}. */
  public static void requireAdjoint(
      VectorFunction function, double[] x, double[] vector, double[] product) {
    requireLength(function, "point", x, function.size());
    requireLength(function, "vector", vector, function.outputs());
    requireLength(function, "product", product, function.size());
  }

  /**
   * A vector with one entry for each unknown: the one given, or its free entries if it also has
   * entries for fixed variables.
   */
  public static double[] onUnknowns(Problem problem, String role, double[] vector) {
    if (vector.length == problem.size()) {
      return vector;
    }
    FreePart part = problem.structure(FreePart.class).orElse(null);
    if (part == null || part.allVariables() == problem.size()) {
      requireLength(problem, role, vector, problem.size());
      return vector;
    }
    if (vector.length != part.allVariables()) {
      throw new IllegalArgumentException(
          "The %s has %s entries, but %s needs its %s free variables, or all %s."
              .formatted(role, vector.length, problem.name(), problem.size(), part.allVariables()));
    }
    return part.freePart(vector);
  }

  /** A copy of a start's entries for the unknowns, refused unless they are finite. */
  public static double[] checkedStart(Problem problem, double[] start) {
    return checked(problem, "start", onUnknowns(problem, "start", start));
  }

  /** A copy of a point, refused unless it is finite and has one entry for each unknown. */
  public static double[] checked(Problem problem, String role, double[] x) {
    requireLength(problem, role, x, problem.size());
    int bad = Vectors.firstNonFinite(x);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The "
              + role
              + " has "
              + label(problem, bad)
              + " = "
              + x[bad]
              + "; give a finite number.");
    }
    Heap.reserve("A copy of the " + role, x.length);
    return x.clone();
  }

  /** An unknown's name, or x[index] if it has none. */
  public static String label(Problem problem, int index) {
    return problem.variables().isEmpty() ? "x[" + index + "]" : problem.variables().get(index);
  }
}
