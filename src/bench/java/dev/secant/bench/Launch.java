package dev.secant.bench;

import dev.secant.kernel.cli.Jvm;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Starts a benchmark in a JVM with a kernel's options, which SECANT_JAVA_OPTIONS adds to. */
public final class Launch {
  private Launch() {}

  /**
   * Takes a benchmark's name, such as Lbfgs, and its arguments. Without any, prints the options.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length == 0) {
      System.out.println(String.join(" ", Jvm.options()));
      return;
    }
    String main = Launch.class.getPackageName() + "." + arguments[0] + "Benchmark";
    String[] command = command(main, Arrays.copyOfRange(arguments, 1, arguments.length));
    Process child = new ProcessBuilder(command).inheritIO().redirectError(Redirect.PIPE).start();
    relayErrors(child);
    System.exit(child.waitFor());
  }

  static String[] command(String main, String... arguments) {
    List<String> command = new ArrayList<>(List.of(Jvm.java()));
    command.addAll(Jvm.options());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    command.addAll(List.of(arguments));
    return command.toArray(String[]::new);
  }

  /** Passes on a child's errors until it ends, without each JVM's notice of the Vector API. */
  static void relayErrors(Process child) {
    child.errorReader().lines().filter(Jvm::isWorthShowing).forEach(System.err::println);
  }
}
