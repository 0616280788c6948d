package dev.secant.problem.internal.element;

import dev.secant.problem.internal.element.Partition.Chunk;

/** A symmetric matrix for each use of one chunk. Results lie in the kind's workspace. */
public interface ChunkMatrices {
  /** Each use's product with its part of a vector, on its own variables. */
  double[][] multiply(Chunk chunk, double[] vector);

  /** Each use's diagonal, or an estimate of it. */
  double[][] diagonal(Chunk chunk);

  /** Sets product = B vector, where B is the sum of the matrices of all chunks. */
  static void apply(Partition partition, ChunkMatrices[] all, double[] vector, double[] product) {
    partition.sweep(
        product,
        chunk -> {
          chunk.scatter(all[chunk.id()].multiply(chunk, vector));
          return 0;
        });
  }

  /** Overwrites a vector with the diagonal of that sum. */
  static void diagonal(Partition partition, ChunkMatrices[] all, double[] diagonal) {
    partition.sweep(
        diagonal,
        chunk -> {
          chunk.scatter(all[chunk.id()].diagonal(chunk));
          return 0;
        });
  }
}
