package dev.secant.grid.internal;

import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.assembly.NodalFields;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A grid problem's Hessian, assembled as a stencil and copied into a sparse matrix. */
final class StencilAssembly implements HessianAssembly {
  private final StencilHessian hessian;
  private final Shape shape;

  /** A stencil with no coefficients, for its offsets. */
  private final Stencil outline;

  private @Nullable Storage storage;

  /** The terms are listed for each field, in the order of the rows that they lead to. */
  private record Storage(Stencil stencil, Term[][] terms, DMatrixSparseCSC matrix) {}

  StencilAssembly(StencilHessian hessian) {
    this.hessian = hessian;
    shape = hessian.box().free();
    outline = new Stencil(shape, hessian.offsets(), 0);
  }

  @Override
  public long entries() {
    long entries = 0;
    for (Term term : outline.terms()) {
      long nodes = 1;
      for (int axis = 0; axis < 3; axis++) {
        nodes *= shape.count(axis) - Math.abs(term.offset.along(axis));
      }
      entries += nodes;
    }
    return entries;
  }

  @Override
  public long bytes() {
    return 12 * entries() + 4L * shape.size() + 8L * outline.stored().size() * shape.nodes();
  }

  @Override
  public Optional<NodalFields> fields(double[] x) {
    if (shape.fields() == 1) {
      return Optional.empty();
    }
    int[] fields = IntStream.range(0, shape.size()).map(i -> i / shape.nodes()).toArray();
    int[] nodes = IntStream.range(0, shape.size()).map(i -> i % shape.nodes()).toArray();
    return Optional.of(new NodalFields(shape.fields(), fields, nodes));
  }

  @Override
  public DMatrixSparseCSC matrix() {
    return storage().matrix;
  }

  @Override
  public DMatrixSparseCSC assemble(double[] x) {
    Storage kept = storage();
    hessian.assemble(x, kept.stencil);
    double[] values = kept.matrix.nz_values;
    shape.forEachSegment(
        (index, count, i, j, k, field) -> {
          int at = kept.matrix.col_idx[index];
          int node = index - field * shape.nodes();
          for (int t = 0; t < count; t++) {
            for (Term term : kept.terms[field]) {
              if (staysInside(term.offset, i + t, j, k)) {
                values[at++] = term.values[node + t + term.shift];
              }
            }
          }
        });
    return kept.matrix;
  }

  private Storage storage() {
    if (storage == null) {
      Heap.reserveBytes("The assembled Hessian", (double) bytes());
      Stencil stencil = new Stencil(shape, hessian.offsets());
      Term[][] terms = new Term[shape.fields()][];
      Arrays.setAll(
          terms,
          field ->
              stencil.terms().stream()
                  .filter(term -> term.offset.row() == field)
                  .sorted(Comparator.comparingInt(this::firstRow))
                  .toArray(Term[]::new));
      storage = new Storage(stencil, terms, pattern(terms));
    }
    return storage;
  }

  private DMatrixSparseCSC pattern(Term[][] terms) {
    var matrix = new DMatrixSparseCSC(shape.size(), shape.size(), Math.toIntExact(entries()));
    shape.segments(
        0,
        shape.size(),
        (index, count, i, j, k, field) -> {
          int node = index - field * shape.nodes();
          for (int t = 0; t < count; t++) {
            for (Term term : terms[field]) {
              if (staysInside(term.offset, i + t, j, k)) {
                matrix.nz_rows[matrix.nz_length++] = firstRow(term) + node + t;
              }
            }
            matrix.col_idx[index + t + 1] = matrix.nz_length;
          }
        });
    matrix.indicesSorted = true;
    return matrix;
  }

  /** The row to which a term leads from node 0. */
  private int firstRow(Term term) {
    return term.offset.column() * shape.nodes() + term.distance;
  }

  private boolean staysInside(Offset offset, int i, int j, int k) {
    int x = i + offset.dx();
    return x >= 0 && x < shape.nx() && outline.hasRow(offset, j, k);
  }
}
