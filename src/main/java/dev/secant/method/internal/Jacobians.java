package dev.secant.method.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.problem.Bounds;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * One run's source of Jacobians: from the function's own matrix, its tangent, its adjoint or
 * differences, whichever it has first. A difference step that is lost in rounding is lengthened.
 */
public final class Jacobians {
  /** The note of a run whose Jacobian, or whose products with it, are not exact. */
  public static final String DIFFERENCED = "The Jacobian came from differences of values.";

  /** A formula for differences. */
  public enum Differences {
    /** One evaluation a column. Enough for equations, whose root does not depend on J. */
    FORWARD(Math.sqrt(Math.ulp(1.0)), 1e-11, 1e15),
    /** Two evaluations a column, for fits, whose solution does. */
    CENTRAL(Math.cbrt(Math.ulp(1.0)), 1e-7, 1);

    /** The step relative to the variable's size. */
    private final double step;

    /** The relative change of F below which a step counts as lost. */
    private final double minChange;

    /** The size beyond which a step is not lengthened. */
    private final double maxSize;

    Differences(double step, double minChange, double maxSize) {
      this.step = step;
      this.minChange = minChange;
      this.maxSize = maxSize;
    }
  }

  private static final class Scratch {
    final double[] above;
    final double[] below;
    final boolean[] resolved;

    Scratch(int outputs) {
      above = new double[outputs];
      below = new double[outputs];
      resolved = new boolean[outputs];
    }
  }

  private interface Sink {
    void accept(int index, double[] line);
  }

  private final Run<VectorFunction> run;
  private final VectorFunction function;
  private final Differences differences;
  private final @Nullable Bounds bounds;
  private final double[] typical;
  private final double[] shifted;
  private double typicalEntry;

  /** The run counts the work, its start gives the variables' sizes, and its bounds are kept. */
  public Jacobians(Run<VectorFunction> run, Differences differences) {
    this.run = run;
    this.differences = differences;
    function = run.problem();
    bounds = run.bounds().orElse(null);
    double[] start = function.hasTangent() ? new double[0] : run.start();
    typical = new double[start.length];
    shifted = new double[typical.length];
    Arrays.setAll(typical, j -> typicalSize(start[j]));
    typicalEntry = typicalSize(Vectors.maxAbs(start));
  }

  private static double typicalSize(double start) {
    return start == 0 ? 1 : Math.min(1, Math.abs(start));
  }

  /** The Jacobian at x, where F is {@code outputs}, as a new dense matrix. */
  public DMatrixRMaj dense(double[] x, double[] outputs) {
    SparseJacobian own = function.structure(SparseJacobian.class).orElse(null);
    if (own != null) {
      return DConvertMatrixStruct.convert(own.at(x), (DMatrixRMaj) null);
    }
    int length = byRows() ? x.length : outputs.length;
    DMatrixRMaj lines = new DMatrixRMaj(byRows() ? outputs.length : x.length, length);
    eachLine(x, outputs, (k, line) -> System.arraycopy(line, 0, lines.data, k * length, length));
    return byRows() ? lines : CommonOps_DDRM.transpose(lines, null);
  }

  /** The same as a new sparse matrix, which never holds the zeros that products reveal. */
  public DMatrixSparseCSC sparse(double[] x, double[] outputs) {
    SparseJacobian own = function.structure(SparseJacobian.class).orElse(null);
    if (own != null) {
      return own.at(x);
    }
    SparseBuilder builder =
        byRows()
            ? new SparseBuilder(x.length, outputs.length)
            : new SparseBuilder(outputs.length, x.length);
    eachLine(x, outputs, builder::addColumn);
    DMatrixSparseCSC lines = builder.build();
    return byRows() ? CommonOps_DSCC.transpose(lines, null, null) : lines;
  }

  /**
   * Sets {@code product} to J v, by the tangent or else by a forward difference without bounds.
   * Many products share a point, so the caller keeps the norms of x and of the outputs there.
   */
  public void multiply(
      double[] x, double xNorm, double[] outputs, double outputNorm, double[] v, double[] product) {
    if (function.hasTangent()) {
      run.count(Work.PRODUCTS, 1);
      function.applyTangent(x, v, product);
      return;
    }
    run.note(DIFFERENCED);
    double length = Vectors.norm(v);
    if (length == 0 || !Double.isFinite(length)) {
      Arrays.fill(product, length);
      return;
    }
    Differences forward = Differences.FORWARD;
    for (double size = Math.max(xNorm, typicalEntry); ; size *= 1000) {
      double step = forward.step * size / length;
      double productNorm = quotient(x, outputs, step, v, product);
      if (!Double.isFinite(productNorm)) {
        productNorm = quotient(x, outputs, -step, v, product);
      }
      if (!(step * productNorm <= forward.minChange * outputNorm) || size >= forward.maxSize) {
        return;
      }
      typicalEntry = Math.min(1, 1000 * size);
    }
  }

  /** Sets {@code out} to (F(x + hv) − F(x))/h, and returns its norm. */
  private double quotient(double[] x, double[] here, double h, double[] v, double[] out) {
    Vectors.combine(1, x, h, v, shifted);
    run.evaluate(function, shifted, out);
    double inverse = 1 / h;
    double square =
        Parallel.sum(
            out.length,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                out[i] = inverse * (out[i] - here[i]);
              }
              return Kernels.BEST.dot(out, out, from, to);
            });
    return Vectors.norm(out, square);
  }

  private boolean byRows() {
    return function.hasAdjoint()
        && (!function.hasTangent() || function.outputs() < function.size());
  }

  private void eachLine(double[] x, double[] outputs, Sink sink) {
    double[] line = new double[byRows() ? x.length : outputs.length];
    if (!function.hasTangent() && !function.hasAdjoint()) {
      run.note(DIFFERENCED);
      Scratch scratch = new Scratch(outputs.length);
      double largest = Vectors.maxAbs(outputs);
      Vectors.copy(x, shifted);
      for (int j = 0; j < x.length; j++) {
        difference(j, outputs, largest, line, scratch);
        sink.accept(j, line);
      }
      return;
    }
    double[] unit = new double[byRows() ? outputs.length : x.length];
    VectorFunction.Product product = byRows() ? function::applyAdjoint : function::applyTangent;
    for (int k = 0; k < unit.length; k++) {
      run.count(Work.PRODUCTS, 1);
      unit[k] = 1;
      product.apply(x, unit, line);
      unit[k] = 0;
      sink.accept(k, line);
    }
  }

  /**
   * One-sided at a bound or at the edge of the domain; 0 for a variable with equal bounds. Each
   * output keeps the shortest step that changes it measurably, so the outputs may differ in size.
   */
  private void difference(int j, double[] here, double largest, double[] column, Scratch scratch) {
    Arrays.fill(column, 0);
    if (bounds != null && bounds.lower(j) == bounds.upper(j)) {
      return;
    }
    boolean central = differences == Differences.CENTRAL;
    double[] change = scratch.above;
    Arrays.fill(scratch.resolved, false);
    boolean anyResolved = false;
    double size = Math.max(Math.abs(shifted[j]), (central ? 1e-3 : 1) * typical[j]);
    for (boolean lengthened = false; ; lengthened = true) {
      double step = differences.step * size;
      double width = side(j, step, here, change);
      boolean both = central || width < step / 2;
      width -= both ? side(j, -step, here, scratch.below) : 0;
      Vectors.addScaled(-1, both ? scratch.below : here, change);
      if (width == 0 && lengthened) {
        return; // The longer step leaves the domain on both sides, so the shorter one is kept.
      }
      for (int i = 0; i < column.length; i++) {
        if (!scratch.resolved[i]) {
          column[i] = change[i] / width;
          scratch.resolved[i] = Math.abs(change[i]) > differences.minChange * Math.abs(here[i]);
          anyResolved |= scratch.resolved[i];
        }
      }
      boolean significant = size >= 1 || Vectors.maxAbs(change) > differences.minChange * largest;
      if ((anyResolved && significant) || size >= differences.maxSize || width == 0) {
        return;
      }
      size = Math.min(differences.maxSize, 100 * size);
      if (!central && !anyResolved) {
        typical[j] = Math.min(1, size);
      }
    }
  }

  /** Evaluates at the point with variable j shifted, and returns the shift that was possible. */
  private double side(int j, double step, double[] here, double[] values) {
    double at = shifted[j];
    shifted[j] =
        bounds == null
            ? at + step
            : Math.max(bounds.lower(j), Math.min(bounds.upper(j), at + step));
    double taken = shifted[j] - at;
    if (taken != 0) {
      run.evaluate(function, shifted, values);
    }
    shifted[j] = at;
    if (taken != 0 && Vectors.firstNonFinite(values) < 0) {
      return taken;
    }
    Vectors.copy(here, values);
    return 0;
  }
}
