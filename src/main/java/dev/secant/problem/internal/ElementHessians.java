package dev.secant.problem.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.Partition.Chunk;

/**
 * The Hessian of a partition as an operator that is never assembled. A use's matrix is kept on its
 * internal variables; a wide element keeps nothing, and is differentiated at each product.
 */
public final class ElementHessians implements LinearOperator {
  private final Partition partition;
  private final ElementDifferences differences;
  private final double[][][] matrices;
  private final double[] point;

  /** An operator that needs {@link #moveTo} before its first product. */
  public ElementHessians(Partition partition, ElementDifferences differences) {
    this.partition = partition;
    this.differences = differences;
    matrices = new double[partition.chunks()][][];
    point = new double[partition.size()];
  }

  /** Makes this the Hessian at x. */
  public void moveTo(double[] x) {
    Vectors.copy(x, point);
    partition.sweep(null, this::differentiate);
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
    partition.sweep(product, chunk -> multiply(chunk, vector));
  }

  @Override
  public LinearOperator transposed() {
    return this;
  }

  private double differentiate(Chunk chunk) {
    ElementKind kind = Partitions.kind(partition, chunk);
    int rank = kind.internal().rank();
    if (rank > 0 && rank <= ElementKind.WIDEST_MATRIX) {
      if (matrices[chunk.id()] == null) {
        matrices[chunk.id()] = new double[Lanes.packedRows(rank)][chunk.count()];
      }
      Workspace local = kind.load(chunk, point);
      if (kind.isExact()) {
        kind.hessians(local, chunk.count(), matrices[chunk.id()]);
      } else {
        kind.gradients(local, chunk.count());
        differences.hessians(kind, kind.internal(), chunk, matrices[chunk.id()]);
      }
    }
    return 0;
  }

  private double multiply(Chunk chunk, double[] vector) {
    ElementKind kind = Partitions.kind(partition, chunk);
    InternalVariables internal = kind.internal();
    Workspace local = kind.workspace();
    int count = chunk.count();
    if (internal.rank() > ElementKind.WIDEST_MATRIX) {
      chunk.gatherDirection(vector, local.direction);
      chunk.scatter(differences.products(kind, chunk, point));
    } else if (internal.rank() > 0) {
      chunk.gatherDirection(vector, local.direction);
      internal.reduce(local.direction, local.spare(0), count);
      Lanes.multiplySymmetric(
          matrices[chunk.id()], internal.rank(), local.spare(0), local.spare(1), count);
      internal.spread(local.spare(1), local.direction, count);
      chunk.scatter(local.direction);
    }
    return 0;
  }
}
