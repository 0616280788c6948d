package dev.secant.cluster;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.cluster.internal.FileSum;
import dev.secant.dsl.Fit;
import dev.secant.dsl.Fitting;
import dev.secant.problem.Objective;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Sums and fits over files, which cut and add up on this machine as they do on a cluster. */
class DataFilesTest {
  @TempDir Path folder;

  @BeforeEach
  void write() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "i,j,t,y\n0,1,0,1\n1,2,1,3\n");
    Files.writeString(folder.resolve("b.csv"), "j,i,t,y\n4,2,2,4\n0,4,3,8\n");
    Files.writeString(folder.resolve("gap.txt"), "t,y\n7,\n1.5,4\n");
  }

  private DataFiles both() {
    return DataFiles.of(folder + "/*.csv");
  }

  @Test
  void aLineThroughSeveralFilesIsTheTextbookOne() {
    // Sxy / Sxx = 11 / 5. The row of gap.txt lies at the means, and changes neither estimate.
    Fit line =
        Fitting.of("y = a + b*t", DataFiles.of(folder + "/*.csv", folder + "/gap.txt")).run();
    assertEquals(2.2, line.parameter("b"), 1e-12);
    assertEquals(0.7, line.parameter("a"), 1e-12);
    assertEquals(Math.sqrt(1.8 / 3 / 5), line.standardError("b"), 1e-12);
    assertEquals(5, line.rowsUsed());
    assertEquals(1, line.rowsLeftOut());
  }

  @Test
  void indexColumnsPickTheVariables() {
    Objective sum = FileSum.of(5, element("p, q", "y*p*q"), both(), "i", "j");
    double[] gradient = new double[5];
    assertEquals(2 + 18 + 60 + 40, sum.evaluate(new double[] {1, 2, 3, 4, 5}, gradient));
    assertArrayEquals(new double[] {2 + 40, 1 + 9, 6 + 20, 0, 12 + 8}, gradient);
  }

  @Test
  void theMeanMinimisesASumOfSquares() {
    assertEquals(4, minimize(FileSum.of(element("m", "(y - m)^2"), both())).run().x("m"), 1e-9);
  }

  @Test
  void faultsNameTheirFile() {
    refused("No file matches", () -> DataFiles.of(folder + "/*.tsv"));
    refused(
        "In b.csv: The column \"i\" holds 4.0 in row 2",
        () -> FileSum.of(3, element("p", "p*y"), both(), "i").value(0, 0, 0));
    refused("In a.csv: The formula", () -> Fitting.of("u = b*v", both()));
    refused("column or a formula", () -> Fitting.of("y = b*t", both()).weights(new double[2]));
    refused("cannot honour", () -> Fitting.of("y = b*t", both()).with(gaussNewton()).run());
  }

  @Test
  void aNameMayHoldTheSignsOfAPattern() throws IOException {
    String file = Files.writeString(folder.resolve("run[1].txt"), "y\n1\n").toString();
    assertEquals(List.of(file), DataFiles.of(file).paths());
  }

  private static void refused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aPatternSkipsTheMarkersThatSparkWrites() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    for (String name :
        List.of(
            "_SUCCESS",
            "._SUCCESS.crc",
            "_metadata",
            "_committed_12",
            "b.csv._COPYING_",
            "_a.csv",
            "part-00000")) {
      Files.createFile(parts.resolve(name));
    }
    assertEquals(
        List.of(parts + "/_a.csv", parts + "/part-00000"), DataFiles.of(parts + "/*").paths());
  }
}
