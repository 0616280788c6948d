package dev.secant.linalg.internal;

/** Weights that look random, for probes that must not line up with the structure of a problem. */
public final class ProbeWeights {
  private ProbeWeights() {}

  /** A fixed, scattered number between ½ and 1½ in magnitude, by the mixer of SplitMix64. */
  public static double weight(long index) {
    long bits = (index + 1) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    double uniform = (bits >> 11) * 0x1p-52;
    return uniform + Math.copySign(0.5, uniform);
  }
}
