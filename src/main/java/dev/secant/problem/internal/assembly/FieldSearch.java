package dev.secant.problem.internal.assembly;

import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.HessianEntries;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields of a sum from its elements. An element has c fields if its variables, listed
 * node by node or field by field, give c translations in the nullspace of its Hessian.
 *
 * <p>The nullspace may rest on the data, as when they are the gradients of shape functions, so the
 * Hessians of sample uses are tested where the proved or declared one does not suffice.
 */
final class FieldSearch {
  /** Three displacements and three rotations, as in a shell. */
  private static final int MOST_FIELDS = 6;

  /** Ht is negligible below this fraction of |H|t, which allows for a small mass term. */
  private static final double NEARLY_NULL = 1e-2;

  private static final int SAMPLE_USES = 16;
  private static final int UNKNOWN = -1;

  /** How an element lists its variables: x1, y1, x2, y2 if interleaved, else x1, x2, y1, y2. */
  private record Layout(int fields, int nodes, boolean interleaved) {
    int variable(int node, int field) {
      return interleaved ? node * fields + field : field * nodes + node;
    }

    int field(int variable) {
      return interleaved ? variable % fields : variable / nodes;
    }
  }

  private final Partition partition;
  private final List<ChunkIndices> chunks;

  /** For each group, the Hessians of its first uses, as [use][entry]. */
  private final double[][][] samples;

  FieldSearch(
      Partition partition, List<ChunkIndices> chunks, double[] x, ElementDifferences differences) {
    this.partition = partition;
    this.chunks = chunks;
    samples = new double[partition.groups().size()][0][];
    partition.sweep(
        null,
        chunk -> {
          HessianEntries entries = Partitions.kind(partition, chunk).hessianEntries();
          if (chunk.first() == 0 && entries.count() > 0) {
            double[][] hessians = entries.evaluate(chunk, x, differences);
            samples[chunk.group()] =
                IntStream.range(0, Math.min(SAMPLE_USES, chunk.count()))
                    .mapToObj(i -> Arrays.stream(hessians).mapToDouble(row -> row[i]).toArray())
                    .filter(hessian -> Arrays.stream(hessian).allMatch(Double::isFinite))
                    .toArray(double[][]::new);
          }
          return 0;
        });
  }

  /** The most fields on which all the elements that have several agree. */
  Optional<NodalFields> find() {
    for (int count = MOST_FIELDS; count >= 2; count--) {
      @Nullable Layout[] layouts = new Layout[samples.length];
      boolean any = false;
      for (int group = 0; group < layouts.length; group++) {
        layouts[group] = layout(group, count);
        any |= layouts[group] != null;
      }
      Optional<NodalFields> found = any ? label(count, layouts) : Optional.empty();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private @Nullable Layout layout(int group, int fields) {
    ElementKind kind = partition.groups().get(group).kind();
    int nodes = kind.arity() / fields;
    if (nodes < 2 || nodes * fields != kind.arity() || kind.hessianEntries().count() == 0) {
      return null;
    }
    for (boolean interleaved : new boolean[] {true, false}) {
      Layout layout = new Layout(fields, nodes, interleaved);
      if (isNearlyNull(kind, layout, samples[group]) || isInNullspace(kind, layout)) {
        return layout;
      }
    }
    return null;
  }

  private static boolean isInNullspace(ElementKind kind, Layout layout) {
    double[] translation = new double[kind.arity()];
    for (int field = 0; field < layout.fields; field++) {
      int moved = field;
      Arrays.setAll(translation, k -> layout.field(k) == moved ? 1 : 0);
      if (!kind.internal().contains(translation)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isNearlyNull(ElementKind kind, Layout layout, double[][] hessians) {
    HessianEntries entries = kind.hessianEntries();
    double[] sizes = new double[layout.fields];
    double[] residuals = new double[layout.fields];
    for (double[] hessian : hessians) {
      double[][] products = new double[layout.fields][kind.arity()];
      for (int entry = 0; entry < hessian.length; entry++) {
        int a = entries.row(entry);
        int b = entries.column(entry);
        double half = a == b ? hessian[entry] / 2 : hessian[entry];
        products[layout.field(b)][a] += half;
        products[layout.field(a)][b] += half;
        sizes[layout.field(a)] += Math.abs(half);
        sizes[layout.field(b)] += Math.abs(half);
      }
      for (int field = 0; field < layout.fields; field++) {
        residuals[field] += Arrays.stream(products[field]).map(Math::abs).sum();
      }
    }
    return IntStream.range(0, layout.fields).allMatch(f -> residuals[f] < NEARLY_NULL * sizes[f]);
  }

  /** Empty if two uses put one unknown in different fields or nodes. */
  private Optional<NodalFields> label(int count, @Nullable Layout[] layouts) {
    int[] fields = new int[partition.size()];
    int[] leaders = new int[fields.length];
    Arrays.fill(fields, UNKNOWN);
    for (ChunkIndices chunk : chunks) {
      Layout layout = layouts[chunk.group()];
      for (int node = 0; layout != null && node < layout.nodes; node++) {
        for (int i = 0; i < chunk.count(); i++) {
          int leader = UNKNOWN;
          for (int field = 0; field < count; field++) {
            int unknown = chunk.variables()[layout.variable(node, field)][i];
            if (unknown < 0) {
              continue;
            }
            leader = leader == UNKNOWN ? unknown : leader;
            if (fields[unknown] != UNKNOWN
                && (fields[unknown] != field || leaders[unknown] != leader)) {
              return Optional.empty();
            }
            fields[unknown] = field;
            leaders[unknown] = leader;
          }
        }
      }
    }
    return Optional.of(numbered(count, fields, leaders));
  }

  /**
   * Numbers the nodes, each of which is known by its first unknown. Unknowns that no element has
   * labelled form one more field, with a node each.
   */
  private static NodalFields numbered(int count, int[] fields, int[] leaders) {
    int[] nodes = new int[fields.length];
    int total = count;
    int next = 0;
    for (int i = 0; i < fields.length; i++) {
      if (fields[i] == UNKNOWN) {
        fields[i] = count;
        leaders[i] = i;
        total = count + 1;
      }
      if (leaders[i] == i) {
        nodes[i] = next++;
      }
    }
    Arrays.setAll(nodes, i -> nodes[leaders[i]]);
    return new NodalFields(total, fields, nodes);
  }
}
