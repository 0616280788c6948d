package dev.secant.method.equations.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.internal.Saved;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A⁻¹ = I/ι + VH⁻¹(V − W/ι)ᵀ with H = WᵀV − ιR, where V holds the directions in order of age, W
 * their adjoint products and R the strict upper triangle of VᵀV (Lemma 4). An iteration reads V
 * twice: once for all its products, and once for the step.
 */
final class CompactMatrix implements ApproximateJacobian {
  private final Position at;
  private final JacobianProducts products;
  private final Storage storage;
  private final boolean hessenberg;
  private final boolean keepsImages;
  private final long capacity;
  private final boolean rescalable;
  private final SmallQr factors = new SmallQr();
  private final double[] adjoint;
  private double[] ownTangent = new double[0];
  private double[] residualTangent = new double[0];
  private double[][] directions = new double[0][];

  /** Jᵀv for each direction in variant 0, and Jv in variant 2. */
  private double[][] images = new double[0][];

  /** Jv of the newest direction, which the Hessenberg form keeps in place of all the images. */
  private double[] lastTangent;

  /** For each direction, its column and row of WᵀV and its column of R, if ι may change. */
  private final List<double[][]> borders = new ArrayList<>();

  /** WᵀF/ι − VᵀF. */
  private double[] right = new double[0];

  private double iota = 1;
  private int count;

  CompactMatrix(Position at, JacobianProducts products, BroydenOptions options) {
    this.at = at;
    this.products = products;
    storage = options.storageFor(at.run.problem());
    hessenberg = options.hessenberg;
    keepsImages = storage != Storage.MINIMAL && !hessenberg;
    rescalable = options.safeguarded;
    capacity = options.memoryFor(at.size) + 1L;
    lastTangent = hessenberg ? at.vector() : new double[0];
    adjoint = storage == Storage.FORWARD ? new double[0] : at.vector();
  }

  @Override
  public void reset(double scale) {
    iota = scale;
    count = 0;
    factors.clear();
    borders.clear();
  }

  @Override
  public int updates() {
    return count;
  }

  @Override
  public void update(double[] v, double[] known, boolean alongResidual, double scale) {
    // Products come first, since a halt inside one must find the matrix as it was.
    double[] tangent = known;
    if (storage != Storage.FORWARD) {
      products.adjoint(v, adjoint);
    }
    if (storage != Storage.ADJOINTS && known.length == 0) {
      ownTangent = ownTangent.length == 0 ? at.vector() : ownTangent;
      tangent = ownTangent;
      products.tangent(v, tangent);
    }
    if (storage != Storage.ADJOINTS && !alongResidual) {
      residualTangent = residualTangent.length == 0 ? at.vector() : residualTangent;
      products.tangent(at.residual, residualTangent);
    }
    store(v, storage == Storage.FORWARD ? tangent : adjoint);

    // The new column and row of WᵀV, the new column of VᵀV, then WᵀF and VᵀF.
    double[][][] matrices = {
      storage == Storage.ADJOINTS ? images : directions,
      storage == Storage.FORWARD ? images : directions,
      directions,
      storage == Storage.ADJOINTS ? images : directions,
      directions
    };
    double[][] vectors = {
      storage == Storage.ADJOINTS ? v : tangent,
      storage == Storage.FORWARD ? v : adjoint,
      v,
      storage == Storage.ADJOINTS ? at.residual : residualTangent,
      at.residual
    };
    double[][] sums = products(matrices, vectors, alongResidual ? 3 : 5);
    if (hessenberg) {
      if (count > 1) {
        sums[1][count - 2] = Vectors.dot(v, lastTangent);
      }
      Vectors.copy(tangent, lastTangent);
    }
    double[][] border = Arrays.copyOf(sums, 3);
    if (rescalable) {
      borders.add(border);
    }
    if (scale == iota) {
      append(border);
    } else {
      iota = scale;
      factors.clear();
      borders.forEach(this::append);
    }
    right = new double[count];
    Arrays.setAll(
        right,
        j ->
            alongResidual
                ? at.norm * (sums[2][j] - sums[0][j] / iota)
                : sums[3][j] / iota - sums[4][j]);
  }

  @Override
  public double solve(double[] step) {
    double[] weights = right.clone();
    double delta = factors.solve(weights, Math.abs(iota));
    Vectors.combine(-delta / iota, at.residual, weights, directions, count, step);
    return delta;
  }

  /**
   * The first {@code used} products matrixᵀ·vector, in one pass over memory. An empty matrix gives
   * zeros.
   */
  private double[][] products(double[][][] matrices, double[][] vectors, int used) {
    double[] all =
        Parallel.sums(
            at.size,
            used * count,
            (from, to, sums, offset) -> {
              for (int p = 0; p < used; p++) {
                int columns = Math.min(count, matrices[p].length);
                BEST.dots(matrices[p], columns, vectors[p], from, to, sums, offset + p * count);
              }
            });
    double[][] split = new double[used][];
    Arrays.setAll(split, p -> Arrays.copyOfRange(all, p * count, (p + 1) * count));
    return split;
  }

  private void append(double[][] border) {
    double[] column = border[0].clone();
    for (int j = 0; j + 1 < column.length; j++) {
      column[j] -= iota * border[2][j];
    }
    factors.append(column, border[1]);
  }

  private void store(double[] v, double[] image) {
    if (count == capacity) {
      forgetSecond();
    }
    directions = stored(directions, v);
    if (keepsImages) {
      images = stored(images, image);
    }
    count++;
  }

  private double[][] stored(double[][] columns, double[] vector) {
    double[][] enough = columns;
    if (count == columns.length) {
      enough = Arrays.copyOf(columns, count + 1);
      enough[count] = at.vector();
    }
    Vectors.copy(vector, enough[count]);
    return enough;
  }

  /** The first direction is never dropped, which keeps the method ahead of restarted GMRES. */
  private void forgetSecond() {
    factors.remove(1);
    recycleSecond(directions);
    if (keepsImages) {
      recycleSecond(images);
    }
    if (rescalable) {
      borders.remove(1);
      for (double[][] border : borders.subList(1, borders.size())) {
        Arrays.setAll(border, p -> withoutSecond(border[p]));
      }
    }
    count--;
  }

  private void recycleSecond(double[][] columns) {
    Collections.rotate(Arrays.asList(columns).subList(1, count), -1);
  }

  private static double[] withoutSecond(double[] entries) {
    double[] rest = Arrays.copyOfRange(entries, 1, entries.length);
    rest[0] = entries[0];
    return rest;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("iota", new double[] {iota});
    saved.put("right", right);
    Saved.putRows(saved, "V", directions, count);
    Saved.putRows(saved, "W", images, keepsImages ? count : 0);
    if (hessenberg) {
      saved.put("lastTangent", lastTangent);
    }
    for (int j = 0; j < borders.size(); j++) {
      Saved.putRows(saved, "border" + j + "/", borders.get(j), 3);
    }
    factors.save(saved);
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    iota = Saved.require(saved, "iota")[0];
    right = Saved.require(saved, "right");
    directions = Saved.rows(saved, "V");
    images = Saved.rows(saved, "W");
    lastTangent = hessenberg ? Saved.require(saved, "lastTangent") : lastTangent;
    count = directions.length;
    for (int j = 0; rescalable && j < count; j++) {
      borders.add(Saved.rows(saved, "border" + j + "/"));
    }
    factors.restore(saved);
  }
}
