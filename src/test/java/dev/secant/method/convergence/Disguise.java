package dev.secant.method.convergence;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A change of variables u = x/unit − shift, which turns a problem in u0, u1, … with a known
 * solution into the same problem as a user in other units would type it.
 */
record Disguise(double[] units, double[] shifts) {
  /** Units up to 1e±9 apart, and shifts up to 1e6, each in about half of the draws. */
  static Disguise random(int size, SplittableRandom random) {
    boolean scaled = random.nextInt(4) > 0;
    boolean shifted = random.nextBoolean();
    double[] units = new double[size];
    double[] shifts = new double[size];
    Arrays.setAll(units, i -> scaled ? power(random, 9) : 1);
    Arrays.setAll(shifts, i -> shifted ? Math.pow(10, random.nextDouble(0, 6)) : 0);
    return new Disguise(units, shifts);
  }

  static double power(SplittableRandom random, double largest) {
    return Math.pow(10, random.nextDouble(-largest, largest));
  }

  String variables() {
    return IntStream.range(0, units.length).mapToObj(i -> "x" + i).collect(Collectors.joining(","));
  }

  String apply(String formula) {
    String changed = formula;
    for (int i = units.length - 1; i >= 0; i--) {
      changed = changed.replace("u" + i, "(x" + i + "/" + units[i] + " - " + shifts[i] + ")");
    }
    return changed;
  }

  double[] toX(double[] u) {
    return IntStream.range(0, u.length).mapToDouble(i -> units[i] * (u[i] + shifts[i])).toArray();
  }

  double[] toU(double[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] / units[i] - shifts[i]).toArray();
  }

  @Override
  public String toString() {
    return "units " + Arrays.toString(units) + ", shifts " + Arrays.toString(shifts);
  }
}
