package dev.secant.formula.internal;

import dev.secant.formula.internal.Program.Instruction;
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
  private final List<Instruction> instructions;
  private final double[] plain;
  private final Wide[] wide;
  private final double[] results;
  private boolean evaluated;
  private int cancellations;

  /** Working memory for one thread. The registers begin with the uniforms and the literals. */
  Limits(Program program, int uniforms, double[] registers) {
    this.program = program;
    this.uniforms = uniforms;
    instructions = Stream.concat(program.prologue().stream(), program.body().stream()).toList();
    plain = new double[program.values()];
    System.arraycopy(registers, 0, plain, 0, program.given());
    wide = new Wide[plain.length];
    results = new double[program.outputs().size()];
  }

  /** The outputs for one use's inputs, in an array that the next call overwrites. */
  double[] outputs(double[] inputs) {
    int first = program.registers();
    if (evaluated && Arrays.equals(inputs, 0, inputs.length, plain, first, first + inputs.length)) {
      return results;
    }
    evaluated = true;
    System.arraycopy(inputs, 0, plain, first, inputs.length);
    boolean singular = false;
    for (Instruction step : instructions) {
      double a = plain[step.first()];
      double b = plain[step.last()];
      double value = step.operation().apply(a, b);
      plain[step.result()] = value;
      singular |= Double.isInfinite(value) || (Double.isNaN(value) && a == 0);
    }
    Arrays.setAll(results, k -> plain[program.outputs().get(k)]);
    if (singular && !Arrays.stream(results).allMatch(Double::isFinite)) {
      takeLimits();
    }
    return results;
  }

  private void takeLimits() {
    double[] limits = new double[results.length];
    // The number of paths that agree, or -1 for an output that is finite already or has no limit.
    int[] votes = new int[results.length];
    Arrays.setAll(votes, k -> Double.isFinite(results[k]) ? -1 : 0);
    for (int path = 0; path < PATHS && Arrays.stream(votes).anyMatch(v -> v >= 0); path++) {
      follow(path);
      for (int k = 0; k < results.length; k++) {
        double value = wide[program.outputs().get(k)].value();
        if (votes[k] >= 0 && !Double.isNaN(value)) {
          limits[k] = votes[k] == 0 ? value : limits[k];
          boolean agrees = Math.abs(value - limits[k]) <= AGREEMENT * Math.abs(limits[k]);
          votes[k] = agrees ? votes[k] + 1 : -1;
        }
      }
    }
    Arrays.setAll(results, k -> votes[k] >= 2 ? limits[k] + 0.0 : results[k]);
  }

  private void follow(int path) {
    cancellations = 0;
    for (int value = 0; value < program.registers() + program.inputs(); value++) {
      boolean input = value < uniforms || program.isInput(value);
      wide[value] =
          input && plain[value] == 0 ? infinitesimal(path, value, 0) : Wide.of(plain[value]);
    }
    for (Instruction step : instructions) {
      Wide result = apply(step, path);
      // A quotient such as K/0 = +∞ has already chosen the side from which 0 is approached.
      double known = plain[step.result()];
      boolean otherSide =
          step.operation() == Operation.DIVIDE
              && Double.isInfinite(known)
              && plain[step.last()] == 0
              && known * result.mantissa() < 0;
      wide[step.result()] = otherSide ? Wide.NAN : result;
    }
  }

  private Wide apply(Instruction step, int path) {
    Wide a = wide[step.first()];
    Wide b = wide[step.last()];
    return switch (step.operation()) {
      // Conditions keep the outcome that they have at the point itself.
      case WHEN -> plain[step.first()] == 0 ? Wide.of(0) : b;
      case LESS, LESS_OR_EQUAL, EQUAL, FLOOR, CEIL, MOD -> Wide.of(plain[step.result()]);
      case SIGN, STEP, MIN, MAX, MULTIPLY, DIVIDE -> a.apply(step.operation(), b);
      default -> {
        Wide result = a.apply(step.operation(), b);
        boolean cancelled = result.mantissa() == 0 && a.mantissa() != 0;
        yield cancelled
            ? a.abs().times(infinitesimal(path, step.result(), 1 + cancellations++ % RANKS))
            : result;
      }
    };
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
