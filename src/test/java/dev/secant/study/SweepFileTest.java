package dev.secant.study;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.lbfgs;
import static dev.secant.study.SweepTest.bowl;
import static dev.secant.study.SweepTest.bowls;
import static dev.secant.study.SweepTest.figures;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.io.internal.TableFiles;
import dev.secant.run.Work;
import dev.secant.study.internal.Ending;
import dev.secant.study.internal.KeyedRow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepFileTest {
  @TempDir Path folder;

  @Test
  void aFileCutAnywhereLosesOnlyItsTornLine() throws IOException {
    Path file = folder.resolve("new/runs.csv");
    Sweep whole = bowls().checkpoint(file).run();
    byte[] bytes = Files.readAllBytes(file);
    for (int length = 0; length <= bytes.length; length += length < bytes.length - 80 ? 67 : 20) {
      Files.write(file, Arrays.copyOf(bytes, length));
      long lines = Files.readString(file).chars().filter(c -> c == '\n').count();
      Sweep resumed = bowls().checkpoint(file).run();
      assertEquals(Math.max(0, lines - 1), resumed.reused());
      assertEquals(figures(whole), figures(resumed));
      assertEquals(7, Files.readAllLines(file).size());
    }
  }

  @Test
  void foreignNewerAndDamagedFilesAreLeftAlone() throws IOException {
    Path file = folder.resolve("runs.csv");
    bowls().checkpoint(file).run();
    String good = Files.readString(file);
    Map<String, String> causes =
        Map.of(
            "t,y\n0,1",
            "not a sweep file",
            "notes",
            "not a sweep file",
            good.replace("format 1", "format 2"),
            "format 2",
            good.replaceFirst(",CONVERGED", ""),
            "Line 2",
            good.replaceFirst("CONVERGED", "DONE"),
            "is not a status");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Files.writeString(file, cause.getKey());
      String message =
          assertThrows(IllegalArgumentException.class, () -> bowls().checkpoint(file).run())
              .getMessage();
      assertTrue(message.contains(cause.getValue()), message);
      assertEquals(cause.getKey(), Files.readString(file));
    }
  }

  @Test
  void aFileInUseIsRefused() {
    Sweeping sentence = bowls().checkpoint(folder.resolve("runs.csv"));
    Sweep outer =
        sentence.observe(row -> assertThrows(IllegalArgumentException.class, sentence::run)).run();
    assertEquals(6, outer.rows().size());
  }

  /** Starts a sweep on a file, and exits with 3 if another has it. */
  static final class SecondProcess {
    public static void main(String[] arguments) {
      try {
        bowls().checkpoint(arguments[0]).run();
      } catch (IllegalArgumentException refusal) {
        System.exit(String.valueOf(refusal.getMessage()).startsWith("Another sweep") ? 3 : 1);
      }
    }
  }

  @Test
  void readingTheFileDuringASweepLetsNoOtherProcessIn() throws IOException {
    Path file = folder.resolve("runs.csv");
    Sweeping sentence = Sweeping.of(bowl(3, 1)).with(lbfgs()).checkpoint(file);
    ProcessBuilder second =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            SecondProcess.class.getName(),
            file.toString());
    int[] status = {0};
    sentence
        .observe(
            row -> {
              assertEquals(Sweep.read(file).rows().size(), TableFiles.read(file).rowCount());
              assertThrows(IllegalArgumentException.class, sentence::run);
              status[0] = assertDoesNotThrow(() -> second.start().waitFor());
            })
        .run();
    assertEquals(3, status[0]);
    assertEquals(List.of("runs.csv"), List.of(folder.toFile().list()));
  }

  @Test
  void aFileThatASpreadsheetSavedAgainOpensAndGrows() throws IOException {
    Path file = folder.resolve("runs.csv");
    Sweeping some = Sweeping.of(bowl(3, 1).named("Größe")).with(lbfgs()).checkpoint(file);
    Sweep first = some.over("m", 1, 2).run();
    String text = Files.readString(file);
    String outsideQuotes = "(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";
    String german =
        text.replaceAll("," + outsideQuotes, ";").replaceAll("\\.(?=\\d)" + outsideQuotes, ",");
    for (byte[] saved :
        List.of(
            ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.replace("\n", "\r\n").strip().getBytes(UTF_8),
            text.replace("\n", "\r").getBytes(UTF_8),
            (text.replace("\n", ",,\n") + ",,,\n").getBytes(UTF_8),
            text.replaceFirst("(key.*?),", "\"$1\",").getBytes(UTF_8),
            german.getBytes(Charset.forName("windows-1252")),
            text.replaceAll("," + outsideQuotes, "\t").getBytes(UTF_16))) {
      Files.write(file, saved);
      assertEquals(2, some.over("m", 1, 2, 3).run().reused());
      Sweep all = Sweep.read(file);
      assertEquals(3, all.rows().size());
      Sweep.Row before = first.rows().get(0);
      Sweep.Row after = all.filter(row -> row.factor("m").equals("1")).rows().get(0);
      assertEquals("Größe", after.problem());
      assertEquals(before.outcome().value(), after.outcome().value());
      assertEquals(before.outcome().seconds(), after.outcome().seconds());
    }
  }

  @Test
  void aSavedRunThatIsDoneAgainIsReportedAndKept() {
    Path file = folder.resolve("runs.csv");
    Sweeping.of(bowl(3, 1).named("bowl")).with(lbfgs()).checkpoint(file).run();
    PrintStream err = System.err;
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    System.setErr(new PrintStream(shown, true, UTF_8));
    try {
      Sweeping.of(bowl(3, 2).named("bowl")).with(lbfgs()).checkpoint(file).run();
    } finally {
      System.setErr(err);
    }
    assertTrue(shown.toString(UTF_8).contains("1 saved run is done again"), shown.toString(UTF_8));
    assertEquals(2, Sweep.read(file).rows().size());
  }

  @Test
  void anyTextReadsBackAndStaysText() throws IOException {
    Path file = folder.resolve("runs.csv");
    List<String> texts =
        List.of("=1+1", "a,\"b\"\r\nc", "x=1; y=2", "%0A $1", "'=", " τ ", "", "\"");
    Sweep sweep =
        Sweeping.of(setting -> bowl(1, 1).named(setting.text("=a;")))
            .over("=a;", texts)
            .with(lbfgs())
            .atOnce(1)
            .checkpoint(file)
            .run();
    assertEquals(sweep.rows(), Sweep.read(file).rows());
    assertEquals(texts.size(), TableFiles.read(file).rowCount());
    assertFalse(Files.readString(file).contains(",\"="));
  }

  @Test
  void formatOneStaysReadable() throws Exception {
    Sweep sample = Sweep.read(Path.of(getClass().getResource("format-1.csv").toURI()));
    assertEquals(2, sample.rows().size());
    Sweep.Row first = sample.rows().get(0);
    assertEquals(Map.of("m", "3", "note", "a=b; c"), first.factors());
    assertEquals("lbfgs(memory 3)", first.methodSettings());
    assertEquals(
        new Ending("CONVERGED", 7, 9, -1.5, 2e-9, 0.25, Map.of("RESTARTS", 1L), "Done."),
        first.outcome());
    assertEquals(1, first.outcome().count(Work.RESTARTS));
    assertEquals(9, first.outcome().count(Work.EVALUATIONS));
    assertTrue(sample.rows().get(1).outcome().threw());
  }

  /** With another key, users' saved runs would all be done again. */
  @Test
  void theKeyOfARunStaysTheSame() {
    Sweep sweep =
        Sweeping.of(bowl(3, 1))
            .over("m", 3)
            .with(lbfgs().memory(3))
            .until(gradientNorm(1e-7))
            .run();
    assertEquals("6dbcb6f19f70d044", ((KeyedRow) sweep.rows().get(0)).key());
  }
}
