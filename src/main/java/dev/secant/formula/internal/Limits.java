package dev.secant.formula.internal;

import dev.secant.formula.internal.Program.Instruction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces an output that is not finite by its limit, where it has one. This resolves 0 × ∞, 0/0
 * and ∞/∞ in a formula and in its derivatives, as for V/(1 + K/x) at x = 0 or log(1 + exp(800)).
 *
 * <p>The program runs again on {@link Wide} numbers, which do not overflow, along several paths. On
 * each path, every input that is 0 and every difference that cancels is an infinitesimal instead,
 * and the paths differ in the signs, sizes and orders of these. Paths that leave the domain are
 * ignored. An output is replaced only if at least two paths remain and all agree on a finite
 * number. So the derivatives of √x (infinite), x log x (which depends on the size of the
 * infinitesimal) and √(x² + y²) (which depends on the direction) stay as they are at 0.
 */
final class Limits {
  /**
   * Three paths from above, three from below, and two with mixed signs. Of each three, the orders
   * of the infinitesimals are equal on the first, rise on the second and fall on the third: nothing
   * is known of the order of a difference such as 1 - cos x.
   */
  private static final int PATHS = 8;

  /** An infinitesimal is about 2 to this power, so even its 1000th root rounds to 0. */
  private static final double INFINITESIMAL = -0x1p24;

  /** Orders go up to 8 to this power, which keeps exponents exact. */
  private static final int RANKS = 7;

  /** The relative difference between paths that rounding explains. */
  private static final double AGREEMENT = 1e-12;

  private final Program program;
  private final int uniforms;
  private final Instruction[] instructions;
  private final int[] outputs;
  private final double[] plain;
  private final double[] results;
  private final List<Path> paths = new ArrayList<>();

  /** Working memory for one thread. The registers begin with the uniforms and the literals. */
  Limits(Program program, int uniforms, double[] registers) {
    this.program = program;
    this.uniforms = uniforms;
    instructions =
        Stream.concat(program.prologue().stream(), program.body().stream())
            .toArray(Instruction[]::new);
    outputs = program.outputs().stream().mapToInt(value -> value).toArray();
    plain = new double[program.values()];
    System.arraycopy(registers, 0, plain, 0, program.given());
    results = new double[outputs.length];
  }

  /** The outputs for one use's inputs, in an array that the next call overwrites. */
  double[] outputs(double[] inputs) {
    System.arraycopy(inputs, 0, plain, program.registers(), inputs.length);
    boolean singular = false;
    for (Instruction step : instructions) {
      double a = plain[step.first()];
      double value = step.operation().apply(a, plain[step.last()]);
      plain[step.result()] = value;
      singular |= Double.isInfinite(value) || (Double.isNaN(value) && a == 0);
    }
    for (int k = 0; k < results.length; k++) {
      results[k] = plain[outputs[k]];
    }
    if (singular) {
      takeLimits();
    }
    return results;
  }

  private void takeLimits() {
    double[] limits = new double[results.length];
    // The number of paths that agree, or -1 for an output that is finite already or has no limit.
    int[] votes = new int[results.length];
    Arrays.setAll(votes, k -> Double.isFinite(results[k]) ? -1 : 0);
    boolean open = true;
    for (int path = 0; path < PATHS && open; path++) {
      if (path == paths.size()) {
        paths.add(new Path(path));
      }
      Wide[] wide = paths.get(path).follow();
      open = false;
      for (int k = 0; k < results.length; k++) {
        double value = wide[outputs[k]].value();
        if (votes[k] >= 0 && !Double.isNaN(value)) {
          limits[k] = votes[k] == 0 ? value : limits[k];
          boolean agrees = Math.abs(value - limits[k]) <= AGREEMENT * Math.abs(limits[k]);
          votes[k] = agrees && Double.isFinite(limits[k]) ? votes[k] + 1 : -1;
        }
        open |= votes[k] >= 0;
      }
    }
    Arrays.setAll(results, k -> votes[k] >= 2 ? limits[k] + 0.0 : results[k]);
  }

  /**
   * The values along one path. Only those that differ from the last use's are computed again: where
   * every cell of a grid is singular, the cells differ in little more than their coordinates.
   */
  private final class Path {
    private final int number;
    private final Wide[] wide = new Wide[plain.length];
    private final double[] given = new double[program.registers() + program.inputs()];
    private final boolean[] changed = new boolean[plain.length];

    /** For a value that cancelled, its position among those that did, counted from 1. */
    private final int[] cancelled = new int[plain.length];

    Path(int number) {
      this.number = number;
    }

    Wide[] follow() {
      for (int value = 0; value < given.length; value++) {
        boolean input = value < uniforms || program.isInput(value);
        changed[value] = wide[value] == null || Double.compare(given[value], plain[value]) != 0;
        if (changed[value]) {
          given[value] = plain[value];
          wide[value] =
              input && plain[value] == 0 ? infinitesimal(number, value, 0) : Wide.of(plain[value]);
        }
      }
      int next = 1;
      for (Instruction step : instructions) {
        int value = step.result();
        changed[value] =
            changed[step.first()]
                || changed[step.last()]
                || (cancelled[value] > 0 && cancelled[value] != next);
        if (changed[value]) {
          cancelled[value] = 0;
          wide[value] = apply(step, next);
        }
        next += cancelled[value] > 0 ? 1 : 0;
      }
      return wide;
    }

    private Wide apply(Instruction step, int position) {
      Wide a = wide[step.first()];
      Wide b = wide[step.last()];
      double known = plain[step.result()];
      return switch (step.operation()) {
        // Conditions keep the outcome that they have at the point itself.
        case WHEN -> plain[step.first()] == 0 ? Wide.of(0) : b;
        case LESS, LESS_OR_EQUAL, EQUAL, FLOOR, CEIL, MOD -> Wide.of(known);
        case SIGN, STEP, MIN, MAX, MULTIPLY -> a.apply(step.operation(), b);
        case DIVIDE -> {
          // A quotient such as K/0 = +∞ has already chosen the side from which 0 is approached.
          Wide quotient = a.apply(Operation.DIVIDE, b);
          yield plain[step.last()] == 0 && known * quotient.mantissa() < 0 ? Wide.NAN : quotient;
        }
        default -> {
          Wide result = a.apply(step.operation(), b);
          if (result.mantissa() != 0 || a.mantissa() == 0) {
            yield result;
          }
          cancelled[step.result()] = position;
          yield a.abs().times(infinitesimal(number, step.result(), 1 + (position - 1) % RANKS));
        }
      };
    }
  }

  /** The first path does not depend on the numbering of values, and so neither does a limit. */
  private static Wide infinitesimal(int path, int value, int rank) {
    long hash = (value + 1L) * 0x9E3779B97F4A7C15L * (2 * path + 1);
    double size = path == 0 ? 1 : 1 + (hash >>> 44) * 0x1p-20;
    boolean negative = path < 6 ? path >= 3 : (value + path) % 2 == 0;
    int power = path >= 6 || path % 3 == 0 ? 0 : path % 3 == 1 ? rank : RANKS - rank;
    return new Wide(negative ? -size : size, Math.scalb(INFINITESIMAL * (path + 1), 3 * power));
  }
}
