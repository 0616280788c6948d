package dev.secant.view.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.grid.Field;
import dev.secant.grid.internal.Simplices;
import dev.secant.grid.internal.Triangulation;
import dev.secant.io.internal.AtomicFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Writes VTK's XML format for unstructured grids, with its arrays in base 64. */
final class VtuFiles {
  /** By dimension, VTK's numbers for a line, a triangle and a tetrahedron. */
  private static final int[] SIMPLEX_TYPES = {3, 5, 10};

  /** The same for a line, a quadrilateral and a hexahedron. */
  private static final int[] BOX_TYPES = {3, 9, 12};

  /** A box's corners in VTK's order; bit a is set at the upper end of axis a. */
  private static final int[] BOX_CORNERS = {0, 1, 3, 2, 4, 5, 7, 6};

  /** A multiple of 3 and of 8, so that base 64 pads only the last block. */
  private static final int BLOCK_BYTES = 24 * 1024;

  /** Cells of one type, with entry k of the list of all their corners. */
  private record Cells(int type, int count, int size, IntToLongFunction corner) {}

  private VtuFiles() {}

  /** Writes fields of one domain. With a field for each axis, they also form a vector. */
  static void write(List<Field> fields, Path path) {
    Field first = fields.get(0);
    double[][] points = points(first);
    Map<String, double[][]> data = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (Field field : fields) {
      if (!Arrays.deepEquals(points, points(field))) {
        throw new IllegalArgumentException(
            "The fields of one .vtu file need the same nodes, but got %s and %s."
                .formatted(first, field));
      }
      data.put(Tables.distinct(field.name(), taken), new double[][] {field.values()});
    }
    if (fields.size() > 1 && fields.size() == first.dimension()) {
      double[][] vector = data.values().stream().map(one -> one[0]).toArray(double[][]::new);
      data.put(Tables.distinct(String.join("_", data.keySet()), taken), vector);
    }
    write(points, first.hasGrid() ? boxes(first) : simplices(Meshes.of(first)), data, path);
  }

  /** Writes a mesh without values. */
  static void write(Simplices mesh, Path path) {
    write(mesh.coordinates(), simplices(new Triangulation(mesh)), Map.of(), path);
  }

  private static void write(
      double[][] points, Cells cells, Map<String, double[][]> data, Path path) {
    int corners = Math.multiplyExact(cells.count, cells.size);
    AtomicFiles.write(
        path,
        out -> {
          text(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
          text(
              out,
              "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">");
          text(out, "<UnstructuredGrid>");
          text(
              out,
              "<Piece NumberOfPoints=\"%s\" NumberOfCells=\"%s\">"
                  .formatted(points[0].length, cells.count));
          text(out, "<Points>");
          numbers(out, "Points", points, 3);
          text(out, "</Points>\n<Cells>");
          array(out, "type=\"Int32\" Name=\"connectivity\"", 4, corners, cells.corner);
          array(out, "type=\"Int32\" Name=\"offsets\"", 4, cells.count, c -> (c + 1L) * cells.size);
          array(out, "type=\"UInt8\" Name=\"types\"", 1, cells.count, c -> cells.type);
          text(out, "</Cells>\n<PointData>");
          for (Map.Entry<String, double[][]> entry : data.entrySet()) {
            numbers(out, entry.getKey(), entry.getValue(), entry.getValue().length == 1 ? 1 : 3);
          }
          text(out, "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
        });
  }

  private static double[][] points(Field field) {
    return IntStream.range(0, field.dimension()).mapToObj(field::points).toArray(double[][]::new);
  }

  /** VTK needs positive volumes, so a left-handed cell has its first two corners swapped. */
  private static Cells simplices(Triangulation cells) {
    Simplices mesh = cells.simplices();
    int size = mesh.dimension() + 1;
    return new Cells(
        SIMPLEX_TYPES[size - 2],
        mesh.cells(),
        size,
        k ->
            mesh.corner(
                k / size,
                k % size < 2 && cells.signedVolume(k / size) < 0 ? 1 - k % size : k % size));
  }

  private static Cells boxes(Field field) {
    int[] nodes = IntStream.range(0, field.dimension()).map(field::nodes).toArray();
    int size = 1 << nodes.length;
    return new Cells(
        BOX_TYPES[nodes.length - 1],
        Arrays.stream(nodes).reduce(1, (cells, count) -> cells * (count - 1)),
        size,
        k -> {
          int cell = k / size;
          int node = 0;
          for (int a = 0, stride = 1; a < nodes.length; stride *= nodes[a++]) {
            node += stride * (cell % (nodes[a] - 1) + (BOX_CORNERS[k % size] >> a & 1));
            cell /= nodes[a] - 1;
          }
          return node;
        });
  }

  /** Components beyond those given are zero. A name is a formula's, so it needs no escapes. */
  private static void numbers(OutputStream out, String name, double[][] columns, int components)
      throws IOException {
    String vector = components == 1 ? "" : " NumberOfComponents=\"" + components + "\"";
    array(
        out,
        "type=\"Float64\" Name=\"" + name + "\"" + vector,
        Double.BYTES,
        Math.multiplyExact(components, columns[0].length),
        i ->
            i % components < columns.length
                ? Double.doubleToLongBits(columns[i % components][i / components])
                : 0);
  }

  /** The number of bytes, and then the entries. */
  private static void array(
      OutputStream out, String attributes, int bytes, int count, IntToLongFunction entry)
      throws IOException {
    text(out, "<DataArray " + attributes + " format=\"binary\">");
    ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    block.putLong((long) bytes * count);
    for (int i = 0; i < count; i++) {
      long bits = entry.applyAsLong(i);
      for (int b = 0; b < bytes; b++) {
        block.put((byte) (bits >> 8 * b));
      }
      if (!block.hasRemaining() || i == count - 1) {
        out.write(Base64.getEncoder().encode(Arrays.copyOf(block.array(), block.position())));
        block.clear();
      }
    }
    text(out, "\n</DataArray>");
  }

  private static void text(OutputStream out, String line) throws IOException {
    out.write((line + "\n").getBytes(UTF_8));
  }
}
