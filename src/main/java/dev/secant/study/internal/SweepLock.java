package dev.secant.study.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other sweeps out of a file, by locking a hidden file beside it. A lock on the sweep file
 * itself is not enough: POSIX releases it as soon as any code in the process reads that file.
 */
final class SweepLock implements Closeable {
  /** The lock files of this JVM, which must not be opened a second time, for the same reason. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private @Nullable RandomAccessFile file;

  private SweepLock(Path path) {
    this.path = path;
  }

  /** Locks an existing file, or throws if another sweep has. */
  static SweepLock of(Path sweepFile) throws IOException {
    Path real = sweepFile.toRealPath();
    SweepLock lock = new SweepLock(real.resolveSibling("." + real.getFileName() + ".lock"));
    if (!HELD.add(lock.path)) {
      throw busy(sweepFile);
    }
    boolean locked = false;
    try {
      locked = !Files.isWritable(Objects.requireNonNull(real.getParent())) || lock.acquire();
    } finally {
      if (!locked) {
        HELD.remove(lock.path);
      }
    }
    if (!locked) {
      throw busy(sweepFile);
    }
    return lock;
  }

  static IllegalArgumentException busy(Path sweepFile) {
    return new IllegalArgumentException(
        "Another sweep is writing to " + sweepFile + ". Wait for it, or name another file.");
  }

  /** A finishing sweep deletes its lock file, so the file must be the same before and after. */
  private boolean acquire() throws IOException {
    while (file == null) {
      Object before = identity();
      RandomAccessFile opened = new RandomAccessFile(path.toFile(), "rw");
      try {
        if (opened.getChannel().tryLock() == null) {
          return false;
        }
        if (before != null && before.equals(identity())) {
          file = opened;
        }
      } finally {
        if (file == null) {
          opened.close();
        }
      }
    }
    return true;
  }

  private @Nullable Object identity() throws IOException {
    try {
      Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
      return key == null ? path : key;
    } catch (NoSuchFileException absent) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    try (RandomAccessFile open = file) {
      if (open != null && !path.toFile().delete()) {
        path.toFile().deleteOnExit(); // Windows deletes no open file.
      }
    } finally {
      HELD.remove(path);
    }
  }
}
