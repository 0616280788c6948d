package dev.secant.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.secant.kernel.cli.RunCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Executes notebooks/ into target/pages. {@code -Dnotebooks=REGEX} picks some by name. */
class NotebooksIT {
  private static final Path PROJECT = Path.of("").toAbsolutePath();

  @TestFactory
  Stream<DynamicTest> everyNotebookRunsCleanly() throws IOException {
    Pattern picked = Pattern.compile(System.getProperty("notebooks", ""));
    return RunCommand.notebooksIn(PROJECT.resolve("notebooks")).stream()
        .map(file -> file.getFileName().toString())
        .filter(picked.asPredicate())
        .map(name -> dynamicTest(name, () -> check(name)));
  }

  private static void check(String name) throws Exception {
    var outcome = Fixtures.secant(PROJECT, "run", "notebooks/" + name, "--out", "target/pages");
    System.out.println(outcome.out().lines().findFirst().orElse(name));
    assertEquals(0, outcome.status(), outcome.err());
    String executed = Files.readString(PROJECT.resolve("target/pages").resolve(name));
    for (String stray : List.of("\"name\": \"stderr\"", PROJECT + "/", "REPL.$JShell", "[D@")) {
      assertFalse(executed.contains(stray), name + " shows " + stray);
    }
  }
}
