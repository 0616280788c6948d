package dev.secant.mesh.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Simplices of one dimension, such as the edges of a named boundary: points, edges or triangles.
 *
 * @param width the number of corners of each
 * @param nodes the corners, face by face
 */
@SuppressWarnings("ArrayRecordComponent")
public record Faces(int width, int[] nodes) implements Serializable {
  public int count() {
    return nodes.length / width;
  }

  public int[] corners(int face) {
    return Arrays.copyOfRange(nodes, face * width, (face + 1) * width);
  }

  /** A value that is equal for faces with the same corners. */
  public List<Integer> key(int face) {
    return Arrays.stream(corners(face)).sorted().boxed().toList();
  }

  /** The faces whose numbers pass a test. */
  public Faces filter(IntPredicate test) {
    return new Faces(
        width,
        IntStream.range(0, count())
            .filter(test)
            .flatMap(face -> Arrays.stream(corners(face)))
            .toArray());
  }
}
