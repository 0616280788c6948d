package dev.secant.problem.internal.fit;

import dev.secant.problem.Bounds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which parameters of a model have a value for each group of rows. A fit's variables are the
 * model's parameters in order, with each of those replaced by a[A], a[B] and so on.
 *
 * @param column the column that holds the labels; empty without groups
 * @param parameters all the parameters of the model
 * @param separate those that differ between groups
 */
public record Groups(
    String column, List<String> labels, List<String> parameters, List<String> separate)
    implements Serializable {

  /** One group that holds every row. */
  public static Groups none(List<String> parameters) {
    return new Groups("", List.of(""), parameters, List.of());
  }

  public boolean isNone() {
    return column.isEmpty();
  }

  public int count() {
    return labels.size();
  }

  public boolean isSeparate(int parameter) {
    return separate.contains(parameters.get(parameter));
  }

  public List<String> variables() {
    List<String> names = new ArrayList<>();
    for (String name : parameters) {
      if (separate.contains(name)) {
        labels.forEach(label -> names.add(name + "[" + label + "]"));
      } else {
        names.add(name);
      }
    }
    return List.copyOf(names);
  }

  /** The index among the variables of each of the model's parameters, for one group. */
  public int[] indices(int group) {
    int[] indices = new int[parameters.size()];
    int first = 0;
    for (int j = 0; j < indices.length; j++) {
      indices[j] = first + (isSeparate(j) ? group : 0);
      first += isSeparate(j) ? count() : 1;
    }
    return indices;
  }

  /** The model's parameters for one group. */
  public double[] gather(double[] x, int group) {
    return Arrays.stream(indices(group)).mapToDouble(j -> x[j]).toArray();
  }

  /** The bounds of the model's parameters for one group. */
  public Bounds gather(Bounds bounds, int group) {
    int[] indices = indices(group);
    return Bounds.of(
        Arrays.stream(indices).mapToDouble(bounds::lower).toArray(),
        Arrays.stream(indices).mapToDouble(bounds::upper).toArray());
  }

  /** The rows of each group, in ascending order. A row whose group is negative is in none. */
  public int[][] members(int[] groupOfRow) {
    int[] sizes = new int[count()];
    Arrays.stream(groupOfRow).filter(group -> group >= 0).forEach(group -> sizes[group]++);
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    int[] filled = new int[count()];
    IntStream.range(0, groupOfRow.length)
        .filter(row -> groupOfRow[row] >= 0)
        .forEach(row -> members[groupOfRow[row]][filled[groupOfRow[row]]++] = row);
    return members;
  }
}
