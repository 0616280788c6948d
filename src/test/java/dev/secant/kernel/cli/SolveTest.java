package dev.secant.kernel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.kernel.Main;
import dev.secant.problem.internal.nl.NlText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveTest {
  private static final String HEADERS = "/usr/include/ampl-netlib-solvers";

  /** x² ≤ -1. */
  private static final String INFEASIBLE =
      NlText.model("1 1 0", "1 0", 0, "C0;o77;v0;x1;0 2;r;1 -1;b;3;J0 1;0 0");

  /** Minimise a subject to a ≤ b. */
  private static final String UNBOUNDED =
      NlText.model("2 1 1", "2 1", 0, "C0;n0;O0 0;n0;r;1 0;b;3;3;k1;1;J0 2;0 1;1 -1;G0 1;0 1");

  @TempDir Path folder;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  private String stub(String model) throws IOException {
    Files.writeString(folder.resolve("a.model.nl"), model);
    return folder.resolve("a.model").toString();
  }

  private int solve(String stub, boolean protocol, String... options) {
    printed.reset();
    PrintStream out = new PrintStream(printed, true, UTF_8);
    return ModelSolver.run(stub, protocol, List.of(options), out, out);
  }

  private void assertPrinted(String... parts) {
    for (String part : parts) {
      assertTrue(printed.toString(UTF_8).contains(part), () -> printed.toString(UTF_8));
    }
  }

  private List<String> solution() throws IOException {
    return Files.readAllLines(folder.resolve("a.model.sol"));
  }

  private static String output(ProcessBuilder command) throws Exception {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }

  @Test
  void theReportNamesThingsAndTheStatusTellsSuccess() throws IOException {
    Files.writeString(folder.resolve("a.model.col"), "width\nlength\n");
    Files.writeString(folder.resolve("a.model.row"), "wire\n");
    assertEquals(0, solve(stub(NlText.FENCE) + ".nl", false));
    assertPrinted("maximize a.model", "CONVERGED", "width", "wire");
    assertFalse(Files.exists(folder.resolve("a.model.sol")));
    assertEquals(1, solve(stub(NlText.FENCE), false, "iterations 1 outlev = 2"));
    assertPrinted("ITERATION_LIMIT", "objective   seconds");
    assertEquals(1, solve(stub(INFEASIBLE), false));
    assertPrinted("INFEASIBLE");
  }

  @Test
  void badRequestsAreRefusedAndWriteNothing() throws IOException {
    String stub = stub(NlText.FENCE);
    assertEquals(2, solve(stub, true, "max_iter=3"));
    assertPrinted("no option \"max_iter\"", "iterations=K");
    assertEquals(2, solve(stub, true, "seconds=-1"));
    assertEquals(2, solve(stub, true, "iterations"));
    assertEquals(1, solve(stub, true, "objno=3"));
    assertEquals(1, solve(stub, true, "method=lbfgs"));
    assertPrinted("cannot honour");
    assertEquals(1, solve(stub + "2", true));
    assertPrinted("no file", "a.model2.nl");
    assertFalse(Files.exists(folder.resolve("a.model.sol")));
  }

  @Test
  void everyOutcomeWritesItsCodeAndSucceedsAsAProcess() throws IOException {
    assertEquals(0, solve(stub(INFEASIBLE), true));
    assertTrue(solution().contains("objno 0 200"), solution().toString());
    assertEquals(0, solve(stub(UNBOUNDED), true));
    assertTrue(solution().contains("objno 0 300"), solution().toString());
    assertEquals(0, solve(stub(NlText.FENCE), true, "iterations=900", "iterations=1"));
    assertTrue(solution().contains("objno 0 400"), solution().toString());
    assertEquals(0, solve(stub(NlText.objective(1, 0, "", "o43;o0;v0;n-5")), true));
    assertTrue(solution().contains("objno 0 501"), solution().toString());
  }

  @Test
  void aBudgetDoesNotDelayConvergence() throws IOException {
    solve(stub(NlText.FENCE), true);
    List<String> plain = solution();
    solve(stub(NlText.FENCE), true, "iterations=1e3", "seconds=100");
    assertEquals(plain, solution());
  }

  @Test
  void aBoundHasTheSlopeOfTheOptimumAsItsMultiplier() throws IOException {
    // With a ≤ u the area is u(100 - 2u), whose slope at 20 is 20.
    solve(stub(NlText.FENCE.replace("b\n0 0 100", "b\n0 0 20")), true);
    String[] entry = solution().get(solution().indexOf("ipopt_zU_out") + 1).split(" ", -1);
    assertEquals("0", entry[0]);
    assertEquals(20, Double.parseDouble(entry[1]), 1e-4);
  }

  @Test
  void theLibraryOfAmplReadsTheSolution() throws Exception {
    assumeTrue(Files.isDirectory(Path.of(HEADERS)), "libamplsolver-dev is not installed");
    String check = folder.resolve("check").toString();
    String compile = "cc src/test/c/sol_check.c -lamplsolver -lm -ldl -I" + HEADERS;
    List<String> command = new ArrayList<>(List.of(compile.split(" ", -1)));
    command.addAll(List.of("-o", check));
    output(new ProcessBuilder(command));
    // The code, the objective's number and value, a, b, and the slope of the area L²/8.
    double[] fence = {0, 0, 1250, 25, 50, 25};
    for (String first : List.of("g3 1 1 0", "g3 1 3 0 1e-7", "g9 2 1 0 1 20170614 0 4 0 240")) {
      String stub = stub(NlText.FENCE.replace("g3 1 1 0", first));
      solve(stub, true);
      assertArrayEquals(fence, numbers(check, stub), 1e-4, first);
    }
    String stub = stub(NlText.FENCE);
    Files.write(Path.of(stub + ".nl"), NlText.binary(NlText.FENCE, ByteOrder.nativeOrder()));
    solve(stub, true, "objno=2");
    assertArrayEquals(new double[] {0, 1, 0, 7, 0, 0}, numbers(check, stub), 1e-4);
  }

  private static double[] numbers(String... command) throws Exception {
    String[] fields = output(new ProcessBuilder(command)).strip().split(" ", -1);
    return Arrays.stream(fields).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void modellingToolsCallItWithoutACommand() throws Exception {
    assertArrayEquals(new String[] {"--version"}, SolveCommand.translate(new String[] {"-v"}));
    for (String call : List.of("solve m -AMPL", "solve -AMPL m.nl", "run m")) {
      assertArrayEquals(call.split(" ", -1), SolveCommand.translate(call.split(" ", -1)));
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    ProcessBuilder call =
        new ProcessBuilder(
            java, "-cp", classes, Main.class.getName(), stub(NlText.FENCE), "-AMPL", "objno=2");
    call.environment().put("secant_options", "objno=1 iterations=0");
    assertEquals("", output(call));
    assertTrue(solution().contains("objno 1 400"), solution().toString());
  }
}
