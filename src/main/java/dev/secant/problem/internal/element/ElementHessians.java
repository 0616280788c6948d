package dev.secant.problem.internal.element;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partition.Group;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/**
 * The Hessian of a partition as an operator that is never assembled. A use's matrix is kept on its
 * internal variables; a wide element keeps nothing, and is differentiated at each product.
 */
public final class ElementHessians implements LinearOperator {
  private final Partition partition;
  private final ElementDifferences differences;
  private final boolean differenceAll;
  private final List<InternalVariables> coordinates;
  private final ChunkMatrices[] matrices;
  private final double[] point;
  private double[] ones = {};

  /** An operator that needs {@link #moveTo} before its first product. */
  public ElementHessians(Partition partition, ElementDifferences differences) {
    this(partition, differences, false);
  }

  /**
   * The same, with a choice of derivatives.
   *
   * @param differenceAll whether even formulas are differenced, and along all their variables
   */
  public ElementHessians(
      Partition partition, ElementDifferences differences, boolean differenceAll) {
    this.partition = partition;
    this.differences = differences;
    this.differenceAll = differenceAll;
    coordinates = partition.groups().stream().map(group -> coordinates(group.kind())).toList();
    matrices = new ChunkMatrices[partition.chunks()];
    Heap.reserve("The Hessian of the elements", partition.size());
    point = new double[partition.size()];
  }

  /** Makes this the Hessian at x. */
  public void moveTo(double[] x) {
    moveTo(x, (chunk, local) -> Partitions.kind(partition, chunk).gradients(local, chunk.count()));
  }

  /** The same, given code that puts a chunk's gradients at x into its loaded workspace. */
  public void moveTo(double[] x, BiConsumer<Chunk, Workspace> gradients) {
    Vectors.copy(x, point);
    partition.sweep(null, chunk -> differentiate(chunk, gradients));
  }

  /** The gradients of each use of a group that {@link #moveTo} spends on differences. */
  public int gradientsForMatrix(int group) {
    return isDifferenced(kind(group)) && !isWide(group) ? coordinates.get(group).rank() : 0;
  }

  /** The gradients of each use of a group that a product spends on differences. */
  public int gradientsForProduct(int group) {
    return isWide(group) && !kind(group).isExact() ? 2 : 0;
  }

  /** The doubles that the matrices take. */
  public long storage() {
    long doubles = point.length;
    for (int group = 0; group < coordinates.size(); group++) {
      Group uses = partition.groups().get(group);
      doubles +=
          isWide(group) ? 0 : (long) uses.uses() * Lanes.packedRows(coordinates.get(group).rank());
    }
    return doubles;
  }

  /** The matrices of a chunk. */
  public ChunkMatrices of(Chunk chunk) {
    return matrices[chunk.id()];
  }

  /** Overwrites a vector with the diagonal, in which a wide element's contribution is estimated. */
  public void diagonal(double[] diagonal) {
    ChunkMatrices.diagonal(partition, matrices, diagonal);
  }

  @Override
  public int rows() {
    return point.length;
  }

  @Override
  public int columns() {
    return point.length;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    ChunkMatrices.apply(partition, matrices, vector, product);
  }

  @Override
  public LinearOperator transposed() {
    return this;
  }

  /** With bounds, code is differenced along all variables, since a pivot may be unable to move. */
  private InternalVariables coordinates(ElementKind kind) {
    boolean all = differenceAll || (!kind.isExact() && differences.isBounded());
    return all ? InternalVariables.all(kind.arity()) : kind.internal();
  }

  private ElementKind kind(int group) {
    return partition.groups().get(group).kind();
  }

  private boolean isDifferenced(ElementKind kind) {
    return differenceAll || !kind.isExact();
  }

  private boolean isWide(int group) {
    return coordinates.get(group).rank() > ElementKind.WIDEST_MATRIX;
  }

  private double differentiate(Chunk chunk, BiConsumer<Chunk, Workspace> gradients) {
    ElementKind kind = kind(chunk.group());
    if (matrices[chunk.id()] == null) {
      matrices[chunk.id()] =
          isWide(chunk.group())
              ? new Unstored(kind)
              : new PackedMatrices(kind, coordinates.get(chunk.group()), chunk.count());
    }
    if (matrices[chunk.id()] instanceof PackedMatrices packed) {
      Workspace local = kind.load(chunk, point);
      if (isDifferenced(kind)) {
        gradients.accept(chunk, local);
        differences.hessians(kind, packed.internal, chunk, packed.entries);
      } else {
        kind.hessians(local, chunk.count(), packed.entries);
      }
      if (Arrays.stream(packed.entries)
          .anyMatch(row -> !Double.isFinite(Lanes.sum(row, chunk.count())))) {
        clearFixed(chunk, local, packed);
      }
    }
    return 0;
  }

  /** A variable fixed at the edge of the domain has infinite entries, and ∞ × 0 would be NaN. */
  private void clearFixed(Chunk chunk, Workspace local, PackedMatrices packed) {
    chunk.gatherDirection(ones(), local.direction);
    for (int a = 0; a < packed.internal.rank(); a++) {
      for (int b = 0; b < packed.internal.rank(); b++) {
        double[] entry = packed.entries[Lanes.packed(a, b)];
        double[] free = local.direction[packed.internal.pivot(a)];
        Arrays.setAll(entry, i -> free[i] == 0 && !Double.isFinite(entry[i]) ? 0 : entry[i]);
      }
    }
  }

  private synchronized double[] ones() {
    if (ones.length == 0) {
      ones = new double[point.length];
      Arrays.fill(ones, 1);
    }
    return ones;
  }

  private final class Unstored implements ChunkMatrices {
    private final ElementKind kind;

    Unstored(ElementKind kind) {
      this.kind = kind;
    }

    @Override
    public double[][] multiply(Chunk chunk, double[] vector) {
      chunk.gatherDirection(vector, kind.workspace().direction);
      return differences.products(kind, chunk, point);
    }

    /** For random signs z, zᵀGz estimates the trace of G (Hutchinson), which is divided evenly. */
    @Override
    public double[][] diagonal(Chunk chunk) {
      SplittableRandom signs = new SplittableRandom(1);
      for (double[] row : kind.workspace().direction) {
        Arrays.fill(row, signs.nextBoolean() ? 1 : -1);
      }
      double[][] products = differences.products(kind, chunk, point);
      double[] mean = kind.workspace().values;
      Arrays.fill(mean, 0);
      signs = new SplittableRandom(1);
      for (double[] row : products) {
        Lanes.addScaled(
            (signs.nextBoolean() ? 1.0 : -1.0) / kind.arity(), row, mean, chunk.count());
      }
      for (double[] row : products) {
        System.arraycopy(mean, 0, row, 0, chunk.count());
      }
      return products;
    }
  }
}
