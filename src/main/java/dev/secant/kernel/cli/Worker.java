package dev.secant.kernel.cli;

import dev.secant.io.internal.AtomicFiles;
import dev.secant.kernel.Main;
import dev.secant.kernel.Refusal;
import dev.secant.kernel.html.Pages;
import dev.secant.kernel.jupyter.CellFailure;
import dev.secant.kernel.jupyter.JShellInternals;
import dev.secant.kernel.jupyter.SecantKernel;
import dev.secant.kernel.notebook.Notebook;
import dev.secant.kernel.notebook.NotebookRunner;
import dev.secant.kernel.notebook.ScriptRunner;
import dev.secant.kernel.notebook.SourceText;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The JVM in which {@code run} executes one file. As in Jupyter, a notebook thus starts from fresh
 * state, and in its own folder.
 */
final class Worker {
  private Worker() {}

  /** Takes the file, the output folder and the name of the index in it. */
  public static void main(String[] arguments) {
    Jvm.endWithParent();
    JShellInternals.skipIndexing();
    Path file = Path.of(arguments[0]);
    int status = 1;
    try {
      status =
          FileKind.of(file) == FileKind.NOTEBOOK
              ? runNotebook(file, Path.of(arguments[1]), arguments[2])
              : runScript(file);
    } catch (CellFailure failure) {
      System.err.println(file.getFileName() + " failed.\n" + failure);
    } catch (Refusal | IOException | UncheckedIOException e) {
      System.err.println("secant: " + Main.describe(e));
    } catch (RuntimeException | Error e) {
      e.printStackTrace();
    }
    System.out.flush();
    System.exit(status); // Threads that the cells started must not keep the JVM alive.
  }

  private static int runScript(Path file) throws IOException, CellFailure {
    String name = String.valueOf(file.getFileName());
    String text = SourceText.read(file, System.err::println);
    ScriptRunner runner = new ScriptRunner(SecantKernel.start());
    if (FileKind.of(file) == FileKind.PAGE) {
      runner.runPage(name, text);
    } else {
      runner.runScript(name, text);
    }
    return 0;
  }

  private static int runNotebook(Path file, Path out, String indexName)
      throws IOException, CellFailure {
    PrintStream err = System.err;
    Notebook notebook = Notebook.read(file, err::println);
    System.setIn(InputStream.nullInputStream());
    NotebookRunner runner = new NotebookRunner(SecantKernel.start());
    Thread earlyExit =
        new Thread(
            () -> {
              err.println(file.getFileName() + ": the JVM was ended in cell " + runner.count());
              Runtime.getRuntime().halt(1);
            });
    Runtime.getRuntime().addShutdownHook(earlyExit);
    Optional<CellFailure> failure;
    try {
      failure = runner.run(notebook);
    } finally {
      Runtime.getRuntime().removeShutdownHook(earlyExit);
    }
    replace(out.resolve(notebook.stem() + ".ipynb"), notebook.toJson());
    replace(
        out.resolve(notebook.stem() + ".html"),
        Pages.notebook(notebook, file.resolveSibling(""), indexName));
    failure.ifPresent(
        e -> err.println(file.getFileName() + " failed in cell " + runner.count() + ".\n" + e));
    return failure.isPresent() ? 1 : 0;
  }

  /** The target may be the notebook itself, which a full disk must not destroy. */
  private static void replace(Path target, String text) throws IOException {
    AtomicFiles.write(target, text.getBytes(StandardCharsets.UTF_8));
  }
}
