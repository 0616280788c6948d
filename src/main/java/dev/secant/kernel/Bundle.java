package dev.secant.kernel;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What ships with Secant: its classes, the kernel's configuration, the notebooks and the manual.
 */
public final class Bundle {
  /** The launcher sets this property to the folder of the clone. */
  public static final String HOME_PROPERTY = "secant.home";

  private static final String NOTEBOOKS = "notebooks";
  private static final String MANUAL = "META-INF/secant/manual/";

  private static List<String> jarEntries = List.of();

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
    List<String> names = new ArrayList<>();
    for (String name : jarEntries()) {
      if (name.startsWith(prefix) && !name.endsWith("/")) {
        names.add(name);
      }
    }
    names.sort(null);
    return names;
  }

  /** The names in the jar, if {@link #location} is one. A start needs them twice. */
  public static synchronized List<String> jarEntries() throws IOException {
    if (jarEntries.isEmpty()) {
      try (ZipFile jar = new ZipFile(location().toFile())) {
        jarEntries = jar.stream().map(ZipEntry::getName).toList();
      }
    }
    return jarEntries;
  }

  /** The clone's notebooks under the launcher; otherwise those in the caller's folder, if any. */
  public static Optional<Path> notebooksOnDisk() {
    return Optional.of(Path.of(System.getProperty(HOME_PROPERTY, ""), NOTEBOOKS))
        .filter(Files::isDirectory);
  }

  /** The clone's folder, under the launcher. */
  public static Optional<Path> home() {
    return Optional.ofNullable(System.getProperty(HOME_PROPERTY)).map(Path::of);
  }

  /** The README and docs/ by their paths: the clone's under the launcher, otherwise the jar's. */
  public static Map<String, byte[]> manual() throws IOException {
    Optional<Path> home = home().filter(folder -> Files.isDirectory(folder.resolve("docs")));
    if (home.isPresent()) {
      return manualIn(home.get());
    }
    Map<String, byte[]> files = new TreeMap<>();
    for (String name : entries(MANUAL)) {
      files.put(name.substring(MANUAL.length()), bytes("/" + name));
    }
    return files;
  }

  /** The README and docs/ of a clone, by their paths in it. */
  public static Map<String, byte[]> manualIn(Path clone) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> docs = Files.list(clone.resolve("docs"))) {
      for (Path file : Stream.concat(Stream.of(clone.resolve("README.md")), docs).toList()) {
        if (Files.isRegularFile(file)) {
          String name = clone.relativize(file).toString().replace(File.separatorChar, '/');
          files.put(name, Files.readAllBytes(file));
        }
      }
    }
    return files;
  }

  /** Copies the jar's notebooks to a new folder in {@code parent}, and returns that folder. */
  public static Path unpackNotebooks(Path parent) throws IOException {
    Map<String, byte[]> files = new TreeMap<>(manual());
    for (String name : entries(NOTEBOOKS + "/")) {
      files.put(name, bytes("/" + name));
    }
    return unpack(files, parent);
  }

  /**
   * Jupyter serves only the notebooks' folder, so the manual goes inside it, and the links between
   * the two are rewritten.
   */
  static Path unpack(Map<String, byte[]> files, Path parent) throws IOException {
    Path folder = Files.createDirectories(parent.resolve(NOTEBOOKS));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      String name = file.getKey();
      // Latin-1 keeps every byte.
      String text = new String(file.getValue(), StandardCharsets.ISO_8859_1);
      Path target = parent.resolve(name);
      if (name.startsWith(NOTEBOOKS + "/")) {
        text = text.replaceAll("\\]\\(\\.\\./(docs/|(?=README))", "](manual/");
      } else {
        target = folder.resolve("manual").resolve(name.replaceFirst("^docs/", ""));
        text =
            text.replaceAll("(\\]\\(|src=\")(docs/|\\.\\./(?=README))", "$1")
                .replaceAll("\\]\\((\\.\\./)?notebooks/", "](../");
      }
      Files.createDirectories(target.toAbsolutePath().getParent());
      Files.writeString(target, text, StandardCharsets.ISO_8859_1);
    }
    return folder;
  }
}
