package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Recovers a stencil from an operator's products. Nodes further apart than twice the radius share
 * no row, so one product yields all their columns (Curtis, Powell and Reid).
 */
public final class Probing {
  /** The largest stencil radius that is tried: that of a fourth-order problem. */
  public static final int MAX_RADIUS = 2;

  /** The stencil must reproduce a random product to this relative accuracy. */
  private static final double AGREEMENT = 1e-4;

  private final Shape shape;
  private final int radius;
  private final Colours[] colours = new Colours[3];
  private final double[] probe;
  private final double[] product;
  private final double[] check;

  public Probing(Shape shape, int radius) {
    this.shape = shape;
    this.radius = radius;
    Arrays.setAll(colours, axis -> Colours.of(shape, axis, 2 * radius + 1));
    probe = new double[shape.size()];
    product = new double[shape.size()];
    check = new double[shape.size()];
  }

  /** All upper offsets within the radius. */
  public List<Offset> offsets() {
    List<Offset> offsets = new ArrayList<>();
    int period = 2 * radius + 1;
    for (int pair = 0; pair < shape.fields() * shape.fields(); pair++) {
      for (int n = 0; n < period * period * period; n++) {
        Offset offset =
            new Offset(
                pair / shape.fields(),
                pair % shape.fields(),
                n % period - radius,
                n / period % period - radius,
                n / period / period - radius);
        if (offset.isUpper() && offset.fits(shape)) {
          offsets.add(offset);
        }
      }
    }
    return offsets;
  }

  /** Fills the stencil, and returns whether it is the operator. */
  public boolean read(LinearOperator operator, Stencil matrix) {
    Shape all = new Shape(colours[0].size(), colours[1].size(), colours[2].size(), shape.fields());
    all.segments(
        0,
        all.size(),
        (index, count, first, j, k, field) -> {
          for (int i = 0; i < count; i++) {
            if (colours[0].members(i) > 0
                && colours[1].members(j) > 0
                && colours[2].members(k) > 0) {
              readColour(operator, matrix, i, j, k, field);
            }
          }
        });
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(probe, i -> random.nextDouble(-1, 1));
    operator.apply(probe, product);
    matrix.apply(probe, check);
    Vectors.addScaled(-1, product, check);
    return Vectors.norm(check) <= AGREEMENT * Vectors.norm(product);
  }

  private void readColour(LinearOperator operator, Stencil matrix, int x, int y, int z, int field) {
    int step = shape.wraps(0) ? 1 : colours[0].period();
    shape.forEachSegment(
        (index, count, i, j, k, f) -> {
          Arrays.fill(probe, index, index + count, 0);
          if (f == field && leadsTo(1, j, 0, y) && leadsTo(2, k, 0, z)) {
            for (int t = Math.floorMod(x - i, step); t < count; t += step) {
              probe[index + t] = leadsTo(0, i + t, 0, x) ? 1 : 0;
            }
          }
        });
    operator.apply(probe, product);
    shape
        .oneField()
        .forEachSegment(
            (node, count, i, j, k, unused) -> {
              for (Term term : matrix.stored()) {
                Offset d = term.offset;
                if (d.column() == field && leadsTo(1, j, d.dy(), y) && leadsTo(2, k, d.dz(), z)) {
                  for (int t = Math.floorMod(x - i - d.dx(), step); t < count; t += step) {
                    if (leadsTo(0, i + t, d.dx(), x)) {
                      term.values[node + t] = product[d.row() * shape.nodes() + node + t];
                    }
                  }
                }
              }
            });
  }

  /**
   * Whether a distance leads from a position to one of a colour. Of the two ways round a periodic
   * axis only the shorter counts, or in a tie the one that does not pass the ends.
   */
  private boolean leadsTo(int axis, int position, int distance, int colour) {
    int other = shape.wrap(axis, position + distance);
    int excess = shape.wraps(axis) ? 2 * Math.abs(distance) - shape.count(axis) : -1;
    return other >= 0
        && (excess < 0 || (excess == 0 && other == position + distance))
        && colours[axis].at(other) == colour;
  }
}
