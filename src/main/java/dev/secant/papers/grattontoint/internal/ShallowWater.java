package dev.secant.papers.grattontoint.internal;

import java.util.Arrays;

/**
 * The shallow-water equations (4.3) on a β-plane, by centred differences and leapfrog steps, with
 * their discrete adjoint. A state is the fields u, v and e = z - 5000. Each has rows of n + 2
 * entries whose ends stay 0, and is periodic from row to row.
 *
 * <p>The paper's first equation has v ∂v/∂y for v ∂u/∂y. The damping acts on the older state, since
 * the scheme is unstable otherwise.
 */
final class ShallowWater {
  static final double LENGTH = 32e6;
  static final double BREADTH = 8e6;
  static final int U = 0;
  static final int V = 1;
  static final int E = 2;

  private static final double GRAVITY = 9.81;
  private static final double DEPTH = 5000;
  private static final double DAMPING = 3e6;

  private final int n;
  private final double halfX;
  private final double halfY;
  private final double dampX;
  private final double dampY;

  ShallowWater(int n) {
    this.n = n;
    double dx = LENGTH / (n + 1);
    double dy = BREADTH / n;
    halfX = 0.5 / dx;
    halfY = 0.5 / dy;
    dampX = DAMPING / (dx * dx);
    dampY = DAMPING / (dy * dy);
  }

  double[][] newState() {
    return new double[3][Math.multiplyExact(n, n + 2)];
  }

  static void clear(double[][] state) {
    for (double[] field : state) {
      Arrays.fill(field, 0);
    }
  }

  /** The index of the first unknown of row j, for any j from -1 to n. */
  int row(int j) {
    return (j + n) % n * (n + 2) + 1;
  }

  private double coriolis(int j) {
    return 1e-4 + 1.5e-11 * BREADTH * ((j + 0.5) / n - 0.5);
  }

  /** Sets the geostrophic winds of a state's height. */
  void balance(double[][] state) {
    double[] e = state[E];
    for (int j = 0; j < n; j++) {
      double factor = GRAVITY / coriolis(j);
      int north = row(j + 1) - row(j);
      int south = row(j - 1) - row(j);
      for (int k = row(j), end = k + n; k < end; k++) {
        state[U][k] = -factor * halfY * (e[k + north] - e[k + south]);
        state[V][k] = factor * halfX * (e[k + 1] - e[k - 1]);
      }
    }
  }

  /** Adds to the height's adjoint what the winds' adjoints owe to {@link #balance}. */
  void balanceAdjoint(double[][] adjoint) {
    double[] e = adjoint[E];
    for (int j = 0; j < n; j++) {
      double factor = GRAVITY / coriolis(j);
      int north = row(j + 1) - row(j);
      int south = row(j - 1) - row(j);
      for (int k = row(j), end = k + n; k < end; k++) {
        e[k + north] -= factor * halfY * adjoint[U][k];
        e[k + south] += factor * halfY * adjoint[U][k];
        e[k + 1] += factor * halfX * adjoint[V][k];
        e[k - 1] -= factor * halfX * adjoint[V][k];
      }
    }
  }

  /** Sets next = older + time·(T(now) + L·older), for the tendency T and the damping L. */
  void advance(double[][] older, double[][] now, double time, double[][] next) {
    clear(next);
    addDamped(older, time, next);
    double[] u = now[U];
    double[] v = now[V];
    double[] e = now[E];
    for (int j = 0; j < n; j++) {
      double c = coriolis(j);
      int north = row(j + 1) - row(j);
      int south = row(j - 1) - row(j);
      for (int k = row(j), end = k + n; k < end; k++) {
        double ux = halfX * (u[k + 1] - u[k - 1]);
        double vx = halfX * (v[k + 1] - v[k - 1]);
        double ex = halfX * (e[k + 1] - e[k - 1]);
        double uy = halfY * (u[k + north] - u[k + south]);
        double vy = halfY * (v[k + north] - v[k + south]);
        double ey = halfY * (e[k + north] - e[k + south]);
        next[U][k] -= time * (u[k] * ux + v[k] * uy - c * v[k] + GRAVITY * ex);
        next[V][k] -= time * (u[k] * vx + v[k] * vy + c * u[k] + GRAVITY * ey);
        next[E][k] -= time * (u[k] * ex + v[k] * ey + (DEPTH + e[k]) * (ux + vy));
      }
    }
  }

  /**
   * The adjoint of {@link #advance} at the state {@code now}: adds to the adjoints of its two
   * inputs. What lands on the ends of their rows is never read.
   */
  void advanceAdjoint(
      double[][] now, double time, double[][] ofNext, double[][] ofOlder, double[][] ofNow) {
    for (double[] field : ofNext) {
      for (int j = 0; j < n; j++) {
        field[row(j) - 1] = 0;
        field[row(j) + n] = 0;
      }
    }
    addDamped(ofNext, time, ofOlder);
    for (int j = 0; j < n; j++) {
      rowAdjoint(j, now, -time, ofNext, ofNow);
    }
  }

  private void rowAdjoint(int j, double[][] now, double factor, double[][] ofNext, double[][] sum) {
    double[] u = now[U];
    double[] v = now[V];
    double[] e = now[E];
    double c = coriolis(j);
    int north = row(j + 1) - row(j);
    int south = row(j - 1) - row(j);
    for (int k = row(j), end = k + n; k < end; k++) {
      double p = factor * ofNext[U][k];
      double q = factor * ofNext[V][k];
      double r = factor * ofNext[E][k];
      double ux = halfX * (u[k + 1] - u[k - 1]);
      double vx = halfX * (v[k + 1] - v[k - 1]);
      double ex = halfX * (e[k + 1] - e[k - 1]);
      double uy = halfY * (u[k + north] - u[k + south]);
      double vy = halfY * (v[k + north] - v[k + south]);
      double ey = halfY * (e[k + north] - e[k + south]);
      double load = r * (DEPTH + e[k]);
      sum[U][k] += p * ux + q * (vx + c) + r * ex;
      sum[V][k] += p * (uy - c) + q * vy + r * ey;
      sum[E][k] += r * (ux + vy);
      spread(sum[U], k, north, south, p * u[k] + load, p * v[k]);
      spread(sum[V], k, north, south, q * u[k], q * v[k] + load);
      spread(sum[E], k, north, south, p * GRAVITY + r * u[k], q * GRAVITY + r * v[k]);
    }
  }

  /** The adjoint of both centred differences at one point. */
  private void spread(double[] sum, int k, int north, int south, double ofX, double ofY) {
    sum[k + 1] += halfX * ofX;
    sum[k - 1] -= halfX * ofX;
    sum[k + north] += halfY * ofY;
    sum[k + south] -= halfY * ofY;
  }

  /** Adds (I + time·L)·state, which is symmetric. */
  private void addDamped(double[][] state, double time, double[][] sum) {
    double x = time * dampX;
    double y = time * dampY;
    for (int field = 0; field < 3; field++) {
      addStencil(1 - 2 * x - 2 * y, x, y, state[field], sum[field]);
    }
  }

  /** Adds a symmetric five-point stencil of a field. */
  void addStencil(double centre, double x, double y, double[] w, double[] sum) {
    for (int j = 0; j < n; j++) {
      int north = row(j + 1) - row(j);
      int south = row(j - 1) - row(j);
      for (int k = row(j), end = k + n; k < end; k++) {
        sum[k] += centre * w[k] + x * (w[k + 1] + w[k - 1]) + y * (w[k + north] + w[k + south]);
      }
    }
  }
}
