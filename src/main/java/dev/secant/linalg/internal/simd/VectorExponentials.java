package dev.secant.linalg.internal.simd;

import static dev.secant.linalg.internal.simd.Exponentials.INVERSE_LOG_2;
import static dev.secant.linalg.internal.simd.Exponentials.LOG_2_HIGH;
import static dev.secant.linalg.internal.simd.Exponentials.LOG_2_LOW;
import static dev.secant.linalg.internal.simd.Exponentials.ROOT_HALF_BITS;
import static dev.secant.linalg.internal.simd.Exponentials.ROUNDER;
import static dev.secant.linalg.internal.simd.Exponentials.ROUNDER_BITS;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The series of {@link Exponentials} on the Vector API, operation for operation. Each returns the
 * number of entries it has done.
 */
final class VectorExponentials {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private VectorExponentials() {}

  static int exp(double[] a, int from, double[] out, int to, int n) {
    int end = SPECIES.loopBound(n);
    for (int i = 0; i < end; i += SPECIES.length()) {
      DoubleVector x = fromArray(SPECIES, a, from + i);
      DoubleVector rounded = x.mul(INVERSE_LOG_2).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector high = x.sub(k.mul(LOG_2_HIGH));
      DoubleVector low = k.mul(LOG_2_LOW);
      DoubleVector r = high.sub(low);
      DoubleVector z = r.mul(r);
      DoubleVector even = z.mul(1.0 / 479001600).add(1.0 / 3628800).mul(z).add(1.0 / 40320);
      even = even.mul(z).add(1.0 / 720).mul(z).add(1.0 / 24).mul(z).add(0.5);
      DoubleVector odd = z.mul(1.0 / 6227020800L).add(1.0 / 39916800).mul(z).add(1.0 / 362880);
      odd = odd.mul(z).add(1.0 / 5040).mul(z).add(1.0 / 120).mul(z).add(1.0 / 6);
      DoubleVector power = rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles();
      odd.mul(r).add(even).mul(z).sub(low).add(high).add(1).mul(power).intoArray(out, to + i);
    }
    return end;
  }

  static int log(double[] a, int from, double[] out, int to, int n) {
    int end = SPECIES.loopBound(n);
    for (int i = 0; i < end; i += SPECIES.length()) {
      LongVector bits = fromArray(SPECIES, a, from + i).reinterpretAsLongs();
      LongVector exponent = bits.sub(ROOT_HALF_BITS).lanewise(ASHR, 52);
      DoubleVector k = exponent.add(ROUNDER_BITS).reinterpretAsDoubles().sub(ROUNDER);
      DoubleVector f = bits.sub(exponent.lanewise(LSHL, 52)).reinterpretAsDoubles().sub(1);
      DoubleVector s = f.div(f.add(2));
      DoubleVector z = s.mul(s);
      DoubleVector w = z.mul(z);
      DoubleVector odd = w.mul(2.0 / 19).add(2.0 / 15).mul(w).add(2.0 / 11);
      odd = odd.mul(w).add(2.0 / 7).mul(w).add(2.0 / 3);
      DoubleVector even = w.mul(2.0 / 21).add(2.0 / 17).mul(w).add(2.0 / 13);
      even = even.mul(w).add(2.0 / 9).mul(w).add(2.0 / 5);
      DoubleVector half = f.mul(f).mul(0.5);
      DoubleVector small = even.mul(z).add(odd).mul(z).add(half).mul(s).add(k.mul(LOG_2_LOW));
      small.sub(half).add(f).add(k.mul(LOG_2_HIGH)).intoArray(out, to + i);
    }
    return end;
  }
}
