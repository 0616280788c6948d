package dev.secant.view.internal;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Cuts an image down to its 256 commonest colours, which makes a chart's PNG far smaller. */
final class Palette {
  private static final int BINS = 1 << 19;

  private Palette() {}

  static BufferedImage reduce(BufferedImage image) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    int[] counts = new int[BINS];
    int[] colours = new int[BINS];
    for (int pixel : pixels) {
      int bin = bin(pixel);
      // Sampled anew as the count doubles, so a flat colour outlasts the blends at its edge.
      if (Integer.bitCount(++counts[bin]) == 1) {
        colours[bin] = pixel;
      }
    }
    int[] used = IntStream.range(0, BINS).filter(bin -> counts[bin] > 0).toArray();
    int[] palette =
        IntStream.of(used)
            .boxed()
            .sorted(Comparator.comparingInt(bin -> -counts[bin]))
            .limit(256)
            .mapToInt(bin -> colours[bin])
            .toArray();
    byte[] nearest = new byte[BINS];
    for (int bin : used) {
      nearest[bin] = (byte) nearest(palette, colours[bin]);
    }
    IndexColorModel model =
        new IndexColorModel(8, palette.length, palette, 0, true, -1, DataBuffer.TYPE_BYTE);
    BufferedImage reduced =
        new BufferedImage(
            image.getWidth(), image.getHeight(), BufferedImage.TYPE_BYTE_INDEXED, model);
    byte[] indices = ((DataBufferByte) reduced.getRaster().getDataBuffer()).getData();
    for (int i = 0; i < pixels.length; i++) {
      indices[i] = nearest[bin(pixels[i])];
    }
    return reduced;
  }

  /** Four bits of opacity and five of each colour. */
  private static int bin(int argb) {
    return (argb >>> 28) << 15
        | (argb >> 19 & 31) << 10
        | (argb >> 11 & 31) << 5
        | (argb >> 3 & 31);
  }

  private static int nearest(int[] palette, int argb) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int k = 0; k < palette.length; k++) {
      int distance = 0;
      for (int shift = 0; shift < 32; shift += 8) {
        int difference = (palette[k] >>> shift & 255) - (argb >>> shift & 255);
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        best = k;
      }
    }
    return best;
  }
}
