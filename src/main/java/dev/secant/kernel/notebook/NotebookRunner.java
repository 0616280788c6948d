package dev.secant.kernel.notebook;

import com.google.gson.JsonArray;
import dev.secant.io.internal.TableFiles;
import dev.secant.kernel.jupyter.CellFailure;
import dev.secant.kernel.jupyter.IJavaInternals;
import dev.secant.kernel.jupyter.SecantKernel;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.io.PrintStream;
import java.util.Optional;

/** Executes a notebook's cells in order on a kernel in this JVM, and fills in their outputs. */
public final class NotebookRunner {
  private final SecantKernel kernel;
  private final Outputs outputs = new Outputs();
  private volatile int count;

  public NotebookRunner(SecantKernel kernel) {
    this.kernel = kernel;
    IJavaInternals.displayOn(kernel, outputs);
  }

  /** The execution count of the cell that is running, or that ran last. */
  public int count() {
    return count;
  }

  /** Runs to the end or to the first failure, which it returns. */
  public Optional<CellFailure> run(Notebook notebook) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    System.setOut(outputs.stream("stdout"));
    System.setErr(outputs.stream("stderr"));
    kernel.showFileNotices();
    count = 0;
    try {
      for (Notebook.Cell cell : notebook.cells()) {
        if (cell.isCode() && !cell.source().isBlank() && !cell.isSkipped()) {
          run(cell);
        }
      }
      return Optional.empty();
    } catch (CellFailure failure) {
      return Optional.of(failure);
    } finally {
      // A thread that a cell left running must not write to the notebook while it is saved.
      outputs.collectIn(new JsonArray());
      System.setOut(out);
      System.setErr(err);
      TableFiles.reportTo(TableFiles.STANDARD_ERROR);
    }
  }

  private void run(Notebook.Cell cell) throws CellFailure {
    int number = count + 1;
    count = number;
    cell.json().addProperty("execution_count", number);
    outputs.collectIn(Json.list(cell.json(), "outputs"));
    try {
      DisplayData value = kernel.runCell(cell.source(), number);
      if (value != null) {
        outputs.result(number, value);
      }
    } catch (CellFailure failure) {
      outputs.error(failure);
      if (!cell.hasTag("raises-exception")) {
        throw failure;
      }
    }
  }
}
