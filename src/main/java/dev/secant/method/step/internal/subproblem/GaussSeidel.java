package dev.secant.method.step.internal.subproblem;

import static dev.secant.method.step.internal.subproblem.SparseMatrices.columnTimes;
import static dev.secant.method.step.internal.subproblem.SparseMatrices.entry;
import static dev.secant.method.step.internal.subproblem.SparseMatrices.form;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Shape;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Boundary;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The smoothing step of Gratton, Sartenaer and Toint. Its first move, along the steepest axis,
 * secures the decrease that a trust-region method needs; the sweeps that follow only add to it.
 */
public final class GaussSeidel {
  /** The least cosine between −g and a step that counts as related to the gradient. */
  private static final double RELATED = 0.1;

  /** Sweeps on Hs = −g that improve s in place. The diagonal of H is positive. */
  @FunctionalInterface
  public interface Sweeps {
    void improve(QuadraticModel model, double[] diagonal, double[] s);
  }

  private final Sweeps sweeps;
  private final double[] diagonal;
  private final double[] first;
  private final double[] other;

  /** A workspace for models with this number of unknowns. */
  public GaussSeidel(int size, Sweeps sweeps) {
    this.sweeps = sweeps;
    diagonal = new double[size];
    first = new double[size];
    other = new double[size];
  }

  /** {@code count} sweeps over single unknowns, in their order. */
  public static Sweeps points(int count) {
    return (model, diagonal, s) -> {
      for (int sweep = 0; sweep < count; sweep++) {
        for (int i = 0; i < s.length; i++) {
          s[i] -= (model.gradient[i] + columnTimes(model.hessian, i, s)) / diagonal[i];
        }
      }
    };
  }

  /** {@code count} sweeps over the lines of a box, along each axis in turn, for one thread. */
  public static Sweeps lines(int count, Box box) {
    int longest = box.axes().stream().mapToInt(Axis::count).max().orElse(0);
    List<Shape> shapes = box.blocks().stream().map(Box::free).toList();
    double[] lower = new double[longest + 1];
    double[] scaled = new double[longest];
    return (model, diagonal, s) -> {
      for (int sweep = 0; sweep < count; sweep++) {
        int offset = 0;
        for (Shape shape : shapes) {
          int stride = shape.stride(sweep % box.dimension());
          int length = shape.count(sweep % box.dimension());
          for (int line = 0; line < shape.size() / length; line++) {
            int start = offset + line % stride + line / stride * stride * length;
            solveLine(model, diagonal, s, start, stride, length, lower, scaled);
          }
          offset += shape.size();
        }
      }
    };
  }

  /** The step, in an array of this workspace that the next call overwrites. */
  public double[] step(QuadraticModel model, double radius) {
    double[] g = model.gradient;

    Arrays.setAll(diagonal, i -> entry(model.hessian, i, i));
    int steepest = 0;
    for (int i = 1; i < g.length; i++) {
      steepest = Math.abs(g[i]) > Math.abs(g[steepest]) ? i : steepest;
    }
    Arrays.fill(first, 0);
    double boundary = toBoundary(model, steepest, radius);
    if (!(Math.abs(g[steepest]) < diagonal[steepest] * Math.abs(boundary))) {
      first[steepest] = boundary;
      return first;
    }
    first[steepest] = -g[steepest] / diagonal[steepest];
    if (Arrays.stream(diagonal).anyMatch(entry -> !(entry > 0))) {
      return better(model, first, alongConcaveAxis(model, radius));
    }
    double[] smoothed = other;
    Vectors.copy(first, smoothed);
    sweeps.improve(model, diagonal, smoothed);
    double norm = model.norm(smoothed);
    if (norm <= radius) {
      return better(model, first, smoothed);
    }
    if (Vectors.dot(g, smoothed) <= -RELATED * Vectors.norm(g) * Vectors.norm(smoothed)) {
      Vectors.scale(radius / norm, smoothed, smoothed);
      return better(model, first, smoothed);
    }
    return better(model, first, onSegment(model, first, smoothed, radius));
  }

  /** The downhill step along an axis that ends on the boundary. */
  private static double toBoundary(QuadraticModel model, int axis, double radius) {
    double length = radius / Math.sqrt(entry(model.metric, axis, axis));
    return model.gradient[axis] > 0 ? -length : length;
  }

  /** The best step to the boundary along an axis whose curvature is not positive. */
  private double[] alongConcaveAxis(QuadraticModel model, double radius) {
    int best = 0;
    double lowest = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double length = diagonal[i] <= 0 ? toBoundary(model, i, radius) : 0;
      double change = length * (model.gradient[i] + diagonal[i] * length / 2);
      if (change < lowest) {
        best = i;
        lowest = change;
      }
    }
    double[] step = other;
    Arrays.fill(step, 0);
    step[best] = lowest < 0 ? toBoundary(model, best, radius) : 0;
    return step;
  }

  /** The best point within the region between a step inside it and one outside, over the latter. */
  private static double[] onSegment(
      QuadraticModel model, double[] in, double[] out, double radius) {
    double[] d = out;
    Vectors.combine(1, out, -1, in, d);
    double dd = form(model.metric, d, d);
    double sd = form(model.metric, d, in);
    double last = Boundary.stepLength(form(model.metric, in, in), sd, dd, radius);
    double slope = Vectors.dot(model.gradient, d) + form(model.hessian, d, in);
    double curvature = form(model.hessian, d, d);
    double fraction = curvature > 0 ? Math.max(0, Math.min(last, -slope / curvature)) : last;
    Vectors.combine(1, in, fraction, d, d);
    return d;
  }

  private static double[] better(QuadraticModel model, double[] safe, double[] other) {
    return model.decrease(other) >= model.decrease(safe) ? other : safe;
  }

  /** Corrects a line by its tridiagonal part of H, which is cut where it is not definite. */
  private static void solveLine(
      QuadraticModel model,
      double[] diagonal,
      double[] s,
      int start,
      int stride,
      int length,
      double[] lower,
      double[] scaled) {
    DMatrixSparseCSC hessian = model.hessian;
    lower[length] = 0;
    double pivot = 1;
    double y = 0;
    for (int t = 0; t < length; t++) {
      int i = start + t * stride;
      double coupling = t == 0 ? 0 : entry(hessian, i - stride, i);
      lower[t] = coupling * coupling < pivot * diagonal[i] ? coupling / pivot : 0;
      pivot = diagonal[i] - lower[t] * coupling;
      y = -model.gradient[i] - columnTimes(hessian, i, s) - lower[t] * y;
      scaled[t] = y / pivot;
    }
    double correction = 0;
    for (int t = length - 1; t >= 0; t--) {
      correction = scaled[t] - lower[t + 1] * correction;
      s[start + t * stride] += correction;
    }
  }
}
