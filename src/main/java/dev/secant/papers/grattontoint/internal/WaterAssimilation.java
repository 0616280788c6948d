package dev.secant.papers.grattontoint.internal;

import static dev.secant.papers.grattontoint.internal.ShallowWater.BREADTH;
import static dev.secant.papers.grattontoint.internal.ShallowWater.E;
import static dev.secant.papers.grattontoint.internal.ShallowWater.LENGTH;

import dev.secant.grid.Grid;
import dev.secant.problem.Objective;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * DASW: the cost (4.2) of the initial height, with u, v and e observed at every fifth point and
 * step. The paper gives no grid, background or weights. These were chosen so that L-BFGS takes
 * about as many iterations as it reports, so agreement on this problem proves nothing.
 */
public final class WaterAssimilation implements Objective.Code {
  static final double DEVIATION = 0.01;

  private static final int EVERY = 5;
  private static final double WEIGHT = 1 / (DEVIATION * DEVIATION);

  private final int n;
  private final ShallowWater model;
  private final int steps;
  private final int stride;
  private final double stepTime;
  private final double[][][] observed;

  /** The states of a run, and then three adjoint states. */
  private final ThreadLocal<double[][][]> work;

  public WaterAssimilation(int n) {
    this.n = n;
    ShallowWater water = new ShallowWater(n);
    model = water;
    // The step of 400 s is near the limit of stability at 63², so finer grids divide it.
    double fineness = (n + 1) / 64.0;
    int parts = (int) Math.ceil(fineness * Math.max(1, fineness / 2));
    stepTime = 400.0 / parts;
    stride = EVERY * parts;
    steps = 50 * parts;
    int states = steps + 4;
    work = ThreadLocal.withInitial(() -> states(water, states));
    observed = states(water, steps + 1);
    integrate(truth(), observed);
  }

  private static double[][][] states(ShallowWater water, int count) {
    return Stream.generate(water::newState).limit(count).toArray(double[][][]::new);
  }

  /** The unknowns' places. The transfers take the periodic direction as fixed at both ends. */
  static Grid grid(int n) {
    double margin = BREADTH / n / 2;
    return Grid.of(n + 2, n + 2).over(0, LENGTH, -margin, BREADTH + margin);
  }

  public double[] truth() {
    double[] height = new double[n * n];
    for (int k = 0; k < height.length; k++) {
      int row = k / n;
      double wave = StrictMath.sin(2 * Math.PI * (k % n + 1) / (n + 1));
      double across = StrictMath.cos(Math.PI * ((row + 0.5) / n - 0.5));
      height[k] = 50 * wave * across * across;
    }
    return height;
  }

  private void integrate(double[] height, double[][][] states) {
    for (int j = 0; j < n; j++) {
      System.arraycopy(height, j * n, states[0][E], model.row(j), n);
    }
    model.balance(states[0]);
    model.advance(states[0], states[0], stepTime, states[1]);
    for (int t = 1; t < steps; t++) {
      model.advance(states[t - 1], states[t], 2 * stepTime, states[t + 1]);
    }
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[][][] states = work.get();
    integrate(x, states);
    double[][][] adjoints = Arrays.copyOfRange(states, steps + 1, steps + 4);
    Arrays.stream(adjoints).forEach(ShallowWater::clear);
    double squares = 0;
    for (int t = steps; t >= 1; t--) {
      double[][] ofNext = adjoints[t % 3];
      squares += misfit(t, states[t], ofNext);
      model.advanceAdjoint(
          states[t - 1],
          t == 1 ? stepTime : 2 * stepTime,
          ofNext,
          adjoints[Math.max(0, t - 2) % 3],
          adjoints[(t - 1) % 3]);
      ShallowWater.clear(ofNext);
    }
    squares += misfit(0, states[0], adjoints[0]);
    model.balanceAdjoint(adjoints[0]);
    squares += background(states[0][E], adjoints[1], adjoints[0][E]);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = WEIGHT * adjoints[0][E][model.row(k / n) + k % n];
    }
    return WEIGHT * squares / 2;
  }

  /** The sum of squared misfits at a step, which are added to its adjoint. */
  private double misfit(int step, double[][] state, double[][] adjoint) {
    double squares = 0;
    for (int field = 0; field < 3 && step % stride == 0; field++) {
      for (int j = 0; j < n; j += EVERY) {
        for (int k = model.row(j); k < model.row(j) + n; k += EVERY) {
          double miss = state[field][k] - observed[step][field][k];
          squares += miss * miss;
          adjoint[field][k] += miss;
        }
      }
    }
    return squares;
  }

  /** ‖M(e - e*)‖², where M undoes one implicit step of diffusion. The scratch arrives as zeros. */
  private double background(double[] height, double[][] scratch, double[] adjoint) {
    double[] truth = observed[0][E];
    Arrays.setAll(scratch[0], k -> height[k] - truth[k]);
    model.addStencil(5, -1, -1, scratch[0], scratch[1]);
    model.addStencil(5, -1, -1, scratch[1], adjoint);
    return Arrays.stream(scratch[1]).map(entry -> entry * entry).sum();
  }
}
