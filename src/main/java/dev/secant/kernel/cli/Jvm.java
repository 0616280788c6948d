package dev.secant.kernel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.kernel.Bundle;
import dev.secant.kernel.Refusal;
import dev.secant.kernel.jupyter.JShellInternals;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/**
 * How to start the JVM that holds a kernel. Every kernel gets a JVM of its own, so that it has the
 * Vector API and a large heap however the command line was started.
 */
public final class Jvm {
  /** A later JVM may have dropped an experimental option, and would then refuse to start. */
  private static final int NEWEST_TESTED_JDK = 25;

  /**
   * What compiles the cells. The JIT compiler waits five times as long with it, since it would
   * otherwise spend more time on this code than the code takes, and keep the solvers waiting.
   */
  private static final List<String> START_UP_CODE =
      List.of(
          "com.sun.tools.",
          "jdk.jshell.",
          "jdk.internal.j",
          "jdk.internal.org.",
          "java.lang.invoke.",
          "java.nio.file.",
          "java.util.regex.",
          "java.util.zip.");

  private static final String ZGC = "-XX:+UseZGC";
  private static final Pattern WORD = Pattern.compile("(?:[^\\s\"']|\"[^\"]*\"|'[^']*')+");
  private static final Pattern INHERITED_OPTION = Pattern.compile("-(D|Xm[sx]|Xss|XX:MaxRAM|ea).*");

  @Option(
      names = "--paper-size",
      description = "Run the papers' experiments at their published sizes, which takes longer.")
  private boolean paperSize;

  @Option(names = "--spark", description = "Add Apache Spark, which is fetched the first time.")
  private boolean spark;

  /** A JVM's options and class path. */
  record Setup(List<String> options, String classPath) {
    /** The command up to and including the main class, with further options in front. */
    List<String> command(List<String> further, Class<?> main) {
      List<String> command = new ArrayList<>(List.of(java()));
      command.addAll(further);
      command.addAll(options);
      command.addAll(List.of("-cp", classPath, main.getName()));
      return command;
    }
  }

  Setup setup(List<Path> classPath) throws IOException {
    requireCompiler();
    List<String> inherited = ManagementFactory.getRuntimeMXBean().getInputArguments();
    List<String> options = defaults(inherited.contains(ZGC) || usersOptions().contains(ZGC));
    List<Path> jars = new ArrayList<>();
    if (spark) {
      options.addAll(SparkJars.options());
      jars.addAll(SparkJars.find(System.getenv())); // First, as IJava holds older libraries.
    }
    jars.addAll(classPath);
    // Of two settings the JVM takes the later, so the user's come last.
    inherited.stream()
        .filter(option -> INHERITED_OPTION.matcher(option).matches())
        .filter(option -> !option.startsWith("-D" + Bundle.HOME_PROPERTY + "="))
        .forEach(options::add);
    options.addAll(usersOptions());
    if (paperSize) {
      options.add("-Dsecant.size=paper");
    }
    return new Setup(
        options, jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
  }

  /**
   * Runs a class on this JVM's input and output, passes on its errors, and returns its status. A
   * missing or stale class-data archive is made afterwards, when it no longer slows the run.
   */
  int run(Class<?> main, List<String> arguments, ProcessBuilder builder, Consumer<String> messages)
      throws IOException, InterruptedException {
    Setup setup = setup(classPath());
    Optional<ClassArchive> archive = ClassArchive.cached(setup.classPath(), setup.options());
    boolean current = archive.isPresent() && archive.get().isCurrent();
    boolean usable = current && Files.exists(archive.get().file());
    List<String> command = setup.command(usable ? archive.get().useOptions() : List.of(), main);
    command.addAll(arguments);
    Process child = builder.command(command).inheritIO().redirectError(Redirect.PIPE).start();
    try (var lines = new BufferedReader(new InputStreamReader(child.getErrorStream(), UTF_8))) {
      lines.lines().filter(Jvm::isWorthShowing).forEach(messages);
    }
    int status = child.waitFor();
    if (!current) {
      archive.ifPresent(ArchiveMaker::start);
    }
    return status;
  }

  /** The program that runs this JVM. */
  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  /**
   * A kernel's options, followed by those of SECANT_JAVA_OPTIONS. The benchmarks run with these.
   */
  public static List<String> options() {
    List<String> options = defaults(usersOptions().contains(ZGC));
    options.addAll(usersOptions());
    return options;
  }

  private static List<String> defaults(boolean zgc) {
    List<String> options = new ArrayList<>();
    options.add("--add-modules=jdk.incubator.vector");
    options.add(JShellInternals.OPENS);
    options.add("-XX:MaxRAMPercentage=70");
    // With the default of 70, the heap gives back pages that the next solve has to fault in again.
    options.add("-XX:MaxHeapFreeRatio=85");
    if (Runtime.version().feature() <= NEWEST_TESTED_JDK) {
      // By default G1 takes a fifth of the spare memory at a time. Repeated solves that need 300 MB
      // then grow the heap past 10 GB, and spend most of their time on its untouched pages.
      options.add("-XX:+UnlockExperimentalVMOptions");
      options.add("-XX:G1ExpandByPercentOfAvailable=1");
      // With the default of 5, a start spends a tenth of its time on ten collections.
      options.add("-XX:G1NewSizePercent=25");
      // Work arrays outlive a solve. By default they are copied at up to 15 collections, and once
      // they fill 45% of the heap, each new vector starts a collection.
      options.add("-XX:MaxTenuringThreshold=1");
      options.add("-XX:InitiatingHeapOccupancyPercent=75");
    }
    // ZGC's heap is shared memory, where huge pages are usually off and asking prints a warning.
    if (Platform.offersHugePages() && !zgc) {
      // A heap that grows for a large solve then takes far fewer page faults.
      options.add("-XX:+UseTransparentHugePages");
    }
    options.add("-XX:CompileCommand=quiet");
    // These loops work on whole rows. Compiling them into each caller costs much and gains nothing.
    options.add("-XX:CompileCommand=dontinline,dev.secant.linalg.internal.simd.Segments::*");
    options.add(
        "-XX:CompileCommand=dontinline,dev.secant.linalg.internal.simd.ProductSum::writeVectors");
    for (String prefix : START_UP_CODE) {
      options.add("-XX:CompileCommand=CompileThresholdScaling,".concat(prefix).concat("*::*,5.0"));
    }
    options.add("-Djava.awt.headless=true");
    for (String stream : List.of("file", "stdout", "stderr")) {
      options.add("-D" + stream + ".encoding=UTF-8");
    }
    options.addAll(permissions(Runtime.version().feature()));
    return options;
  }

  private static List<String> usersOptions() {
    return words(System.getenv().getOrDefault("SECANT_JAVA_OPTIONS", ""));
  }

  /** The options that keep this release of Java from printing warnings into a cell. */
  static List<String> permissions(int release) {
    List<String> options = new ArrayList<>();
    if (release >= 23) {
      // For Tablesaw's dependencies.
      options.add("--sun-misc-unsafe-memory-access=allow");
      options.add("--enable-native-access=ALL-UNNAMED");
    }
    if (release >= 26) {
      // JEP 500. IJavaInternals sets final fields, and so does Gson in each of IJava's messages.
      options.add("--enable-final-field-mutation=ALL-UNNAMED");
    }
    return options;
  }

  /** This JVM's class path, in absolute paths. */
  static List<Path> classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath().normalize())
        .toList();
  }

  /** Splits at spaces outside quotes, as a shell would. */
  static List<String> words(String options) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(options); word.find(); ) {
      words.add(word.group().replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2"));
    }
    return words;
  }

  /** Waits for a child, which is ended if this JVM ends first, and returns its exit status. */
  static int await(Process child) throws InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
    return child.waitFor();
  }

  /** False for the warning about the Vector API, which no option of the JVM silences. */
  public static boolean isWorthShowing(String errorLine) {
    return !errorLine.startsWith("WARNING: Using incubator mod");
  }

  /** Makes this JVM end when the one that started it does. */
  static void endWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
  }

  private static void requireCompiler() {
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new Refusal(
          "the Java in "
              + System.getProperty("java.home")
              + " cannot compile cells. Install a full JDK, 17 or later"
              + " (Debian and Ubuntu: sudo apt install default-jdk).");
    }
  }
}
