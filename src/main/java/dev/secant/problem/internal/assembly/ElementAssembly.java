package dev.secant.problem.internal.assembly;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.HessianEntries;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partition.Group;
import dev.secant.problem.internal.element.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Assembles Σ wᵢ∇²fᵢ over the elements of one or more partitions on the same variables, such as the
 * Hessian of a Lagrangian. Elements add into the upper triangle, which is then mirrored.
 */
public final class ElementAssembly implements HessianAssembly {
  /** The weight of each use of an element. Several threads call it at once. */
  @FunctionalInterface
  public interface Weights {
    /**
     * A weight of 0 leaves the use out, even where its Hessian is not finite.
     *
     * @param partition the position in the list of partitions
     * @param use the number within the group, as {@link Chunk#use} gives it
     */
    double of(int partition, int group, int use);
  }

  private final List<Partition> partitions;
  private final ElementDifferences differences;
  private final List<List<ChunkIndices>> indices;
  private final SymmetricPattern pattern;
  private @Nullable Storage storage;

  private record Storage(DMatrixSparseCSC matrix, List<Scatter> scatters) {}

  private ElementAssembly(List<Partition> partitions, ElementDifferences differences) {
    this.partitions = List.copyOf(partitions);
    this.differences = differences;
    indices = partitions.stream().map(ChunkIndices::of).toList();
    pattern =
        new SymmetricPattern(
            partitions.get(0).size(), indices.stream().flatMap(List::stream).toList());
  }

  /** Finds the pattern; empty if an element is too wide, or the search would not fit in memory. */
  public static Optional<ElementAssembly> of(
      List<Partition> partitions, ElementDifferences differences) {
    long variables = 0;
    for (Group group : groups(partitions)) {
      if (group.kind().hessianEntries().isTooDense()) {
        return Optional.empty();
      }
      variables += (long) group.uses() * group.kind().arity();
    }
    long size = partitions.get(0).size();
    long entries = elementEntries(partitions);
    boolean fits =
        entries + size <= Heap.LONGEST_ARRAY / 2
            && Heap.fits(Integer.BYTES * (variables + entries + 5.0 * size));
    return fits ? Optional.of(new ElementAssembly(partitions, differences)) : Optional.empty();
  }

  @Override
  public long entries() {
    return pattern.entries();
  }

  /** Each entry has a value, an index and a mirror image; each element entry has a position. */
  @Override
  public long bytes() {
    return 20 * entries() + Integer.BYTES * elementEntries(partitions);
  }

  @Override
  public long elementGradients() {
    return groups(partitions).stream()
        .mapToLong(
            group -> (long) group.uses() * group.kind().hessianEntries().gradients(differences))
        .sum();
  }

  /** Those of the first partition. */
  @Override
  public Optional<NodalFields> fields(double[] x) {
    return new FieldSearch(partitions.get(0), indices.get(0), x, differences).find();
  }

  @Override
  public DMatrixSparseCSC matrix() {
    return storage().matrix;
  }

  @Override
  public DMatrixSparseCSC assemble(double[] x) {
    return assemble(x, null);
  }

  /** Overwrites the kept matrix with the weighted sum; null stands for weights of 1. */
  public DMatrixSparseCSC assemble(double[] x, @Nullable Weights weights) {
    Storage kept = storage();
    double[] values = kept.matrix.nz_values;
    Parallel.blocks(values.length, (from, to) -> Arrays.fill(values, from, to, 0));
    for (int p = 0; p < partitions.size(); p++) {
      int number = p;
      Partition partition = partitions.get(p);
      Scatter scatter = kept.scatters.get(p);
      scatter.begin();
      partition.sweep(
          null,
          chunk -> {
            ElementKind kind = Partitions.kind(partition, chunk);
            HessianEntries entries = kind.hessianEntries();
            if (entries.count() > 0) {
              double[][] hessians = entries.evaluate(chunk, x, differences);
              if (weights != null) {
                weigh(hessians, entries.count(), weights, number, chunk);
              }
              scatter.add(chunk, hessians, values);
            }
            return 0;
          });
      scatter.finish(values);
    }
    pattern.mirror(kept.matrix);
    return kept.matrix;
  }

  private static void weigh(
      double[][] hessians, int entries, Weights weights, int partition, Chunk chunk) {
    for (int i = 0; i < chunk.count(); i++) {
      double weight = weights.of(partition, chunk.group(), chunk.use(i));
      for (int entry = 0; entry < entries; entry++) {
        hessians[entry][i] = weight == 0 ? 0 : weight * hessians[entry][i];
      }
    }
  }

  private Storage storage() {
    if (storage == null) {
      Heap.reserveBytes("The assembled Hessian", (double) bytes());
      DMatrixSparseCSC matrix = pattern.allocate();
      storage =
          new Storage(matrix, indices.stream().map(each -> new Scatter(each, matrix)).toList());
    }
    return storage;
  }

  private static List<Group> groups(List<Partition> partitions) {
    return partitions.stream().flatMap(partition -> partition.groups().stream()).toList();
  }

  private static long elementEntries(List<Partition> partitions) {
    return groups(partitions).stream()
        .mapToLong(group -> (long) group.uses() * group.kind().hessianEntries().count())
        .sum();
  }
}
