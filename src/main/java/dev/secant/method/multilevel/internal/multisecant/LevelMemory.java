package dev.secant.method.multilevel.internal.multisecant;

import dev.secant.linalg.internal.PairProducts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An L-BFGS memory whose pairs lie on several levels, over γI with γ = sᵀy / yᵀy of the newest
 * pair. Keeping YᵀY beside SᵀY lets a direction be assembled in a single sweep up the levels.
 */
public final class LevelMemory {
  /**
   * The pair (step, factor·change). An eigenvalue pair's change is its step, stored once.
   *
   * @param exact whether it is a whole step with its whole change of gradient
   */
  public record Pair(LevelVector step, LevelVector change, double factor, boolean exact) {
    boolean isEigenvalue() {
      return step == change;
    }
  }

  private final LevelSpace space;
  private final List<Pair> pairs = new ArrayList<>();
  private final PairProducts stepsByChanges = new PairProducts();
  private final PairProducts changesByChanges = new PairProducts();

  /** The newest pair's gradient times each of the {@link #vectors}, and times itself. */
  private double @Nullable [] gradientProducts;

  public LevelMemory(LevelSpace space) {
    this.space = space;
  }

  public int size() {
    return pairs.size();
  }

  /** Forgets all but the newest pairs. */
  public void keepLast(int count) {
    while (pairs.size() > Math.max(0, count)) {
      drop(0);
    }
  }

  public void keepExact() {
    for (int j = pairs.size() - 1; j >= 0; j--) {
      if (!pairs.get(j).exact()) {
        drop(j);
      }
    }
  }

  /** Returns to the pool the vectors of a pair that is not, or no longer, stored. */
  public void release(Pair pair) {
    space.release(pair.step());
    if (!pair.isEigenvalue()) {
      space.release(pair.change());
    }
  }

  public void add(Pair pair) {
    pairs.add(pair);
    append(space.dots(vectors(), pair.change())[0]);
  }

  /** Adds a pair of the finest level, and in the same pass prepares for the next direction. */
  public void add(Pair pair, LevelVector gradient) {
    pairs.add(pair);
    List<LevelVector> terms = vectors();
    terms.add(gradient);
    double[][] products = space.dots(terms, pair.change(), gradient);
    append(products[0]);
    gradientProducts = products[1];
  }

  /** Sets d = -Hg and trial = x + d, and returns the slope gᵀd. */
  public double direction(LevelVector gradient, double[] d, double[] x, double[] trial) {
    List<LevelVector> terms = vectors();
    terms.add(gradient);
    double[] known = gradientProducts;
    gradientProducts = null;
    if (known == null) {
      space.restrict(gradient);
      known = space.dots(terms, gradient)[0];
    }
    int newest = size() - 1;
    double gamma = stepsByChanges.get(newest, newest) / changesByChanges.get(newest, newest);
    double[] minusAlpha = stepsByChanges.firstLoop(-1, ofSteps(known));
    // Yᵀr for r = γ(-g - Yα), without forming r.
    double[] byChanges = ofChanges(known);
    for (int i = 0; i < size(); i++) {
      double sum = -byChanges[i];
      for (int j = 0; j < size(); j++) {
        sum += minusAlpha[j] * changesByChanges.get(Math.min(i, j), Math.max(i, j));
      }
      byChanges[i] = gamma * sum;
    }
    double[] ofStep = stepsByChanges.secondLoop(minusAlpha, byChanges);
    double[] weights = Arrays.copyOf(ofStep, terms.size());
    int[] indices = changeIndices();
    for (int j = 0; j < size(); j++) {
      weights[indices[j]] += gamma * minusAlpha[j] * pairs.get(j).factor();
    }
    weights[terms.size() - 1] = -gamma;
    space.combine(terms, weights, d, x, trial);
    double slope = 0;
    for (int j = 0; j < terms.size(); j++) {
      slope += weights[j] * known[j];
    }
    return slope;
  }

  /** Every stored vector once: the steps, and then the changes that differ from their steps. */
  private List<LevelVector> vectors() {
    List<LevelVector> all = new ArrayList<>();
    pairs.forEach(pair -> all.add(pair.step()));
    pairs.stream().filter(pair -> !pair.isEigenvalue()).forEach(pair -> all.add(pair.change()));
    return all;
  }

  /** The index of each pair's gradient difference in {@link #vectors}. */
  private int[] changeIndices() {
    int[] indices = new int[size()];
    int next = size();
    for (int j = 0; j < indices.length; j++) {
      indices[j] = pairs.get(j).isEigenvalue() ? j : next++;
    }
    return indices;
  }

  private double[] ofSteps(double[] products) {
    return Arrays.copyOf(products, size());
  }

  private double[] ofChanges(double[] products) {
    int[] indices = changeIndices();
    double[] scaled = new double[size()];
    Arrays.setAll(scaled, j -> pairs.get(j).factor() * products[indices[j]]);
    return scaled;
  }

  private void append(double[] products) {
    double factor = pairs.get(size() - 1).factor();
    double[] scaled = Arrays.stream(products).map(product -> factor * product).toArray();
    stepsByChanges.append(ofSteps(scaled));
    changesByChanges.append(ofChanges(scaled));
    gradientProducts = null;
  }

  private void drop(int index) {
    release(pairs.remove(index));
    stepsByChanges.drop(index);
    changesByChanges.drop(index);
    gradientProducts = null;
  }

  /** Adds the pairs to a method's saved state, without copying them. */
  public void save(Map<String, double[]> saved) {
    for (int j = 0; j < size(); j++) {
      Pair pair = pairs.get(j);
      saved.put("pair" + j, new double[] {pair.step().level, pair.factor(), pair.exact() ? 1 : 0});
      saved.put("s" + j, pair.step().values);
      if (!pair.isEigenvalue()) {
        saved.put("y" + j, pair.change().values);
      }
    }
  }

  /**
   * Takes over saved pairs. Their products are formed again by the same kernels, bit for bit. Pairs
   * from another hierarchy are dropped.
   */
  public void restore(Map<String, double[]> saved) {
    keepLast(0);
    for (int j = 0; saved.containsKey("pair" + j); j++) {
      double[] header = Objects.requireNonNull(saved.get("pair" + j));
      int level = (int) header[0];
      double[] values = Objects.requireNonNull(saved.get("s" + j));
      if (!space.holds(level, values.length)) {
        keepLast(0);
        return;
      }
      LevelVector step = restored(level, values);
      double[] change = saved.get("y" + j);
      add(
          new Pair(
              step,
              change == null ? step : restored(step.level, change),
              header[1],
              header[2] > 0));
    }
  }

  private LevelVector restored(int level, double[] values) {
    LevelVector vector = space.wrap(level, values);
    space.restrict(vector);
    return vector;
  }
}
