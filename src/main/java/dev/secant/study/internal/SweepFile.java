package dev.secant.study.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.study.Sweep;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The CSV file of a sweep, which only grows. A row counts once its line break is written, so a
 * killed writer leaves at most one torn line, which the next one replaces. It avoids channels for
 * reading and writing, since an interrupt closes them.
 */
public final class SweepFile implements AutoCloseable {
  private static final int VERSION = 1;
  private static final Pattern MARK =
      Pattern.compile("\"?key \\(Secant sweep format (\\d{1,9})\\)");
  private static final String HEADER =
      "key (Secant sweep format " + VERSION + ")," + RowText.COLUMNS;

  private final Path path;
  private final RandomAccessFile file;
  private final List<KeyedRow> rows;
  private long end;

  private SweepFile(Path path, RandomAccessFile file) throws IOException {
    this.path = path;
    this.file = file;
    // The first bytes settle whether it is ours, before a large foreign file is read.
    byte[] start = new byte[(int) Math.min(file.length(), HEADER.length())];
    file.readFully(start);
    requireHeader(new String(start, UTF_8), path.toString());
    byte[] bytes = new byte[Math.toIntExact(file.length())];
    file.seek(0);
    file.readFully(bytes);
    rows = parse(bytes, path.toString());
    end = wholeLines(bytes);
    if (end == 0) {
      write(HEADER);
    }
  }

  /** Opens or starts a file, and keeps other sweeps out of it until it is closed. */
  static SweepFile open(Path path) {
    try {
      Path folder = path.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
      try {
        if (!lock(file)) {
          throw new IllegalArgumentException(
              "Another sweep is writing to " + path + ". Wait for it, or name another file.");
        }
        return new SweepFile(path, file);
      } catch (IOException | RuntimeException refused) {
        file.close();
        throw refused;
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot save the sweep to " + path + ": " + failure, failure);
    }
  }

  private static boolean lock(RandomAccessFile file) throws IOException {
    try {
      // A byte far past the end, so that systems with binding locks still let others read.
      return file.getChannel().tryLock(Long.MAX_VALUE - 1, 1, false) != null;
    } catch (OverlappingFileLockException heldByThisJvm) {
      return false;
    }
  }

  /** The rows of a file, which may be in use. */
  public static Sweep read(Path path) {
    try {
      return sweep(Files.readAllBytes(path), path.toString());
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot read the sweep " + path + ": " + failure, failure);
    }
  }

  /** The sweep in a file's bytes. */
  public static Sweep sweep(byte[] bytes, String name) {
    List<KeyedRow> rows = parse(bytes, name);
    return new SweepRows(List.copyOf(rows), rows.size(), 0);
  }

  /** The rows in a file's bytes. Of several with one key, the last counts. */
  private static List<KeyedRow> parse(byte[] bytes, String name) {
    requireHeader(new String(bytes, 0, Math.min(bytes.length, HEADER.length()), UTF_8), name);
    List<String> lines = new String(bytes, 0, wholeLines(bytes), UTF_8).lines().toList();
    if (!lines.isEmpty() && !lines.get(0).equals(HEADER)) {
      throw foreign(name);
    }
    Map<String, KeyedRow> rows = new LinkedHashMap<>();
    for (int i = 1; i < lines.size(); i++) {
      try {
        if (!lines.get(i).isBlank()) {
          KeyedRow row = RowText.read(lines.get(i));
          rows.put(row.key(), row);
        }
      } catch (IllegalArgumentException damage) {
        throw new IllegalArgumentException(
            "Line %s of %s is damaged (%s). Delete that line, and its run is done again."
                .formatted(i + 1, name, damage.getMessage()),
            damage);
      }
    }
    return List.copyOf(rows.values());
  }

  /** Accepts our header, or the part of it that a killed writer left. */
  private static void requireHeader(String start, String name) {
    Matcher mark = MARK.matcher(start);
    if (mark.lookingAt() && Integer.parseInt(mark.group(1)) > VERSION) {
      throw new IllegalArgumentException(
          "%s has sweep format %s, but this Secant reads format %s. Upgrade, or name another file."
              .formatted(name, mark.group(1), VERSION));
    }
    if (!HEADER.startsWith(start)) {
      throw foreign(name);
    }
  }

  private static IllegalArgumentException foreign(String name) {
    return new IllegalArgumentException(
        name + " is not a sweep file, and is left as it is. Name another file.");
  }

  private static int wholeLines(byte[] bytes) {
    int length = bytes.length;
    while (length > 0 && bytes[length - 1] != '\n') {
      length--;
    }
    return length;
  }

  /** The rows that the file held when it was opened. */
  List<KeyedRow> rows() {
    return rows;
  }

  /** Returns once the row is on the disk. */
  void append(KeyedRow row) {
    try {
      write(RowText.write(row));
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot save a run to " + path + ": " + failure, failure);
    }
  }

  private void write(String line) throws IOException {
    byte[] bytes = (line + "\n").getBytes(UTF_8);
    file.setLength(end);
    file.seek(end);
    file.write(bytes);
    file.getFD().sync();
    end += bytes.length;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
