package dev.secant.view.internal.paint;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An image in at most 256 colours. The colours of lines, letters and areas are kept. The many
 * blends along their edges, which would take most of a PNG's bytes, are rounded to a few.
 *
 * @param colours in ARGB
 * @param indices into the colours, row by row
 */
record Palette(int[] colours, byte[] indices) {
  private static final int BINS = 1 << 19;

  /** How far a blend may move, out of 255. An edge is half a pixel of the page wide. */
  private static final int TOLERANCE = 40;

  /** Reduces ARGB pixels in rows of this width. */
  static Palette of(int[] pixels, int width) {
    int[] counts = new int[BINS];
    int[] samples = new int[BINS];
    boolean[] solid = new boolean[BINS];
    for (int i = 0; i < pixels.length; i++) {
      int pixel = pixels[i];
      int bin = bin(pixel);
      counts[bin]++;
      if (!solid[bin]) {
        samples[bin] = pixel;
        // An edge is one pixel wide, so its blends fill no square of four.
        solid[bin] =
            i > width
                && pixel == pixels[i - 1]
                && pixel == pixels[i - width]
                && pixel == pixels[i - width - 1];
      }
    }
    int[] used =
        IntStream.range(0, BINS)
            .filter(bin -> counts[bin] > 0)
            .boxed()
            .sorted(
                Comparator.comparing((Integer bin) -> !solid[bin])
                    .thenComparing(bin -> -counts[bin]))
            .mapToInt(bin -> bin)
            .toArray();
    int[] colours = {samples[used[0]]};
    for (int bin : used) {
      int error = distance(samples[bin], colours[nearest(colours, samples[bin])]);
      if (colours.length < 256 && error > (solid[bin] ? 0 : TOLERANCE)) {
        colours = Arrays.copyOf(colours, colours.length + 1);
        colours[colours.length - 1] = samples[bin];
      }
    }
    byte[] indexOfBin = new byte[BINS];
    for (int bin : used) {
      indexOfBin[bin] = (byte) nearest(colours, samples[bin]);
    }
    byte[] indices = new byte[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      indices[i] = indexOfBin[bin(pixels[i])];
    }
    return new Palette(colours, indices);
  }

  /** Four bits of opacity and five of each colour. */
  private static int bin(int argb) {
    return (argb >>> 28) << 15
        | (argb >> 19 & 31) << 10
        | (argb >> 11 & 31) << 5
        | (argb >> 3 & 31);
  }

  private static int nearest(int[] colours, int argb) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int k = 0; k < colours.length; k++) {
      int distance = distance(colours[k], argb);
      if (distance < least) {
        least = distance;
        best = k;
      }
    }
    return best;
  }

  /** The largest difference in red, green or blue, on a black page or on a white one. */
  private static int distance(int one, int other) {
    int most = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int onBlack =
          ((one >>> 24) * (one >> shift & 255) - (other >>> 24) * (other >> shift & 255)) / 255;
      int onWhite = onBlack - (one >>> 24) + (other >>> 24);
      most = Math.max(most, Math.max(Math.abs(onBlack), Math.abs(onWhite)));
    }
    return most;
  }
}
