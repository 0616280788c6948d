package dev.secant.method.quasinewton.internal;

import dev.secant.problem.Bounds;
import java.util.Arrays;

/**
 * The first minimiser of the model along the projected gradient path x(t) = P(x - tg): the
 * generalised Cauchy point of Byrd, Lu, Nocedal and Zhu (1995), section 4. Only the breakpoints
 * that the search may get to are put in order.
 */
public final class BoundedPath {
  /** The step t of the point. */
  public double step;

  /** Vᵀ(-g) over the variables that are still free there. */
  public double[] freeProducts = {};

  /** Vᵀ(x(t) - x) over the variables that met a bound on the way. */
  public double[] heldProducts = {};

  private final Bounds bounds;
  private final BoundedMemory memory;
  private int[] heap = new int[16];
  private int heapSize;

  public BoundedPath(Bounds bounds, BoundedMemory memory) {
    this.bounds = bounds;
    this.memory = memory;
  }

  /**
   * Walks the path, and zeroes the breakpoint of each variable that meets its bound.
   *
   * @param breakpoints for each variable the t at which it stops, 0 if it never moves
   * @param products Vᵀd and dᵀd for the first direction d
   */
  public void walk(
      BoundedModel model, double[] x, double[] g, double[] breakpoints, double[] products) {
    int width = memory.count;
    double[] p = Arrays.copyOf(products, width);
    double[] row = new double[width];
    heldProducts = new double[width];
    double slope = -products[width];
    double curvature = -model.theta * slope - dot(p, model.middle(p));
    double leastCurvature = Math.ulp(1.0) * curvature;
    double horizon = 0;
    step = 0;
    heapSize = 0;
    while (slope < 0) {
      double least = step - slope / curvature;
      if (heapSize == 0 && least > horizon) {
        horizon = 2 * least;
        collect(breakpoints, horizon);
      }
      if (heapSize == 0 || !(breakpoints[heap[0]] <= least)) {
        step = least;
        break;
      }
      int b = pop(breakpoints);
      double moved = (g[b] < 0 ? bounds.upper(b) : bounds.lower(b)) - x[b];
      slope += (breakpoints[b] - step) * curvature;
      step = breakpoints[b];
      breakpoints[b] = 0;
      for (int j = 0; j < width; j++) {
        row[j] = memory.storage.entry(memory.columns[j], b);
      }
      double[] middleRow = model.middle(row);
      double along = dot(middleRow, p);
      // Vᵀ(x(t) - x) = t p + heldProducts.
      slope += g[b] * (g[b] + model.theta * moved - step * along - dot(middleRow, heldProducts));
      curvature -= g[b] * (model.theta * g[b] + 2 * along + g[b] * dot(middleRow, row));
      curvature = Math.max(curvature, leastCurvature);
      for (int j = 0; j < width; j++) {
        p[j] += g[b] * row[j];
        heldProducts[j] += moved * row[j];
      }
    }
    freeProducts = p;
  }

  private void collect(double[] breakpoints, double horizon) {
    for (int i = 0; i < breakpoints.length; i++) {
      if (breakpoints[i] <= horizon && breakpoints[i] > 0 && breakpoints[i] < Double.MAX_VALUE) {
        if (heapSize == heap.length) {
          heap = Arrays.copyOf(heap, (int) Math.min(breakpoints.length, 2L * heapSize));
        }
        heap[heapSize++] = i;
      }
    }
    for (int i = heapSize / 2 - 1; i >= 0; i--) {
      sink(i, breakpoints);
    }
  }

  private int pop(double[] keys) {
    int first = heap[0];
    heap[0] = heap[--heapSize];
    sink(0, keys);
    return first;
  }

  private void sink(int start, double[] keys) {
    int item = heap[start];
    int at = start;
    while (at < heapSize / 2) {
      int child = 2 * at + 1;
      if (child + 1 < heapSize && keys[heap[child + 1]] < keys[heap[child]]) {
        child++;
      }
      if (keys[item] <= keys[heap[child]]) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = item;
  }

  /** In plain order, on vectors as short as the memory. */
  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
