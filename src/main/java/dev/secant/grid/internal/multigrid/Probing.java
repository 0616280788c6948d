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
  private final double[] probe;
  private final double[] product;
  private final double[] check;

  public Probing(Shape shape, int radius) {
    this.shape = shape;
    this.radius = radius;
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
    int period = 2 * radius + 1;
    Shape colours =
        new Shape(
            Math.min(period, shape.nx()),
            Math.min(period, shape.ny()),
            Math.min(period, shape.nz()),
            shape.fields());
    colours.segments(
        0,
        colours.size(),
        (index, count, first, j, k, field) -> {
          for (int i = 0; i < count; i++) {
            readColour(operator, matrix, i, j, k, field);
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
    int period = 2 * radius + 1;
    shape.forEachSegment(
        (index, count, i, j, k, f) -> {
          Arrays.fill(probe, index, index + count, 0);
          if (f == field && j % period == y && k % period == z) {
            for (int t = Math.floorMod(x - i, period); t < count; t += period) {
              probe[index + t] = 1;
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
                if (d.column() == field
                    && matrix.hasRow(d, j, k)
                    && (j + d.dy()) % period == y
                    && (k + d.dz()) % period == z) {
                  for (int t = Math.floorMod(x - i - d.dx(), period); t < count; t += period) {
                    boolean inside = i + t + d.dx() >= 0 && i + t + d.dx() < shape.nx();
                    term.values[node + t] =
                        inside ? product[d.row() * shape.nodes() + node + t] : 0;
                  }
                }
              }
            });
  }
}
