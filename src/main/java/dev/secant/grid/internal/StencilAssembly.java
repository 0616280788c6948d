package dev.secant.grid.internal;

import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.WorkArrays;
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
  private final Embedding embedding;
  private final int size;

  /** A stencil with no coefficients, for its offsets. */
  private final Stencil outline;

  private @Nullable Storage storage;

  /** The terms are listed for each field, in the order of the rows that they lead to. */
  private record Storage(Stencil stencil, Term[][] terms, DMatrixSparseCSC matrix) {}

  StencilAssembly(StencilHessian hessian) {
    this.hessian = hessian;
    shape = hessian.box().free();
    embedding = new Embedding(hessian.box());
    size = hessian.box().size();
    outline = new Stencil(shape, hessian.offsets(), 0, WorkArrays.NONE);
  }

  /** An upper bound if a periodic axis has two cells, or a side is fixed for only some fields. */
  @Override
  public long entries() {
    long entries = 0;
    for (Term term : outline.terms()) {
      long nodes = 1;
      for (int axis = 0; axis < 3; axis++) {
        nodes *= shape.count(axis) - (shape.wraps(axis) ? 0 : Math.abs(term.offset.along(axis)));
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
    int[] fields = IntStream.range(0, size).map(i -> embedding.entry(i) / shape.nodes()).toArray();
    int[] nodes = IntStream.range(0, size).map(i -> embedding.entry(i) % shape.nodes()).toArray();
    // All fields may be fixed where two sides meet, so the nodes are numbered anew.
    int[] numbers = new int[shape.nodes()];
    Arrays.stream(nodes).forEach(node -> numbers[node] = 1);
    Arrays.parallelPrefix(numbers, Integer::sum);
    Arrays.setAll(nodes, i -> numbers[nodes[i]] - 1);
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
    shape.forEachSegment(
        (index, count, i, j, k, field) -> {
          Column column = new Column(kept.stencil, kept.terms[field]);
          for (int t = 0; t < count; t++) {
            int unknown = embedding.unknown(index + t);
            if (unknown >= 0) {
              int length = column.gather(i + t, j, k);
              System.arraycopy(
                  column.values, 0, kept.matrix.nz_values, kept.matrix.col_idx[unknown], length);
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
      storage = new Storage(stencil, terms, pattern(stencil, terms));
    }
    return storage;
  }

  private DMatrixSparseCSC pattern(Stencil stencil, Term[][] terms) {
    var matrix = new DMatrixSparseCSC(size, size, Math.toIntExact(entries()));
    shape.segments(
        0,
        shape.size(),
        (index, count, i, j, k, field) -> {
          Column column = new Column(stencil, terms[field]);
          for (int t = 0; t < count; t++) {
            int unknown = embedding.unknown(index + t);
            if (unknown >= 0) {
              int length = column.gather(i + t, j, k);
              System.arraycopy(column.rows, 0, matrix.nz_rows, matrix.nz_length, length);
              matrix.nz_length += length;
              matrix.col_idx[unknown + 1] = matrix.nz_length;
            }
          }
        });
    matrix.indicesSorted = true;
    return matrix;
  }

  /** The row to which a term leads from node 0. */
  private int firstRow(Term term) {
    return term.offset.column() * shape.nodes() + term.distance;
  }

  /** One column's entries, sorted and merged. Only those that wrap around come out of order. */
  private final class Column {
    final int[] rows;
    final double[] values;
    private final Stencil stencil;
    private final Term[] terms;

    Column(Stencil stencil, Term[] terms) {
      this.stencil = stencil;
      this.terms = terms;
      rows = new int[terms.length];
      values = new double[terms.length];
    }

    /** Finds the entries for a node, and returns their number. */
    int gather(int i, int j, int k) {
      int node = shape.index(i, j, k, 0);
      int length = 0;
      for (Term term : terms) {
        int other = stencil.neighbour(term.offset, i, j, k);
        int row = other < 0 ? -1 : embedding.unknown(term.offset.column() * shape.nodes() + other);
        if (row < 0) {
          continue;
        }
        int at = length;
        while (at > 0 && rows[at - 1] > row) {
          at--;
        }
        if (at > 0 && rows[at - 1] == row) {
          values[at - 1] += term.between(node, other);
          continue;
        }
        for (int later = length++; later > at; later--) {
          rows[later] = rows[later - 1];
          values[later] = values[later - 1];
        }
        rows[at] = row;
        values[at] = term.between(node, other);
      }
      return length;
    }
  }
}
