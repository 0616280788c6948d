package dev.secant.linalg.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Block;
import dev.secant.linalg.internal.simd.DiagonalKernels;
import java.util.Arrays;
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
  private final PairStorage storage;
  private int size;

  /** Sᵀg for the gradient given to {@link #addStep}, until the pairs change or it is used. */
  private double @Nullable [] gradientProducts;

  /** yᵀDy and sᵀD⁻¹s of the newest pair, if {@link #addStep} was given a diagonal D. */
  private double @Nullable [] diagonalProducts;

  /** An empty memory for vectors of the given length. They are allocated as pairs arrive. */
  public PairMemory(int length, int capacity) {
    this(length, capacity, false);
  }

  /** The same, but it may round each pair to single precision as it arrives. */
  public PairMemory(int length, int capacity, boolean singlePrecision) {
    this.length = length;
    storage = PairStorage.of(length, singlePrecision);
    steps = new double[capacity][];
    changes = new double[capacity][];
    scales = new double[capacity];
  }

  public int size() {
    return size;
  }

  /** The stored s of a pair; 0 is the oldest. See {@link PairStorage#vector} for how long. */
  public double[] step(int pair) {
    return storage.vector(steps[pair], 0);
  }

  /** The stored y of a pair. */
  public double[] change(int pair) {
    return storage.vector(changes[pair], 1);
  }

  /** A block of the newest s. */
  public Block newestStep(int from, int to) {
    return storage.block(steps[size - 1], 0, from, to);
  }

  /** A block of the newest y. */
  public Block newestChange(int from, int to) {
    return storage.block(changes[size - 1], 1, from, to);
  }

  /** Returns yᵀDy and sᵀD⁻¹s, if the last {@link #addStep} was given a diagonal D. */
  public double @Nullable [] diagonalProducts() {
    return diagonalProducts;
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
    return storage.spare();
  }

  public void clear() {
    while (size > 0) {
      drop(size - 1);
    }
  }

  /** Forgets one pair. */
  public void drop(int pair) {
    storage.release(steps[pair]);
    storage.release(changes[pair]);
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
    double[][] vectors = {spare(), spare()};
    steps[size] = storage.columnFor(vectors[0]);
    changes[size] = storage.columnFor(vectors[1]);
    Parallel.blocks(
        length,
        (from, to) -> {
          storage.set(steps[size], 1, s, 0, s, from, to);
          storage.set(changes[size], 1, y, 0, y, from, to);
        });
    return keepStored();
  }

  /**
   * Stores the pair s = x - oldX, y = gradient - oldGradient, and prepares for {@link #direction}
   * at the new gradient. The two old arrays now belong to this memory. Returns false, without the
   * pair, unless sᵀy > 0 as it is stored.
   *
   * @param diagonal if not null, the same pass forms the {@link #diagonalProducts}
   */
  public boolean addStep(
      double[] oldX,
      double[] oldGradient,
      double[] x,
      double[] gradient,
      double @Nullable [] diagonal) {
    makeRoom();
    steps[size] = storage.columnFor(oldX);
    changes[size] = storage.columnFor(oldGradient);
    int count = size + 1;
    double[] sums =
        Parallel.sums(
            length,
            2 * count + 3,
            (from, to, parts, offset) -> {
              storage.set(steps[size], 1, x, -1, oldX, from, to);
              storage.set(changes[size], 1, gradient, -1, oldGradient, from, to);
              Block y = storage.block(changes[size], 1, from, to);
              storage.dots(steps, count, y, gradient, from, to, parts, offset, offset + count + 1);
              parts[offset + count] = y.dot(y, from, to);
              if (diagonal != null) {
                Block s = storage.block(steps[size], 0, from, to);
                DiagonalKernels.BEST.sums(diagonal, s, y, from, to, parts, offset + 2 * count + 1);
              }
            });
    if (!keep(sums)) {
      return false;
    }
    gradientProducts = Arrays.copyOfRange(sums, count + 1, 2 * count + 1);
    diagonalProducts =
        diagonal == null ? null : Arrays.copyOfRange(sums, 2 * count + 1, sums.length);
    return true;
  }

  /** Adds a block's part of Sᵀy and then yᵀy for the pair that is arriving. */
  private void changeProducts(int from, int to, double[] sums, int offset) {
    Block y = storage.block(changes[size], 1, from, to);
    storage.dots(steps, size + 1, y, from, to, sums, offset);
    sums[offset + size + 1] = y.dot(y, from, to);
  }

  private double[] stepProducts(double[] v) {
    return Parallel.sums(
        length,
        size,
        (from, to, sums, offset) -> storage.dots(steps, size, Block.of(v), from, to, sums, offset));
  }

  private void combine(double alpha, double[] a, double[] weights, double[][] of, double[] out) {
    Parallel.blocks(
        length, (from, to) -> storage.combine(alpha, a, weights, of, size, out, from, to));
  }

  /** Sets out = Hv. */
  public void multiply(InitialInverse initial, double[] v, double[] out) {
    Recursion recursion = recurse(initial, 1, v, stepProducts(v), out);
    combine(1, out, recursion.weights(), steps, out);
  }

  /** Sets d = -Hg and trial = x + d, and returns the directional derivative gᵀd. */
  public double direction(
      InitialInverse initial, double[] gradient, double[] d, double[] x, double[] trial) {
    double[] known = gradientProducts;
    gradientProducts = null;
    Recursion recursion =
        recurse(initial, -1, gradient, known == null ? stepProducts(gradient) : known, d);
    Parallel.blocks(
        length,
        (from, to) -> {
          storage.combine(1, d, recursion.weights(), steps, size, d, from, to);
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
      combine(sign, v, minusAlpha, changes, general.work());
      general.operator().apply(general.work(), r);
      Vectors.scale(general.factor(), r, r);
    }
    return Parallel.sums(
        length,
        size + 1,
        (from, to, parts, offset) -> {
          if (initial instanceof InitialInverse.Entrywise entrywise) {
            storage.combine(sign, v, minusAlpha, changes, size, r, from, to);
            entrywise.scale(r, from, to);
          }
          storage.dots(changes, size, Block.of(r), from, to, parts, offset);
          parts[offset + size] = BEST.dot(v, r, from, to);
        });
  }

  private void makeRoom() {
    gradientProducts = null;
    diagonalProducts = null;
    if (size == steps.length) {
      drop(0);
    }
  }

  private boolean keepStored() {
    return keep(Parallel.sums(length, size + 2, this::changeProducts));
  }

  /** Takes the sums of {@link #changeProducts}. */
  private boolean keep(double[] sums) {
    products.append(sums);
    double square = sums[size + 1];
    double ratio = sums[size] / square;
    if (!Scales.isOrdinary(square)) {
      double[] y = change(size);
      ratio = Scales.over(sums[size], y, y, square);
    }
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
      steps[size] = saved.get("s" + j);
      changes[size] = Objects.requireNonNull(saved.get("y" + j));
      keepStored();
    }
  }
}
