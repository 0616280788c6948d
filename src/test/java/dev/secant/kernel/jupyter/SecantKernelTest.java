package dev.secant.kernel.jupyter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.secant.Secant;
import dev.secant.kernel.Bundle;
import dev.secant.kernel.Fixtures;
import dev.secant.kernel.notebook.Json;
import dev.secant.kernel.notebook.Notebook;
import dev.secant.kernel.notebook.NotebookRunner;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SecantKernelTest {
  private static SecantKernel kernel;

  @BeforeAll
  static void start() throws Exception {
    kernel = SecantKernel.start();
  }

  @AfterAll
  static void stop() {
    kernel.onShutdown(false);
  }

  private static Object value(String code) throws CellFailure {
    return kernel.evaluate(code, new SourceLine("cell 1", 1));
  }

  private static String failure(String code) {
    return assertThrows(CellFailure.class, () -> kernel.runCell(code, 5)).toString();
  }

  @Test
  void aCellNeedsNoImportsAndMayRepeatThem() throws CellFailure {
    assertEquals(
        List.of(dev.secant.run.Observer.class, tech.tablesaw.api.Table.class, true),
        value(
            """
            import java.util.*;
            List.of(Observer.class, Table.class, minimize(objective(1, x -> Math.cosh(x[0]))).run().converged())
            """));
  }

  @Test
  void aCellThatEndsInPrintfShowsNothingMore() throws CellFailure {
    assertNull(kernel.runCell("System.out.printf(\"\");", 1));
    assertNull(kernel.runCell("new PrintWriter(new StringWriter()).format(\"a\")", 1));
    assertNull(kernel.runCell("printf(\"%s\", \"\")", 1));
  }

  @Test
  void noTwoImportedTypesShareAName() throws Exception {
    List<String> imports = Imports.of("");
    Map<String, String> bySimpleName = new HashMap<>(Map.of("Table", "Tablesaw's Table"));
    for (String entry : Bundle.entries("dev/secant/")) {
      String name = entry.replace('/', '.').replaceFirst("\\.class$", "");
      if (entry.matches("[\\w/]+\\.class")
          && imports.contains("import " + name.replaceFirst("\\w+$", "*;"))) {
        Class<?> type = Class.forName(name, false, getClass().getClassLoader());
        if (Modifier.isPublic(type.getModifiers())) {
          assertNull(
              bySimpleName.put(type.getSimpleName(), name), name + " is ambiguous in a cell");
        }
      }
    }
    assertTrue(bySimpleName.containsKey("Result"));
    assertFalse(imports.toString().matches(".*(internal|kernel).*"), imports.toString());
  }

  @Test
  void anExceptionShowsItsCauseAndOnlyTheUsersLines() {
    assertEquals(
        """
        IllegalStateException: outer
            at cell 5, line 6, in fail
            at cell 5, line 10
        Caused by NumberFormatException: For input string: "x"
            at cell 5, line 4, in fail
            at cell 5, line 10""",
        failure(
            """
            // A comment.
            void fail() {
              try {
                Integer.parseInt("x");
              } catch (RuntimeException e) {
                throw new IllegalStateException("outer", e);
              }
            }

            fail();
            """));
  }

  @Test
  void anExceptionInAnObjectiveIsShownOnce() {
    String text = failure("minimize(objective(1, (x, g) -> {\n return x[3]; })).run()");
    assertTrue(text.contains("Index 3") && text.contains("line 2, in a lambda"), text);
    assertFalse(text.contains("Caused by") || text.contains("JShell"), text);
  }

  @Test
  void compileErrorsPointAtTheirPlace() {
    assertEquals(
        """
        CompileError: cannot find symbol
          symbol:   variable unknown
            at cell 5, line 3
              + unknown;
                ^^^^^^^""",
        failure("int one = 1;\nint two = one\n  + unknown;"));
    assertTrue(failure("1;\nfor (;;) {").matches("(?s).*incomplete.*line 2.*"));
    assertTrue(failure("String s = \"open;").contains("line 1"));
    assertTrue(
        failure("int early() { return late; }\nearly()").contains("undefined variable late"));
  }

  @Test
  void deepRecursionIsAbridged() {
    String text = failure("int down(int k) { return down(k + 1); }\ndown(0)");
    assertTrue(text.startsWith("StackOverflowError") && text.lines().count() < 15, text);
  }

  @Test
  void aTextBlockMayHoldPercentSigns() throws CellFailure {
    assertEquals("%%Matrix\n%note\n", value("\"\"\"\n%%Matrix\n%note\n\"\"\""));
  }

  @Test
  void outputsKeepTheirOrderAndOnlyTheirLastState() {
    Notebook notebook =
        new Notebook(
            "a.ipynb",
            Fixtures.notebook(
                """
                System.out.print("10%\\r100% é\\n");
                var id = display("early");
                System.err.print("oh");
                new double[] {1e-300}""",
                "updateDisplay(id, \"late\"); display(1);", "1 / 0", "2"));
    assertEquals(
        "ArithmeticException", new NotebookRunner(kernel).run(notebook).orElseThrow().name());
    JsonArray first = outputs(notebook, 0);
    assertEquals("100% é\n", Json.text(first.get(0).getAsJsonObject(), "text"));
    assertEquals("late", Json.text(data(first, 1), "text/plain"));
    assertEquals("stderr", Json.text(first.get(2).getAsJsonObject(), "name"));
    assertTrue(Json.text(data(first, 3), "text/plain").contains("300"));
    assertEquals(1, outputs(notebook, 1).size(), "the id that display returns is not shown");
    assertEquals(0, outputs(notebook, 3).size(), "a failure ends the run");
  }

  private static JsonArray outputs(Notebook notebook, int cell) {
    return Json.list(notebook.cells().get(cell).json(), "outputs");
  }

  private static JsonObject data(JsonArray outputs, int index) {
    return Json.object(outputs.get(index).getAsJsonObject(), "data");
  }

  @Test
  void aSkippedCellKeepsItsOutputs() {
    Notebook notebook =
        new Notebook(
            "a.ipynb",
            """
      {"cells": [{"cell_type": "code", "source": "1 / 0", "execution_count": 7, "metadata": {"tags": ["skip-execution"]},
        "outputs": [{"output_type": "stream", "name": "stdout", "text": ["a day's work"]}]}]}""");
    assertTrue(new NotebookRunner(kernel).run(notebook).isEmpty());
    assertEquals("a day's work", Json.text(outputs(notebook, 0).get(0).getAsJsonObject(), "text"));
    assertEquals("7", Json.text(notebook.cells().get(0).json(), "execution_count"));
  }

  @Test
  void anErrorOfTheCompilerIsAnErrorOfTheCell() throws CellFailure {
    String text = failure("double term = 1;\ndouble total = term" + " + term".repeat(20_000) + ";");
    assertTrue(text.startsWith("StackOverflowError") && text.contains("line 2"), text);
    assertEquals(2.0, value("double total = term + term; total"));
  }

  @Test
  void aStatementMayEndInTypeArguments() throws CellFailure {
    assertEquals(
        true, value("Object any = List.of(1);\nboolean isList = any instanceof List<?>;\nisList"));
    assertEquals(false, value("any instanceof java.util.Map<?,\n ?> // the end"));
    assertEquals(
        true,
        value(
            "boolean listed(List<List<?>> o) { return o instanceof ArrayList<List<?>>; } listed(new ArrayList<>())"));
    assertEquals("o instanceof List<?>;", value("\"o instanceof List<?>;\""));
    assertEquals("complete", kernel.isComplete("any instanceof List<?>;"));
  }

  @Test
  void anUnknownNameGetsTheNearestKnownOne() {
    assertTrue(
        failure("var best = minimise(objective(\"x\", \"x^2\"));")
            .endsWith("Did you mean minimize?"));
    assertTrue(failure("lbfgs().memroy(3)").endsWith("Did you mean memory?"));
    assertTrue(
        failure("Object later() { return minimise(null); }\nlater()")
            .endsWith("Did you mean minimize?"));
    assertFalse(failure("qqqqqqq + 1").contains("Did you mean"));
  }

  @Test
  void tablesawsColumnsAreImportedAndGiveWayToACellsOwnTypes() throws CellFailure {
    assertEquals(
        3.0,
        value(
            "Column<?> column = StringColumn.create(\"s\"); DoubleColumn.create(\"a\", 1.0, 2.0).sum()"));
    assertEquals(4, value("record Row(int n) {} new Row(4).n()"));
  }

  @Test
  void displayGivesTheTypeThatIsAskedFor() throws CellFailure {
    Object plot = value("plot(new double[] {1, 2})");
    assertTrue(shownAs(plot, "image/png").startsWith("iVBOR"));
    assertTrue(shownAs(plot, "image/svg+xml").contains("<svg"));
    assertTrue(shownAs(plot, "text/html").startsWith("<img"));
    assertTrue(shownAs(new double[][] {{1}}, "text/html").contains("<table"));
    assertTrue(shownAs(value("element(\"a\", \"a^2\")"), "text/html").contains("$$"));
    assertEquals("<b>b</b>", shownAs("<b>b</b>", "text/html"));
    assertEquals("AQI=", shownAs(new byte[] {1, 2}, "image/png"));
    assertTrue(
        failure("display(new double[1], \"image/png\")")
            .contains("cannot be shown as image/png. It has text/html"));
  }

  @Test
  void aCellThatEndsWithPrintfShowsNoStream() throws CellFailure {
    assertNull(kernel.runCell("System.out.printf(\"\");", 1));
  }

  private static String shownAs(Object value, String type) {
    return String.valueOf(kernel.getRenderer().renderAs(value, type).getData(MIMEType.parse(type)));
  }

  @Test
  void helpShowsTheJavadocOfTheSources() throws CellFailure {
    Javadocs javadocs =
        new Javadocs(
            path -> {
              try {
                return Optional.of(Files.readString(Path.of("src/main/java", path)));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    Help help =
        new Help(IJavaInternals.evaluator(kernel).getShell().sourceCodeAnalysis(), javadocs);
    Map.of(
            "plot().si|ze(1, 2)", "Plot Plot.size(int width, int height)\n    Sets the size",
            "import java.time.*;\nint f() { return 1; }\nplot().rangeX(0, |",
                "Shows only this part of the x axis.",
            "Band.relative|", "0.1 for 10%",
            "Agreement.row(|", "Agreement.row(Object... keys)\n    A cell",
            "Agreement.row(1).within(|", "Agreement.Cell.within(Band tolerated)\n    This cell",
            "Agreement.Grade.EXACT|", "The same figure.",
            "Verdic|ts", "Verdicts\n    Claims, each",
            "Math.cosh(|", "Math.cosh(double")
        .forEach(
            (code, expected) -> {
              String text = help.at(code.replace("|", ""), code.indexOf('|'));
              assertTrue(text.contains(expected), code + " gave " + text);
            });
    for (Method method : Secant.class.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers())) {
        String parameters =
            Arrays.stream(method.getGenericParameterTypes())
                .map(type -> type.getTypeName().replace('$', '.') + " arg")
                .collect(Collectors.joining(", "));
        String signature = "void Secant." + method.getName() + "(" + parameters + ")";
        assertTrue(javadocs.describe(signature).orElse("").contains("\n    "), signature);
      }
    }
    assertEquals(
        "f()\n    Is a<b of A.c.\n\n    n: the size\n    Throws E if",
        Javadocs.entry(
            "f()", " Is {@code a<b} of {@link A#c}.<p>\n\n @param n the size\n @throws E if\n"));
  }

  @Test
  void anInterruptedSolveStillAssignsItsResult() throws Exception {
    value("int after = 0;");
    String text =
        failure(
            """
      Result stopped = minimize(objective("x, y", "100*(y - x^2)^2 + (1 - x)^2")).from(-1.2, 1)
          .observe(at -> { if (at.iteration() == 2) getKernelInstance().interrupt(); }).run();
      after = 1;""");
    assertTrue(text.startsWith("Interrupted"), text);
    assertEquals(
        "true 0",
        kernel
            .runCell("(stopped == lastResult()) + \" \" + after", 6)
            .getData(MIMEType.TEXT_PLAIN));
  }

  @Test
  void aRuleOfASwitchMayThrow() throws CellFailure {
    assertEquals(
        2,
        value(
            """
      int pick(int k) {
        return switch (k) { case 1 -> 2; default -> // Never.
          throw new IllegalStateException("-> throw"); };
      }
      pick(1)"""));
    assertTrue(
        failure("switch (1) { case 1 -> throw new Error(\"-> throw\"); default -> {} }")
            .startsWith("Error: -> throw"));
  }
}
