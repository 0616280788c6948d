package dev.secant.view.internal;

import static dev.secant.Secant.grid;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.readImage;
import static dev.secant.Secant.save;
import static dev.secant.grid.Grids.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.PointFunction;
import dev.secant.grid.SampleMeshes;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FieldFilesTest {
  private static final PointFunction PLANE = (x, y, z) -> 1 + 2 * x - 3 * y + 5 * z;
  private static final String PYTHON = "/usr/bin/python3";

  /** Prints each file's cell type, total signed volume, largest error in u, and arrays. */
  private static final String READER =
      """
      import glob, sys
      try:
          import meshio, numpy as np
      except ImportError:
          sys.exit(77)
      for name in sorted(glob.glob(sys.argv[1] + '/*.vtu')):
          m = meshio.read(name)
          block, = m.cells
          ends, factor = {'line': ([1], 1), 'triangle': ([1, 2], 2), 'tetra': ([1, 2, 3], 6),
                          'quad': ([1, 3], 1), 'hexahedron': ([1, 3, 4], 1)}[block.type]
          p = m.points[block.data][:, :, :len(ends)]
          volume = np.linalg.det(p[:, ends] - p[:, :1]).sum() / factor
          error = abs(m.point_data['u'] - 1 - m.points @ [2, -3, 5]).max()
          print(block.type, '%.6f %.9f' % (volume, error), *[k + str(v.shape[1:]) for k, v in m.point_data.items()])
      """;

  @Test
  void meshioReadsEveryKindOfCell(@TempDir Path folder) throws IOException, InterruptedException {
    save(sampled(grid(5)), folder.resolve("1.vtu"));
    save(sampled(grid(70, 50).over(0, 2, -1, 2)), folder.resolve("2.vtu"));
    save(sampled(grid(3, 4, 5)), folder.resolve("3.vtu"));
    save(SampleMeshes.field(SampleMeshes.ell(2, 8), PLANE), folder.resolve("4.vtu"));
    save(SampleMeshes.field(SampleMeshes.ell(3, 4), PLANE), folder.resolve("5.vtu"));
    var pair = grid(3, 3).fields("u", "v").energy("ux^2 + vy^2").boundary(PLANE);
    save(minimize(pair).run(), folder.resolve("6.vtu"));
    assumeTrue(Files.exists(Path.of(PYTHON)), "Python is absent.");
    Process python =
        new ProcessBuilder(PYTHON, "-c", READER, folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), UTF_8);
    assumeTrue(python.waitFor() != 77, "meshio is absent.");
    assertEquals(
        List.of(
            "line 1.000000 0.000000000 u()",
            "quad 6.000000 0.000000000 u()",
            "hexahedron 1.000000 0.000000000 u()",
            "triangle 0.437500 0.000000000 u()",
            "tetra 0.437500 0.000000000 u()",
            "quad 1.000000 0.000000000 u() v() u_v(3,)"),
        output.lines().toList());
  }

  @Test
  void refusesFieldsOfTwoDomains(@TempDir Path folder) {
    List<Field> fields = List.of(sampled(grid(5)), sampled(grid(6)));
    assertRefused("the same nodes", () -> save(fields, folder.resolve("u.vtu")));
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_BYTE_BINARY,
        BufferedImage.TYPE_BYTE_INDEXED,
        BufferedImage.TYPE_INT_RGB,
        BufferedImage.TYPE_INT_ARGB
      })
  void readsImagesTheRightWayUp(int type, @TempDir Path folder) throws IOException {
    BufferedImage image = new BufferedImage(5, 3, type);
    for (int pixel = 0; pixel < 15; pixel++) {
      image.setRGB(pixel % 5, pixel / 5, pixel == 0 ? 0xffffffff : 0xff000000);
    }
    ImageIO.write(image, "png", folder.resolve("a.png").toFile());
    Field field = readImage(folder.resolve("a.png"));
    assertEquals(1, field.at(0, 1));
    assertEquals(1, Arrays.stream(field.values()).sum());
    assertEquals(1, field.over(2, 4, 0, 3).at(2, 3));
  }

  @Test
  void savesImagesTheRightWayUp(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a.png");
    Grid grid = grid(7, 4).free("all");
    Field grey = grid.field(grid.sample("0.2 + 0.4*y"));
    save(grey, file);
    assertEquals(153, ImageIO.read(file.toFile()).getRaster().getSample(0, 0, 0));
    assertArrayEquals(grey.values(), readImage(file).values(), 0.5 / 255);
    save(SampleMeshes.field(SampleMeshes.ell(2, 8), (x, y, z) -> 10 * y), file);
    assertEquals(0xffffffff, ImageIO.read(file.toFile()).getRGB(0, 0));
    assertEquals(0, ImageIO.read(file.toFile()).getRGB(999, 0));
    assertEquals(0.4, readImage(file).at(0.1, 0.4), 0.005);
  }

  @Test
  void refusesDamagedImages(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a.png");
    assertRefused("no file", () -> readImage(file));
    save(sampled(grid(9, 9)), file);
    byte[] whole = Files.readAllBytes(file);
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      // The last 20 bytes hold only checksums and the end mark.
      Files.write(file, Arrays.copyOf(whole, random.nextInt(whole.length - 24)));
      assertRefused("damaged", () -> readImage(file));
    }
  }

  private static Field sampled(Grid grid) {
    Grid free = grid.free("all");
    return free.field(free.sample(PLANE));
  }
}
