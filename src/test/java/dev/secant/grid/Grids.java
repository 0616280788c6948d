package dev.secant.grid;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.function.Executable;

/** Seeded grids of every kind for property tests. */
public final class Grids {
  private static final List<String> SIDES =
      List.of("left", "right", "bottom", "top", "back", "front");

  private Grids() {}

  /** One to three axes of any extent, with any sides free. */
  public static Grid random(Random random, int mostNodes) {
    int dimension = 1 + random.nextInt(3);
    double[] ends = new double[2 * dimension];
    for (int axis = 0; axis < dimension; axis++) {
      ends[2 * axis] = random.nextDouble() - 1;
      ends[2 * axis + 1] = 0.5 + random.nextDouble();
    }
    Grid grid = Grid.of(random.ints(dimension, 3, mostNodes + 1).toArray()).over(ends);
    for (String side : SIDES.subList(0, 2 * dimension)) {
      grid = random.nextInt(3) == 0 ? grid.free(side) : grid;
    }
    return grid;
  }

  /** The same, with some axes periodic. */
  public static Grid periodic(Random random, int mostNodes) {
    Grid grid = random(random, mostNodes);
    for (String axis : List.of("x", "y", "z").subList(0, grid.dimension())) {
      grid = random.nextBoolean() ? grid.periodic(axis) : grid;
    }
    return grid;
  }

  /** The call throws an IllegalArgumentException whose message has the given words. */
  public static void assertRefused(String words, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  public static double[] vector(Random random, int size) {
    return random.doubles(size, -1, 1).toArray();
  }
}
