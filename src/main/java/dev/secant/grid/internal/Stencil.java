package dev.secant.grid.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix on a box, as one array of coefficients for each offset between nodes. An
 * offset and its mirror image share an array. Coefficients that point outside the box are zero.
 * Along a short periodic axis two offsets may lead to one node, and their coefficients then add.
 */
public final class Stencil implements LinearOperator {
  /** Joins field {@code row} at a node to field {@code column} at the node (dx, dy, dz) further. */
  public record Offset(int row, int column, int dx, int dy, int dz) {
    public Offset mirrored() {
      return new Offset(column, row, -dx, -dy, -dz);
    }

    /** Whether this offset, and not its mirror image, indexes their shared array. */
    public boolean isUpper() {
      return (dz != 0 ? dz : dy != 0 ? dy : dx != 0 ? dx : column - row) >= 0;
    }

    /** Whether any two nodes of a box lie this far apart. */
    public boolean fits(Shape shape) {
      return Math.abs(dx) < shape.nx() && Math.abs(dy) < shape.ny() && Math.abs(dz) < shape.nz();
    }

    public int along(int axis) {
      return axis == 0 ? dx : axis == 1 ? dy : dz;
    }

    public Offset with(int axis, int distance) {
      return new Offset(
          row,
          column,
          axis == 0 ? distance : dx,
          axis == 1 ? distance : dy,
          axis == 2 ? distance : dz);
    }
  }

  /**
   * The coefficient of an offset at node n is {@code values[n + shift]}, unless it wraps around.
   */
  public static final class Term {
    public final Offset offset;
    public final double[] values;
    public final int shift;
    public final boolean upper;

    /** How far the other node lies ahead, in entries of one field. */
    public final int distance;

    Term(Offset offset, double[] values, Shape shape) {
      this.offset = offset;
      this.values = values;
      distance = shape.index(offset.dx(), offset.dy(), offset.dz(), 0);
      upper = offset.isUpper();
      shift = upper ? 0 : distance;
    }

    /** The coefficient at a node, from which the offset leads to the other one. */
    public double between(int node, int other) {
      return values[upper ? node : other];
    }
  }

  private final Shape shape;
  private final Map<Offset, Term> terms = new LinkedHashMap<>();
  private final List<Term> stored = new ArrayList<>();
  private final StencilPart[] byField;
  private final WorkArrays arrays;

  /** A zero matrix with room for the diagonal and for those of the offsets that fit in the box. */
  public Stencil(Shape shape, Collection<Offset> offsets) {
    this(shape, offsets, shape.nodes(), WorkArrays.NONE);
  }

  /**
   * The same in work arrays. With coefficients for fewer {@code nodes} than the box has, it is a
   * window on the matrix, and has no products.
   */
  public Stencil(Shape shape, Collection<Offset> offsets, int nodes, WorkArrays arrays) {
    this(shape, offsets, arrays, offset -> arrays.zeros(nodes));
  }

  private Stencil(
      Shape shape,
      Collection<Offset> offsets,
      WorkArrays arrays,
      Function<Offset, double[]> storage) {
    this.arrays = arrays;
    this.shape = shape;
    for (int field = 0; field < shape.fields(); field++) {
      add(new Offset(field, field, 0, 0, 0), storage);
    }
    for (Offset offset : offsets) {
      if (offset.fits(shape)) {
        add(offset.isUpper() ? offset : offset.mirrored(), storage);
      }
    }
    byField = parts(offset -> true);
  }

  private void add(Offset upper, Function<Offset, double[]> storage) {
    if (!terms.containsKey(upper)) {
      Term term = new Term(upper, storage.apply(upper), shape);
      stored.add(term);
      terms.put(upper, term);
      terms.putIfAbsent(upper.mirrored(), new Term(upper.mirrored(), term.values, shape));
    }
  }

  public Shape shape() {
    return shape;
  }

  /** Where the coefficients came from, and so the arrays of whatever is derived from them. */
  public WorkArrays workArrays() {
    return arrays;
  }

  /** A stencil with a zero diagonal, which shares the arrays of the chosen other offsets. */
  public Stencil withOwnDiagonal(Predicate<Offset> chosen) {
    return new Stencil(
        shape,
        terms.keySet().stream().filter(chosen).toList(),
        arrays,
        offset ->
            offset.equals(offset.mirrored()) ? arrays.zeros(shape.nodes()) : coefficients(offset));
  }

  /** For each field's equations, the terms with the chosen offsets. */
  public StencilPart[] parts(Predicate<Offset> chosen) {
    StencilPart[] parts = new StencilPart[shape.fields()];
    for (int field = 0; field < parts.length; field++) {
      List<Term> own = new ArrayList<>();
      for (Term term : terms.values()) {
        if (term.offset.row() == field && chosen.test(term.offset)) {
          own.add(term);
        }
      }
      parts[field] = new StencilPart(shape, own);
    }
    return parts;
  }

  /** All terms, mirror images included. */
  public Collection<Term> terms() {
    return terms.values();
  }

  /** The terms of the upper offsets, which own the arrays. */
  public List<Term> stored() {
    return stored;
  }

  public @Nullable Term term(Offset offset) {
    return terms.get(offset);
  }

  /** The array of an upper offset that the stencil has. */
  public double[] coefficients(Offset offset) {
    return Objects.requireNonNull(terms.get(offset)).values;
  }

  public double[] diagonal(int field) {
    return stored.get(field).values;
  }

  /** The longest offset along an axis. */
  public int radius(int axis) {
    return terms.keySet().stream().mapToInt(offset -> offset.along(axis)).max().orElse(0);
  }

  /** The first node of the row to which an offset leads from row (j, k), or -1. */
  public int row(Offset offset, int j, int k) {
    return shape.row(j + offset.dy(), k + offset.dz());
  }

  /** The node to which an offset leads from node (i, j, k), or -1. */
  public int neighbour(Offset offset, int i, int j, int k) {
    return shape.node(i + offset.dx(), j + offset.dy(), k + offset.dz());
  }

  /** The entry for an upper offset that leads from one node to another. */
  @FunctionalInterface
  public interface Entry {
    double at(Offset offset, int node, int other);
  }

  /** Sets every coefficient, and returns this stencil. */
  public Stencil fill(Entry entry) {
    shape
        .oneField()
        .forEachSegment(
            (index, count, i, j, k, field) -> {
              for (Term term : stored) {
                for (int t = 0; t < count; t++) {
                  int other = neighbour(term.offset, i + t, j, k);
                  if (other >= 0) {
                    term.values[index + t] = entry.at(term.offset, index + t, other);
                  }
                }
              }
            });
    return this;
  }

  public void clear() {
    Parallel.blocks(
        shape.nodes(), (from, to) -> stored.forEach(t -> Arrays.fill(t.values, from, to, 0)));
  }

  @Override
  public int rows() {
    return shape.size();
  }

  @Override
  public int columns() {
    return shape.size();
  }

  @Override
  public LinearOperator transposed() {
    return this;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    shape.forEachSegment(
        (index, count, i, j, k, field) ->
            byField[field].multiply(vector, count, i, j, k, product, index));
  }
}
