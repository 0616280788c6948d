package dev.secant.kernel.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** What the commands ask of the operating system. */
final class Platform {
  static final String NAME = System.getProperty("os.name");
  static final boolean WINDOWS = NAME.startsWith("Windows");

  private Platform() {}

  /** The user's home, as a shell and Jupyter see it. */
  static String home(Map<String, String> environment) {
    return environment.getOrDefault("HOME", System.getProperty("user.home"));
  }

  /** The folder for what Secant can fetch or make again. */
  static Path cache(Map<String, String> environment) {
    String shared = environment.getOrDefault("XDG_CACHE_HOME", "");
    Path all = shared.isEmpty() ? Path.of(home(environment), ".cache") : Path.of(shared);
    return all.resolve("secant").toAbsolutePath();
  }

  /** Whether Linux gives huge pages to a program that asks. Elsewhere, a JVM that asks warns. */
  static boolean offersHugePages() {
    return offersHugePages(Path.of("/sys/kernel/mm/transparent_hugepage/enabled"));
  }

  static boolean offersHugePages(Path setting) {
    try {
      String modes = Files.readString(setting);
      return modes.contains("[madvise]") || modes.contains("[always]");
    } catch (IOException notLinux) {
      return false;
    }
  }

  /** Deletes a scratch folder with all that it holds. */
  static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
  }
}
