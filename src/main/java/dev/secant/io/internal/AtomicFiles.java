package dev.secant.io.internal;

import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Writes a file so that a reader, even after a crash, finds the old content or all of the new. */
public final class AtomicFiles {
  /** Code that writes a file's content. It flushes what it wraps around the stream. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a buffered stream, which the caller closes. */
    void writeTo(OutputStream out) throws IOException;
  }

  private static final Pattern DRAFT = Pattern.compile("\\.secant-[-0-9a-f]{36}\\.tmp");
  private static final boolean POSIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  /** The drafts that this JVM has open. Opening and closing one again would release its lock. */
  private static final Set<String> IN_USE = ConcurrentHashMap.newKeySet();

  /** A folder with more files is searched once, or saving many files would take quadratic time. */
  private static final int LARGE_FOLDER = 1000;

  private static final Set<Path> LARGE_FOLDERS = ConcurrentHashMap.newKeySet();

  private AtomicFiles() {}

  /** Replaces the file with these bytes. */
  public static void write(Path path, byte[] bytes) {
    write(path, out -> out.write(bytes));
  }

  /** Replaces the file, keeping its permissions and any link to it, and creates missing folders. */
  public static void write(Path path, Content content) {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IllegalArgumentException(
          path + " is a folder or a device. Give the name of a file.");
    }
    try {
      replace(Files.exists(path) ? path.toRealPath() : path.toAbsolutePath(), content);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path + ": " + e, e);
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    removeAbandonedDrafts(folder);
    boolean written = false;
    while (!written) {
      String name = ".secant-" + UUID.randomUUID() + ".tmp";
      IN_USE.add(name);
      try {
        written = writeThrough(folder.resolve(name), target, content);
      } finally {
        IN_USE.remove(name);
        Files.deleteIfExists(folder.resolve(name));
      }
    }
  }

  /** Returns false if another process removed the new draft before it was locked. */
  private static boolean writeThrough(Path draft, Path target, Content content) throws IOException {
    Files.createFile(draft);
    // A stream, because an interrupt closes a channel and an interrupted run has state to save.
    try (FileOutputStream file = new FileOutputStream(draft.toFile())) {
      if (isLockedElsewhere(file) || !Files.exists(draft)) {
        return false;
      }
      if (POSIX && Files.exists(target)) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      OutputStream out = new BufferedOutputStream(file, 1 << 16);
      content.writeTo(out);
      out.flush();
      file.getFD().sync();
      if (POSIX) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE); // While the lock is held.
        return true;
      }
    }
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE); // Windows renames no open file.
    return true;
  }

  private static boolean isLockedElsewhere(FileOutputStream file) {
    try {
      return file.getChannel().tryLock() == null;
    } catch (IOException noLocksOnThisFileSystem) {
      return false; // Then no other process can lock the draft in order to remove it.
    }
  }

  /** A writer locks its draft, and the system releases the locks of a process that is killed. */
  private static void removeAbandonedDrafts(Path folder) {
    String[] names = LARGE_FOLDERS.contains(folder) ? null : folder.toFile().list();
    if (names == null) {
      return;
    }
    if (names.length > LARGE_FOLDER) {
      LARGE_FOLDERS.add(folder);
    }
    for (String name : names) {
      if (DRAFT.matcher(name).matches() && IN_USE.add(name)) {
        try (FileInputStream draft = new FileInputStream(folder.resolve(name).toFile())) {
          if (draft.getChannel().tryLock(0, Long.MAX_VALUE, true) != null) {
            if (!POSIX) {
              draft.close(); // Windows deletes no open file.
            }
            Files.delete(folder.resolve(name));
          }
        } catch (IOException | OverlappingFileLockException goneOrNotOurs) {
          // Tidying up must not stop the write.
        } finally {
          IN_USE.remove(name);
        }
      }
    }
  }
}
