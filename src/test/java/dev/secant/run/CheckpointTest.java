package dev.secant.run;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.problem.Objective;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  @TempDir Path folder;

  private static Objective chain(int size, double weight) {
    return objective(
        size,
        (x, g) -> {
          double f = 0;
          for (int i = 0; i + 1 < size; i++) {
            double gap = x[i + 1] - x[i] * x[i];
            f += weight * gap * gap + (1 - x[i]) * (1 - x[i]);
            g[i] += -4 * weight * x[i] * gap - 2 * (1 - x[i]);
            g[i + 1] += 2 * weight * gap;
          }
          return f;
        });
  }

  private Path savedRun() {
    Path file = folder.resolve("a run.checkpoint");
    minimize(chain(6, 100)).until(iterations(10)).checkpoint(file).run();
    return file;
  }

  private static void assertRefused(Minimization sentence, Path file, String cause)
      throws IOException {
    byte[] before = Files.readAllBytes(file);
    String message =
        assertThrows(IllegalArgumentException.class, () -> sentence.checkpoint(file).run())
            .getMessage();
    assertTrue(message.contains(cause) && message.contains(file.toString()), message);
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  @Test
  void aResumedRunEqualsTheUninterruptedOneBitForBit() {
    Objective large = chain(9000, 100);
    List<Minimization> sentences =
        List.of(
            minimize(large).with(lbfgs().memory(4)),
            minimize(large).with(lbfgs().memory(4)).within(-1, 0.7),
            minimize(objective(6, x -> chain(6, 100).value(x))).from(0.1, 0, 0.3, 0, 0, 0));
    for (Minimization sentence : sentences) {
      Path file = folder.resolve("run" + sentences.indexOf(sentence));
      Result whole = sentence.until(iterations(14)).run();
      sentence.until(iterations(7)).checkpoint(file).run();
      Result resumed = sentence.until(iterations(14)).checkpoint(file).run();
      assertArrayEquals(whole.x(), resumed.x());
      assertEquals(whole.evaluations(), resumed.evaluations());
      assertArrayEquals(whole.history().column("value"), resumed.history().column("value"));
      assertTrue(resumed.notes().toString().contains("iteration 7"));
    }
  }

  @Test
  void aRunGoesOnWithOrWithoutItsBounds() {
    var free = minimize(chain(6, 100)).with(lbfgs().initialMatrix(InitialMatrix.scalar()));
    var boxed = free.within(-2, 2);
    assertTrue(free.from(boxed.until(iterations(5)).run()).run().converged());
    assertTrue(boxed.from(free.until(iterations(5)).run()).run().converged());
  }

  @Test
  void anotherMethodSaysThatItStartsAfresh() {
    Result resumed = minimize(chain(6, 100)).with(bfgs()).checkpoint(savedRun()).run();
    assertTrue(resumed.converged());
    assertTrue(resumed.notes().toString().contains("afresh"), resumed.toString());
  }

  @Test
  void pairsFromAnotherHierarchyAreDropped() {
    Path file = folder.resolve("levels");
    var levels = grid(17).hierarchy();
    minimize(chain(15, 1).withStructure(levels))
        .with(multiSecant())
        .until(iterations(5))
        .checkpoint(file)
        .run();
    assertTrue(
        minimize(chain(15, 1).withStructure(levels.finest(2)))
            .with(multiSecant())
            .checkpoint(file)
            .run()
            .converged());
  }

  @Test
  void aKilledProcessLeavesAFileToResumeFrom() throws Exception {
    Path file = folder.resolve("killed");
    Process process =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-cp",
                System.getProperty("java.class.path"),
                Slow.class.getName(),
                file.toString())
            .start();
    try (var lines = process.inputReader()) {
      assertEquals("saved twice", lines.readLine());
    } finally {
      process.destroyForcibly().waitFor();
    }
    Result resumed = minimize(chain(6, 100)).checkpoint(file).run();
    assertTrue(resumed.notes().stream().anyMatch(note -> note.matches("Resumed.* [1-9]\\d*\\.")));
    assertArrayEquals(new double[] {1, 1, 1, 1, 1, 1}, resumed.x(), 1e-6);
  }

  /** Slows down until a second checkpoint is written, then waits to be killed. */
  static final class Slow {
    public static void main(String[] arguments) {
      File file = new File(arguments[0]);
      Set<Long> lengths = new HashSet<>();
      Observer dawdle =
          at -> {
            if (file.exists() && lengths.add(file.length()) && lengths.size() == 2) {
              System.out.println("saved twice");
            }
            LockSupport.parkNanos(
                lengths.size() >= 2 ? 60_000_000_000L : 200_000_000L << at.iteration());
          };
      minimize(chain(6, 100)).checkpoint(file.toPath()).observe(dawdle).run();
    }
  }

  @Test
  void anyDamageIsRefusedByName() throws IOException {
    Path file = savedRun();
    byte[] good = Files.readAllBytes(file);
    for (int at = 1; at < good.length; at += 97) {
      byte[] flipped = good.clone();
      flipped[at] ^= 0x10;
      assertRefused(minimize(chain(6, 100)), Files.write(file, flipped), "damaged");
      assertRefused(minimize(chain(6, 100)), Files.write(file, Arrays.copyOf(good, at)), "damaged");
    }
  }

  @Test
  void aFileFromAnotherRunIsRefusedByName() throws IOException {
    Path file = savedRun();
    assertRefused(minimize(chain(7, 100)), file, "another problem");
    assertRefused(minimize(chain(6, 99)), file, "another problem");
    assertRefused(minimize(chain(6, 100)).from(1, 0, 0, 0, 0, 0), file, "another start");
    assertRefused(minimize(chain(6, 100)).within(-5, 5), file, "other bounds");
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Path file = savedRun();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(8, 2);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, bytes.limit() - 4);
    Files.write(file, bytes.putInt(bytes.limit() - 4, (int) checksum.getValue()).array());
    assertRefused(minimize(chain(6, 100)), file, "version 2");
  }

  @Test
  void formatVersion1StillOpensWhole() throws IOException {
    Path file = folder.resolve("old");
    try (var sample = getClass().getResourceAsStream("/checkpoints/version-1.checkpoint")) {
      Files.copy(sample, file);
    }
    var sentence =
        minimize(chain(6, 100)).with(lbfgs().memory(3).initialMatrix(InitialMatrix.diagonal()));
    Result resumed = sentence.until(iterations(15)).checkpoint(file).run();
    assertTrue(resumed.notes().toString().contains("iteration 10"));
    // Only a run that got its pairs and its diagonal back can follow the uninterrupted one.
    assertArrayEquals(
        sentence.until(iterations(15)).run().history().column("value"),
        resumed.history().column("value"),
        1e-8);
  }

  @Test
  void aPathThatCannotBeWrittenFailsBeforeTheWork() {
    int[] steps = {0};
    assertThrows(
        IllegalArgumentException.class,
        () ->
            minimize(chain(6, 100))
                .checkpoint(folder)
                .observe(at -> steps[0] = at.iteration())
                .run());
    assertEquals(0, steps[0]);
  }
}
