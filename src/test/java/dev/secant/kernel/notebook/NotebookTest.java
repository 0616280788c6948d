package dev.secant.kernel.notebook;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.kernel.Fixtures;
import dev.secant.kernel.Refusal;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotebookTest {
  private static final String PLAIN = Fixtures.notebook("md:# Lemaréchal", "int a = 1;\na ± 1");

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void everyEncodingAndLineEndGivesTheSameNotebook(
      String encoding, boolean mark, @TempDir Path folder) throws IOException {
    String text = (mark ? "\uFEFF" : "") + PLAIN.replace("\n", "\r\n").replace("\\n", "\\r\\n");
    Path file = Files.write(folder.resolve("a.ipynb"), text.getBytes(Charset.forName(encoding)));
    List<String> notes = new ArrayList<>();
    assertEquals(new Notebook("a.ipynb", PLAIN).toJson(), Notebook.read(file, notes::add).toJson());
    assertEquals(encoding.startsWith("windows") ? 1 : 0, notes.size());
  }

  @Test
  void repairsIdsAndDropsOldOutputsAndTimestamps() {
    Notebook notebook =
        new Notebook(
            "a.ipynb",
            """
            {"metadata": {"language_info": {"name": "plaintext"}, "title": "kept"}, "cells": [
             {"cell_type": "code", "id": "cell-2", "source": ["1"], "execution_count": 7,
              "outputs": [{"output_type": "stream", "text": "stale"}],
              "metadata": {"execution": {"iopub": "2020"}, "vscode": {"languageId": "java"}}},
             {"cell_type": "raw", "id": "cell-2", "source": null},
             {"cell_type": "markdown", "id": "not valid!", "outputs": []}]}
            """);
    assertEquals(
        List.of("cell-2", "cell-3", "cell-4"),
        notebook.cells().stream().map(cell -> Json.text(cell.json(), "id")).toList());
    String json = notebook.toJson();
    assertFalse(json.contains("stale") || json.contains("2020"), json);
    assertTrue(json.contains("languageId") && json.contains("kept"), json);
    assertFalse(notebook.cells().get(2).json().has("outputs"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"cells": [{"cell_type": "code"                                     | cut short at line 1
          {"nbformat": 3, "worksheets": []}                                   | nbformat 3
          [1, 2]                                                              | no list of cells
          {"cells": [{"cell_type": "heading"}]}                               | cell 1
          {"cells": [], "metadata": {"kernelspec": {"language": "python"}}}   | for python
          <<<<<<< HEAD                                                        | merge conflict
          """)
  void refusalsNameTheFileAndTheCause(String text, String cause) {
    String message = assertThrows(Refusal.class, () -> new Notebook("a.ipynb", text)).getMessage();
    assertTrue(message.startsWith("a.ipynb") && message.contains(cause), message);
  }

  @Property(tries = 200, seed = "7")
  void anySourceSurvivesSavingAndSavingAgainChangesNothing(@ForAll String text) {
    String source = "//" + text.replace('\r', '\n');
    String saved = new Notebook("a.ipynb", Fixtures.notebook(source)).toJson();
    Notebook again = new Notebook("a.ipynb", saved);
    assertEquals(source, again.cells().get(0).source());
    assertEquals(saved, again.toJson());
  }

  @Test
  void aStrayByteAmongUtf8IsRefusedByItsLine(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.jsh"), "// Lemaréchal\n// caf");
    Files.write(file, new byte[] {(byte) 0xE9, '\n'}, StandardOpenOption.APPEND);
    String message =
        assertThrows(Refusal.class, () -> SourceText.read(file, note -> {})).getMessage();
    assertTrue(message.startsWith("a.jsh, line 2 is not UTF-8"), message);
  }
}
