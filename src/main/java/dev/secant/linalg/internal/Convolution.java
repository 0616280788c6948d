package dev.secant.linalg.internal;

import java.util.function.IntToDoubleFunction;

/** Cyclic convolution with a fixed complex filter, by fast Fourier transforms. Thread-safe. */
public final class Convolution {
  private final int length;
  private final double[] twiddleRe;
  private final double[] twiddleIm;
  private final double[] filterRe;
  private final double[] filterIm;

  /** The filter exp(i · angle(lag)) for lags from {@code lowest} to {@code highest}. */
  public Convolution(int lowest, int highest, IntToDoubleFunction angle) {
    length = Math.multiplyExact(Integer.highestOneBit(Math.max(1, highest - lowest)), 2);
    twiddleRe = new double[length];
    twiddleIm = new double[length];
    for (int half = 1; half < length; half *= 2) {
      for (int i = 0; i < half; i++) {
        twiddleRe[half + i] = StrictMath.cos(Math.PI * i / half);
        twiddleIm[half + i] = -StrictMath.sin(Math.PI * i / half);
      }
    }
    filterRe = new double[length];
    filterIm = new double[length];
    for (int lag = lowest; lag <= highest; lag++) {
      filterRe[Math.floorMod(lag, length)] = StrictMath.cos(angle.applyAsDouble(lag)) / length;
      filterIm[Math.floorMod(lag, length)] = StrictMath.sin(angle.applyAsDouble(lag)) / length;
    }
    forward(filterRe, filterIm);
  }

  /** The length of the arrays: a power of two with room for every lag. */
  public int length() {
    return length;
  }

  /** Replaces each zⱼ by Σₖ filter(j - k) zₖ. */
  public void apply(double[] re, double[] im) {
    forward(re, im);
    for (int i = 0; i < length; i++) {
      double real = re[i] * filterRe[i] - im[i] * filterIm[i];
      im[i] = re[i] * filterIm[i] + im[i] * filterRe[i];
      re[i] = real;
    }
    backward(re, im);
  }

  /** Leaves the transform in bit-reversed order: a convolution needs no other. */
  private void forward(double[] re, double[] im) {
    for (int half = length / 2; half >= 1; half /= 2) {
      for (int block = 0; block < length; block += 2 * half) {
        for (int i = 0; i < half; i++) {
          int a = block + i;
          int b = a + half;
          double real = re[a] - re[b];
          double imaginary = im[a] - im[b];
          re[a] += re[b];
          im[a] += im[b];
          re[b] = real * twiddleRe[half + i] - imaginary * twiddleIm[half + i];
          im[b] = real * twiddleIm[half + i] + imaginary * twiddleRe[half + i];
        }
      }
    }
  }

  private void backward(double[] re, double[] im) {
    for (int half = 1; half < length; half *= 2) {
      for (int block = 0; block < length; block += 2 * half) {
        for (int i = 0; i < half; i++) {
          int a = block + i;
          int b = a + half;
          double real = re[b] * twiddleRe[half + i] + im[b] * twiddleIm[half + i];
          double imaginary = im[b] * twiddleRe[half + i] - re[b] * twiddleIm[half + i];
          re[b] = re[a] - real;
          im[b] = im[a] - imaginary;
          re[a] += real;
          im[a] += imaginary;
        }
      }
    }
  }
}
