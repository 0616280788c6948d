package dev.secant.problem.internal.element;

import dev.secant.problem.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A partially separable function f(x) = Σ fᵢ(xᵢ), as groups of uses of one element kind. Element
 * sums implement it with index lists and grids with strides.
 *
 * <p>Local arrays are structures of arrays: {@code local[k][i]} belongs to variable k of a chunk's
 * use i, so loops over i vectorise.
 */
public interface Partition extends Structure {
  /** One kind of element, and the number of its uses. */
  record Group(ElementKind kind, int uses) {}

  /**
   * Consecutive uses of one group, no more than its kind's {@link ElementKind#capacity()}. Every
   * sweep visits the same chunks under the same numbers.
   */
  interface Chunk {
    /** The offset that {@link #locatePoint} gives for a row that it has copied. */
    int COPIED = -1;

    /** This chunk's number, below {@link Partition#chunks()}. */
    int id();

    /**
     * The number of its strip. One thread visits a strip's chunks in order, while other strips may
     * be visited at the same time. The strip does not decrease as the id grows.
     */
    int strip();

    /** The position of its group in {@link Partition#groups()}. */
    int group();

    /** The position of its first use in the group. */
    int first();

    /** The number of use i of this chunk in the order of addition; a sum may reorder them. */
    default int use(int i) {
      return first() + i;
    }

    /** The number of uses. */
    int count();

    /** Copies out each use's variables; fixed ones get their fixed values. */
    void gatherPoint(double[] x, double[][] local);

    /** The same, but a row that lies in x as one run may be left there, and its offset given. */
    default void locatePoint(double[] x, double[][] local, int[] offsets) {
      gatherPoint(x, local);
      Arrays.fill(offsets, 0, local.length, COPIED);
    }

    /** Copies out each use's part of a direction, which is zero on fixed variables. */
    void gatherDirection(double[] direction, double[][] local);

    /** Fills one row for each of the kind's {@link ElementKind#supplied()} names. */
    default void gatherData(double[][] data) {}

    /** Adds local entries into the sweep's output, but for fixed variables. May overwrite them. */
    void scatter(double[][] local);
  }

  /** Work on one chunk. It may run on any thread, beside other chunks. */
  @FunctionalInterface
  interface Visitor {
    /** Returns the chunk's term in the sweep's sum. */
    double visit(Chunk chunk);
  }

  /**
   * How the uses of a group correspond to those of the same group on a coarser mesh.
   *
   * @param parent maps a use to the coarse use that covers its centre
   * @param scale the ratio of a use's Hessian to its parent's: (h / H)^(d - 2) in d dimensions
   */
  record Descent(IntUnaryOperator parent, double scale) {}

  /**
   * A use as the user added it, before like elements were merged.
   *
   * @param use its position in the element's data
   * @param number its position among the uses of all elements, in the order of addition
   * @param label how a message names it, such as "element 449 of 'tie'"
   */
  record Origin(ElementDefinition element, int use, long number, String label) {
    /** The label, to begin a sentence. */
    public String subject() {
      return Character.toUpperCase(label.charAt(0)) + label.substring(1);
    }
  }

  /** The number of free variables. */
  int size();

  /** The groups, in a fixed order. */
  List<Group> groups();

  /** The number of chunks. */
  int chunks();

  /**
   * Visits every chunk once, on all cores, and returns the sum of what the visits return. Both that
   * sum and the output are bit-identical for any number of threads.
   *
   * @param output overwritten with the sum of what the visits scatter; null if none does
   */
  double sweep(double @Nullable [] output, Visitor visitor);

  /** The origin of the use with a number from {@link Chunk#use}. It may take linear time. */
  default Origin origin(int group, int use) {
    ElementDefinition element = groups().get(group).kind().definition();
    long before = groups().subList(0, group).stream().mapToLong(Group::uses).sum();
    return new Origin(element, use, before + use, element.label(use));
  }

  /** Whether some group holds the uses of several calls of add. */
  default boolean isMerged() {
    return false;
  }

  /** How a group corresponds to that of the same problem on a coarser mesh, where that is known. */
  default Optional<Descent> descent(Partition coarser, int group) {
    return Optional.empty();
  }
}
