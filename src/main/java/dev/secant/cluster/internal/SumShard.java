package dev.secant.cluster.internal;

import dev.secant.problem.Element;
import dev.secant.problem.internal.element.FixedVariables;
import dev.secant.problem.internal.element.IndexedPartition;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.problem.internal.element.Uses;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some uses of a sum, renumbered onto the few variables that they touch. */
final class SumShard {
  /**
   * Uses of one element.
   *
   * @param codes the variables of each use in turn: a free one's index, or ~k for fixed value k
   */
  record Term(Element element, int[] codes) implements Serializable {}

  private final String place;
  private final int[] touched;
  private final Partition partition;

  /** {@code place} begins a diagnosis. */
  SumShard(String place, List<Term> terms, double[] fixedValues) {
    this.place = place;
    int[] codes = distinct(terms.stream().flatMapToInt(t -> Arrays.stream(t.codes)).toArray());
    int[] negative = IntStream.range(0, codes.length).filter(local -> codes[local] < 0).toArray();
    double[] values = Arrays.stream(negative).mapToDouble(i -> fixedValues[~codes[i]]).toArray();
    FixedVariables fixed = FixedVariables.none(codes.length).with(negative, values);
    touched = Arrays.copyOfRange(codes, negative.length, codes.length);
    List<Uses> uses = new ArrayList<>();
    for (Term term : terms) {
      int arity = term.element.arity();
      int[] list = new int[arity];
      uses.add(
          Uses.of(
              term.element,
              codes.length,
              term.codes.length / arity,
              use -> {
                Arrays.setAll(list, k -> Arrays.binarySearch(codes, term.codes[use * arity + k]));
                return list;
              }));
    }
    partition = new IndexedPartition(uses, fixed);
  }

  /** Sorts in place, since a stream's distinct() would box each index. */
  private static int[] distinct(int[] all) {
    Arrays.sort(all);
    int count = 0;
    for (int code : all) {
      if (count == 0 || code != all[count - 1]) {
        all[count++] = code;
      }
    }
    return Arrays.copyOf(all, count);
  }

  /** The free variables that this shard depends on, in order. */
  int[] touched() {
    return touched;
  }

  /** The derivatives by the touched variables, and then the value. */
  double[] evaluate(double[] x) {
    double[] gradient = new double[touched.length];
    double value = Partitions.evaluate(partition, gather(x), gradient);
    double[] both = Arrays.copyOf(gradient, gradient.length + 1);
    both[gradient.length] = value;
    return both;
  }

  /** Empty if every use is finite. */
  String diagnose(double[] x) {
    return Partitions.diagnose(partition, gather(x)).map(fault -> place + fault).orElse("");
  }

  private double[] gather(double[] x) {
    double[] local = new double[touched.length];
    Arrays.setAll(local, i -> x[touched[i]]);
    return local;
  }
}
