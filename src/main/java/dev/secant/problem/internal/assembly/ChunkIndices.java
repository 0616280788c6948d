package dev.secant.problem.internal.assembly;

import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import java.util.Arrays;
import java.util.List;

/**
 * The indices of one chunk of a partition.
 *
 * @param variables for variable k of use i, at [k][i], its index, or -1 if it is fixed
 */
record ChunkIndices(ElementKind kind, int group, int strip, int[][] variables) {
  /** Those of every chunk, by its id. They are read by gathering the vector 1, 2, 3, ... */
  static List<ChunkIndices> of(Partition partition) {
    double[] numbers = new double[partition.size()];
    Arrays.setAll(numbers, i -> i + 1.0);
    ChunkIndices[] all = new ChunkIndices[partition.chunks()];
    partition.sweep(
        null,
        chunk -> {
          ElementKind kind = Partitions.kind(partition, chunk);
          double[][] local = kind.workspace().direction;
          chunk.gatherDirection(numbers, local);
          int[][] variables = new int[local.length][chunk.count()];
          for (int k = 0; k < local.length; k++) {
            for (int i = 0; i < variables[k].length; i++) {
              variables[k][i] = (int) local[k][i] - 1;
            }
          }
          all[chunk.id()] = new ChunkIndices(kind, chunk.group(), chunk.strip(), variables);
          return 0;
        });
    return List.of(all);
  }

  /** The number of uses. */
  int count() {
    return variables[0].length;
  }

  /** The number of entries in each use's Hessian. */
  int entries() {
    return kind.hessianEntries().count();
  }

  /** For each use, the global row of an entry of its Hessian. */
  int[] rows(int entry) {
    return variables[kind.hessianEntries().row(entry)];
  }

  /** For each use, the global column of an entry of its Hessian. */
  int[] columns(int entry) {
    return variables[kind.hessianEntries().column(entry)];
  }
}
