package dev.secant.kernel.notebook;

import dev.secant.kernel.jupyter.CellFailure;
import dev.secant.kernel.jupyter.IJavaInternals;
import dev.secant.kernel.jupyter.SecantKernel;
import dev.secant.kernel.jupyter.SourceLine;
import io.github.spencerpark.jupyter.kernel.DisplayStream;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs a script, or the Java blocks of a Markdown page. Only what the code prints is printed. */
public final class ScriptRunner {
  private static final Pattern JAVA_BLOCK =
      Pattern.compile("(?ms)^[ \t]*```java[ \t]*\n(.*?)^[ \t]*```");
  private static final Pattern EXIT = Pattern.compile("(?m)^/exit[ \t]*$");

  private final SecantKernel kernel;

  public ScriptRunner(SecantKernel kernel) {
    this.kernel = kernel;
    IJavaInternals.displayOn(
        kernel,
        new DisplayStream() {
          @Override
          public void display(DisplayData data) {
            System.out.println(data.getData(MIMEType.TEXT_PLAIN));
          }
        });
  }

  public void runScript(String name, String text) throws CellFailure {
    // Scripts for the jshell tool end with /exit, and executable ones start with #!.
    Matcher exit = EXIT.matcher(text);
    String code = exit.find() ? text.substring(0, exit.start()) : text;
    kernel.evaluate(code.replaceFirst("^#!.*", ""), new SourceLine(name, 1));
  }

  public void runPage(String name, String markdown) throws CellFailure {
    for (Matcher block = JAVA_BLOCK.matcher(markdown); block.find(); ) {
      kernel.evaluate(block.group(1), new SourceLine(name, 1).at(markdown, block.start(1)));
    }
  }
}
