package dev.secant.kernel.cli;

import dev.secant.kernel.Bundle;
import dev.secant.kernel.Refusal;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code secant lab}. Jupyter keeps its own defaults: loopback only, and a token. */
@Command(
    name = "lab",
    description = "Register the kernel and open the notebooks in Jupyter.",
    showEndOfOptionsDelimiterInUsageHelp = true)
public final class LabCommand implements Callable<Integer> {

  private static final Pattern FOLDER_OPTION =
      Pattern.compile("--(?:notebook[-_]dir|\\w+App\\.(?:notebook|root)_dir)(?:=(.*))?");

  @Parameters(paramLabel = "OPTION", description = "Options for Jupyter, such as --no-browser.")
  private List<String> jupyterOptions = new ArrayList<>();

  @Mixin private Jvm jvm = new Jvm();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path data = Registration.userData().toAbsolutePath();
    System.out.println("Registered the kernel 'secant' in " + Registration.write(data, jvm));
    List<String> command = new ArrayList<>(findJupyter(data.resolve("secant-venv")));
    String firstPage =
        command.contains("notebook")
            ? "--NotebookApp.default_url=/tree/notebooks"
            : "--LabApp.default_url=/lab/tree/notebooks";
    command.addAll(jupyterOptions);
    ProcessBuilder jupyter = new ProcessBuilder(command).inheritIO();
    // A path among the options is relative to the caller's folder, so Jupyter then starts there.
    Path opened = chosenFolder(jupyterOptions, Platform.home(System.getenv())).orElse(null);
    if (opened == null) {
      Optional<Path> onDisk = Bundle.notebooksOnDisk();
      opened =
          (onDisk.isPresent() ? onDisk.get() : Bundle.unpackNotebooks(Path.of("")))
              .toAbsolutePath();
      jupyter.directory(opened.toFile());
      Optional<Path> clone = onDisk.flatMap(folder -> Bundle.home());
      if (clone.isPresent() && jupyterOptions.stream().noneMatch(o -> o.contains("default_url"))) {
        // Jupyter follows the notebooks' links to the manual only if it serves the whole clone.
        jupyter.directory(clone.get().toFile()).command().add(firstPage);
      }
    }
    System.out.println("Opening " + opened + " in Jupyter. Ctrl-C stops it.");
    jupyter.environment().computeIfPresent("JUPYTER_DATA_DIR", (name, given) -> data.toString());
    return Jvm.await(jupyter.start());
  }

  /**
   * The folder that Jupyter's options name, or else a folder or notebook given without an option.
   */
  static Optional<Path> chosenFolder(List<String> options, String home) {
    String chosen = null;
    for (int i = 0; i < options.size(); i++) {
      String option = options.get(i);
      Matcher named = FOLDER_OPTION.matcher(option);
      if (named.matches() && (named.group(1) != null || i + 1 < options.size())) {
        chosen = named.group(1) != null ? named.group(1) : options.get(i + 1);
        break;
      } else if (!option.startsWith("-")
          && (i == 0 || !options.get(i - 1).matches("--[^=]*(dir|path)"))
          && (new File(option).isDirectory() || option.endsWith(".ipynb"))) {
        chosen = option;
      }
    }
    return Optional.ofNullable(chosen)
        .map(path -> path.replaceFirst("^~(?=/|$)", Matcher.quoteReplacement(home)))
        .map(path -> Path.of(path).toAbsolutePath().normalize());
  }

  private static List<String> findJupyter(Path environment) throws InterruptedException {
    String python =
        environment.resolve(Platform.WINDOWS ? "Scripts/python.exe" : "bin/python").toString();
    List<String> privateLab = List.of(python, "-m", "jupyterlab");
    for (List<String> candidate :
        List.of(List.of("jupyter", "lab"), privateLab, List.of("jupyter", "notebook"))) {
      List<String> probe = new ArrayList<>(candidate);
      probe.add("--version");
      if (succeeds(probe, Redirect.DISCARD)) {
        return candidate;
      }
    }
    String systemPython = Platform.WINDOWS ? "python" : "python3";
    if (!succeeds(List.of(systemPython, "--version"), Redirect.DISCARD)) {
      throw noJupyter("there is no Python to install it with", installPython());
    }
    System.out.println("Jupyter was not found. Installing JupyterLab into " + environment);
    if (!succeeds(List.of(systemPython, "-m", "venv", environment.toString()), Redirect.INHERIT)) {
      throw noJupyter("Python could not make a virtual environment", installPython());
    }
    if (!succeeds(
        List.of(python, "-m", "pip", "install", "--quiet", "--retries", "1", "jupyterlab"),
        Redirect.INHERIT)) {
      throw noJupyter("pip could not fetch it", '"' + python + "\" -m pip install jupyterlab");
    }
    return privateLab;
  }

  /** The system's own way to get Jupyter, or at least a Python that can install it. */
  private static String installPython() {
    if (Platform.WINDOWS) {
      return "winget install Python.Python.3.13";
    }
    if (Platform.NAME.startsWith("Mac")) {
      return "brew install jupyterlab";
    }
    return Path.of("/etc/fedora-release").toFile().exists()
        ? "sudo dnf install jupyterlab"
        : "sudo apt install jupyter-notebook";
  }

  private static Refusal noJupyter(String cause, String remedy) {
    return new Refusal(
        "Jupyter is not installed, and "
            + cause
            + ". Run this, then try again:\n\n    "
            + remedy
            + "\n\n'secant run' needs no Jupyter.");
  }

  private static boolean succeeds(List<String> command, Redirect output)
      throws InterruptedException {
    try {
      ProcessBuilder builder = new ProcessBuilder(command);
      return Jvm.await(builder.redirectOutput(output).redirectError(output).start()) == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }
}
