package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.StencilPart;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;

/**
 * Block Gauss-Seidel whose blocks are the lines along x, with all their fields. The lines are
 * coloured so that those of one colour do not touch: they are solved side by side, and the result
 * does not depend on their order.
 */
final class LineSmoother implements Smoother {
  /** With this many planes, each is a task of its own. */
  private static final int MANY_PLANES = 8;

  private interface Line {
    void run(int j, int k);
  }

  private final Stencil matrix;
  private final Shape shape;
  private final Colours alongY;
  private final Colours alongZ;
  private final LineFactors factors;

  /** By field, the terms that lead to other lines. */
  private final StencilPart[] across;

  /**
   * By kind of line and field, the terms that lead to lines of earlier colours, and of later ones.
   */
  private final StencilPart[][] earlier;

  private final StencilPart[][] later;

  LineSmoother(Stencil matrix) {
    this.matrix = matrix;
    shape = matrix.shape();
    alongY = Colours.of(shape, 1, matrix.radius(1) + 1);
    alongZ = Colours.of(shape, 2, matrix.radius(2) + 1);
    across = leadingTo(0, order -> true);
    earlier = new StencilPart[alongY.kinds() * alongZ.kinds()][];
    Arrays.setAll(earlier, kind -> leadingTo(kind, order -> order < 0));
    later = new StencilPart[earlier.length][];
    Arrays.setAll(later, kind -> leadingTo(kind, order -> order > 0));
    factors = new LineFactors(matrix);
  }

  /**
   * By field, the terms that lead from a kind of line to others, chosen by their colour less its.
   */
  private StencilPart[] leadingTo(int kind, IntPredicate chosen) {
    return matrix.parts(
        d ->
            (d.dy() | d.dz()) != 0
                && chosen.test(colour(kind, d.dy(), d.dz()) - colour(kind, 0, 0)));
  }

  private int colour(int kind, int dy, int dz) {
    return alongY.near(kind % alongY.kinds(), dy)
        + alongY.size() * alongZ.near(kind / alongY.kinds(), dz);
  }

  @Override
  public boolean update() {
    AtomicBoolean definite = new AtomicBoolean(true);
    lines(
        new Colours(shape.ny(), 1, shape.ny()),
        new Colours(shape.nz(), 1, shape.nz()),
        0,
        (j, k) -> {
          if (definite.get() && !factors.factorLine(shape.index(0, j, k, 0))) {
            definite.set(false);
          }
        });
    return definite.get();
  }

  /** One forward sweep from x = 0, whatever x holds. */
  void sweepFromZero(double[] b, double[] x) {
    inColourOrder(false, (j, k) -> factors.solve(earlier[kind(j, k)], b, x, j, k));
  }

  /**
   * Sets out = Ax − b after {@link #sweepFromZero}: only the terms whose unknowns were still zero
   * in the sweep.
   */
  void defect(double[] x, double[] out) {
    shape.forEachSegment(
        (index, count, i, j, k, field) ->
            later[kind(j, k)][field].multiply(x, count, i, j, k, out, index));
  }

  @Override
  public void sweep(double[] b, double[] x, boolean backward) {
    inColourOrder(backward, (j, k) -> factors.solve(across, b, x, j, k));
  }

  private int kind(int j, int k) {
    return alongY.kind(j) + alongY.kinds() * alongZ.kind(k);
  }

  /** Visits each line after its neighbours of earlier colours, or of later ones if backward. */
  private void inColourOrder(boolean backward, Line line) {
    if (shape.nz() < MANY_PLANES) {
      int colours = alongY.size() * alongZ.size();
      for (int turn = 0; turn < colours; turn++) {
        lines(alongY, alongZ, backward ? colours - 1 - turn : turn, line);
      }
      return;
    }
    for (int turn = 0; turn < alongZ.size(); turn++) {
      int colour = backward ? alongZ.size() - 1 - turn : turn;
      Parallel.tasks(
          alongZ.members(colour),
          task -> crossPlane(alongZ.first(colour) + task * alongZ.period(), backward, line));
    }
  }

  /**
   * Unless y is periodic, each colour trails the one before it closely, so that a plane streams
   * through the cache once.
   */
  private void crossPlane(int k, boolean backward, Line line) {
    int periodY = alongY.period();
    if (shape.wraps(1)) {
      for (int turn = 0; turn < alongY.size(); turn++) {
        int colour = backward ? alongY.size() - 1 - turn : turn;
        for (int n = 0; n < alongY.members(colour); n++) {
          line.run(alongY.first(colour) + n * periodY, k);
        }
      }
      return;
    }
    for (int front = 0; front < shape.ny() / periodY + periodY; front++) {
      for (int turn = 0; turn < periodY && turn <= front; turn++) {
        int j = (front - turn) * periodY + (backward ? periodY - 1 - turn : turn);
        if (j < shape.ny()) {
          line.run(j, k);
        }
      }
    }
  }

  private void lines(Colours ys, Colours zs, int colour, Line line) {
    int firstY = ys.first(colour % ys.size());
    int firstZ = zs.first(colour / ys.size());
    int perPlane = ys.members(colour % ys.size());
    int count = perPlane * zs.members(colour / ys.size());
    int batch = Math.max(1, 2 * Parallel.BLOCK / (shape.nx() * shape.fields()));
    Parallel.tasks(
        (count + batch - 1) / batch,
        task -> {
          for (int n = task * batch; n < Math.min(count, (task + 1) * batch); n++) {
            line.run(firstY + n % perPlane * ys.period(), firstZ + n / perPlane * zs.period());
          }
        });
  }
}
