package dev.secant.kernel;

import dev.secant.kernel.cli.InstallCommand;
import dev.secant.kernel.cli.LabCommand;
import dev.secant.kernel.cli.RunCommand;
import dev.secant.kernel.cli.SolveCommand;
import dev.secant.kernel.notebook.SourceText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line: {@code run}, {@code solve}, {@code lab} and {@code install}. */
@Command(
    name = "secant",
    description = "Large-scale optimization and nonlinear equations, in a Jupyter notebook.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    footer = {
      "",
      "SECANT_JAVA_OPTIONS holds options for the kernel's JVM, such as -Xmx16g.",
      "The exit status is 0 on success, 1 on a failure and 2 on bad usage."
    },
    versionProvider = Main.Version.class,
    subcommands = {RunCommand.class, SolveCommand.class, LabCommand.class, InstallCommand.class})
public final class Main {
  private Main() {}

  /**
   * Runs one command and exits: with status 0 on success, 1 on a failure, 2 on bad usage.
   *
   * @param arguments the command and its options
   */
  public static void main(String[] arguments) {
    if (String.join("", arguments).indexOf(SourceText.UNREADABLE) >= 0) {
      System.err.println(
          "secant: Java cannot read an argument's letters in this locale. Set LC_ALL=C.UTF-8.");
      System.exit(1);
    }
    String[] words = SolveCommand.translate(arguments);
    Optional<Callable<Integer>> plain = withoutOptions(List.of(words));
    System.exit(plain.isPresent() ? execute(plain.get()) : commandLine().execute(words));
  }

  /** The commonest calls need no parser, which takes a third of a second to start. */
  private static Optional<Callable<Integer>> withoutOptions(List<String> words) {
    return switch (words.isEmpty() ? "" : words.get(0)) {
      case "run" -> RunCommand.withoutOptions(words.subList(1, words.size()));
      case "solve" -> SolveCommand.withoutOptions(words.subList(1, words.size()));
      default -> Optional.empty();
    };
  }

  private static int execute(Callable<Integer> command) {
    try {
      return command.call();
    } catch (Exception failure) {
      return explain(failure, new PrintWriter(System.err, true, Charset.defaultCharset()));
    }
  }

  public static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> explain(failure, command.getErr()));
  }

  private static int explain(Exception failure, PrintWriter err) {
    Exception cause = failure instanceof UncheckedIOException io ? io.getCause() : failure;
    if (cause instanceof Refusal || cause instanceof IOException) {
      err.println("secant: " + describe(cause));
    } else {
      failure.printStackTrace(err);
    }
    return 1;
  }

  /** The file system's exceptions give only a path as their message. */
  public static String describe(Exception failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (failure instanceof FileAlreadyExistsException) {
      return message + " is a file, where a folder is needed";
    }
    return message;
  }

  /** The release, as the jar's manifest has it. */
  public static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return version == null ? "(unpackaged)" : version;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Secant " + version() + " on Java " + Runtime.version()};
    }
  }
}
