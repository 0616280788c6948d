package dev.secant.kernel;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What ships with Secant: its classes, the kernel's configuration and the notebooks. */
public final class Bundle {
  /** The launcher sets this property to the folder of the clone. */
  public static final String HOME_PROPERTY = "secant.home";

  private static final String NOTEBOOKS = "notebooks";

  private Bundle() {}

  public static byte[] bytes(String name) {
    try (InputStream in = Bundle.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException(name + " is missing from the class path");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String text(String name) {
    return new String(bytes(name), StandardCharsets.UTF_8);
  }

  /** The jar or folder that holds Secant's classes. */
  public static Path location() {
    try {
      return Path.of(Bundle.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The sorted names of the files whose path in the bundle starts with {@code prefix}. */
  public static List<String> entries(String prefix) throws IOException {
    Path root = location();
    if (Files.isDirectory(root)) {
      try (Stream<Path> files = Files.walk(root)) {
        return files
            .filter(Files::isRegularFile)
            .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
            .filter(name -> name.startsWith(prefix))
            .sorted()
            .toList();
      }
    }
    try (ZipFile jar = new ZipFile(root.toFile())) {
      return jar.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.startsWith(prefix) && !name.endsWith("/"))
          .sorted()
          .toList();
    }
  }

  /** The clone's notebooks under the launcher; otherwise those in the caller's folder, if any. */
  public static Optional<Path> notebooksOnDisk() {
    return Optional.of(Path.of(System.getProperty(HOME_PROPERTY, ""), NOTEBOOKS))
        .filter(Files::isDirectory);
  }

  /** Copies the jar's notebooks to a new folder in {@code parent}, and returns that folder. */
  public static Path unpackNotebooks(Path parent) throws IOException {
    for (String name : entries(NOTEBOOKS + "/")) {
      Path file = parent.resolve(name);
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.write(file, bytes("/" + name));
    }
    return Files.createDirectories(parent.resolve(NOTEBOOKS));
  }
}
