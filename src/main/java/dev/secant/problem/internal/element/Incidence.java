package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.problem.internal.element.Partition.Group;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/** Which free variables each use of a partition touches, and which uses each variable is in. */
public final class Incidence {
  private final int size;
  private final int[] useStarts;

  /** The variables, use by use, with -1 for a fixed one. */
  private final int[] variables;

  private final int[] variableStarts;
  private final int[] usesByVariable;

  /** Reads the indices of any partition, by gathering the vector 1, 2, 3, ... */
  public Incidence(Partition partition) {
    size = partition.size();
    List<Group> groups = partition.groups();
    requireRoom(partition);
    int[] firstUse = new int[groups.size() + 1];
    for (int group = 0; group < groups.size(); group++) {
      firstUse[group + 1] = Math.addExact(firstUse[group], groups.get(group).uses());
    }
    useStarts = new int[firstUse[groups.size()] + 1];
    for (int group = 0; group < groups.size(); group++) {
      for (int use = firstUse[group]; use < firstUse[group + 1]; use++) {
        useStarts[use + 1] = Math.addExact(useStarts[use], groups.get(group).kind().arity());
      }
    }
    variables = new int[useStarts[useStarts.length - 1]];
    double[] numbers = new double[size];
    Arrays.setAll(numbers, i -> i + 1.0);
    partition.sweep(
        null,
        chunk -> {
          double[][] local = groups.get(chunk.group()).kind().workspace().direction;
          chunk.gatherDirection(numbers, local);
          int at = useStarts[firstUse[chunk.group()] + chunk.first()];
          for (int i = 0; i < chunk.count(); i++) {
            for (double[] row : local) {
              variables[at++] = (int) row[i] - 1;
            }
          }
          return 0;
        });
    variableStarts = new int[size + 1];
    Arrays.stream(variables).filter(v -> v >= 0).forEach(v -> variableStarts[v + 1]++);
    Arrays.parallelPrefix(variableStarts, Integer::sum);
    usesByVariable = new int[variableStarts[size]];
    int[] next = variableStarts.clone();
    for (int use = 0; use < uses(); use++) {
      for (int at = useStarts[use]; at < useStarts[use + 1]; at++) {
        if (variables[at] >= 0) {
          usesByVariable[next[variables[at]]++] = use;
        }
      }
    }
  }

  private static void requireRoom(Partition partition) {
    long uses = 0;
    long indices = 0;
    for (Group group : partition.groups()) {
      uses += group.uses();
      indices += (long) group.uses() * group.kind().arity();
    }
    if (indices > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(
          "The elements have " + indices + " indices, more than a sparsity pattern can list.");
    }
    Heap.reserveBytes("The sparsity pattern", 4.0 * uses + 8.0 * indices + 24.0 * partition.size());
  }

  /** The number of free variables. */
  public int size() {
    return size;
  }

  /** The number of uses, which are numbered group after group. */
  public int uses() {
    return useStarts.length - 1;
  }

  /** The free variables of a use. */
  public int[] variablesOf(int use) {
    int[] free = new int[useStarts[use + 1] - useStarts[use]];
    int count = 0;
    for (int at = useStarts[use]; at < useStarts[use + 1]; at++) {
      if (variables[at] >= 0) {
        free[count++] = variables[at];
      }
    }
    return count == free.length ? free : Arrays.copyOf(free, count);
  }

  /** The number of ordered pairs of variables that share a use. */
  public long pairs() {
    // A row's widest use is marked once for all the rows in a run that share it, so that one
    // element on every variable costs n steps and not n².
    int[] inWidest = new int[size];
    int[] seen = new int[size];
    int marked = -1;
    int markedCount = 0;
    int stamp = 0;
    long pairs = 0;
    for (int row = 0; row < size; row++) {
      int widest = widestUse(row);
      if (widest < 0) {
        continue;
      }
      if (widest != marked) {
        marked = widest;
        markedCount = mark(widest, inWidest, ++stamp, inWidest, stamp);
      }
      pairs += markedCount;
      for (int at = variableStarts[row]; at < variableStarts[row + 1]; at++) {
        if (usesByVariable[at] != widest) {
          pairs += mark(usesByVariable[at], seen, row + 1, inWidest, stamp);
        }
      }
    }
    return pairs;
  }

  /** Those pairs as a matrix of ones with sorted indices. */
  public DMatrixSparseCSC matrix() {
    long pairs = pairs();
    if (pairs > Heap.LONGEST_ARRAY || !Heap.fits((double) SparseBuilder.bytes(pairs, size))) {
      throw new IllegalArgumentException(
          "The pattern has %s nonzeros, too many to store as a matrix; use its picture instead."
              .formatted(pairs));
    }
    SparseBuilder builder = new SparseBuilder(size, size, pairs);
    int[] lastRow = new int[size];
    Arrays.fill(lastRow, -1);
    for (int row = 0; row < size; row++) {
      for (int at = variableStarts[row]; at < variableStarts[row + 1]; at++) {
        for (int column : variablesOf(usesByVariable[at])) {
          if (lastRow[column] != row) {
            lastRow[column] = row;
            builder.add(row, column, 1);
          }
        }
      }
    }
    return builder.build();
  }

  /** Stamps a use's variables, and counts those that bore neither stamp before. */
  private int mark(int use, int[] marks, int stamp, int[] otherMarks, int otherStamp) {
    int fresh = 0;
    for (int at = useStarts[use]; at < useStarts[use + 1]; at++) {
      int variable = variables[at];
      if (variable >= 0 && marks[variable] != stamp && otherMarks[variable] != otherStamp) {
        marks[variable] = stamp;
        fresh++;
      }
    }
    return fresh;
  }

  private int widestUse(int variable) {
    int widest = -1;
    int width = 0;
    for (int at = variableStarts[variable]; at < variableStarts[variable + 1]; at++) {
      int use = usesByVariable[at];
      if (useStarts[use + 1] - useStarts[use] > width) {
        widest = use;
        width = useStarts[use + 1] - useStarts[use];
      }
    }
    return widest;
  }
}
