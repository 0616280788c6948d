package dev.secant.formula.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws magnitudes, positions and frequencies from a quantity's values on the rows of a table. A
 * signal on the same rows, such as the residuals of the best fit so far, shows where peaks and
 * oscillations remain to be explained.
 */
public final class DataScales {
  /** Frequencies of the periodogram for each cycle over the range of the data. */
  private static final int OVERSAMPLING = 4;

  private static final int MAX_FREQUENCIES = 16_384;
  private static final int DOMINANT_FREQUENCIES = 6;

  /**
   * Uneven spacing resolves frequencies beyond Nyquist's for the mean spacing, up to this factor.
   */
  private static final int BEYOND_NYQUIST = 8;

  /** Magnitudes below this fraction of the largest are not drawn. */
  private static final double SMALLEST = 1e-9;

  private record Range(double low, double high) {
    static Range of(double[] values) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (double value : values) {
        if (Double.isFinite(value)) {
          low = value < low ? value : low;
          high = value > high ? value : high;
        }
      }
      return new Range(low, high);
    }

    double span() {
      return high - low;
    }
  }

  private final double[] signal;
  private final double[] cumulativeSquares;
  private final int tableRows;

  /** For each term, its dominant frequencies in radians over its range. */
  private final Map<ModelTerm, double[]> spectra = new IdentityHashMap<>();

  /** The rows may be a sample of a table that has {@code tableRows}. */
  public DataScales(double[] signal, int tableRows) {
    this.tableRows = tableRows;
    double[] finite = Arrays.stream(signal).map(v -> Double.isFinite(v) ? v : 0).toArray();
    double[] sorted = finite.clone();
    Arrays.sort(sorted);
    double median = sorted[sorted.length / 2];
    double span = Math.max(Double.MIN_NORMAL, Range.of(finite).span());
    this.signal = Arrays.stream(finite).map(v -> (v - median) / span).toArray();
    cumulativeSquares = new double[signal.length];
    double sum = 0;
    for (int i = 0; i < signal.length; i++) {
      sum += this.signal[i] * this.signal[i];
      cumulativeSquares[i] = sum;
    }
  }

  /** One row's magnitude, the range, or anything between the least and the greatest magnitude. */
  double magnitude(double[] values, SplittableRandom random) {
    double choice = random.nextDouble();
    double one = Math.abs(values[random.nextInt(values.length)]);
    if (values.length == 1 || (choice < 0.4 && one > 0 && Double.isFinite(one))) {
      return one;
    }
    Range range = Range.of(values);
    if (choice < 0.6 && range.span() > 0) {
      return range.span();
    }
    double greatest = Math.max(-range.low, range.high);
    double least = greatest;
    for (double value : values) {
      least = value != 0 && Math.abs(value) < least ? Math.abs(value) : least;
    }
    return logUniform(Math.max(least, SMALLEST * greatest), greatest, random);
  }

  /** A value where the signal is large, a quantile, or anywhere in the range. */
  double position(double[] values, SplittableRandom random) {
    double choice = random.nextDouble();
    if (choice < 0.25) {
      Range range = Range.of(values);
      return range.low + random.nextDouble() * range.span();
    }
    double total = cumulativeSquares[signal.length - 1];
    if (choice < 0.5 || total == 0) {
      return values[random.nextInt(values.length)];
    }
    int found = Arrays.binarySearch(cumulativeSquares, random.nextDouble() * total);
    return values[Math.min(values.length - 1, found < 0 ? -found - 1 : found)];
  }

  /** A value outside the range, where a threshold or a pole may lie. */
  double outside(double[] values, SplittableRandom random) {
    Range range = Range.of(values);
    double gap = range.span() * logUniform(1e-3, 10, random);
    return random.nextBoolean() ? range.low - gap : range.high + gap;
  }

  /** An angular frequency with respect to a term's values: mostly a dominant one of the signal. */
  double frequency(ModelTerm term, double[] values, SplittableRandom random) {
    Range range = Range.of(values);
    double[] dominant = spectra.computeIfAbsent(term, key -> dominantFrequencies(values, range));
    double choice = random.nextDouble();
    if (choice < 0.25 || dominant.length == 0) {
      return logUniform(0.5, Math.PI * values.length / 2, random) / range.span();
    }
    int rank = Math.min(dominant.length - 1, Long.numberOfTrailingZeros(random.nextLong()));
    // sin² and |sin| oscillate at twice the frequency of their argument.
    return (choice < 0.35 ? 0.5 : 1) * dominant[rank] / range.span();
  }

  /** The highest peaks of Schuster's periodogram, which needs no even spacing. */
  private double[] dominantFrequencies(double[] values, Range range) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double gap = range.span();
    for (int i = 1; i < sorted.length; i++) {
      gap = sorted[i] > sorted[i - 1] ? Math.min(gap, sorted[i] - sorted[i - 1]) : gap;
    }
    double cycles = Math.min(range.span() / gap, (double) BEYOND_NYQUIST * tableRows) / 2;
    int count = (int) Math.min(MAX_FREQUENCIES, OVERSAMPLING * cycles);
    double increment = 2 * Math.PI / OVERSAMPLING;
    double[] angles =
        Arrays.stream(values)
            .map(v -> Double.isFinite(v) ? increment * (v - range.low) / range.span() : 0)
            .toArray();
    double[] power = periodogram(angles, count);
    return IntStream.range(1, count)
        .filter(k -> power[k] > power[k - 1] && power[k] >= power[k + 1])
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -power[k]))
        .limit(DOMINANT_FREQUENCIES)
        .mapToDouble(k -> increment * k)
        .toArray();
  }

  /** |Σ yᵢ exp(i k θᵢ)|² for k from 0 to count, by repeated rotation. */
  private double[] periodogram(double[] angles, int count) {
    double mean = Arrays.stream(signal).average().orElse(0);
    double[] cosines = Arrays.stream(angles).map(Math::cos).toArray();
    double[] sines = Arrays.stream(angles).map(Math::sin).toArray();
    double[] real = Arrays.stream(signal).map(y -> y - mean).toArray();
    double[] imaginary = new double[real.length];
    double[] power = new double[count + 1];
    for (int k = 1; k <= count; k++) {
      power[k] = rotate(real, imaginary, cosines, sines);
    }
    return power;
  }

  private static double rotate(double[] real, double[] imaginary, double[] cos, double[] sin) {
    double realSum = 0;
    double imaginarySum = 0;
    for (int i = 0; i < real.length; i++) {
      double next = real[i] * cos[i] - imaginary[i] * sin[i];
      imaginary[i] = real[i] * sin[i] + imaginary[i] * cos[i];
      real[i] = next;
      realSum += next;
      imaginarySum += imaginary[i];
    }
    return realSum * realSum + imaginarySum * imaginarySum;
  }

  static double logUniform(double low, double high, SplittableRandom random) {
    return low * Math.pow(high / low, random.nextDouble());
  }
}
