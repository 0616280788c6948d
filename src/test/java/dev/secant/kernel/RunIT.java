package dev.secant.kernel;

import static dev.secant.kernel.Fixtures.notebook;
import static dev.secant.kernel.Fixtures.secant;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.kernel.Fixtures.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command {@code run}, from outside. */
class RunIT {
  @TempDir Path folder;

  @Test
  void aScriptHasTheVectorApiAndPrintsOnlyWhatItPrints() throws Exception {
    Files.writeString(
        folder.resolve("a b.jsh"),
        """
        #!/usr/bin/env -S secant run
        "not printed";
        var table = Table.read().csv(new StringReader("a\\n1"));
        System.out.println(ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() + " é");
        System.out.println(paperSize() + " " + Files.exists(Path.of("a b.jsh")));
        /exit
        """);
    assertEquals(
        new Outcome(0, "true é\ntrue true\n", ""),
        secant(folder, "run", "--paper-size", "a b.jsh"));
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @Test
  void aFailingScriptNamesItsLine() throws Exception {
    Files.writeString(folder.resolve("a.jsh"), "int a = 0;\r\n\r\nint b = 1 / a;\r\n");
    Outcome outcome = secant(folder, "run", "a.jsh");
    assertEquals(1, outcome.status());
    assertTrue(outcome.err().contains("a.jsh, line 3"), outcome.err());
  }

  @Test
  void eachNotebookStartsFreshInItsFolderAndFailsAlone() throws Exception {
    Path books = Files.createDirectory(folder.resolve("my books"));
    Files.writeString(books.resolve("data.txt"), "beside");
    Files.writeString(
        books.resolve("1.ipynb"),
        notebook("System.setProperty(\"left\", \"over\");", "md:x", "oops"));
    Files.writeString(books.resolve("2.ipynb"), notebook("System.exit(0)"));
    Files.writeString(
        books.resolve("3.ipynb"),
        notebook("Files.readString(Path.of(\"data.txt\")) + System.getProperty(\"left\")"));
    Outcome outcome = secant(folder, "run", "my books", "--out", "my pages");
    assertEquals(1, outcome.status());
    assertTrue(outcome.err().contains("1.ipynb failed in cell 2"), outcome.err());
    assertTrue(outcome.err().contains("2.ipynb: the JVM was ended in cell 1"), outcome.err());
    assertTrue(Files.readString(folder.resolve("my pages/3.html")).contains("besidenull"));
    assertTrue(Files.readString(folder.resolve("my pages/index.html")).contains("3.html"));

    Path copy = folder.resolve("my pages/3.ipynb");
    Files.copy(copy, books.resolve("again.ipynb"));
    assertEquals(0, secant(books, "run", "again.ipynb", "--out", ".").status());
    assertEquals(Files.readString(copy), Files.readString(books.resolve("again.ipynb")));
  }

  @Test
  void magicsAddJarsMavenArtifactsAndFiles() throws Exception {
    jar(folder.resolve("my jars/a.jar"), "from-jars");
    Path artifact = jar(folder.resolve("repository/example/b/1/b-1.jar"), "from-maven");
    Files.writeString(
        artifact.resolveSibling("b-1.pom"),
        "<project><groupId>example</groupId><artifactId>b</artifactId><version>1</version></project>");
    Files.writeString(
        folder.resolve("more.jsh"),
        "boolean has(String name) { return new Object() {}.getClass().getResource(\"/\" + name) != null; }");
    // With --from, no other repository is asked.
    Files.writeString(
        folder.resolve("a.jsh"),
        """
      System.setProperty("ivy.home", Path.of("ivy").toAbsolutePath().toString());
      %jars "my jars/*.jar"
      %mavenRepo mine REPOSITORY
      %maven --from mine example:b:1
      %load more.jsh
      System.out.print(has("from-jars") + " " + has("from-maven") + " " + has("absent"));
      """
            .replace("REPOSITORY", folder.resolve("repository").toUri().toString()));
    assertEquals(new Outcome(0, "true true false", ""), secant(folder, "run", "a.jsh"));
  }

  private static Path jar(Path path, String entry) throws IOException {
    Files.createDirectories(path.getParent());
    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(path))) {
      jar.putNextEntry(new ZipEntry(entry));
    }
    return path;
  }
}
