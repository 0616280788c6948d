package dev.secant.bench;

import static dev.secant.Secant.readModel;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.problem.ConstrainedProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The CUTE models against AMPL's own library and the recorded results of Ipopt. */
class CuteTest {
  private static final Path DATA = Path.of("..", "shared", "data", "cute");

  @TempDir static Path folder;

  private record Reference(
      String name, int variables, int constraints, double value, double norm, boolean solved) {
    Path file() {
      return folder.resolve(name + ".nl");
    }
  }

  @BeforeAll
  static void unpack() {
    assumeTrue(Files.isDirectory(DATA), "The CUTE models are absent.");
    Bench.output("tar", "-xf", DATA.resolve("models.tar.xz").toString(), "-C", folder.toString());
  }

  private static List<Reference> references() throws IOException {
    return Files.readAllLines(DATA.resolve("reference.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            fields ->
                new Reference(
                    fields[0],
                    Integer.parseInt(fields[1]),
                    Integer.parseInt(fields[2]),
                    Double.parseDouble(fields[3]),
                    Double.parseDouble(fields[4]),
                    Boolean.parseBoolean(fields[5])))
        .toList();
  }

  @Test
  void everyModelHasItsValueAndGradientAtTheStart() throws IOException {
    for (Reference known : references()) {
      ConstrainedProblem model = readModel(known.file());
      double[] gradient = new double[known.variables];
      double value = model.evaluate(model.start().orElseThrow(), gradient);
      double norm = Math.sqrt(Arrays.stream(gradient).map(g -> g * g).sum());
      assertEquals(known.value, value, 1e-10 * Math.max(1, Math.abs(value)), known.name);
      assertEquals(known.norm, norm, 1e-10 * Math.max(1, norm), known.name);
      assertEquals(known.constraints, model.lowerSides().length, known.name);
    }
  }

  @Test
  void ofEveryEighthSmallModelAsManyAreSolvedAsByIpopt() throws IOException {
    assumeTrue(
        Files.isDirectory(Path.of("/usr/include/ampl-netlib-solvers")),
        "libamplsolver-dev is not installed");
    String check = CuteRun.compileCheck();
    List<Reference> small =
        references().stream().filter(r -> r.variables + r.constraints <= 100).toList();
    List<String> failures = new ArrayList<>();
    int failuresOfIpopt = 0;
    for (int k = 0; k < small.size(); k += 8) {
      failuresOfIpopt += small.get(k).solved ? 0 : 1;
      CuteRun run = CuteRun.secant(small.get(k).file(), 600, check);
      if (!run.solved()) {
        failures.add(small.get(k).name + ": " + run);
      }
    }
    assertTrue(failures.size() <= failuresOfIpopt, failures::toString);
  }
}
