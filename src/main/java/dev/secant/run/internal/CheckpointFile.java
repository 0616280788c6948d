package dev.secant.run.internal;

import dev.secant.io.internal.AtomicFiles;
import dev.secant.linalg.internal.Heap;
import dev.secant.run.Work;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The contents of a checkpoint, and their format on disk, which docs/checkpoints.md describes.
 *
 * @param fingerprint a checksum of the start and the bounds
 */
record CheckpointFile(String problem, int fingerprint, Progress progress) {
  private static final byte[] MAGIC = "SECANTCP".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 1;
  private static final int CHUNK = 8192;

  void write(Path path) {
    AtomicFiles.write(
        path,
        stream -> {
          CRC32C checksum = new CRC32C();
          DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
          out.write(MAGIC);
          out.writeInt(VERSION);
          writeText(out, problem);
          out.writeInt(fingerprint);
          writeText(out, progress.method());
          out.writeDouble(progress.referenceNorm());
          out.writeInt(progress.counts().size());
          for (Map.Entry<Work, Long> count : progress.counts().entrySet()) {
            writeText(out, count.getKey().name());
            out.writeLong(count.getValue());
          }
          writeArray(out, progress.x());
          Map<String, double[]> columns = new LinkedHashMap<>();
          progress
              .history()
              .columns()
              .forEach(name -> columns.put(name, progress.history().column(name)));
          writeArrays(out, columns);
          writeArrays(out, progress.learnt());
          out.writeInt((int) checksum.getValue());
        });
  }

  static CheckpointFile read(Path path) {
    try {
      verify(path);
      try (DataInputStream in = open(path)) {
        in.skipNBytes(MAGIC.length + Integer.BYTES);
        String problem = readText(in);
        int fingerprint = in.readInt();
        String method = readText(in);
        double referenceNorm = in.readDouble();
        Map<Work, Long> counts = new EnumMap<>(Work.class);
        for (int left = in.readInt(); left > 0; left--) {
          counts.put(Work.valueOf(readText(in)), in.readLong());
        }
        double[] x = readArray(in);
        return new CheckpointFile(
            problem,
            fingerprint,
            new Progress(
                method,
                x,
                x,
                HistoryBuilder.of(readArrays(in)),
                counts,
                referenceNorm,
                readArrays(in)));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Cannot read the checkpoint " + path + ": " + failure, failure);
    }
  }

  static IllegalArgumentException refusal(Path path, String cause) {
    return new IllegalArgumentException(
        "The checkpoint "
            + path
            + " "
            + cause
            + ". It was left as it is: name another file, or delete it to start afresh.");
  }

  /** Nothing in the file is trusted, its lengths least of all, until the checksum matches. */
  private static void verify(Path path) throws IOException {
    long left = Files.size(path) - MAGIC.length - 2 * Integer.BYTES;
    try (DataInputStream in = open(path)) {
      if (left < 0 || !Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw refusal(path, "is damaged, or is not a Secant checkpoint");
      }
      int version = in.readInt();
      CRC32C checksum = new CRC32C();
      checksum.update(MAGIC);
      checksum.update(ByteBuffer.allocate(Integer.BYTES).putInt(version).array());
      for (; left > 0; left -= CHUNK) {
        checksum.update(in.readNBytes((int) Math.min(CHUNK, left)));
      }
      if (in.readInt() != (int) checksum.getValue()) {
        throw refusal(path, "is damaged: its checksum does not match");
      }
      if (version != VERSION) {
        throw refusal(path, "has format version " + version + ", which needs a newer Secant");
      }
    }
  }

  private static DataInputStream open(Path path) throws IOException {
    InputStream file = new FileInputStream(path.toFile());
    return new DataInputStream(new BufferedInputStream(file, 1 << 16));
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
  }

  private static void writeArrays(DataOutputStream out, Map<String, double[]> arrays)
      throws IOException {
    out.writeInt(arrays.size());
    for (Map.Entry<String, double[]> array : arrays.entrySet()) {
      writeText(out, array.getKey());
      writeArray(out, array.getValue());
    }
  }

  private static Map<String, double[]> readArrays(DataInputStream in) throws IOException {
    Map<String, double[]> arrays = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      arrays.put(readText(in), readArray(in));
    }
    return arrays;
  }

  private static void writeArray(DataOutputStream out, double[] array) throws IOException {
    out.writeInt(array.length);
    ByteBuffer buffer = ByteBuffer.allocate(Math.min(CHUNK, array.length) * Double.BYTES);
    for (int from = 0, count; from < array.length; from += count) {
      count = Math.min(CHUNK, array.length - from);
      buffer.asDoubleBuffer().put(array, from, count);
      out.write(buffer.array(), 0, count * Double.BYTES);
    }
  }

  private static double[] readArray(DataInputStream in) throws IOException {
    int length = in.readInt();
    Heap.reserve("The checkpoint", length);
    double[] array = new double[length];
    for (int from = 0, count; from < length; from += count) {
      count = Math.min(CHUNK, length - from);
      ByteBuffer.wrap(in.readNBytes(count * Double.BYTES)).asDoubleBuffer().get(array, from, count);
    }
    return array;
  }
}
