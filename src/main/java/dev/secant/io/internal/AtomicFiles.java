package dev.secant.io.internal;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes a file so that a reader, even after a crash, finds the old content or all of the new. */
public final class AtomicFiles {
  /** Code that writes a file's content. It flushes what it wraps around the stream. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a buffered stream, which the caller closes. */
    void writeTo(OutputStream out) throws IOException;
  }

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
    Path draft = target.resolveSibling("." + UUID.randomUUID() + ".tmp");
    Path folder = target.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try {
      Files.createFile(draft);
      // A stream, because an interrupt closes a channel and an interrupted run has state to save.
      try (FileOutputStream file = new FileOutputStream(draft.toFile())) {
        if (Files.exists(target)
            && FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        content.writeTo(out);
        out.flush();
        file.getFD().sync();
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
