package dev.secant.problem.internal.nl;

import static dev.secant.Secant.*;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class NlModelTest {
  /** Prefix code in v0 and v1, and the same as a formula in a and b. */
  private static final String OPERATORS =
      """
      o1;o0;v0;s3;o3;l70000;v1 : a + 3 - 70000/b
      o2;o16;v0;o5;v1;v0 : -a*b^a
      o54;3;o76;v0;n2.5;o77;v1;o78;n2;v0 : a^2.5 + b^2 + 2^a
      o54;4;o37;v0;o38;v1;o39;v0;o40;v1 : tanh(a) + tan(b) + sqrt(a) + sinh(b)
      o54;4;o41;v0;o42;v1;o43;v0;o44;v1 : sin(a) + log10(b) + log(a) + exp(b)
      o54;4;o45;v0;o46;v1;o47;v0;o48;v0;v1 : cosh(a) + cos(b) + atanh(a) + atan2(a, b)
      o54;5;o49;v0;o50;v1;o51;v0;o52;v1;o53;o77;v0 : atan(a) + asinh(b) + asin(a) + acosh(b) + acos(a^2)
      o54;3;o11;3;v0;v1;n9;o12;2;o77;v0;o77;v1;o15;o1;v0;v1 : a + b^2 + b - a
      o0;o6;v0;v1;o2;n3;o6;v1;v0 : 3*(b - a)
      o54;2;o2;v0;o13;v1;o2;v1;o14;v1 : a + 2*b
      o0;o4;o16;v1;v0;o55;o16;v1;v0 : -b + 5*a - 5
      o0;o57;o2;n1.11;v1;n1;o2;n10;o58;o2;n-1.11;v1;n1 : 1.9 - 18
      o35;o22;v0;v1;o77;v0;o43;o16;v1 : a^2
      o35;o21;o23;v0;v1;o29;v0;v1;v0;o77;v1 : b^2
      o35;o20;o24;v0;v1;o28;v1;v0;v0;v1 : a
      o35;o70;2;o30;v0;v1;o34;o71;2;o29;v0;v1;o24;v0;v1;v0;v1 : a
      o35;o73;o22;v0;v1;o72;o29;v0;v1;n1;n0;v0;v1 : b
      o64;3;n-1;n-2;n2;n1;n5;v1 : 2 + 5*(b - 1)
      """;

  /** t = 2a + sin b, then t² subject to 1 ≤ t + b ≤ 3, ab = 4, a ≥ -1 and a free row. */
  private static final String DEFINED =
      NlText.model(
          "2 4 1",
          "2 0",
          1,
          "V2 1 0;0 2;o41;v1;C0;v2;C1;o2;v0;v1;C2;s0;C3;o64;2;n1;n0;n2;v0;O0 0;o54;2;o77;v2;l1;"
              + "x1;1 0.5;r;0 1 3;4 4;2 -1;3;b;1 8;4 0.5;J0 1;1 1;J2 1;0 1");

  @TempDir Path folder;

  private ConstrainedProblem read(byte[] bytes) throws IOException {
    return readModel(Files.write(folder.resolve("model.nl"), bytes));
  }

  private ConstrainedProblem read(String text) throws IOException {
    return read(text.getBytes(US_ASCII));
  }

  private static List<byte[]> forms(String text) {
    return List.of(
        text.getBytes(US_ASCII),
        text.replace("\n", " \t# note\r\n").getBytes(US_ASCII),
        NlText.binary(text, ByteOrder.LITTLE_ENDIAN),
        NlText.binary(text, ByteOrder.BIG_ENDIAN));
  }

  private void assertRefused(String text, String... parts) {
    String message = assertThrows(IllegalArgumentException.class, () -> read(text)).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  @Test
  void everyOperatorHasItsValueAndGradient() throws IOException {
    double[] x = {0.3, 1.7};
    for (String line : OPERATORS.lines().toList()) {
      String[] sides = line.split(" : ", -1);
      Objective formula = objective("a, b", sides[1]);
      double[] expected = new double[2];
      double[] gradient = new double[2];
      double value = read(NlText.objective(2, 0, "", sides[0])).evaluate(x, gradient);
      assertEquals(formula.evaluate(x, expected), value, 1e-10, line);
      assertArrayEquals(expected, gradient, 1e-10, line);
    }
  }

  @Test
  void allFormsGiveTheSameRangesStartAndDefinedVariables() throws IOException {
    double infinity = Double.POSITIVE_INFINITY;
    for (byte[] bytes : forms(DEFINED)) {
      ConstrainedProblem model = read(bytes);
      double t = 6 + Math.sin(2);
      assertEquals(t * t + 1, model.value(3, 2), 1e-13);
      assertArrayEquals(new double[] {t + 2, 6, 3, 6}, model.constraints().value(3, 2), 1e-13);
      assertArrayEquals(new double[] {1, 4, -1, -infinity}, model.lowerSides());
      assertArrayEquals(new double[] {3, 4, infinity, infinity}, model.upperSides());
      assertArrayEquals(new double[] {0, 0.5}, model.start().orElseThrow());
      assertArrayEquals(
          new double[] {8, 0.5}, model.bounds().orElseThrow().nearest(new double[] {9, 0}));
    }
  }

  @Test
  void theFirstObjectiveCountsUnlessAnotherOrNoneIsAskedFor() throws IOException {
    for (byte[] bytes : forms(NlText.FENCE)) {
      assertTrue(read(bytes).maximizes());
      assertEquals(6, read(bytes).value(2, 3));
      ConstrainedProblem second = NlModel.read(folder.resolve("model.nl"), 2).problem();
      assertFalse(second.maximizes());
      assertEquals(28, second.value(2, 3));
      assertEquals(0, NlModel.read(folder.resolve("model.nl"), 0).problem().value(2, 3));
    }
    assertEquals(0, read(NlText.model("1 1 0", "0 0", 0, "C0;o77;v0;r;4 2;b;3")).value(5));
  }

  @Test
  void namesComeFromTheFilesBesideIt() throws IOException {
    Files.writeString(folder.resolve("model.col"), "side['a b']\r\nLänge\r\n");
    Files.writeString(folder.resolve("model.row"), "wire\narea\nother\n");
    assertEquals(List.of("side['a b']", "Länge"), read(NlText.FENCE).variables());
    assertEquals("wire", read(NlText.FENCE).constraintName(0));
    Files.writeString(folder.resolve("model.col"), "a\n");
    assertRefused(NlText.FENCE, "model.col, line 2", "needs 2 names");
  }

  @Test
  void furtherConstraintsUseTheNamesAndNeverPositions() throws IOException {
    assertEquals(20, solve(read(NlText.FENCE)).subjectTo("x[0] <= 20").run().x()[0], 1e-6);
    Files.writeString(folder.resolve("model.col"), "x[1]\nlength\n");
    var fence = solve(read(NlText.FENCE));
    assertEquals(20, fence.subjectTo("`x[1]` <= 20").run().x("x[1]"), 1e-6);
    assertEquals(30, fence.subjectTo("length <= 30").run().x("length"), 1e-6);
    assertThrows(IllegalArgumentException.class, () -> fence.subjectTo("x[1] <= 20").run());
  }

  @Test
  void aSweepOfAFolderHonoursEachModelAndSurvivesADamagedOne() throws IOException {
    Files.writeString(folder.resolve("fence.nl"), NlText.FENCE);
    Files.writeString(folder.resolve("cut.nl"), NlText.FENCE.substring(0, 200));
    Files.writeString(folder.resolve("fence.row"), "wire\n");
    var runs = table(sweepModels(folder).with(interiorPoint()).until(seconds(60)).run());
    assertEquals(List.of("cut", "fence"), runs.stringColumn("problem").asList());
    assertEquals(List.of("error", "converged"), runs.stringColumn("status").asList());
    assertEquals(1250, runs.doubleColumn("value").getDouble(1), 1e-5);
    assertThrows(IllegalArgumentException.class, () -> sweepModels(folder.resolve("absent")));
  }

  @Test
  void numbersAreRoundedCorrectly() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      StringBuilder text =
          new StringBuilder(Long.toString(random.nextLong() >> random.nextInt(60)));
      text.insert(1 + random.nextInt(text.length()), '.').append(trial % 9 == 0 ? "e-07" : "");
      NlInput in = new NlInput("", text.toString().getBytes(US_ASCII));
      assertEquals(Double.parseDouble(text.toString()), in.real());
    }
  }

  @Test
  void whatIsNotSmoothAndContinuousIsRefusedByName() {
    String fence = NlText.FENCE;
    assertRefused(
        fence.replace("1\n 0 0 0 0 0", "1\n 1 0 2 0 0"), "line 7", "integer variables (3)");
    assertRefused(fence.replace(" 0 2\n", " 0 2 1 0 0 0\n"), "line 3", "complementarity");
    assertRefused(fence.replace("r\n1 100", "r\n5 1 1"), "complementarity");
    assertRefused(fence.replace("2 1 2 0 0", "2 1 2 0 0 1"), "line 2", "logical constraints");
    assertRefused(fence.replace(" 0 0 0 1\n", " 0 1 0 1\n"), "line 6", "imported functions");
    assertRefused(fence.replace("priority", "sosno"), "special ordered sets");
    assertRefused(fence.replace("o2\n", "o74\n"), "alldiff");
  }

  @Test
  void damageIsReportedWithItsPlace() {
    String fence = NlText.FENCE;
    assertRefused("", "line 1", "not an .nl file");
    assertRefused("var x;\n", "line 1", "not an .nl file");
    assertRefused(fence.replace("v1", "v2"), "line 20", "no variable 2");
    assertRefused(fence.replace("n-7", "n7,5"), "line 25", "\"7,5\"");
    assertRefused(fence.replace("o2\n", "o99\n"), "line 18", "no operator 99");
    assertRefused(fence.replace("0 0 100\nk", "0 7 5\nk"), "line 36", "[7.0, 5.0]");
    assertRefused(fence.replace("2 1 2 0 0", "2000000000 1 2 0 0"), "line 2", "cannot hold");
    assertRefused(DEFINED.replace("o41\nv1", "o41\nv2"), "before its definition");
    String deep = "o41;".repeat(NlExpressions.DEEPEST_NESTING + 1) + "v0";
    assertRefused(NlText.objective(1, 0, "", deep), "nested more than 100000 deep");
  }

  @Test
  void aFileThatIsCutAnywhereIsRefused() {
    for (byte[] whole : List.of(forms(NlText.FENCE).get(0), forms(DEFINED).get(2))) {
      for (int length = 0; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        String message = assertThrows(IllegalArgumentException.class, () -> read(cut)).getMessage();
        assertTrue(message.matches(".*model.nl, (line|offset) \\d+: .*"), message);
      }
    }
  }

  @Test
  void aMutatedFileIsReadOrRefusedWithItsPlace() throws IOException {
    Random random = new Random(21);
    String letters = "0123456789-.e \nnvoCOVJGrbxk";
    List<byte[]> files = Stream.of(DEFINED, NlText.FENCE).flatMap(t -> forms(t).stream()).toList();
    int accepted = 0;
    for (int trial = 0; trial < 1500; trial++) {
      byte[] bytes = files.get(random.nextInt(files.size())).clone();
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        int at = random.nextInt(bytes.length);
        int from = random.nextInt(bytes.length);
        switch (random.nextInt(3)) {
          case 0 -> bytes[at] = (byte) random.nextInt();
          case 1 -> bytes[at] = (byte) letters.charAt(random.nextInt(letters.length()));
          default ->
              System.arraycopy(
                  bytes, from, bytes, at, Math.min(9, bytes.length - Math.max(at, from)));
        }
      }
      ConstrainedProblem model;
      try {
        model = read(bytes);
      } catch (IllegalArgumentException refused) {
        assertTrue(refused.getMessage().matches(".*, (line|offset) \\d+: .*"), refused::getMessage);
        continue;
      }
      double[] x = model.start().orElseThrow();
      model.evaluate(x, new double[x.length]);
      assertEquals(model.lowerSides().length, model.constraints().value(x).length);
      accepted++;
    }
    assertTrue(accepted > 50 && accepted < 750, accepted + " were accepted");
  }

  /** t(k+1) = t(k) + sin(t(k))/n + u(k): written out, the last has 2ⁿ terms. */
  @Test
  @Timeout(60)
  void aLongRecurrenceOfDefinedVariablesStaysSmall() throws IOException {
    int n = 2000;
    StringBuilder steps = new StringBuilder();
    double[] u = new double[n];
    Arrays.fill(u, 1.0 / n);
    double t = u[0];
    double slope = 1;
    for (int k = 1; k < n; k++) {
      int last = k == 1 ? 0 : n + k - 2;
      steps.append("V%s 1 0;%s 1;o0;v%s;o3;o41;v%s;n%s;".formatted(n + k - 1, k, last, last, n));
      slope *= 1 + Math.cos(t) / n;
      t += Math.sin(t) / n + u[k];
    }
    ConstrainedProblem model =
        read(NlText.objective(n, n - 1, steps.toString(), "o77;o0;n-1;v" + (2 * n - 2)));
    double[] gradient = new double[n];
    assertEquals((t - 1) * (t - 1), model.evaluate(u, gradient), 1e-10);
    assertEquals(2 * (t - 1) * slope, gradient[0], 1e-10);
    double[] first = new double[n];
    first[0] = 1;
    double curvature = model.structure(Hessian.class).orElseThrow().at(u).apply(first)[0];
    double[] moved = new double[n];
    u[0] += 1e-7;
    model.evaluate(u, moved);
    assertEquals((moved[0] - gradient[0]) / 1e-7, curvature, 1e-4);
  }
}
