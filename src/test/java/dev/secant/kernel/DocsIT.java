package dev.secant.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.secant.kernel.cli.FileKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the Java blocks of the README and of each page of the manual as one script, in an empty
 * folder, and likewise those of release 0.1, which must never be edited. {@code -Ddocs=REGEX} picks
 * some by name.
 */
class DocsIT {
  @TestFactory
  List<DynamicTest> everyPageRuns(@TempDir Path scratch) throws IOException {
    Pattern picked = Pattern.compile(System.getProperty("docs", ""));
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> manual = Files.list(Path.of("docs"))) {
      for (Path page : Stream.concat(Stream.of(Path.of("README.md")), manual.sorted()).toList()) {
        if (FileKind.of(page) == FileKind.PAGE
            && picked.matcher(page.toString()).find()
            && Files.readString(page).contains("```java")) {
          tests.add(dynamicTest(page.toString(), () -> check(page, scratch)));
        }
      }
    }
    return tests;
  }

  @TestFactory
  List<DynamicTest> theManualOfTheFirstReleaseStillRuns(@TempDir Path scratch) throws IOException {
    Pattern picked = Pattern.compile(System.getProperty("docs", ""));
    try (Stream<Path> pages = Files.list(Path.of("src/test/resources/manual-0.1"))) {
      return pages
          .sorted()
          .filter(page -> picked.matcher(page.toString()).find())
          .map(page -> dynamicTest(page.toString(), () -> check(page, scratch)))
          .toList();
    }
  }

  private static void check(Path page, Path scratch) throws Exception {
    Path folder = Files.createTempDirectory(scratch, "page");
    var outcome = Fixtures.secant(folder, "run", page.toAbsolutePath().toString());
    assertEquals(0, outcome.status(), outcome.err());
  }
}
