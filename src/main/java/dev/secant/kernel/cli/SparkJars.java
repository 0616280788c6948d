package dev.secant.kernel.cli;

import dev.secant.kernel.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code --spark} adds: the jars of SPARK_HOME, or else a copy that Maven fetches once. */
final class SparkJars {
  /** As in pom.xml. */
  static final String VERSION = "4.3.0";

  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.lang.reflect",
          "java.io",
          "java.net",
          "java.nio",
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "jdk.internal.ref",
          "sun.nio.ch",
          "sun.nio.cs",
          "sun.util.calendar");

  private static final String POM =
      """
      <project xmlns="http://maven.apache.org/POM/4.0.0">
        <modelVersion>4.0.0</modelVersion>
        <groupId>dev.secant</groupId>
        <artifactId>spark</artifactId>
        <version>1</version>
        <dependencies>
          <dependency>
            <groupId>org.apache.spark</groupId>
            <artifactId>spark-core_2.13</artifactId>
            <version>%s</version>
          </dependency>
        </dependencies>
      </project>
      """;

  private SparkJars() {}

  /** The JVM options that Spark needs, and those that keep its log out of the cells. */
  static List<String> options() {
    List<String> options = new ArrayList<>();
    OPENED.forEach(name -> options.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    options.add("-Dio.netty.tryReflectionSetAccessible=true");
    options.add("-Dslf4j.provider=org.slf4j.nop.NOPServiceProvider");
    options.add("-Dslf4j.internal.verbosity=WARN");
    return options;
  }

  /** The jars, in order of name. */
  static List<Path> find(Map<String, String> environment) throws IOException {
    String own = environment.getOrDefault("SPARK_HOME", "");
    Path home =
        own.isEmpty() ? Platform.cache(environment).resolve("spark-" + VERSION) : Path.of(own);
    Path jars = home.resolve("jars").toAbsolutePath().normalize();
    if (own.isEmpty() && !Files.isDirectory(jars)) {
      fetch(home, jars);
    }
    List<Path> found = List.of();
    if (Files.isDirectory(jars)) {
      try (Stream<Path> files = Files.list(jars)) {
        found = files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
      }
    }
    if (found.stream().noneMatch(jar -> jar.toFile().getName().startsWith("spark-core_2.13-4."))) {
      throw new Refusal(
          jars
              + " does not hold Spark 4. "
              + (own.isEmpty() ? "Delete it" : "Correct or unset SPARK_HOME")
              + ", and try again.");
    }
    return found;
  }

  /** Maven knows the user's mirrors and proxies. The folder appears whole or not at all. */
  private static void fetch(Path home, Path jars) throws IOException {
    System.err.println("Fetching Spark " + VERSION + ", about 220 MB, into " + home);
    Path scratch = Files.createTempDirectory(Files.createDirectories(home), "partial");
    Path log = home.resolve("fetch.log");
    try {
      Files.writeString(scratch.resolve("pom.xml"), POM.formatted(VERSION));
      if (!maven(scratch, log)) {
        throw new Refusal(
            "Maven could not fetch Spark; its log is " + log + ". Or set SPARK_HOME to Spark 4.");
      }
      if (!Files.isDirectory(jars)) {
        Files.move(scratch.resolve("jars"), jars, StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      Platform.delete(scratch);
    }
  }

  private static boolean maven(Path folder, Path log) {
    ProcessBuilder maven =
        new ProcessBuilder(
            Platform.WINDOWS ? "mvn.cmd" : "mvn",
            "-B",
            "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
            "-DincludeScope=runtime",
            "-DoutputDirectory=jars");
    maven.directory(folder.toFile()).redirectErrorStream(true).redirectOutput(log.toFile());
    try {
      return Jvm.await(maven.start()) == 0;
    } catch (IOException notInstalled) {
      throw new Refusal(
          "--spark needs Maven to fetch Spark. Install it (Debian and Ubuntu: sudo apt install"
              + " maven), or set SPARK_HOME to Spark 4.");
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
