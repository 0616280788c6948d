package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A seven-point stencil for the cycle, in place of a solid one whose oblique terms are weak, as
 * those of a mass matrix beside a Laplacian's are. They are added to the diagonal, which keeps the
 * row sums, and the smoother then reads a third as many terms across its lines.
 */
public final class Lumping {
  /** The most that a row's oblique terms may add up to, against its weakest axis's coupling. */
  private static final double WEAK = 0.01;

  private final Stencil matrix;
  private final List<Term> oblique;
  private final boolean applies;
  private @Nullable Stencil lumped;

  public Lumping(Stencil matrix) {
    this.matrix = matrix;
    oblique = matrix.terms().stream().filter(term -> steps(term.offset) > 1).toList();
    Shape shape = matrix.shape();
    applies =
        shape.fields() == 1
            && shape.periodic() == 0
            && !oblique.isEmpty()
            && List.of(0, 1, 2).stream().allMatch(axis -> matrix.term(along(axis, 1)) != null);
  }

  private static int steps(Offset offset) {
    return Math.abs(offset.dx()) + Math.abs(offset.dy()) + Math.abs(offset.dz());
  }

  private static Offset along(int axis, int distance) {
    return new Offset(0, 0, 0, 0, 0).with(axis, distance);
  }

  /** The lumped form of the present coefficients, always in one object, if they allow it. */
  public Optional<Stencil> update() {
    if (!applies || !isWeak(0, Math.min(Parallel.BLOCK, matrix.rows()), null)) {
      return Optional.empty();
    }
    Stencil result = lumped != null ? lumped : matrix.withOwnDiagonal(offset -> steps(offset) == 1);
    lumped = result;
    AtomicBoolean weak = new AtomicBoolean(true);
    Parallel.blocks(
        matrix.rows(),
        (from, to) -> {
          if (weak.get() && !isWeak(from, to, result.diagonal(0))) {
            weak.set(false);
          }
        });
    return weak.get() ? Optional.of(result) : Optional.empty();
  }

  /** Tests a block of rows, and writes their lumped diagonal if it is given an array. */
  private boolean isWeak(int from, int to, double @Nullable [] diagonal) {
    double[] sizes = Segments.scratch(0, to - from);
    double[] coupling = Segments.scratch(1, to - from);
    Arrays.fill(sizes, 0, to - from, 0);
    for (Term term : oblique) {
      addSizes(term, from, to, sizes);
    }
    for (int axis = 0; axis < 3; axis++) {
      Arrays.fill(coupling, 0, to - from, 0);
      add(Objects.requireNonNull(matrix.term(along(axis, 1))), -WEAK, from, to, coupling, 0);
      add(Objects.requireNonNull(matrix.term(along(axis, -1))), -WEAK, from, to, coupling, 0);
      if (!isAtMost(sizes, coupling, to - from)) {
        return false;
      }
    }
    if (diagonal != null) {
      System.arraycopy(matrix.diagonal(0), from, diagonal, from, to - from);
      for (Term term : oblique) {
        add(term, 1, from, to, diagonal, from);
      }
    }
    return true;
  }

  /** A coefficient before the start of its array points outside the box, and so is zero. */
  private static void add(Term term, double factor, int from, int to, double[] out, int at) {
    int first = Math.min(to, Math.max(from, -term.shift));
    Segments.addScaled(factor, term.values, first + term.shift, out, at + first - from, to - first);
  }

  private static void addSizes(Term term, int from, int to, double[] sizes) {
    for (int node = Math.max(from, -term.shift); node < to; node++) {
      sizes[node - from] += Math.abs(term.values[node + term.shift]);
    }
  }

  private static boolean isAtMost(double[] a, double[] b, int count) {
    for (int i = 0; i < count; i++) {
      if (!(a[i] <= b[i])) {
        return false;
      }
    }
    return true;
  }
}
