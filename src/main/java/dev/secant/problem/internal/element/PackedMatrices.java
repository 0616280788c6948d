package dev.secant.problem.internal.element;

import dev.secant.problem.internal.element.Partition.Chunk;

/** The matrices UᵀB₀U of a chunk's uses, kept as the lower triangles of their B₀. */
public class PackedMatrices implements ChunkMatrices {
  /** Entry (a, b) of use i is at {@code [Lanes.packed(a, b)][i]}. */
  public final double[][] entries;

  /** The variables on which the entries are kept. */
  public final InternalVariables internal;

  private final ElementKind kind;

  /** Zero matrices for {@code count} uses. */
  public PackedMatrices(ElementKind kind, InternalVariables internal, int count) {
    this.kind = kind;
    this.internal = internal;
    entries = new double[Lanes.packedRows(internal.rank())][count];
  }

  @Override
  public final double[][] multiply(Chunk chunk, double[] vector) {
    Workspace local = kind.workspace();
    chunk.gatherDirection(vector, local.direction);
    internal.multiply(entries, local, chunk.count());
    return local.gradient;
  }

  @Override
  public final double[][] diagonal(Chunk chunk) {
    Workspace local = kind.workspace();
    double[][] row = new double[internal.rank()][];
    Lanes.clear(local.gradient, kind.arity(), chunk.count());
    for (int a = 0; a < row.length; a++) {
      for (int b = 0; b < row.length; b++) {
        row[b] = entries[Lanes.packed(a, b)];
      }
      // Entry k of the diagonal is the sum over a of U[a][k] (B₀U)[a][k].
      internal.spread(row, local.direction, chunk.count());
      internal.addWeighted(a, local.direction, local.gradient, chunk.count());
    }
    return local.gradient;
  }
}
