package dev.secant.problem.internal.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One thread's local arrays for the chunks of one kind, as {@code [variable][use]}. */
public final class Workspace {
  /** The uses' variables. */
  public final double[][] point;

  /** The uses' data: the supplied names first, then the element's own. */
  public final double[][] data;

  /** The uses' values. */
  public final double[] values;

  /** The uses' gradients. */
  public final double[][] gradient;

  /** The uses' parts of a direction. */
  public final double[][] direction;

  // The same rows, lined up as compiled kernels take them.
  final double[][] inputs;
  final double[][] inputsAndDirection;
  final double[][] outputs;

  // The inputs again, but for rows that are read where they lie in the point.
  final double[][] sources;
  final int[] sourceOffsets;

  // One use at a time, for code.
  final double[] onePoint;
  final double[] oneGradient;

  private final int capacity;
  private final List<double[][]> spare = new ArrayList<>();
  private final double[][][] hessianRows = new double[2][0][];

  Workspace(int arity, int dataRows, int capacity) {
    this.capacity = capacity;
    point = new double[arity][capacity];
    data = new double[dataRows][capacity];
    values = new double[capacity];
    gradient = new double[arity][capacity];
    direction = new double[arity][capacity];
    inputs = join(point, data);
    sources = inputs.clone();
    sourceOffsets = new int[inputs.length];
    inputsAndDirection = join(inputs, direction);
    outputs = join(new double[][] {values}, gradient);
    onePoint = new double[arity];
    oneGradient = new double[arity];
  }

  /** The spare array of this number, with a row for each variable, made at its first use. */
  public double[][] spare(int number) {
    while (spare.size() <= number) {
      spare.add(new double[point.length][capacity]);
    }
    return spare.get(number);
  }

  /** Rows for second derivatives: array 0 or 1, always with the same number of rows. */
  double[][] hessianRows(int number, int rows) {
    if (hessianRows[number].length != rows) {
      hessianRows[number] = new double[rows][capacity];
    }
    return hessianRows[number];
  }

  private static double[][] join(double[][] first, double[][] second) {
    double[][] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
