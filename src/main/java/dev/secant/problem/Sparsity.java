package dev.secant.problem;

import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.element.Incidence;
import dev.secant.problem.internal.element.Partitions;
import java.util.BitSet;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The pattern of a Hessian: entry (i, j) is marked if the free variables i and j share an element.
 * It takes memory in proportion to the uses, even where the pattern is dense.
 */
public final class Sparsity {
  private static final int MOST_PIXELS = 8192;

  private final String name;
  private final Incidence incidence;

  private Sparsity(String name, Incidence incidence) {
    this.name = name;
    this.incidence = incidence;
  }

  /** The pattern of an element sum or a grid problem. */
  public static Sparsity of(Objective objective) {
    return new Sparsity(
        objective.name(), new Incidence(Partitions.require(objective, "A sparsity pattern")));
  }

  /** The name of the problem. */
  public String name() {
    return name;
  }

  /** The number of rows and of columns. */
  public int size() {
    return incidence.size();
  }

  /** The number of marked entries. */
  public long nonzeros() {
    return incidence.pairs();
  }

  /** The pattern as a matrix of ones. */
  public DMatrixSparseCSC matrix() {
    return incidence.matrix();
  }

  /**
   * The pattern on a square of {@code min(pixels, size())} pixels a side, by row and then column. A
   * pixel is set if it covers a marked entry.
   */
  public boolean[][] picture(int pixels) {
    int side = Math.min(Points.requirePositive("pixels", pixels), size());
    if (side > MOST_PIXELS) {
      throw new IllegalArgumentException(
          "A picture has at most " + MOST_PIXELS + " pixels a side, not " + pixels + ".");
    }
    boolean[][] picture = new boolean[side][side];
    BitSet covered = new BitSet(side);
    int[] distinct = new int[side];
    for (int use = 0; use < incidence.uses(); use++) {
      int count = 0;
      for (int variable : incidence.variablesOf(use)) {
        int pixel = (int) ((long) variable * side / size());
        if (!covered.get(pixel)) {
          covered.set(pixel);
          distinct[count++] = pixel;
        }
      }
      for (int a = 0; a < count; a++) {
        covered.clear(distinct[a]);
        for (int b = 0; b < count; b++) {
          picture[distinct[a]][distinct[b]] = true;
        }
      }
    }
    return picture;
  }

  @Override
  public String toString() {
    return "Sparsity of %s: %s × %s with %s nonzeros".formatted(name, size(), size(), nonzeros());
  }
}
