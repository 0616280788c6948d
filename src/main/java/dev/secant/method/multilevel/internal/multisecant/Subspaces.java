package dev.secant.method.multilevel.internal.multisecant;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The operators Sᵢ of one run, coarsest first.
 *
 * @param space where their images are stored
 * @param projectors makes a projector with work arrays of its own
 */
public record Subspaces(LevelSpace space, int count, Supplier<Projector> projectors) {
  /** Two products are multiples of each other if they agree to this relative error. */
  private static final double PROPORTIONAL = 1e-12;

  /** Applies every operator to one vector at a time. */
  public interface Projector {
    /**
     * The images Sᵢv by index, without restrictions, each taken from the space when it is asked
     * for.
     */
    IntFunction<LevelVector> images(LevelVector vector);
  }

  /** Any square operators. Their images have the problem's size. */
  public static Subspaces of(int size, List<LinearOperator> operators) {
    LevelSpace space = new LevelSpace(size, List.of());
    Projector projector =
        vector ->
            index -> {
              LevelVector image = space.take(0);
              operators.get(index).apply(vector.values, image.values);
              return image;
            };
    return new Subspaces(space, operators.size(), () -> projector);
  }

  /** Sᵢ restricts to level i and prolongs back, with each restriction multiplied by a scale. */
  public static Subspaces of(Hierarchy hierarchy, double scale) {
    int count = hierarchy.levels() - 1;
    List<Transfer> prolongations = new ArrayList<>();
    double[] factors = new double[count];
    for (int level = count; level >= 1; level--) {
      if (hierarchy.grid(level).isEmpty()
          || !(hierarchy.prolongation(level) instanceof Transfer up)) {
        return prolonged(hierarchy, scale);
      }
      double sigma = ratio(hierarchy.restriction(level), up.transposed());
      if (Double.isNaN(sigma)) {
        return prolonged(hierarchy, scale);
      }
      prolongations.add(0, up);
      factors[level - 1] = scale * sigma * (level < count ? factors[level] : 1);
    }
    // With R = σPᵀ, Rv is a multiple of the stored Pᵀv, and it stays on its level.
    LevelSpace space = new LevelSpace(hierarchy.size(count), prolongations);
    Projector projector =
        vector ->
            level -> {
              LevelVector image = space.take(level);
              Vectors.scale(factors[level], vector.restriction(level), image.values);
              return image;
            };
    return new Subspaces(space, count, () -> projector);
  }

  /** For transfers known only by their products: images are prolonged to the finest level. */
  private static Subspaces prolonged(Hierarchy hierarchy, double scale) {
    int count = hierarchy.levels() - 1;
    LevelSpace space = new LevelSpace(hierarchy.size(count), List.of());
    double[][] intermediate = coarseArrays(hierarchy);
    return new Subspaces(
        space,
        count,
        () -> {
          double[][] restricted = coarseArrays(hierarchy);
          return vector -> {
            for (int k = count - 1; k >= 0; k--) {
              double[] finer = k + 1 < count ? restricted[k + 1] : vector.values;
              hierarchy.restriction(k + 1).apply(finer, restricted[k]);
              Vectors.scale(scale, restricted[k], restricted[k]);
            }
            return level -> {
              LevelVector image = space.take(0);
              for (int k = level + 1; k <= count; k++) {
                double[] coarser = k == level + 1 ? restricted[level] : intermediate[k - 1];
                hierarchy
                    .prolongation(k)
                    .apply(coarser, k < count ? intermediate[k] : image.values);
              }
              return image;
            };
          };
        });
  }

  private static double[][] coarseArrays(Hierarchy hierarchy) {
    return IntStream.range(0, hierarchy.levels() - 1)
        .mapToObj(level -> new double[hierarchy.size(level)])
        .toArray(double[][]::new);
  }

  /** The σ with A = σB, judged by their products with one vector, or NaN if there is none. */
  private static double ratio(LinearOperator a, LinearOperator b) {
    double[] probe = probe(a.columns());
    double[] first = a.apply(probe);
    double[] second = b.apply(probe);
    double sigma = Vectors.dot(first, second) / Vectors.dot(second, second);
    Vectors.addScaled(-sigma, second, first);
    return Vectors.norm(first) <= PROPORTIONAL * sigma * Vectors.norm(second) ? sigma : Double.NaN;
  }

  /** A fixed vector without structure. */
  public static double[] probe(int size) {
    return new SplittableRandom(1).doubles(size).toArray();
  }

  /** The doubles that one image under each operator takes. */
  public long footprint() {
    return IntStream.range(0, count)
        .mapToLong(index -> space.footprint(Math.min(index, space.finest())))
        .sum();
  }
}
