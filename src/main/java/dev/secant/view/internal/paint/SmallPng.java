package dev.secant.view.internal.paint;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes a PNG with a {@link Palette}, for a notebook to keep. ImageIO cannot be told to leave the
 * rows unfiltered, and its filters make an image of indices larger.
 */
final class SmallPng {
  private static final long SIGNATURE = 0x89504E470D0A1A0AL;
  private static final byte BITS = 8;
  private static final byte INDEXED = 3;

  private SmallPng() {}

  /** Takes an image of type {@code TYPE_INT_ARGB}. */
  static byte[] of(BufferedImage image) throws IOException {
    int width = image.getWidth();
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    Palette palette = Palette.of(pixels, width);
    ByteBuffer header =
        ByteBuffer.allocate(13).putInt(width).putInt(image.getHeight()).put(BITS).put(INDEXED);
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.colours().length);
    ByteBuffer opacities = ByteBuffer.allocate(palette.colours().length);
    for (int argb : palette.colours()) {
      colours.put((byte) (argb >> 16)).putShort((short) argb);
      opacities.put((byte) (argb >> 24));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeLong(SIGNATURE);
    writeChunk(out, "IHDR", header.array());
    writeChunk(out, "PLTE", colours.array());
    writeChunk(out, "tRNS", opacities.array());
    writeChunk(out, "IDAT", deflated(palette.indices(), width));
    writeChunk(out, "IEND", new byte[0]);
    return bytes.toByteArray();
  }

  private static byte[] deflated(byte[] indices, int width) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION);
    try (DeflaterOutputStream rows = new DeflaterOutputStream(bytes, deflater)) {
      for (int start = 0; start < indices.length; start += width) {
        rows.write(0); // No filter.
        rows.write(indices, start, width);
      }
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  private static void writeChunk(DataOutputStream out, String type, byte[] data)
      throws IOException {
    CRC32 check = new CRC32();
    check.update(type.getBytes(StandardCharsets.US_ASCII));
    check.update(data);
    out.writeInt(data.length);
    out.writeBytes(type);
    out.write(data);
    out.writeInt((int) check.getValue());
  }
}
