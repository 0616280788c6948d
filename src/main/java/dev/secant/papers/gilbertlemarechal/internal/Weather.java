package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.grid.Grid;
import dev.secant.view.Plot;
import dev.secant.view.internal.Fields;

/**
 * A stand-in for U1MT1 (Section 3.2): recover the wind (u, v) and the pressure p on 25 × 25 nodes
 * from noisy observations at every third node. With M the left sides of (3.4) less their time
 * derivatives, f = ½(10|M(x) - M(truth)|² + 100|x - observed|² + |x - background|²).
 */
public final class Weather implements ProblemDefinition {
  private static final int SIDE = 25;
  private static final int NODES = SIDE * SIDE;
  private static final double SPACING = 0.25;
  private static final double BALANCE_WEIGHT = 10;
  private static final double OBSERVATION_WEIGHT = 100;

  // Entry c * NODES + j * SIDE + i is field c at (X, Y) = (i, j) * SPACING.
  private static final int U = 0;
  private static final int V = NODES;
  private static final int P = 2 * NODES;

  private final double[] background = new double[3 * NODES];
  private final double[] observed = new double[3 * NODES];
  private final double[] weights = new double[3 * NODES];
  private final double[] trueBalance = new double[2 * NODES];

  public Weather() {
    double[] truth = new double[3 * NODES];
    for (int node = 0; node < NODES; node++) {
      int i = node % SIDE;
      int j = node / SIDE;
      double x = i * SPACING;
      double y = j * SPACING;
      background[U + node] = 0.5;
      background[P + node] = -0.5 * (y - 3);
      truth[U + node] = 0.5 - 0.5 * StrictMath.sin(x) * StrictMath.cos(y);
      truth[V + node] = 0.5 * StrictMath.cos(x) * StrictMath.sin(y);
      truth[P + node] = 0.5 * StrictMath.sin(x) * StrictMath.sin(y) - 0.5 * (y - 3);
      for (int field = U; field <= P && i % 3 == 0 && j % 3 == 0; field += NODES) {
        double seed = field + SIDE * i + j;
        observed[field + node] = truth[field + node] + 0.05 * StrictMath.sin(seed * seed);
        weights[field + node] = OBSERVATION_WEIGHT;
      }
    }
    for (int node = 0; node < NODES; node++) {
      for (int field = U; field <= V && isInner(node); field += NODES) {
        trueBalance[field + node] = balance(truth, field, node);
      }
    }
  }

  private static boolean isInner(int node) {
    return node % SIDE > 0 && node % SIDE < SIDE - 1 && node > SIDE && node < NODES - SIDE;
  }

  private static double difference(double[] x, int entry, int stride) {
    return (x[entry + stride] - x[entry - stride]) / (2 * SPACING);
  }

  private static void addDifference(double amount, int entry, int stride, double[] gradient) {
    gradient[entry + stride] += amount / (2 * SPACING);
    gradient[entry - stride] -= amount / (2 * SPACING);
  }

  /** Advection, the Coriolis force and the pressure gradient, in the equation of U or V. */
  private static double balance(double[] x, int field, int node) {
    return x[U + node] * difference(x, field + node, 1)
        + x[V + node] * difference(x, field + node, SIDE)
        + (field == U ? -x[V + node] : x[U + node])
        + difference(x, P + node, field == U ? 1 : SIDE);
  }

  @Override
  public double[] start() {
    return background.clone();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      double miss = x[k] - observed[k];
      double departure = x[k] - background[k];
      sum += weights[k] * miss * miss + departure * departure;
      gradient[k] = weights[k] * miss + departure;
    }
    for (int node = 0; node < NODES; node++) {
      for (int field = U; field <= V && isInner(node); field += NODES) {
        double residual = balance(x, field, node) - trueBalance[field + node];
        double pull = BALANCE_WEIGHT * residual;
        sum += pull * residual;
        gradient[U + node] += pull * (difference(x, field + node, 1) + (field == V ? 1 : 0));
        gradient[V + node] += pull * (difference(x, field + node, SIDE) - (field == U ? 1 : 0));
        addDifference(pull * x[U + node], field + node, 1, gradient);
        addDifference(pull * x[V + node], field + node, SIDE, gradient);
        addDifference(pull, P + node, field == U ? 1 : SIDE, gradient);
      }
    }
    return sum / 2;
  }

  @Override
  public Plot plot(double[] x) {
    double width = (SIDE - 1) * SPACING;
    Grid grid =
        Grid.of(SIDE, SIDE).over(0, width, 0, width).fields("u", "v", "pressure").free("all");
    return Fields.plot(grid.field("pressure", x));
  }
}
