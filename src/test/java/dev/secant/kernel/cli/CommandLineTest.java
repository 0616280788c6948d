package dev.secant.kernel.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.kernel.Fixtures;
import dev.secant.kernel.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  @TempDir Path folder;

  private static void assertRefused(String cause, String... arguments) {
    StringWriter err = new StringWriter();
    assertEquals(1, Main.commandLine().setErr(new PrintWriter(err, true)).execute(arguments));
    assertTrue(
        err.toString().contains(cause) && err.toString().lines().count() == 1, err::toString);
  }

  @Test
  void badPathsAreRefusedInOneLineBeforeAnythingRuns() throws IOException {
    assertRefused("no such file", "run", folder.resolve("absent.ipynb").toString());
    assertRefused("holds no notebook", "run", folder.toString());
    String table = Files.createFile(folder.resolve("a.csv")).toString();
    assertRefused("is not a notebook", "run", table);
    String one = Files.createFile(folder.resolve("a.ipynb")).toString();
    Path two = Files.createFile(Files.createDirectory(folder.resolve("b")).resolve("a.ipynb"));
    assertRefused("the same page", "run", one, two.toString());
    assertRefused("where a folder is needed", "run", one, "--out", table);
  }

  @Test
  void aFolderStandsForItsVisibleNotebooksInOrder() throws IOException {
    for (String name : List.of("b.ipynb", "a.IPYNB", "._a.ipynb", "helper.jsh")) {
      Files.createFile(folder.resolve(name));
    }
    assertEquals(
        List.of(folder.resolve("a.IPYNB"), folder.resolve("b.ipynb")),
        RunCommand.files(List.of(folder, folder.resolve("b.ipynb"))));
  }

  @Test
  void javaOptionsSplitAsInAShell() {
    assertEquals(
        List.of("-Xmx2g", "-Da=b c", "-Dd=it's"), Jvm.words(" -Xmx2g  '-Da=b c' -Dd=\"it's\""));
  }

  @Test
  void registrationGoesWhereJupyterLooks() {
    assertEquals(
        Path.of("/h/.local/share/jupyter"), Registration.userData(Map.of("HOME", "/h"), "Linux"));
    assertEquals(
        Path.of("/h/Library/Jupyter"), Registration.userData(Map.of("HOME", "/h"), "Mac OS X"));
    assertEquals(
        Path.of("/a/jupyter"), Registration.userData(Map.of("APPDATA", "/a"), "Windows 11"));
    assertEquals(
        Path.of("/x/jupyter"), Registration.userData(Map.of("XDG_DATA_HOME", "/x"), "Linux"));
    assertEquals(Path.of("/d"), Registration.userData(Map.of("JUPYTER_DATA_DIR", "/d"), "Linux"));
  }

  /** Users' scripts depend on these. Words may be added, but none renamed or removed. */
  @Test
  void theCommandsAndTheirOptionsStayTheSame() {
    List<String> commands = new ArrayList<>();
    Main.commandLine()
        .getSubcommands()
        .forEach(
            (name, command) ->
                commands.add(command.getHelp().synopsis(0).strip().replaceAll("\\s+", " ")));
    assertEquals(
        List.of(
            "secant run [-hV] [--paper-size] [--spark] [--out=DIR] [PATH...]",
            "secant solve [-hV] [-AMPL] MODEL [NAME=VALUE...]",
            "secant lab [-hV] [--paper-size] [--spark] [--] [OPTION...]",
            "secant install [-hV] [--paper-size] [--spark] [--prefix=DIR]"),
        commands);
  }

  @Test
  void helpEndsWithStatusZeroAndBadUsageWithTwo() {
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    Map.of(
            "--help",
            0,
            "--version",
            0,
            "run --help",
            0,
            "rnu",
            2,
            "run --output x",
            2,
            "install x",
            2)
        .forEach(
            (line, status) ->
                assertEquals(
                    status,
                    Main.commandLine().setOut(nowhere).setErr(nowhere).execute(line.split(" ")),
                    line));
  }

  @Test
  void hugePagesAreAskedForOnlyWhereTheyAreOffered() throws IOException {
    Path setting = folder.resolve("enabled");
    assertFalse(Platform.offersHugePages(setting));
    assertFalse(Platform.offersHugePages(Files.writeString(setting, "always madvise [never]\n")));
    assertTrue(Platform.offersHugePages(Files.writeString(setting, "always [madvise] never\n")));
  }

  @Test
  void aUsersOwnPageOrNotebookIsNotReplaced() throws IOException {
    String book = Files.writeString(folder.resolve("a.ipynb"), Fixtures.notebook("1")).toString();
    Path out = Files.createDirectory(folder.resolve("site"));
    Files.writeString(out.resolve("a.ipynb"), Fixtures.notebook("2"));
    assertRefused("a.ipynb would be replaced", "run", book, "--out", out.toString());
    Files.writeString(out.resolve("a.html"), "<p>Mine</p>");
    assertRefused("a.html would be replaced", "run", book, "--out", out.toString());
  }

  @Test
  void registrationFollowsPlatformDirsOnRequest() {
    Map<String, String> on =
        Map.of("HOME", "/h", "LOCALAPPDATA", "/l", "JUPYTER_PLATFORM_DIRS", "1");
    assertEquals(
        Path.of("/h/Library/Application Support/Jupyter"), Registration.userData(on, "Mac OS X"));
    assertEquals(Path.of("/l/Jupyter"), Registration.userData(on, "Windows 11"));
    assertEquals(Path.of("/h/.local/share/jupyter"), Registration.userData(on, "Linux"));
    assertEquals(
        Path.of("/h/Library/Jupyter"),
        Registration.userData(Map.of("HOME", "/h", "JUPYTER_PLATFORM_DIRS", "Off"), "Mac OS X"));
  }

  @Test
  void labFindsTheFolderAmongJupytersOptions() {
    for (String options :
        List.of(
            "--notebook-dir=/h/w",
            "--port 9 --notebook-dir /h/w",
            "--ServerApp.root_dir=~/w",
            "--NotebookApp.notebook_dir=/h/x/../w")) {
      assertEquals(
          Optional.of(Path.of("/h/w")), LabCommand.chosenFolder(List.of(options.split(" ")), "/h"));
    }
    assertEquals(
        Optional.of(folder),
        LabCommand.chosenFolder(List.of("--no-browser", folder.toString()), "/h"));
    assertEquals(
        Optional.empty(),
        LabCommand.chosenFolder(List.of("--port", "9", "--app-dir", folder.toString()), "/h"));
  }

  @Test
  void finalFieldsMayBeSetFromJava26() {
    assertTrue(Jvm.permissions(26).contains("--enable-final-field-mutation=ALL-UNNAMED"));
    assertFalse(Jvm.permissions(25).toString().contains("final"), "Java 25 refuses the option");
  }
}
