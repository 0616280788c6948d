package dev.secant.mesh.internal.gmsh;

import dev.secant.linalg.internal.Heap;
import dev.secant.mesh.internal.Geometry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the sections of an MSH file of version 2.2 or 4.1, as text or binary. */
public final class MshReader {
  /** The peak memory for each byte of a file: its content, and the lists that grow from it. */
  private static final int BYTES_PER_BYTE = 6;

  private final MshInput input;
  private final MshContent content;
  private boolean modern;

  /** The physical groups of each entity, by its dimension and tag. */
  private final Map<List<Integer>, int[]> entities = new HashMap<>();

  private MshReader(MshInput input) {
    this.input = input;
    content = new MshContent(input);
  }

  /** The mesh in a file. */
  public static Geometry read(Path path) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException(
          "There is no file %s. Check the name and the folder."
              .formatted(path.toAbsolutePath().normalize()));
    }
    try {
      long size = Files.size(path);
      if (size > Heap.LONGEST_ARRAY) {
        throw new IllegalArgumentException(
            path + " is larger than 2 GB. Save a coarser mesh, and use refined().");
      }
      Heap.reserveBytes("Reading " + path, (double) BYTES_PER_BYTE * size);
      return read(path.toString(), Files.readAllBytes(path));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  /** The mesh in the bytes of a file with this name. */
  public static Geometry read(String name, byte[] bytes) {
    return new MshReader(new MshInput(name, bytes)).sections();
  }

  private Geometry sections() {
    String first = input.hasMore() ? input.word() : "";
    if (first.equals("$Comments")) {
      input.skip("Comments");
      first = input.word();
    }
    if (!first.equals("$MeshFormat")) {
      throw input.fault(
          "this is not a Gmsh mesh, which begins with $MeshFormat. Export one as .msh.");
    }
    format();
    while (input.hasMore()) {
      String word = input.word();
      switch (word) {
        case "$PhysicalNames" -> names();
        case "$Entities" -> entities();
        case "$Nodes" -> nodes();
        case "$Elements" -> elements();
        case "$PartitionedEntities" ->
            throw input.fault("the mesh is partitioned. Save it in one piece.");
        default -> {
          if (!word.startsWith("$")) {
            throw input.fault("expected a section, but found " + MshInput.quote(word) + ".");
          }
          if (word.equals("$Periodic")) {
            content.note("The file's periodic links are not applied.");
          }
          input.skip(word.substring(1));
        }
      }
    }
    return content.geometry(!modern);
  }

  private void format() {
    String version = input.word();
    modern = version.equals("4.1");
    if (!modern && !version.matches("2(\\.[012])?")) {
      throw input.fault(
          "version %s is not supported. Save the mesh with gmsh -format msh41, or msh22."
              .formatted(MshInput.quote(version)));
    }
    int binary = input.integer();
    int size = input.integer();
    if ((binary != 0 && binary != 1) || (binary == 1 && size != 8 && !(modern && size == 4))) {
      throw input.fault("the file type " + binary + " with data of size " + size + " is unknown.");
    }
    if (binary == 1) {
      input.declareBinary(size);
    }
    input.end("MeshFormat");
  }

  private void names() {
    for (int left = input.count(input.size(), 3); left > 0; left--) {
      int dimension = input.integer();
      int tag = input.integer();
      content.name(dimension, tag, input.restOfLine().replaceAll("^\"|\"$", ""));
    }
    input.end("PhysicalNames");
  }

  private void entities() {
    input.beginData();
    long[] counts = {input.size(), input.size(), input.size(), input.size()};
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (int left = input.count(counts[dimension], 5); left > 0; left--) {
        int tag = input.integer();
        skipReals(dimension == 0 ? 3 : 6);
        entities.put(List.of(dimension, tag), integers(input.size()));
        if (dimension > 0) {
          integers(input.size());
        }
      }
    }
    input.end("Entities");
  }

  private void nodes() {
    if (modern) {
      for (int blocks = blockHeader(); blocks > 0; blocks--) {
        int dimension = input.integer();
        input.integer();
        int parameters = input.integer() == 0 ? 0 : dimension;
        long[] tags = new long[input.count(input.size(), 4)];
        Arrays.setAll(tags, k -> input.size());
        for (long tag : tags) {
          input.beginRecord();
          content.node(tag, input.real(), input.real(), input.real());
          skipReals(parameters);
          input.endRecord();
        }
      }
    } else {
      int count = input.count(input.size(), 4);
      input.beginData();
      for (int k = 0; k < count; k++) {
        input.beginRecord();
        content.node(input.integer(), input.real(), input.real(), input.real());
        input.endRecord();
      }
    }
    input.end("Nodes");
    content.endNodes();
  }

  private void elements() {
    if (modern) {
      for (int blocks = blockHeader(); blocks > 0; blocks--) {
        int[] groups = entities.getOrDefault(List.of(input.integer(), input.integer()), new int[0]);
        CellType type = CellType.of(input.integer(), input);
        for (int left = input.count(input.size(), 2); left > 0; left--) {
          input.beginRecord();
          element(input.size(), type, groups);
        }
      }
    } else {
      legacyElements();
    }
    input.end("Elements");
  }

  /** In a binary file, elements of one type follow a common header. */
  private void legacyElements() {
    int left = input.count(input.size(), 2);
    input.beginData();
    while (left > 0) {
      input.beginRecord();
      int textTag = input.isBinary() ? 0 : input.integer();
      CellType type = CellType.of(input.integer(), input);
      int count = input.isBinary() ? input.integer() : 1;
      int labels = input.integer();
      if (count < 1 || count > left) {
        throw input.fault("a block has " + count + " of the " + left + " elements that are left.");
      }
      for (int k = 0; k < count; k++, left--) {
        int tag = input.isBinary() ? input.integer() : textTag;
        int[] all = integers(labels);
        element(tag, type, Arrays.copyOf(all, labels == 0 || all[0] == 0 ? 0 : 1));
      }
    }
  }

  private void element(long tag, CellType type, int[] groups) {
    long[] nodes = new long[type.nodes()];
    Arrays.setAll(nodes, k -> modern ? input.size() : input.integer());
    input.endRecord();
    content.element(tag, type, nodes, groups);
  }

  /** Returns the number of blocks. The total and the range of the tags are not needed. */
  private int blockHeader() {
    input.beginData();
    int blocks = input.count(input.size(), 4);
    IntStream.range(0, 3).forEach(k -> input.size());
    return blocks;
  }

  private int[] integers(long count) {
    int[] values = new int[input.count(count, 1)];
    Arrays.setAll(values, k -> input.integer());
    return values;
  }

  private void skipReals(int count) {
    for (int k = 0; k < count; k++) {
      input.real();
    }
  }
}
