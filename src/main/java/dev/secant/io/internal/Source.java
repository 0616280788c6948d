package dev.secant.io.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** A file being read, by the name that messages give it. */
record Source(String name) {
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

  /** The bytes of heap that are free or not yet claimed. */
  static long freeMemory(long wanted) {
    Runtime runtime = Runtime.getRuntime();
    long free = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    if (wanted > free && wanted < runtime.maxMemory()) {
      System.gc();
      return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    }
    return free;
  }

  /** A piece of the file, short enough to quote. */
  static String quote(String text) {
    return '"' + (text.length() > 50 ? text.substring(0, 50) + "…" : text) + '"';
  }

  IllegalArgumentException fault(long line, String cause) {
    return new IllegalArgumentException(name + ", line " + line + ": " + cause);
  }

  /** A fault that an option of the table format settles. */
  IllegalArgumentException fault(long line, String cause, String option) {
    return fault(line, cause + " Settle it with readTable(path, tableFormat()." + option + ").");
  }

  /** A fault that either of two options settles. */
  IllegalArgumentException fault(long line, String cause, String option, String other) {
    return fault(
        line,
        cause
            + " Settle it with readTable(path, tableFormat()."
            + option
            + "), or with ."
            + other
            + ".");
  }
}
