package dev.secant.method.quasinewton;

import static dev.secant.Secant.*;
import static dev.secant.method.quasinewton.Samples.inverse;
import static dev.secant.method.quasinewton.Samples.times;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.quasinewton.internal.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The blocked three-pass recursion and the diagonal formulas, against slow and obvious forms. */
class RecursionTest {
  private record Pair(double[] s, double[] y) {}

  /** A memory and an initial matrix that have followed a random walk on a diagonal quadratic. */
  private static final class Walk {
    final PairMemory memory;
    final Scaling scaling;
    final List<Pair> pairs = new ArrayList<>();
    double[] x;
    double[] gradient;

    Walk(int size, int capacity, int steps, InitialMatrix initial, Random random) {
      memory = new PairMemory(size, capacity);
      scaling = initial.start(objective(size, (point, g) -> 0));
      x = Samples.vector(size, random);
      gradient = Samples.vector(size, random);
      for (int k = 0; k < steps; k++) {
        double[] s = Samples.vector(size, random);
        double[] y = Arrays.stream(s).map(entry -> entry * (1 + 9 * random.nextDouble())).toArray();
        double[] oldX = x.clone();
        double[] oldGradient = gradient.clone();
        Vectors.addScaled(1, s, x);
        Vectors.addScaled(1, y, gradient);
        assertTrue(memory.addStep(oldX, oldGradient, x, gradient, scaling.diagonal()));
        scaling.update(memory);
        pairs.add(new Pair(s, y));
      }
    }

    List<Pair> stored() {
      return pairs.subList(pairs.size() - memory.size(), pairs.size());
    }

    double[] diagonal() {
      double[] ones = new double[x.length];
      Arrays.fill(ones, 1);
      double[] diagonal = new double[x.length];
      scaling.multiply(ones, diagonal);
      return diagonal;
    }

    void assertDirectionIsMinus(double[] expected) {
      double[] direction = new double[x.length];
      double[] trial = new double[x.length];
      double slope = memory.direction(scaling.matrix(), gradient, direction, x, trial);
      assertEquals(-dot(gradient, expected), slope, -1e-11 * slope);
      for (int i = 0; i < x.length; i++) {
        assertEquals(-expected[i], direction[i], 1e-11);
        assertEquals(x[i] - expected[i], trial[i], 1e-11);
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[] twoLoop(List<Pair> pairs, double[] diagonal, double[] gradient) {
    double[] q = gradient.clone();
    double[] alpha = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      double a = dot(pair.s, q) / dot(pair.s, pair.y);
      Arrays.setAll(q, i -> q[i] - a * pair.y[i]);
      alpha[k] = a;
    }
    Arrays.setAll(q, i -> diagonal[i] * q[i]);
    for (int k = 0; k < pairs.size(); k++) {
      Pair pair = pairs.get(k);
      double weight = alpha[k] - dot(pair.y, q) / dot(pair.s, pair.y);
      Arrays.setAll(q, i -> q[i] + weight * pair.s[i]);
    }
    return q;
  }

  @Property(tries = 20, seed = "1")
  void matchesTheTwoLoopRecursionAcrossBlocks(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 9) int capacity,
      @ForAll @IntRange(min = 1, max = 12) int steps) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(10 * Parallel.BLOCK);
    Walk walk = new Walk(size, capacity, steps, InitialMatrix.diagonal(), random);
    walk.assertDirectionIsMinus(twoLoop(walk.stored(), walk.diagonal(), walk.gradient));
  }

  @Property(tries = 50, seed = "2")
  void matchesTheDenseUpdate(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20) int size,
      @ForAll @IntRange(min = 1, max = 9) int capacity,
      @ForAll @IntRange(min = 1, max = 12) int steps) {
    Walk walk = new Walk(size, capacity, steps, InitialMatrix.diagonal(), new Random(seed));
    DMatrixRMaj h = CommonOps_DDRM.diag(walk.diagonal());
    for (Pair pair : walk.stored()) {
      h = SecantUpdates.euclidean().inverseBfgs(h, pair.s, pair.y);
    }
    walk.assertDirectionIsMinus(times(h, walk.gradient));
  }

  @Property(tries = 50, seed = "3")
  void aDiagonalUpdateIsTheDiagonalOfADenseOne(
      @ForAll long seed, @ForAll DiagonalUpdate formula, @ForAll boolean fromFirstPair) {
    InitialMatrix initial =
        fromFirstPair
            ? InitialMatrix.diagonalFromFirstPair(formula)
            : InitialMatrix.diagonal(formula);
    Walk walk = new Walk(11, 2, 5, initial, new Random(seed));
    double[] d = new double[11];
    Pair first = walk.pairs.get(0);
    Arrays.fill(d, dot(first.s, first.y) / dot(first.y, first.y));
    SecantUpdates updates = SecantUpdates.euclidean();
    for (Pair pair : walk.pairs.subList(fromFirstPair ? 0 : 1, 5)) {
      DMatrixRMaj h = CommonOps_DDRM.diag(d);
      if (formula.name().startsWith("SCALED")) {
        CommonOps_DDRM.scale(dot(pair.s, pair.y) / dot(times(h, pair.y), pair.y), h);
      }
      Arrays.setAll(
          d,
          i ->
              switch (formula) {
                case INVERSE_BFGS -> updates.inverseBfgs(h, pair.s, pair.y).get(i, i);
                case DIRECT_BFGS, SCALED_DIRECT_BFGS ->
                    1 / updates.bfgs(inverse(h), pair.s, pair.y).get(i, i);
                case INVERSE_DFP, SCALED_INVERSE_DFP -> updates.bfgs(h, pair.y, pair.s).get(i, i);
              });
    }
    assertArrayEquals(d, walk.diagonal(), 1e-12);
  }
}
