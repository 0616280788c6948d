package dev.secant.kernel.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.secant.io.internal.AtomicFiles;
import dev.secant.kernel.Bundle;
import dev.secant.kernel.jupyter.KernelServer;
import dev.secant.kernel.notebook.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes the kernel specification that Jupyter looks for. */
final class Registration {
  private static final List<String> LOGOS =
      List.of("logo-svg.svg", "logo-32x32.png", "logo-64x64.png");

  private Registration() {}

  /** The folder where Jupyter keeps this user's data. */
  static Path userData() {
    return userData(System.getenv(), Platform.NAME);
  }

  static Path userData(Map<String, String> environment, String system) {
    String chosen = environment.getOrDefault("JUPYTER_DATA_DIR", "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    String home = Platform.home(environment);
    // From version 5, jupyter_core follows the platformdirs library on request. Linux is
    // unaffected.
    boolean platformDirs =
        !environment
            .getOrDefault("JUPYTER_PLATFORM_DIRS", "no")
            .matches("(?i)no?|false|off|0|0\\.0");
    if (platformDirs && system.startsWith("Windows")) {
      return Path.of(
          environment.getOrDefault("LOCALAPPDATA", Path.of(home, "AppData", "Local").toString()),
          "Jupyter");
    }
    if (system.startsWith("Windows")) {
      return Path.of(environment.getOrDefault("APPDATA", home), "jupyter");
    }
    if (system.startsWith("Mac")) {
      return Path.of(home, platformDirs ? "Library/Application Support" : "Library", "Jupyter");
    }
    String shared = environment.getOrDefault("XDG_DATA_HOME", "");
    return shared.isEmpty() ? Path.of(home, ".local/share/jupyter") : Path.of(shared, "jupyter");
  }

  /** Registers the kernel in one of Jupyter's data folders, and returns the kernel's folder. */
  static Path write(Path data, Jvm jvm) throws IOException, InterruptedException {
    Path folder = data.resolve("kernels/secant").toAbsolutePath().normalize();
    Path jar = Bundle.location();
    // With a copy of its own, the kernel outlives `mvn clean`.
    Path copy = Files.isRegularFile(jar) ? folder.resolve("secant.jar") : jar;
    List<Path> classPath = new ArrayList<>();
    for (Path entry : Jvm.classPath()) {
      classPath.add(Files.exists(entry) && Files.isSameFile(entry, jar) ? copy : entry);
    }
    JsonObject specification =
        Json.parse(Bundle.text("/kernel-config/kernel.json")).getAsJsonObject();
    Jvm.Setup setup = jvm.setup(classPath);
    Optional<ClassArchive> archive =
        ClassArchive.in(folder.resolve("classes"), setup.classPath(), setup.options());
    List<String> sharing = new ArrayList<>();
    if (archive.isPresent()) {
      sharing.addAll(archive.get().useOptions());
      sharing.add(
          "-XX:+VerifySharedSpaces"); // Jupyter starts the JVM, so it has to check the file.
    }
    JsonArray command = Json.of(setup.command(sharing, KernelServer.class)).getAsJsonArray();
    command.addAll(Json.list(specification, "argv"));
    specification.add("argv", command);
    // Nothing is written until the command is known to be possible.
    Files.createDirectories(folder);
    if (!Files.exists(copy) || Files.mismatch(jar, copy) >= 0) {
      AtomicFiles.write(copy, out -> Files.copy(jar, out)); // Running kernels keep the old file.
    }
    for (String logo : LOGOS) {
      Files.write(folder.resolve(logo), Bundle.bytes("/kernel-config/" + logo));
    }
    Files.writeString(folder.resolve("kernel.json"), Json.print(specification));
    if (archive.isPresent()) {
      ArchiveMaker.make(archive.get());
    }
    return folder;
  }
}
