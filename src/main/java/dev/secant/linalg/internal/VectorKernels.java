package dev.secant.linalg.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. Columns go three at a time, to keep several streams in flight. */
final class VectorKernels extends Kernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Typed as the parent, so that verifying the parent does not load this class. */
  static Kernels create() {
    return new VectorKernels();
  }

  private static DoubleVector load(double[] array, int index) {
    return DoubleVector.fromArray(SPECIES, array, index);
  }

  private static int bodyEnd(int from, int to) {
    return from + SPECIES.loopBound(to - from);
  }

  /** Adds lanes in order: reduceLanes may round differently once it is compiled. */
  private static double total(double[] lanes, int offset) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[offset + lane];
    }
    return sum;
  }

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    if (to - from < 4 * LANES) {
      return super.dot(a, b, from, to);
    }
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = DoubleVector.zero(SPECIES);
    int end = to - (to - from) % (2 * LANES);
    for (int i = from; i < end; i += 2 * LANES) {
      even = even.add(load(a, i).mul(load(b, i)));
      odd = odd.add(load(a, i + LANES).mul(load(b, i + LANES)));
    }
    double[] lanes = new double[LANES];
    even.add(odd).intoArray(lanes, 0);
    return total(lanes, 0) + super.dot(a, b, end, to);
  }

  @Override
  public double maxAbs(double[] a, int from, int to) {
    DoubleVector max = DoubleVector.zero(SPECIES);
    int end = bodyEnd(from, to);
    for (int i = from; i < end; i += LANES) {
      max = max.max(load(a, i).abs());
    }
    return Math.max(max.reduceLanes(VectorOperators.MAX), super.maxAbs(a, end, to));
  }

  @Override
  public void combine(
      double alpha, double[] a, double beta, double[] b, double[] out, int from, int to) {
    int end = bodyEnd(from, to);
    for (int i = from; i < end; i += LANES) {
      load(a, i).mul(alpha).add(load(b, i).mul(beta)).intoArray(out, i);
    }
    super.combine(alpha, a, beta, b, out, end, to);
  }

  @Override
  public void combine(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int count,
      double[] out,
      int from,
      int to) {
    int end = count == 0 ? from : bodyEnd(from, to);
    int j = 0;
    for (; j + 3 <= count; j += 3) {
      addThree(j == 0 ? alpha : 1, j == 0 ? a : out, weights, columns, j, out, from, end);
    }
    for (; j < count; j++) {
      combine(j == 0 ? alpha : 1, j == 0 ? a : out, weights[j], columns[j], out, from, end);
    }
    super.combine(alpha, a, weights, columns, count, out, end, to);
  }

  private static void addThree(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int j,
      double[] out,
      int from,
      int end) {
    double[] first = columns[j];
    double[] second = columns[j + 1];
    double[] third = columns[j + 2];
    double w1 = weights[j];
    double w2 = weights[j + 1];
    double w3 = weights[j + 2];
    for (int i = from; i < end; i += LANES) {
      load(a, i)
          .mul(alpha)
          .add(load(first, i).mul(w1))
          .add(load(second, i).mul(w2))
          .add(load(third, i).mul(w3))
          .intoArray(out, i);
    }
  }

  @Override
  public void dots(
      double[][] columns, int count, double[] v, int from, int to, double[] sums, int offset) {
    int end = bodyEnd(from, to);
    double[] lanes = new double[3 * LANES];
    for (int j = 0; j < count; j += 3) {
      // A short last group repeats a column, so a product does not depend on its place.
      int last = Math.min(j + 2, count - 1);
      dotThree(columns[j], columns[Math.min(j + 1, last)], columns[last], v, from, end, lanes);
      for (int k = j; k <= last; k++) {
        sums[offset + k] += total(lanes, (k - j) * LANES) + super.dot(columns[k], v, end, to);
      }
    }
  }

  private static void dotThree(
      double[] a, double[] b, double[] c, double[] v, int from, int end, double[] lanes) {
    DoubleVector first = DoubleVector.zero(SPECIES);
    DoubleVector second = DoubleVector.zero(SPECIES);
    DoubleVector third = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      DoubleVector entries = load(v, i);
      first = first.add(load(a, i).mul(entries));
      second = second.add(load(b, i).mul(entries));
      third = third.add(load(c, i).mul(entries));
    }
    first.intoArray(lanes, 0);
    second.intoArray(lanes, LANES);
    third.intoArray(lanes, 2 * LANES);
  }

  @Override
  public void addProducts(
      double[] a, int aShift, double[] b, int bShift, double[] out, int from, int to) {
    int end = bodyEnd(from, to);
    for (int i = from; i < end; i += LANES) {
      load(out, i).add(load(a, i + aShift).mul(load(b, i + bShift))).intoArray(out, i);
    }
    super.addProducts(a, aShift, b, bShift, out, end, to);
  }

  @Override
  public void multiply(double[] a, double[] b, double[] out, int from, int to) {
    int end = bodyEnd(from, to);
    for (int i = from; i < end; i += LANES) {
      load(a, i).mul(load(b, i)).intoArray(out, i);
    }
    super.multiply(a, b, out, end, to);
  }
}
