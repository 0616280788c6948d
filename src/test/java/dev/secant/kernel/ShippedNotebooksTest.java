package dev.secant.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.kernel.cli.RunCommand;
import dev.secant.kernel.html.Pages;
import dev.secant.kernel.notebook.Notebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The committed notebooks and manual, as they are and as pages. Nothing is executed. */
class ShippedNotebooksTest {
  private static final Path CLONE = Path.of("").toAbsolutePath();
  private static final Path NOTEBOOKS = CLONE.resolve("notebooks");

  @TempDir Path scratch;

  @Test
  void theReadmeListsEachInReadingOrderUnderItsGroup() throws IOException {
    List<String> listed = new ArrayList<>();
    String heading = "";
    String readme = Files.readString(NOTEBOOKS.resolve("README.md"));
    for (MatchResult match : matches("(?m)^## (.*)|^\\|.*?\\]\\((\\S+\\.ipynb)\\)", readme)) {
      if (match.group(1) != null) {
        heading = match.group(1);
      } else {
        listed.add(heading + ": " + match.group(2));
      }
    }
    List<String> found = new ArrayList<>();
    for (Path file : RunCommand.notebooksIn(NOTEBOOKS)) {
      found.add(Notebook.read(file, note -> {}).group() + ": " + file.getFileName());
    }
    assertEquals(listed, found, "A notebook's metadata needs \"secant\": {\"group\": ...}.");
  }

  @Test
  void noVisibleCellIsOver25Lines() throws IOException {
    List<String> tooLong = new ArrayList<>();
    for (Path file : RunCommand.notebooksIn(NOTEBOOKS)) {
      for (Notebook.Cell cell : Notebook.read(file, note -> {}).cells()) {
        List<String> lines = cell.source().lines().toList();
        if (cell.isCode() && !cell.isFolded() && lines.size() > 25) {
          tooLong.add(file.getFileName() + ", " + lines.size() + " lines: " + lines.get(0));
        }
      }
    }
    assertEquals(List.of(), tooLong);
  }

  @Test
  void everyLinkBetweenThePagesResolves() throws IOException {
    Path out = pages(RunCommand.notebooksIn(NOTEBOOKS));
    assertEquals(List.of(), brokenPageLinks(out));
    String index = Files.readString(out.resolve("index.html"));
    assertEquals(
        List.of("Tutorials", "The papers"),
        matches("<h2>(.*)</h2>", index).stream().map(heading -> heading.group(1)).toList());
    assertTrue(index.contains("href=\"manual/api.html\""));
    assertTrue(Files.readString(out.resolve("manual/index.html")).contains("../00-tour.html"));
    assertEquals("index.html", Pages.indexName(out, List.of()));
  }

  @Test
  void everyLinkResolvesInACloneAndAfterUnpackingTheJar() throws IOException {
    assertEquals(List.of(), brokenMarkdownLinks(NOTEBOOKS, CLONE));
    Map<String, byte[]> files = new TreeMap<>(Bundle.manualIn(CLONE));
    for (Path file : filesIn(NOTEBOOKS, "md|ipynb")) {
      files.put("notebooks/" + file.getFileName(), Files.readAllBytes(file));
    }
    Path unpacked = Bundle.unpack(files, scratch);
    // The manual also links to sources, which only a clone has.
    assertEquals(
        List.of(),
        brokenMarkdownLinks(unpacked, unpacked).stream()
            .filter(link -> link.matches(".*\\.(md|ipynb|png)") && !link.contains("experiments/"))
            .toList());
    assertEquals(List.of(), brokenPageLinks(pages(RunCommand.notebooksIn(unpacked))));
  }

  @Test
  void theManualReplacesNoOneElsesPage() throws IOException {
    Path mine = Files.createDirectories(scratch.resolve("out/manual")).resolve("api.html");
    Files.writeString(mine, "mine");
    Path out = pages(List.of(NOTEBOOKS.resolve("00-tour.ipynb")));
    assertEquals("mine", Files.readString(mine));
    assertFalse(Files.readString(out.resolve("index.html")).contains("manual/"));
  }

  private Path pages(List<Path> notebooks) throws IOException {
    Path out = Files.createDirectories(scratch.resolve("out"));
    for (Path file : notebooks) {
      Notebook notebook = Notebook.read(file, note -> {});
      Files.writeString(out.resolve(notebook.stem() + ".ipynb"), notebook.toJson());
      Files.writeString(
          out.resolve(notebook.stem() + ".html"),
          Pages.notebook(notebook, NOTEBOOKS, "index.html"));
    }
    Pages.writeIndex(out, "index.html", Bundle.manualIn(CLONE));
    return out;
  }

  private static List<String> brokenPageLinks(Path out) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : filesIn(out, "html")) {
      String html = Files.readString(page);
      String body = html.substring(html.indexOf("<body>"), html.indexOf("</main>"));
      for (MatchResult link : matches(" (?:href|src)=\"([^\":#]*)(?:#([^\"]*))?\"", body)) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.isRegularFile(target)
            || (link.group(2) != null
                && !Files.readString(target).contains(" id=\"" + link.group(2) + "\""))) {
          broken.add(out.relativize(page) + ":" + link.group());
        }
      }
    }
    return broken;
  }

  /** The links in a folder's Markdown and notebooks that lead to no file under {@code root}. */
  private static List<String> brokenMarkdownLinks(Path folder, Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path file : filesIn(folder, "md|ipynb")) {
      for (MatchResult link : matches("\\]\\(([\\w./-]+\\.[a-z]+)[#)]", Files.readString(file))) {
        Path target = file.resolveSibling(link.group(1)).normalize();
        if (!target.startsWith(root) || !Files.exists(target)) {
          broken.add(file.getFileName() + ": " + link.group(1));
        }
      }
    }
    return broken;
  }

  private static List<Path> filesIn(Path folder, String extensions) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().matches(".*\\.(" + extensions + ")"))
          .filter(file -> !file.toString().contains(".ipynb_checkpoints"))
          .sorted()
          .toList();
    }
  }

  private static List<MatchResult> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().toList();
  }
}
