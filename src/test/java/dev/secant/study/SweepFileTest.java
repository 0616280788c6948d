package dev.secant.study;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.lbfgs;
import static dev.secant.study.SweepTest.bowl;
import static dev.secant.study.SweepTest.bowls;
import static dev.secant.study.SweepTest.figures;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.io.internal.TableFiles;
import dev.secant.run.Work;
import dev.secant.study.internal.Ending;
import dev.secant.study.internal.KeyedRow;
import java.io.IOException;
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
