package dev.secant.io.internal;

import dev.secant.io.internal.Fault.Remedy;
import dev.secant.linalg.internal.Heap;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** A file being read, by the name that messages give it. */
record Source(String name) {
  private static final int LONGEST_QUOTE = 50;

  /** Opens a file, through gzip if it is compressed. */
  static InputStream open(Path path) throws IOException {
    if (!Files.exists(path) || Files.isDirectory(path)) {
      throw new IllegalArgumentException(
          "There is no file "
              + path.toAbsolutePath().normalize()
              + ". Check the name and the folder.");
    }
    boolean compressed = isCompressed(path);
    InputStream in = Files.newInputStream(path);
    try {
      return new BufferedInputStream(compressed ? new GZIPInputStream(in) : in);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  static boolean isCompressed(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return in.read() == 0x1f && in.read() == 0x8b;
    }
  }

  /** Throws unless this many more bytes fit in the heap. */
  void reserve(double bytes) {
    try {
      Heap.reserveBytes("Reading " + name, bytes);
    } catch (IllegalArgumentException full) {
      throw new Fault(String.valueOf(full.getMessage()), List.of());
    }
  }

  /**
   * The refusal for what no estimate foresaw, such as one line that fills the heap. Readers hold
   * all that they allocate in local variables, so the memory is free again by now.
   */
  IllegalArgumentException exhausted() {
    return new IllegalArgumentException(
        "Reading "
            + name
            + " needs more than the free memory. Split the file, or raise the limit with -Xmx.");
  }

  /** A piece of the file, short enough to quote. */
  static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text;
    return '"' + start.replaceAll("\\p{Cc}", " ") + '"';
  }

  /** A fault at a line, with any options of the table format that may settle it. */
  Fault fault(long line, String cause, Remedy... remedies) {
    return new Fault(name + ", line " + line + ": " + cause, List.of(remedies));
  }
}
