package dev.secant.kernel.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code secant solve}: runs a {@link ModelSolver} in a JVM like a kernel's. */
@Command(
    name = "solve",
    description = "Solve an .nl model of AMPL, Pyomo or JuMP.",
    footer = {
      "",
      "Options, which may also stand in the variable secant_options:",
      SolveOptions.HELP,
      "",
      "The exit status is 0 if the run converged, 1 if not, and 2 on bad usage.",
      "With -AMPL it is 0 whenever the .sol file was written."
    })
public final class SolveCommand implements Callable<Integer> {
  private static final String PROTOCOL = "-AMPL";

  @Parameters(index = "0", paramLabel = "MODEL", description = "The file, with or without .nl.")
  private String model = "";

  @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "Options.")
  private List<String> options = new ArrayList<>();

  @Option(names = PROTOCOL, description = "Follow AMPL's solver protocol: write MODEL.sol.")
  private boolean protocol;

  /**
   * Translates the ways in which modelling tools call a solver: {@code -v} for its version, {@code
   * -=} for its options, and {@code stub -AMPL} without a command.
   */
  public static String[] translate(String[] arguments) {
    List<String> given = List.of(arguments);
    List<String> rest = given.indexOf("solve") == 0 ? given.subList(1, given.size()) : given;
    if (rest.equals(List.of("-v"))) {
      return new String[] {"--version"};
    } else if (rest.equals(List.of("-="))) {
      return new String[] {"solve", "--help"};
    }
    // A stub may itself be called "solve".
    boolean bare = given.indexOf(PROTOCOL) == 1 && !isModelAfterFlag(given);
    List<String> all = new ArrayList<>(bare ? List.of("solve") : List.of());
    all.addAll(given);
    return all.toArray(String[]::new);
  }

  private static boolean isModelAfterFlag(List<String> given) {
    return given.get(0).equals("solve") && given.size() > 2 && !given.get(2).contains("=");
  }

  /** The command for these arguments, if they name a model and have no option but -AMPL. */
  public static Optional<Callable<Integer>> withoutOptions(List<String> arguments) {
    SolveCommand command = new SolveCommand();
    command.options.addAll(arguments);
    command.protocol = command.options.remove(PROTOCOL);
    if (command.options.isEmpty() || command.options.stream().anyMatch(o -> o.startsWith("-"))) {
      return Optional.empty();
    }
    command.model = command.options.remove(0);
    return Optional.of(command);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(model);
    command.add(Boolean.toString(protocol));
    command.add(System.getenv().getOrDefault("secant_options", ""));
    command.addAll(options);
    return new Jvm().run(ModelSolver.class, command, new ProcessBuilder(), System.err::println);
  }
}
