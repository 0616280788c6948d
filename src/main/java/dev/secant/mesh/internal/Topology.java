package dev.secant.mesh.internal;

import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Checks the cells of a mesh, and finds its boundary. */
public final class Topology {
  /** A cell is flat if its {@link CellShape#fullness} is within some 50 ulps of zero. */
  private static final double FLAT = 1e-14;

  /** The peak memory for each corner of a cell while a mesh is made or refined. */
  private static final double BYTES_PER_CORNER = 28;

  private Topology() {}

  /** Throws unless a mesh of this many cells can be indexed and fits in memory. */
  public static void reserve(double cells, int dimension) {
    String subject = String.format(Locale.ROOT, "A mesh of %.3g cells", cells);
    if (!(cells * dimension * (dimension + 1) < Heap.LONGEST_ARRAY)) {
      throw new IllegalArgumentException(subject + " is too large to index; use longer edges.");
    }
    Heap.reserveBytes(subject, BYTES_PER_CORNER * cells * (dimension + 1));
  }

  /**
   * The mesh of cells whose corners are valid nodes.
   *
   * @param label names a cell at the start of a sentence
   * @throws IllegalArgumentException if a cell is flat or repeated, or three share a facet
   */
  public static Simplices checked(
      double[][] coordinates, int[] corners, IntFunction<String> label) {
    int width = coordinates.length + 1;
    CellShape shape = new CellShape(coordinates);
    for (int at = 0; at < corners.length; at += width) {
      shape.load(corners, at);
      if (!(shape.fullness() > FLAT)) {
        throw new IllegalArgumentException(
            "%s has no %s: its corners coincide or lie in one %s. Remove it, or move a corner."
                .formatted(
                    label.apply(at / width),
                    width == 3 ? "area" : "volume",
                    width == 3 ? "line" : "plane"));
      }
    }
    int[] boundary = boundary(sorted(corners, width), width, coordinates[0].length, label);
    return new Simplices(coordinates, corners, boundary);
  }

  /** A copy with the corners of each cell in ascending order. */
  static int[] sorted(int[] corners, int width) {
    int[] sorted = corners.clone();
    Parallel.blocks(
        corners.length / width,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            for (int k = cell * width + 1; k < (cell + 1) * width; k++) {
              int node = sorted[k];
              int at = k;
              for (; at > cell * width && sorted[at - 1] > node; at--) {
                sorted[at] = sorted[at - 1];
              }
              sorted[at] = node;
            }
          }
        });
    return sorted;
  }

  /** Facet f is the cell f / width without the corner {@code sorted[f]}. */
  private static int[] boundary(int[] sorted, int width, int nodes, IntFunction<String> label) {
    int[] lowest = new int[sorted.length];
    long[] others = new long[sorted.length];
    for (int at = 0; at < sorted.length; at += width) {
      for (int k = 0; k < width; k++) {
        lowest[at + k] = sorted[at + (k == 0 ? 1 : 0)];
        long third = width == 3 ? 0 : sorted[at + (k <= 2 ? 3 : 2)];
        others[at + k] = third << Integer.SIZE | sorted[at + (k <= 1 ? 2 : 1)];
      }
    }
    Buckets buckets = Buckets.of(lowest, nodes);
    int[] facets = buckets.items();
    IntStream.Builder boundary = IntStream.builder();
    for (int node = 0; node < nodes; node++) {
      int end = buckets.starts()[node + 1];
      for (int i = buckets.starts()[node]; i < end; i++) {
        int facet = facets[i];
        boolean shared = facet < 0;
        for (int j = i + 1; facet >= 0 && j < end; j++) {
          if (facets[j] >= 0 && others[facets[j]] == others[facet]) {
            if (shared || sorted[facets[j]] == sorted[facet]) {
              throw new IllegalArgumentException(
                  label.apply(facets[j] / width)
                      + " repeats or overlaps another cell: a side belongs to at most two"
                      + " different cells. Remove it.");
            }
            shared = true;
            facets[j] = -1;
          }
        }
        if (!shared) {
          boundary.add(node).add((int) others[facet]);
          if (width == 4) {
            boundary.add((int) (others[facet] >> Integer.SIZE));
          }
        }
      }
    }
    return boundary.build().toArray();
  }

  /** For each simplex, the first one with the same corners. */
  public static int[] firstCopies(Faces faces, int nodes) {
    int width = faces.width();
    int[] sorted = sorted(faces.nodes(), width);
    int[] firsts = new int[faces.count()];
    Arrays.setAll(firsts, face -> sorted[face * width]);
    Buckets byLowest = Buckets.of(firsts, nodes);
    for (int face = 0; face < firsts.length; face++) {
      int i = byLowest.starts()[sorted[face * width]];
      int other;
      do {
        other = byLowest.items()[i++];
      } while (!Arrays.equals(
          sorted, face * width, (face + 1) * width, sorted, other * width, (other + 1) * width));
      firsts[face] = other;
    }
    return firsts;
  }

  /** For each face, the first cell that has all its corners, or -1 if there is none. */
  public static int[] owners(Simplices mesh, Faces faces) {
    int[] firsts = new int[faces.count()];
    Arrays.setAll(firsts, face -> faces.nodes()[face * faces.width()]);
    Buckets byFirst = Buckets.of(firsts, mesh.nodes());
    int[] owners = new int[faces.count()];
    Arrays.fill(owners, -1);
    int[] corners = mesh.corners();
    for (int at = 0; at < corners.length; at++) {
      for (int i = byFirst.starts()[corners[at]]; i < byFirst.starts()[corners[at] + 1]; i++) {
        int face = byFirst.items()[i];
        int cell = at / (mesh.dimension() + 1);
        if (owners[face] < 0 && shared(mesh, cell, faces, face) == faces.width()) {
          owners[face] = cell;
        }
      }
    }
    return owners;
  }

  /** Whether a face has a node among its corners. */
  static boolean has(Faces faces, int face, int node) {
    for (int k = 0; k < faces.width(); k++) {
      if (faces.nodes()[face * faces.width() + k] == node) {
        return true;
      }
    }
    return false;
  }

  private static int shared(Simplices mesh, int cell, Faces faces, int face) {
    int count = 0;
    for (int k = 0; k <= mesh.dimension(); k++) {
      count += has(faces, face, mesh.corner(cell, k)) ? 1 : 0;
    }
    return count;
  }
}
