package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Bounds;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the first and second derivatives at a point say about the nearest minimum.
 *
 * @param scales the roots of the Hessian's diagonal. Multiplied by them, all variables have one
 *     unit, that of √f. A variable that is held at a bound or has no curvature has 0.
 * @param decrease the decrease of the value that the correction predicts
 * @param suspects the directions in which the curvature does not show a minimum
 * @param unresolved an error that the correction does not show: infinite if the function slopes
 *     along a direction without curvature
 * @param exact whether the second derivatives are the problem's own, and not differences
 */
record LocalModel(
    Correction correction,
    double[] scales,
    double decrease,
    List<Suspect> suspects,
    double unresolved,
    boolean exact) {

  /** Why a direction has to be searched before the point can be called a minimum. */
  enum Kind {
    NEGATIVE_CURVATURE,
    /** Minima may form a line or a surface. */
    NO_CURVATURE,
    /** No curvature, in a fit whose parameters are determined at other points. */
    LOST_RANK,
    /** A variable whose derivatives come from values, by steps that may be too long for it. */
    DIFFERENCED,
    /** A variable whose second derivative is 0, or cannot be told from 0. */
    FLAT_VARIABLE
  }

  /** A direction, of length 1 in the scaled variables. */
  record Suspect(Kind kind, double[] direction) {
    static Suspect flat(int variable, int size) {
      double[] axis = new double[size];
      axis[variable] = 1;
      return new Suspect(Kind.FLAT_VARIABLE, axis);
    }
  }

  LocalModel withUnresolved(double error) {
    return new LocalModel(
        correction, scales, decrease, suspects, Math.max(unresolved, error), exact);
  }

  double error() {
    return Math.max(unresolved, correction.error());
  }

  /**
   * The variables that may be running off to infinity: all that still move, or in a large problem
   * the one with the least curvature.
   */
  IntStream moving(boolean all) {
    if (all) {
      return IntStream.range(0, scales.length).filter(this::moves);
    }
    int flattest = -1;
    for (int i = 0; i < scales.length; i++) {
      flattest = (flattest < 0 || scales[i] < scales[flattest]) && moves(i) ? i : flattest;
    }
    return flattest < 0 ? IntStream.empty() : IntStream.of(flattest);
  }

  private boolean moves(int i) {
    return scales[i] > 0 && correction.moves(i);
  }

  /** Whether the way from the start to x lies in the directions without curvature. */
  boolean hasDrifted(double[] start) {
    double[] way = new double[scales.length];
    Vectors.combine(1, correction.x(), -1, start, way);
    Vectors.multiply(scales, way, way);
    double length = Vectors.norm(way);
    double[] scaled = new double[way.length];
    for (Suspect suspect : suspects) {
      if (suspect.kind() == Kind.NO_CURVATURE || suspect.kind() == Kind.LOST_RANK) {
        Vectors.multiply(scales, suspect.direction(), scaled);
        Vectors.addScaled(-Vectors.dot(way, scaled), scaled, way);
      }
    }
    return Vectors.norm(way) < DefaultStops.TOLERANCE * length;
  }

  /** The length of x in the scaled variables. */
  double scaledSize() {
    double[] scaled = new double[scales.length];
    Vectors.multiply(scales, correction.x(), scaled);
    return Vectors.norm(scaled);
  }

  /** The change of the value that rounding may explain: in the value itself, and in x. */
  double noise(double value) {
    double fromX = 0.1 * Correction.ROUNDING * scaledSize();
    return Correction.ROUNDING * Math.abs(value) + fromX * fromX;
  }

  /**
   * Floors in each variable's own unit: a fraction of the largest scaled variable, and what
   * rounding makes of √f and of the start.
   */
  static double[] floors(Point at, double[] scales, double[] start, double fraction) {
    double[] floors = new double[scales.length];
    Vectors.multiply(scales, at.x(), floors);
    double scaled =
        fraction * Vectors.maxAbs(floors)
            + Correction.START_FLOOR * Math.sqrt(Math.abs(at.value()));
    // On a plateau the scale vanishes, and would excuse any correction.
    double most = 1e3 * Math.max(1, Vectors.maxAbs(at.x()));
    Parallel.blocks(
        floors.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double own =
                scales[i] > 0
                    ? Math.min(scaled / scales[i], Math.max(most, Math.abs(start[i])))
                    : 0;
            floors[i] = Correction.START_FLOOR * Math.abs(start[i]) + own;
          }
        });
    return floors;
  }

  /**
   * Whether a variable belongs on a bound: a Newton step in it alone would reach one. If so its
   * entry of the step is set.
   */
  static boolean hold(Point at, @Nullable Bounds bounds, int i, double curvature, double[] step) {
    if (bounds == null) {
      return false;
    }
    double gradient = at.gradient()[i];
    double move = (gradient > 0 ? bounds.lower(i) : bounds.upper(i)) - at.x()[i];
    boolean held =
        bounds.lower(i) == bounds.upper(i)
            || (gradient != 0 && (move == 0 || Math.abs(curvature * move) <= Math.abs(gradient)));
    step[i] = held ? move : step[i];
    return held;
  }
}
