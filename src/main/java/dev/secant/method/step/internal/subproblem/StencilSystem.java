package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Embedding;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.grid.internal.multigrid.Lumping;
import dev.secant.grid.internal.multigrid.Multigrid;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.linalg.internal.simd.Segments;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.run.Run;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Hessian that is a stencil, inverted by {@link Multigrid}. */
public final class StencilSystem implements NewtonSystem {
  /**
   * A held unknown keeps this fraction of its diagonal. With nearly none, the coarse levels see
   * basis functions truncated at the held nodes, as in truncated multigrid, and yet stay definite.
   */
  private static final double HELD_DIAGONAL = 1e-8;

  /** Writes the Hessian at a point into a stencil, and returns whether it fits. */
  public interface Assembly {
    boolean assemble(double[] x, double[] gradient, Stencil matrix);

    /** Adds the product with a part of the Hessian that is not in the stencil, nor in the cycle. */
    default void addRemainder(double[] vector, double[] product) {}
  }

  private final Assembly assembly;
  private final Shape shape;
  private final Stencil hessian;

  /** The matrix of the cycle: the Hessian itself or a copy without the held and fixed entries. */
  private final Stencil working;

  private final Box box;
  private final Lumping lumping;

  /** The cycle on the working matrix or on its lumped form, whichever was needed last. */
  private @Nullable Multigrid multigrid;

  private final Embedding embedding;
  private final LinearOperator product;
  private final LinearOperator cycle;
  private boolean updated;

  public StencilSystem(Run<?> run, Box box, List<Offset> offsets, Assembly assembly) {
    this.assembly = assembly;
    shape = box.free();
    boolean copied = run.bounds().isPresent() || !box.isUniform();
    // The stencil, its copy, its coarse levels and the lines' factors.
    long arrays = offsets.stream().distinct().count() * (copied ? 4 : 3);
    run.reserve((arrays + 3L * shape.fields() * (shape.fields() + 1)) * shape.nodes());
    hessian = new Stencil(shape, offsets, shape.nodes(), WorkArrays.of(run));
    working = copied ? new Stencil(shape, offsets, shape.nodes(), WorkArrays.of(run)) : hessian;
    this.box = box;
    lumping = new Lumping(working);
    embedding = new Embedding(box);
    product = embedding.restrict(LinearOperator.symmetric(shape.size(), this::multiply));
    cycle =
        embedding.restrict(
            LinearOperator.symmetric(
                shape.size(), (b, x) -> Objects.requireNonNull(multigrid).cycle(b, x)));
  }

  @Override
  public boolean moveTo(double[] x, double[] gradient) {
    if (!assembly.assemble(x, gradient, hessian)) {
      return false;
    }
    if (!hasFiniteDiagonal(hessian)) {
      replaceInfiniteEntries();
    }
    updated = false;
    return true;
  }

  static boolean hasFiniteDiagonal(Stencil matrix) {
    return IntStream.range(0, matrix.shape().fields())
        .allMatch(field -> Vectors.maxAbs(matrix.diagonal(field)) < Double.POSITIVE_INFINITY);
  }

  /** Replaces infinite second derivatives, as of |u|^1.5 at 0, by the largest finite entry. */
  private void replaceInfiniteEntries() {
    double largest = 0;
    for (Term term : hessian.stored()) {
      for (double entry : term.values) {
        largest = Double.isFinite(entry) ? Math.max(largest, Math.abs(entry)) : largest;
      }
    }
    for (Term term : hessian.stored()) {
      boolean diagonal = term.offset.equals(term.offset.mirrored());
      double replacement = diagonal ? (largest > 0 ? largest : 1) : 0;
      for (int i = 0; i < term.values.length; i++) {
        term.values[i] = Double.isFinite(term.values[i]) ? term.values[i] : replacement;
      }
    }
  }

  @Override
  public LinearOperator hessian() {
    return LinearOperator.symmetric(
        product.rows(),
        (v, out) -> {
          product.apply(v, out);
          assembly.addRemainder(v, out);
        });
  }

  private void multiply(double[] v, double[] out) {
    hessian.apply(v, out);
    if (!updated || multigrid == null || multigrid.matrix() != hessian) {
      return;
    }
    // The cycle may have raised the diagonal in place.
    for (int field = 0; field < shape.fields(); field++) {
      int start = field * shape.nodes();
      if (multigrid.shift(field) != 0) {
        Segments.addScaled(-multigrid.shift(field), v, start, out, start, shape.nodes());
      }
    }
  }

  @Override
  public double diagonal(int unknown) {
    int index = embedding.entry(unknown);
    return index < shape.nodes()
        ? hessian.diagonal(0)[index]
        : hessian.diagonal(index / shape.nodes())[index % shape.nodes()];
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    if (working != hessian) {
      for (Term term : hessian.stored()) {
        copyWithout(held, term);
      }
    }
    if (working != hessian || !updated) {
      Stencil matrix = lumping.update().orElse(working);
      if (multigrid == null || multigrid.matrix() != matrix) {
        multigrid = Multigrid.of(matrix, box);
      }
      multigrid.update();
      updated = true;
    }
    return cycle;
  }

  private void copyWithout(@Nullable ActiveSet held, Term term) {
    double[] copy = working.coefficients(term.offset);
    if (held == null && product.rows() == shape.size()) {
      Vectors.copy(term.values, copy);
      return;
    }
    boolean diagonal = term.offset.equals(term.offset.mirrored());
    double kept = diagonal ? HELD_DIAGONAL * Multigrid.mean(term.values) : 0;
    int row = term.offset.row() * shape.nodes();
    int column = term.offset.column() * shape.nodes();
    shape
        .oneField()
        .forEachSegment(
            (node, count, i, j, k, field) -> {
              int others = column + hessian.row(term.offset, j, k);
              for (int t = 0; t < count; t++) {
                double entry = term.values[node + t];
                boolean out =
                    isHeld(held, row + node + t)
                        || (entry != 0
                            && isHeld(held, others + shape.wrap(0, i + t + term.offset.dx())));
                copy[node + t] = out ? kept : entry;
              }
            });
  }

  private boolean isHeld(@Nullable ActiveSet held, int entry) {
    int unknown = embedding.unknown(entry);
    return unknown < 0 || (held != null && held.isHeld(unknown));
  }
}
