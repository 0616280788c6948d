package dev.secant.kernel;

import dev.secant.kernel.notebook.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Small notebooks, and the command line in a process of its own. */
public final class Fixtures {
  record Outcome(int status, String out, String err) {}

  private Fixtures() {}

  /** A notebook's JSON. A source that starts with "md:" is Markdown. */
  public static String notebook(String... sources) {
    List<Map<String, String>> cells =
        Arrays.stream(sources)
            .map(
                source ->
                    source.startsWith("md:")
                        ? Map.of("cell_type", "markdown", "source", source.substring(3))
                        : Map.of("cell_type", "code", "source", source))
            .toList();
    return Json.print(Json.of(Map.of("cells", cells, "nbformat", 4)));
  }

  /** Runs the jar that the property secant.jar names, or else the classes under test. */
  static Outcome secant(Path folder, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    String jar = System.getProperty("secant.jar");
    if (jar == null) {
      command.add("-XX:TieredStopAtLevel=1");
      command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    } else {
      command.addAll(List.of("-jar", jar));
    }
    command.addAll(List.of(arguments));
    Path out = Files.createTempFile("secant", ".out");
    Path err = Files.createTempFile("secant", ".err");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      if (!process.waitFor(15, TimeUnit.MINUTES)) {
        throw new AssertionError(List.of(arguments) + " did not end");
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }
}
