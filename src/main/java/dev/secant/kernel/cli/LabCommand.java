package dev.secant.kernel.cli;

import dev.secant.kernel.Bundle;
import dev.secant.kernel.Refusal;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code secant lab}. Jupyter keeps its own defaults: loopback only, and a token. */
@Command(
    name = "lab",
    description = "Register the kernel and open the notebooks in Jupyter.",
    showEndOfOptionsDelimiterInUsageHelp = true)
public final class LabCommand implements Callable<Integer> {

  @Parameters(paramLabel = "OPTION", description = "Options for Jupyter, such as --no-browser.")
  private List<String> jupyterOptions = new ArrayList<>();

  @Mixin private Jvm jvm = new Jvm();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path data = Registration.userData().toAbsolutePath();
    System.out.println("Registered the kernel 'secant' in " + Registration.write(data, jvm));
    List<String> command = new ArrayList<>(findJupyter(data.resolve("secant-venv")));
    command.addAll(jupyterOptions);
    Optional<Path> onDisk = Bundle.notebooksOnDisk();
    Path notebooks =
        (onDisk.isPresent() ? onDisk.get() : Bundle.unpackNotebooks(Path.of(""))).toAbsolutePath();
    System.out.println("Opening " + notebooks + " in Jupyter. Ctrl-C stops it.");
    ProcessBuilder jupyter = new ProcessBuilder(command).directory(notebooks.toFile()).inheritIO();
    jupyter.environment().computeIfPresent("JUPYTER_DATA_DIR", (name, given) -> data.toString());
    return Jvm.await(jupyter.start());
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
