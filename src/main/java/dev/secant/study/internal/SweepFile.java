package dev.secant.study.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.io.internal.AtomicFiles;
import dev.secant.io.internal.Decoding;
import dev.secant.study.Sweep;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The CSV file of a sweep, which only grows. A row counts once its line break is written, so a
 * killed writer leaves at most one incomplete line, which the next one replaces. It avoids channels
 * for reading and writing, since an interrupt closes them.
 */
public final class SweepFile implements AutoCloseable {
  /** Enough for the first heading in any encoding. */
  private static final int START_BYTES = 256;

  private final Path path;
  private final SweepLock lock;
  private final SweepText content;
  private RandomAccessFile file;
  private boolean needsRewriting;
  private long end;

  private SweepFile(Path path, SweepLock lock, RandomAccessFile file) throws IOException {
    this.path = path;
    this.lock = lock;
    this.file = file;
    // The first bytes settle whether it is ours, before a large foreign file is read.
    byte[] start = new byte[(int) Math.min(file.length(), START_BYTES)];
    file.readFully(start);
    SweepText.separator(Decoding.lenient(start), path.toString());
    byte[] bytes = new byte[Math.toIntExact(file.length())];
    file.seek(0);
    file.readFully(bytes);
    content = SweepText.parse(bytes, path.toString());
    needsRewriting = content.resaved();
    end = SweepText.wholeLines(bytes);
    if (end == 0 && !needsRewriting) {
      write(SweepText.HEADER);
    }
  }

  /** Opens or starts a file, and keeps other sweeps out of it until it is closed. */
  static SweepFile open(Path path) {
    try {
      Path folder = path.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      RandomAccessFile file = openLocked(path);
      SweepLock lock = null;
      try {
        lock = SweepLock.of(path);
        return new SweepFile(path, lock, file);
      } catch (IOException | RuntimeException refused) {
        file.close();
        if (lock != null) {
          lock.close();
        }
        throw refused;
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot save the sweep to " + path + ": " + failure, failure);
    }
  }

  /** This lock is the one that release 0.1 respects, and the only one in a read-only folder. */
  private static RandomAccessFile openLocked(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    boolean locked = false;
    try {
      // A byte far past the end, so that systems with mandatory locks still let others read.
      locked = file.getChannel().tryLock(Long.MAX_VALUE - 1, 1, false) != null;
    } catch (OverlappingFileLockException heldByThisJvm) {
      throw SweepLock.busy(path);
    } finally {
      if (!locked) {
        file.close();
      }
    }
    if (!locked) {
      throw SweepLock.busy(path);
    }
    return file;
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
    List<KeyedRow> rows = SweepText.parse(bytes, name).latest();
    return new SweepRows(List.copyOf(rows), rows.size(), 0);
  }

  /** The rows that the file held when it was opened. */
  List<KeyedRow> rows() {
    return content.latest();
  }

  /** Returns once the row is on the disk. */
  void append(KeyedRow row) {
    try {
      if (needsRewriting) {
        file.close();
        AtomicFiles.write(path, content.bytes());
        file = openLocked(path);
        end = file.length();
        needsRewriting = false;
      }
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
    try (lock) {
      file.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
