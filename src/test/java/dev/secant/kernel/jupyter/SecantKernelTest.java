package dev.secant.kernel.jupyter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.secant.kernel.Bundle;
import dev.secant.kernel.Fixtures;
import dev.secant.kernel.notebook.Json;
import dev.secant.kernel.notebook.Notebook;
import dev.secant.kernel.notebook.NotebookRunner;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
}
