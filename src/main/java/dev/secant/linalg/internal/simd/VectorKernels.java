package dev.secant.linalg.internal.simd;

import java.util.List;

/**
 * The kernels on the Vector API: a body of whole vectors, and a plain tail. Until {@link
 * VectorLoop} switches, a plain loop with the same bits stands in for the body. Columns are read
 * three at a time, so that their memory accesses overlap.
 */
final class VectorKernels extends Kernels {
  private final double[] in = new double[VectorLoop.PROBE];
  private final double[] out = new double[VectorLoop.PROBE];
  private final double[][] three = {in, in, in};

  private final VectorLoop dot =
      new VectorLoop(n -> VectorBodies.dot(in, in, 0, n - n % (2 * LANES), out));
  private final VectorLoop dotThree =
      new VectorLoop(n -> VectorBodies.dotThree(in, in, in, in, 0, n, out));
  private final VectorLoop dotSix =
      new VectorLoop(n -> VectorBodies.dotSix(in, in, in, in, in, 0, n, out));
  private final VectorLoop maxAbs = new VectorLoop(n -> out[0] = VectorBodies.maxAbs(in, 0, n));
  private final VectorLoop combine =
      new VectorLoop(n -> VectorBodies.combine(1, in, 1, in, out, 0, n));
  private final VectorLoop addThree =
      new VectorLoop(n -> VectorBodies.addThree(1, in, in, three, 0, out, 0, n));
  private final VectorLoop addProducts =
      new VectorLoop(n -> VectorBodies.addProducts(in, 0, in, 0, out, 0, n));

  List<VectorLoop> loops() {
    return List.of(dot, dotThree, dotSix, maxAbs, combine, addThree, addProducts);
  }

  /** Switches to every vector body at once, so that a test can compare them with the plain ones. */
  VectorKernels vectorizedNow() {
    loops().forEach(VectorLoop::switchNow);
    return this;
  }

  private static int bodyEnd(int from, int to) {
    return to - (to - from) % LANES;
  }

  /** The sums of products in {@code width} lanes, as the vector bodies form them. */
  private static void laneSums(
      double[] a, double[] b, int from, int end, int width, double[] lanes, int offset) {
    for (int lane = 0; lane < width; lane++) {
      lanes[offset + lane] = 0;
    }
    for (int i = from; i < end; i += width) {
      for (int lane = 0; lane < width; lane++) {
        lanes[offset + lane] += a[i + lane] * b[i + lane];
      }
    }
  }

  // Lanes are added in order, since reduceLanes may round differently once it is compiled.

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    if (to - from < 4 * LANES) {
      return super.dot(a, b, from, to);
    }
    int end = to - (to - from) % (2 * LANES);
    double[] lanes = new double[2 * LANES];
    if (dot.isReady(end - from)) {
      VectorBodies.dot(a, b, from, end, lanes);
    } else {
      laneSums(a, b, from, end, 2 * LANES, lanes, 0);
    }
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[lane] + lanes[LANES + lane];
    }
    return sum + super.dot(a, b, end, to);
  }

  @Override
  public void dots(
      double[][] columns, int count, double[] v, int from, int to, double[] sums, int offset) {
    int end = bodyEnd(from, to);
    double[] lanes = new double[3 * LANES];
    boolean ready = dotThree.isReady((long) count * (end - from));
    for (int j = 0; j < count; j += 3) {
      // A short last group repeats a column, so a product does not depend on its place.
      int last = Math.min(j + 2, count - 1);
      if (ready) {
        double[] middle = columns[Math.min(j + 1, last)];
        VectorBodies.dotThree(columns[j], middle, columns[last], v, from, end, lanes);
      }
      for (int k = j; k <= last; k++) {
        if (!ready) {
          laneSums(columns[k], v, from, end, LANES, lanes, (k - j) * LANES);
        }
        double sum = 0;
        for (int lane = 0; lane < LANES; lane++) {
          sum += lanes[(k - j) * LANES + lane];
        }
        sums[offset + k] += sum + super.dot(columns[k], v, end, to);
      }
    }
  }

  @Override
  public void dots(
      double[][] columns,
      int count,
      double[] v,
      double[] w,
      int from,
      int to,
      double[] sums,
      int vOffset,
      int wOffset) {
    if ((to - from) % LANES != 0 || !dotSix.isReady((long) count * (to - from))) {
      super.dots(columns, count, v, w, from, to, sums, vOffset, wOffset);
      return;
    }
    double[] lanes = new double[6 * LANES];
    for (int j = 0; j < count; j += 3) {
      int last = Math.min(j + 2, count - 1);
      double[] middle = columns[Math.min(j + 1, last)];
      VectorBodies.dotSix(columns[j], middle, columns[last], v, w, from, to, lanes);
      addLanes(lanes, 0, last + 1 - j, sums, vOffset + j);
      addLanes(lanes, 3, last + 1 - j, sums, wOffset + j);
    }
  }

  /** Adds the lanes of some consecutive vectors, in order, to one sum for each. */
  static void addLanes(double[] lanes, int first, int count, double[] sums, int offset) {
    for (int k = 0; k < count; k++) {
      double sum = 0;
      for (int lane = 0; lane < LANES; lane++) {
        sum += lanes[(first + k) * LANES + lane];
      }
      sums[offset + k] += sum;
    }
  }

  @Override
  public double maxAbs(double[] a, int from, int to) {
    if (!maxAbs.isReady(to - from)) {
      return super.maxAbs(a, from, to);
    }
    int end = bodyEnd(from, to);
    return Math.max(VectorBodies.maxAbs(a, from, end), super.maxAbs(a, end, to));
  }

  @Override
  public void combine(
      double alpha, double[] a, double beta, double[] b, double[] out, int from, int to) {
    int end = from;
    if (combine.isReady(to - from)) {
      end = bodyEnd(from, to);
      VectorBodies.combine(alpha, a, beta, b, out, from, end);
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
    if (count >= 3 && addThree.isReady((long) count * (end - from))) {
      for (; j + 3 <= count; j += 3) {
        VectorBodies.addThree(
            j == 0 ? alpha : 1, j == 0 ? a : out, weights, columns, j, out, from, end);
      }
    }
    for (; j < count; j++) {
      combine(j == 0 ? alpha : 1, j == 0 ? a : out, weights[j], columns[j], out, from, end);
    }
    super.combine(alpha, a, weights, columns, count, out, end, to);
  }

  @Override
  public void addProducts(
      double[] a, int aShift, double[] b, int bShift, double[] out, int from, int to) {
    int end = from;
    if (addProducts.isReady(to - from)) {
      end = bodyEnd(from, to);
      VectorBodies.addProducts(a, aShift, b, bShift, out, from, end);
    }
    super.addProducts(a, aShift, b, bShift, out, end, to);
  }
}
