package dev.secant.method.step.internal.bounds;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/** Which variables are held at a bound, and which are free. Threads may set distinct variables. */
public final class ActiveSet {
  private final double[] free;

  /** A set in which every variable is held. */
  public ActiveSet(int size) {
    free = new double[size];
  }

  public boolean isHeld(int index) {
    return free[index] == 0;
  }

  /** Whether no variable is held. */
  public boolean isEmpty() {
    return Arrays.stream(free).allMatch(entry -> entry != 0);
  }

  public void setHeld(int index, boolean held) {
    free[index] = held ? 0 : 1;
  }

  /** The set's own array, with 1 for a free variable and 0 for a held one, for vector kernels. */
  public double[] indicator() {
    return free;
  }

  /** Zeroes the entries of held variables. */
  public void mask(double[] vector) {
    Parallel.blocks(
        free.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            vector[i] = free[i] == 0 ? 0 : vector[i];
          }
        });
  }
}
