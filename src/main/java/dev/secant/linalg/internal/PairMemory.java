package dev.secant.linalg.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latest pairs (s, y), oldest first, and products with the inverse BFGS matrix H that they
 * define. Keeping the products sᵢᵀyⱼ for i ≤ j turns the two-loop recursion into small triangular
 * solves between three passes over memory: S when a pair arrives, then Y and S for a direction.
 */
public final class PairMemory {
  private final int length;
  private final double[][] steps;
  private final double[][] changes;
  private final PairProducts products = new PairProducts();
  private final double[] scales;
  private final Deque<double[]> spares = new ArrayDeque<>();
  private int size;

  /** Sᵀg for the gradient given to {@link #addStep}, until the pairs change or it is used. */
  private double @Nullable [] gradientProducts;

  /** An empty memory for vectors of the given length. They are allocated as pairs arrive. */
  public PairMemory(int length, int capacity) {
    this.length = length;
    steps = new double[capacity][];
    changes = new double[capacity][];
    scales = new double[capacity];
  }

  public int size() {
    return size;
  }

  /** The stored s of a pair; 0 is the oldest. */
  public double[] step(int pair) {
    return steps[pair];
  }

  /** The stored y of a pair. */
  public double[] change(int pair) {
    return changes[pair];
  }

  /** Returns sᵀy of a pair. */
  public double curvature(int pair) {
    return products.get(pair, pair);
  }

  /** Returns sᵀy/yᵀy of a pair, the multiple of the identity that fits it best. */
  public double scale(int pair) {
    return scales[pair];
  }

  /** A vector with any contents, from a dropped pair if there is one. The caller now owns it. */
  public double[] spare() {
    return spares.isEmpty() ? new double[length] : spares.pop();
  }

  public void clear() {
    while (size > 0) {
      drop(size - 1);
    }
  }

  /** Forgets one pair. */
  public void drop(int pair) {
    spares.push(steps[pair]);
    spares.push(changes[pair]);
    size--;
    for (int j = pair; j < size; j++) {
      steps[j] = steps[j + 1];
      changes[j] = changes[j + 1];
      scales[j] = scales[j + 1];
    }
    products.drop(pair);
    gradientProducts = null;
  }

  /** Stores copies of a pair in place of the oldest; returns false, without it, unless sᵀy > 0. */
  public boolean add(double[] s, double[] y) {
    makeRoom();
    steps[size] = spare();
    changes[size] = spare();
    Vectors.copy(s, steps[size]);
    Vectors.copy(y, changes[size]);
    return keep(Vectors.dots(steps, size + 1, y), Vectors.dot(y, y));
  }

  /**
   * Stores the pair s = x - oldX, y = gradient - oldGradient in the two old arrays, which now
   * belong to this memory, and prepares for {@link #direction} at the new gradient. Returns false,
   * without the pair, unless sᵀy > 0.
   */
  public boolean addStep(double[] oldX, double[] oldGradient, double[] x, double[] gradient) {
    makeRoom();
    steps[size] = oldX;
    changes[size] = oldGradient;
    int count = size + 1;
    double[] sums =
        Parallel.sums(
            length,
            2 * count + 1,
            (from, to, parts, offset) -> {
              BEST.combine(1, x, -1, oldX, oldX, from, to);
              BEST.combine(1, gradient, -1, oldGradient, oldGradient, from, to);
              BEST.dots(steps, count, oldGradient, from, to, parts, offset);
              BEST.dots(steps, count, gradient, from, to, parts, offset + count);
              parts[offset + 2 * count] = BEST.dot(oldGradient, oldGradient, from, to);
            });
    if (!keep(sums, sums[2 * count])) {
      return false;
    }
    gradientProducts = Arrays.copyOfRange(sums, count, 2 * count);
    return true;
  }

  /** Sets out = Hv. */
  public void multiply(InitialInverse initial, double[] v, double[] out) {
    Recursion recursion = recurse(initial, 1, v, Vectors.dots(steps, size, v), out);
    Vectors.combine(1, out, recursion.weights(), steps, size, out);
  }

  /** Sets d = -Hg and trial = x + d, and returns the directional derivative gᵀd. */
  public double direction(
      InitialInverse initial, double[] gradient, double[] d, double[] x, double[] trial) {
    double[] known = gradientProducts;
    gradientProducts = null;
    Recursion recursion =
        recurse(
            initial, -1, gradient, known == null ? Vectors.dots(steps, size, gradient) : known, d);
    Parallel.blocks(
        length,
        (from, to) -> {
          BEST.combine(1, d, recursion.weights(), steps, size, d, from, to);
          BEST.combine(1, x, 1, d, trial, from, to);
        });
    return recursion.product();
  }

  /** H(sign·v) = r + S·weights, and its product with v. */
  private record Recursion(double[] weights, double product) {}

  /** Both loops of the recursion but for the last sum, leaving r = H₀(sign·v - Yα) in {@code r}. */
  private Recursion recurse(
      InitialInverse initial, double sign, double[] v, double[] stepProducts, double[] r) {
    double[] minusAlpha = products.firstLoop(sign, stepProducts);
    double[] sums = passOverChanges(initial, sign, v, minusAlpha, r);
    double[] weights = products.secondLoop(minusAlpha, sums);
    double product = sums[size];
    for (int j = 0; j < size; j++) {
      product += weights[j] * stepProducts[j];
    }
    return new Recursion(weights, product);
  }

  /** Forms r and returns Yᵀr followed by vᵀr. */
  private double[] passOverChanges(
      InitialInverse initial, double sign, double[] v, double[] minusAlpha, double[] r) {
    if (initial instanceof InitialInverse.General general) {
      Vectors.combine(sign, v, minusAlpha, changes, size, general.work());
      general.operator().apply(general.work(), r);
      Vectors.scale(general.factor(), r, r);
    }
    return Parallel.sums(
        length,
        size + 1,
        (from, to, parts, offset) -> {
          if (initial instanceof InitialInverse.Entrywise entrywise) {
            BEST.combine(sign, v, minusAlpha, changes, size, r, from, to);
            entrywise.scale(r, from, to);
          }
          BEST.dots(changes, size, r, from, to, parts, offset);
          parts[offset + size] = BEST.dot(v, r, from, to);
        });
  }

  private void makeRoom() {
    gradientProducts = null;
    if (size == steps.length) {
      drop(0);
    }
  }

  private boolean keep(double[] stepProducts, double changeSquare) {
    products.append(stepProducts);
    double ratio = Scales.over(stepProducts[size], changes[size], changes[size], changeSquare);
    scales[size] = ratio;
    size++;
    if (ratio > 0 && Double.isFinite(ratio)) {
      return true;
    }
    drop(size - 1);
    return false;
  }

  /** Adds the pairs to a method's saved state, without copying them. */
  public void save(Map<String, double[]> saved) {
    for (int j = 0; j < size; j++) {
      saved.put("s" + j, steps[j]);
      saved.put("y" + j, changes[j]);
    }
  }

  /** Takes over saved pairs. Their products are formed again by the same kernels, bit for bit. */
  public void restore(Map<String, double[]> saved) {
    clear();
    for (int j = 0; saved.containsKey("s" + j); j++) {
      double[] y = Objects.requireNonNull(saved.get("y" + j));
      steps[size] = saved.get("s" + j);
      changes[size] = y;
      keep(Vectors.dots(steps, size + 1, y), Vectors.dot(y, y));
    }
  }
}
