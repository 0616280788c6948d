package dev.secant.mesh;

import static dev.secant.Secant.*;
import static dev.secant.mesh.Meshes.*;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.mesh.internal.Geometry;
import dev.secant.mesh.internal.Refinement;
import dev.secant.mesh.internal.gmsh.MshReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GmshTest {
  private static final String SQUARE =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $PhysicalNames
      2
      1 1 "hot end"
      2 2 "steel"
      $EndPhysicalNames
      $Nodes
      4
      40 0 1 0
      10 0 0 0
      20 1 0 0
      30 1 1 0
      $EndNodes
      $Elements
      2
      7 1 2 1 1 40 10
      8 3 2 2 1 10 20 30 40
      $EndElements
      """;

  private static final String RING =
      """
      Point(1) = {0, 0, 0};
      For k In {0:3}
        Point(10 + k) = {Cos(k*Pi/2), Sin(k*Pi/2), 0};
        Point(20 + k) = {2*Cos(k*Pi/2), 2*Sin(k*Pi/2), 0};
      EndFor
      For k In {0:3}
        Circle(10 + k) = {10 + k, 1, 10 + (k + 1) % 4};
        Circle(20 + k) = {20 + k, 1, 20 + (k + 1) % 4};
      EndFor
      Curve Loop(1) = {20:23};
      Curve Loop(2) = {10:13};
      Plane Surface(1) = {1, 2};
      Physical Point("tip") = {20};
      Physical Curve("inner") = {10:13};
      Physical Curve(77) = {20:23};
      Physical Surface("steel") = {1};
      Physical Surface("metal") = {1};
      """;

  @TempDir Path folder;

  private Mesh read(String text) throws IOException {
    return readMesh(Files.writeString(folder.resolve("text.msh"), text));
  }

  private Path gmsh(String geometry, String options) throws IOException, InterruptedException {
    Path file = folder.resolve("made.msh");
    Path source = Files.writeString(folder.resolve("shape.geo"), geometry);
    List<String> command =
        new ArrayList<>(List.of("gmsh", source.toString(), "-o", file.toString()));
    command.addAll(List.of(options.split(" ")));
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "Gmsh is not installed");
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return file;
  }

  @Test
  void nodesKeepTheOrderOfTheirTags() throws IOException {
    Mesh mesh = read(SQUARE.replace("\n", "\r\n"));
    assertArrayEquals(new double[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, mesh.points());
    assertArrayEquals(new int[] {0, 3}, mesh.nodesOn("hot end"));
    assertArrayEquals(new int[] {0, 1}, mesh.cellsIn("steel"));
    assertEquals(5, integral(mesh.refined().whereIn("steel", "k", 5), "k"), 1e-14);
  }

  @Test
  void aConcaveQuadrilateralIsSplitInside() throws IOException {
    assertEquals(0.2, integral(read(SQUARE.replace("30 1 1 0", "30 0.2 0.2 0")), "1"), 1e-14);
    assertEquals(
        0.6,
        integral(
            read(SQUARE.replace("20 1 0 0", "20 0.4 0.6 0").replace("40 0 1", "40 -0.4 1")), "1"),
        1e-14);
  }

  @Test
  void faultsNameTheirLine() {
    assertRefused("line 13: expected a number", () -> read(SQUARE.replace("20 1 0 0", "20 1 o 0")));
    assertRefused(
        "line 13: the line has too few", () -> read(SQUARE.replace("20 1 0 0", "20 1 0")));
    assertRefused("line 19: element 8 has node 41", () -> read(SQUARE.replace("30 40", "30 41")));
    assertRefused("line 19: hexahedra", () -> read(SQUARE.replace("8 3 2", "8 5 2")));
    assertRefused(
        "line 19: element 8 has no area",
        () -> read(SQUARE.replace("3 2 2 1 10 20 30 40", "2 2 2 1 10 20 20")));
    assertRefused(
        "line 19: the edges of element 8 cross", () -> read(SQUARE.replace("30 40", "40 30")));
    assertRefused(
        "line 10: the count 2000000000", () -> read(SQUARE.replace("\n4\n", "\n2000000000\n")));
    assertRefused("cut short", () -> read(SQUARE.replace("$EndElements", "")));
    assertRefused("version \"4\"", () -> read(SQUARE.replace("2.2", "4")));
    assertRefused("not a Gmsh mesh", () -> read(""));
    assertRefused("no file", () -> readMesh(folder.resolve("missing.msh")));
  }

  @Test
  void everyFormatGivesTheSameRingAndSurvivesDamage() throws Exception {
    double[][] first = null;
    for (String format : List.of("msh22", "msh22 -bin", "msh41 -save_parametric", "msh41 -bin")) {
      Path file = gmsh(RING, "-2 -clmax 0.6 -format " + format);
      Mesh ring = readMesh(file);
      first = first == null ? ring.points() : first;
      for (int node = 0; node < first.length; node++) {
        assertArrayEquals(first[node], ring.points()[node], 1e-14);
      }
      assertEquals(Set.of("steel", "metal"), Set.copyOf(ring.regions()));
      assertEquals(ring.cells(), ring.cellsIn("metal").length);
      assertEquals(4 * Math.PI, integralOn(ring, "77", "1"), 0.06);
      assertEquals(2, integralOn(ring.free("all"), "tip", "x"), 1e-14);
      fuzz(Files.readAllBytes(file));
    }
  }

  @Test
  void gmshsTrianglesQuadrilateralsAndCurvedCellsConvergeWithSecondOrder() throws Exception {
    for (String variant : List.of("", "Recombine Surface{1};\n", "Mesh.ElementOrder = 3;\n")) {
      double[] errors = new double[2];
      for (int k = 0; k < 2; k++) {
        Mesh ring = readMesh(gmsh(RING + variant, "-2 -bin -clmax " + (k == 0 ? 0.2 : 0.05)));
        assertEquals(variant.isEmpty(), ring.notes().isEmpty());
        errors[k] =
            error(ring.energy("(ux^2 + uy^2)/2").energyOn("inner", "-u"), "log(2/hypot(x, y))");
      }
      assertEquals(2, Math.log(errors[0] / errors[1]) / Math.log(4), 0.3, variant);
    }
  }

  @Test
  void gmshsBallConvergesWithSecondOrder() throws Exception {
    String ball = "SetFactory(\"OpenCASCADE\");\nSphere(1) = {0, 0, 0, 1};\n";
    double[] errors = new double[2];
    for (int k = 0; k < 2; k++) {
      Mesh mesh = readMesh(gmsh(ball, "-3 -clmax " + (k == 0 ? 0.24 : 0.12)));
      errors[k] = error(mesh.energy("(ux^2 + uy^2 + uz^2)/2 - 6*u"), "1 - x^2 - y^2 - z^2");
    }
    assertTrue(errors[1] < errors[0] / 3.2 && errors[1] < 5e-3, Arrays.toString(errors));
  }

  @Test
  void publishedFilesReadAndReproduceALinearField() throws IOException {
    Path data = Path.of("..", "shared", "data", "meshes");
    assumeTrue(Files.isDirectory(data), "The public test data are absent");
    try (Stream<Path> files = Files.list(data)) {
      for (Path file : files.toList()) {
        Mesh mesh = readMesh(file).refined();
        String density = mesh.dimension() == 2 ? "ux^2 + uy^2" : "ux^2 + uy^2 + uz^2";
        assertEquals(
            0, error(mesh.energy(density).boundary("x - 2*y"), "x - 2*y"), 1e-6, "" + file);
        fuzz(Files.readAllBytes(file));
      }
    }
  }

  @Test
  void aSmallFileSurvivesDamage() {
    for (int k = 0; k < 10; k++) {
      fuzz((SQUARE + "\n".repeat(k)).getBytes(StandardCharsets.UTF_8));
    }
  }

  /** A damaged file gives a mesh that can be refined, or a message of ours. */
  private static void fuzz(byte[] whole) {
    Random random = new Random(whole.length);
    byte[] likely = "0123456789-. \n$e".getBytes(StandardCharsets.UTF_8);
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes =
          Arrays.copyOf(whole, trial % 8 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(600, bytes.length));
        bytes[at] =
            random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
      }
      try {
        Geometry geometry = MshReader.read("damaged.msh", bytes);
        assertTrue(Refinement.of(geometry).simplices().cells() > geometry.simplices().cells());
      } catch (IllegalArgumentException refusal) {
        String message = String.valueOf(refusal.getMessage());
        assertTrue(message.startsWith("damaged.msh, ") || message.contains("one plane"), message);
      }
    }
  }
}
