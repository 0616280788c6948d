package dev.secant.grid.internal;

import dev.secant.linalg.internal.Convolution;
import java.util.Arrays;

/**
 * The eigenvectors of the second difference along an axis: sines from a fixed lower end, cosines
 * from a free one. Mode m at node j is a sine or cosine of π(m + shift)j/N for N cells. On a
 * periodic axis it is the sum of the cosine and the sine of 2πmj/N, as in the Hartley transform.
 *
 * <p>Sums over them take O(N log N) operations for any N, by Bluestein's identity 2ab = a² + b² −
 * (a − b)², which makes them a convolution.
 */
final class Modes {
  private final Axis axis;
  private final int count;

  /** Twice the frequency of the lowest mode, in half waves over the axis. */
  private final int lowest;

  private final Complex nodeChirp;
  private final Complex modeChirp;
  private final Convolution analysis;
  private final Convolution synthesis;
  private final ThreadLocal<Complex> work;

  private static final class Complex {
    final double[] re;
    final double[] im;

    Complex(int length) {
      re = new double[length];
      im = new double[length];
    }

    void set(int index, double modulus, double angle) {
      re[index] = modulus * Math.cos(angle);
      im[index] = modulus * Math.sin(angle);
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // The work arrays depend on the axis.
  Modes(Axis axis) {
    this.axis = axis;
    count = axis.count();
    lowest = axis.periodic() ? 0 : axis.nodes() - count;
    nodeChirp = new Complex(count);
    modeChirp = new Complex(count);
    for (int i = 0; i < count; i++) {
      long frequency = 2L * i + lowest;
      double squaredNorm = axis.periodic() || frequency % (2L * axis.cells()) == 0 ? 1 : 0.5;
      nodeChirp.set(i, 1, chirp(2L * (i + axis.first())));
      modeChirp.set(
          i, 1 / Math.sqrt(squaredNorm * axis.cells() * axis.spacing()), chirp(frequency));
    }
    analysis = filter(lowest - 2 * axis.first());
    synthesis = filter(2 * axis.first() - lowest);
    int size = analysis.length();
    work = ThreadLocal.withInitial(() -> new Complex(size));
  }

  /** The ratio of ∫u′² to the trapezoidal ∫u² for a mode. */
  double eigenvalue(int mode) {
    double root = 2 * Math.sin(Math.PI * (2.0 * mode + lowest) / (4.0 * halfWave()));
    return root * root / (axis.spacing() * axis.spacing());
  }

  /**
   * Multiplies a line of {@code v} in place by Q or its transpose, where the columns of Q are the
   * modes, orthonormal under the trapezoidal rule.
   */
  void multiply(double[] v, int start, int stride, boolean transposed) {
    Complex before = transposed ? nodeChirp : modeChirp;
    Complex after = transposed ? modeChirp : nodeChirp;
    Convolution filter = transposed ? analysis : synthesis;
    double[] re = work.get().re;
    double[] im = work.get().im;
    for (int i = 0; i < count; i++) {
      re[i] = v[start + i * stride] * before.re[i];
      im[i] = v[start + i * stride] * before.im[i];
    }
    Arrays.fill(re, count, re.length, 0);
    Arrays.fill(im, count, re.length, 0);
    filter.apply(re, im);
    for (int i = 0; i < count; i++) {
      double cosine = re[i] * after.re[i] - im[i] * after.im[i];
      double sine = re[i] * after.im[i] + im[i] * after.re[i];
      v[start + i * stride] = axis.periodic() ? cosine + sine : axis.freeLower() ? cosine : sine;
    }
  }

  /** The cells in half a wave of frequency 1. */
  private double halfWave() {
    return axis.periodic() ? axis.cells() / 2.0 : axis.cells();
  }

  /** The angle πa²/(2N) for a = twice / 2, reduced in whole numbers to keep its digits. */
  private double chirp(long twice) {
    return Math.PI * (double) (twice * twice % (16L * axis.cells())) / (8.0 * halfWave());
  }

  private Convolution filter(int twiceShift) {
    return new Convolution(1 - count, count - 1, lag -> -chirp(2L * lag + twiceShift));
  }
}
