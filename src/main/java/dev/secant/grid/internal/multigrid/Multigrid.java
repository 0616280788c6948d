package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.Level;
import dev.secant.linalg.internal.multigrid.VCycle;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A V-cycle with Galerkin coarse matrices, as a symmetric and positive definite approximate inverse
 * of a stencil. It coarsens until a single line is left, which the smoother solves exactly.
 */
public final class Multigrid implements Level {
  private static final double SHIFT_GROWTH = 4;

  /** The relative rounding error of a diagonal entry of a Galerkin product. */
  private static final double ROUNDING = 1e-15;

  private final Stencil matrix;
  private final List<Coarsening> axes;
  private final int points;
  private final boolean allFree;
  private final LineSmoother alongX;
  private final List<Smoother> smoothers = new ArrayList<>();
  private final @Nullable Smoother[] transposed = new Smoother[3];
  private final double[] shifts;
  private @Nullable Coarse coarse;
  private @Nullable ConstantModes constants;

  /** The next coarser level, with its transfers. */
  private final class Coarse implements CoarseCorrection {
    final List<Integer> coarsened;
    final Galerkin galerkin;
    final Transfer up;
    final Transfer down;
    final Multigrid cycle;
    final double[] defect = matrix.workArrays().zeros(matrix.rows());
    final double[] right;
    final double[] correction;

    Coarse(List<Integer> coarsened) {
      this.coarsened = coarsened;
      List<Coarsening> kept = new ArrayList<>(axes);
      coarsened.forEach(axis -> kept.set(axis, axes.get(axis).coarser()));
      AxisTransfer[] bands = new AxisTransfer[3];
      Arrays.setAll(bands, axis -> axes.get(axis).interpolationFrom(kept.get(axis), points));
      galerkin = new Galerkin(matrix, coarsened, bands);
      Stencil product = galerkin.coarse();
      up = Transfer.of(bands, matrix.shape().fields());
      down = up.transposed().times(-1);
      cycle = new Multigrid(product, kept, points, allFree);
      right = matrix.workArrays().zeros(product.rows());
      correction = matrix.workArrays().zeros(product.rows());
    }

    @Override
    public Level level() {
      return cycle;
    }

    @Override
    public double[] restrictResidual(double[] b, double[] x) {
      if (smoothers.size() == 1) {
        alongX.defect(x, defect);
      } else {
        matrix.apply(x, defect);
        Vectors.addScaled(-1, b, defect);
      }
      down.apply(defect, right);
      return right;
    }

    @Override
    public double[] solution() {
      return correction;
    }

    @Override
    public void correct(double[] x) {
      up.addTo(correction, x);
    }

    @Override
    public void postsmooth(double[] b, double[] x) {
      for (int i = smoothers.size() - 1; i >= 0; i--) {
        smoothers.get(i).sweep(b, x, true);
      }
    }
  }

  private Multigrid(Stencil matrix, List<Coarsening> axes, int points, boolean allFree) {
    this.matrix = matrix;
    this.axes = axes;
    this.points = points;
    this.allFree = allFree;
    alongX = new LineSmoother(matrix);
    shifts = new double[matrix.shape().fields()];
  }

  /** A cycle for a stencil on a box. Wide stencils are of fourth order, and get cubic transfers. */
  public static Multigrid of(Stencil matrix, Box box) {
    boolean wide = Math.max(matrix.radius(0), Math.max(matrix.radius(1), matrix.radius(2))) > 1;
    List<Coarsening> axes =
        List.of(Coarsening.of(box.axis(0)), Coarsening.of(box.axis(1)), Coarsening.of(box.axis(2)));
    Multigrid multigrid = new Multigrid(matrix, axes, wide ? 4 : 2, !box.hasFixedSide());
    if (!box.hasFixedSide()) {
      multigrid.constants = new ConstantModes(matrix);
    }
    return multigrid;
  }

  /**
   * Rebuilds the levels from the stencil's current coefficients, which must be finite. Where a
   * level proves to be indefinite its diagonal is raised in place; see {@link #shift}.
   */
  public void update() {
    if (constants != null) {
      constants.update();
    }
    // With no side fixed the matrix may be singular, and the last pivot nothing but rounding.
    double[] noise = new double[shifts.length];
    for (int field = 0; allFree && field < noise.length; field++) {
      noise[field] = ROUNDING * mean(matrix.diagonal(field)) * matrix.shape().nodes();
    }
    update(noise);
  }

  /** The stencil that this cycle inverts. */
  public Stencil matrix() {
    return matrix;
  }

  /** What the last update added to a field's diagonal on this level. */
  public double shift(int field) {
    return shifts[field];
  }

  private void update(double[] noise) {
    Shape shape = matrix.shape();
    Arrays.fill(shifts, 0);
    smoothers.clear();
    smoothers.add(alongX);
    if (shape.nodes() == shape.nx()) {
      Arrays.setAll(shifts, field -> raise(field, noise[field] / shape.nodes()));
      factor();
      return;
    }
    Anisotropy anisotropy = Anisotropy.of(matrix);
    for (int axis : anisotropy.lines()) {
      Smoother known = transposed[axis];
      transposed[axis] = known = known != null ? known : new TransposedSmoother(matrix, axis);
      smoothers.add(known);
    }
    factor();
    if (coarse == null || !coarse.coarsened.equals(anisotropy.coarsened())) {
      coarse = new Coarse(anisotropy.coarsened());
    }
    coarse.galerkin.update();
    coarse.cycle.update(noise);
  }

  /**
   * Factors the lines, raising the diagonal until they are definite and then doubling the shift.
   */
  private void factor() {
    if (smoothers.stream().allMatch(Smoother::update)) {
      return;
    }
    Shape shape = matrix.shape();
    double longest = Math.max(shape.nx(), Math.max(shape.ny(), shape.nz()));
    double[] step = new double[shifts.length];
    Arrays.setAll(step, field -> mean(matrix.diagonal(field)) / (longest * longest));
    double largest = Arrays.stream(step).max().orElseThrow();
    Arrays.setAll(step, f -> step[f] > 0 ? step[f] : largest > 0 ? largest : 1 / longest);
    boolean definite = false;
    boolean margin = false;
    while (!margin && Double.isFinite(step[0])) {
      for (int field = 0; field < step.length; field++) {
        shifts[field] += raise(field, definite ? shifts[field] : step[field]);
        step[field] *= SHIFT_GROWTH;
      }
      margin = definite;
      definite = smoothers.stream().allMatch(Smoother::update);
    }
  }

  private double raise(int field, double amount) {
    double[] diagonal = matrix.diagonal(field);
    Parallel.blocks(
        amount == 0 ? 0 : diagonal.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            diagonal[i] += amount;
          }
        });
    return amount;
  }

  /** The mean absolute value of the entries. */
  public static double mean(double[] entries) {
    return Parallel.sum(
            entries.length,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                sum += Math.abs(entries[i]);
              }
              return sum;
            })
        / entries.length;
  }

  /** Overwrites x with the approximate solution of Ax = b that one V-cycle gives from zero. */
  public void cycle(double[] b, double[] x) {
    if (constants == null) {
      VCycle.apply(this, b, x);
    } else {
      constants.apply((right, out) -> VCycle.apply(this, right, out), b, x);
    }
  }

  @Override
  public void presmooth(double[] b, double[] x) {
    alongX.sweepFromZero(b, x);
    for (int i = 1; i < smoothers.size(); i++) {
      smoothers.get(i).sweep(b, x, false);
    }
  }

  @Override
  public @Nullable CoarseCorrection coarse() {
    return coarse;
  }
}
