package dev.secant.method.leastsquares.internal;

import dev.secant.formula.internal.DataScales;
import dev.secant.formula.internal.ParameterDraws;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.ModelProblem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the search for a start knows of a model: its linear parameters, and draws of the rest. */
interface Guesses {
  /** The ascending indices of parameters in which the residuals are jointly affine. */
  int[] linear();

  /** Replaces each NaN in x with a value inside the bounds. */
  void fill(double[] x, DataScales scales, SplittableRandom random);

  /** The parameters of each of the model's summands. */
  default List<BitSet> summands() {
    return List.of();
  }

  default boolean isPhase(int parameter) {
    return false;
  }

  static Guesses of(LocalFit sample, Bounds bounds) {
    return sample instanceof FitProblem formula
        ? OfFormula.of(formula, bounds)
        : new OfModel((ModelProblem) sample, bounds);
  }

  /** Draws by dimensional analysis. */
  record OfFormula(int[] linear, ParameterDraws draws) implements Guesses {
    static OfFormula of(FitProblem sample, Bounds bounds) {
      FitModel model = sample.model();
      int[] linear = sample.linearVariables();
      Map<String, double[]> columns = new HashMap<>();
      for (String name : model.inputs()) {
        columns.put(name, sample.rows().columns()[columns.size()]);
      }
      return new OfFormula(
          linear,
          new ParameterDraws(
              model.residual(),
              sample.variables(),
              Arrays.stream(linear).mapToObj(sample.variables()::get).collect(Collectors.toSet()),
              model.constants(),
              columns,
              IntStream.range(0, sample.size()).mapToDouble(bounds::lower).toArray(),
              IntStream.range(0, sample.size()).mapToDouble(bounds::upper).toArray()));
    }

    @Override
    public void fill(double[] x, DataScales scales, SplittableRandom random) {
      draws.fill(x, scales, random);
    }

    @Override
    public List<BitSet> summands() {
      return draws.summands();
    }

    @Override
    public boolean isPhase(int parameter) {
      return draws.isPhase(parameter);
    }
  }

  /** The model's own draws. Linear parameters are recognised by second differences. */
  record OfModel(ModelProblem sample, Bounds bounds) implements Guesses {
    /** The points at which a parameter must look linear, and the most draws to find them. */
    private static final int PROBES = 12;

    private static final int MAX_DRAWS = 60;

    /** A second difference below this fraction of the values is rounding. */
    private static final double ROUNDING = 1e-12;

    @Override
    public void fill(double[] x, DataScales scales, SplittableRandom random) {
      draw(x, random);
    }

    private void draw(double[] x, SplittableRandom random) {
      sample.draw(x, random);
      for (int j = 0; j < x.length; j++) {
        double width = bounds.upper(j) - bounds.lower(j);
        if (bounds.clamp(j, x[j]) != x[j]) {
          double edge = bounds.clamp(j, x[j]);
          double inside =
              Double.isFinite(width)
                  ? bounds.lower(j) + width * random.nextDouble()
                  : edge + (edge - x[j]) * random.nextDouble();
          x[j] = bounds.clamp(j, inside);
        }
      }
    }

    @Override
    public int[] linear() {
      BitSet linear = new BitSet();
      for (int j = 0; j < sample.size(); j++) {
        // Variable projection evaluates the model with the linear parameters at 0.
        linear.set(j, bounds.clamp(j, 0) == 0 && bounds.lower(j) < bounds.upper(j));
        linear.set(j, linear.get(j) && isAffine(linear));
      }
      return linear.stream().toArray();
    }

    private boolean isAffine(BitSet chosen) {
      SplittableRandom random = new SplittableRandom(1);
      int passed = 0;
      for (int k = 0; k < MAX_DRAWS && passed < PROBES; k++) {
        double[] one = new double[sample.size()];
        Arrays.fill(one, Double.NaN);
        draw(one, random);
        double[] other = one.clone();
        chosen.stream().forEach(j -> other[j] = Double.NaN);
        draw(other, random);
        double[] middle = new double[one.length];
        Vectors.combine(0.5, one, 0.5, other, middle);
        double[] atOne = sample.fitted(one);
        double[] atOther = sample.fitted(other);
        double size = Vectors.norm(atOne) + Vectors.norm(atOther);
        if (Double.isFinite(size)) {
          double[] second = sample.fitted(middle);
          Vectors.addScaled(-0.5, atOne, second);
          Vectors.addScaled(-0.5, atOther, second);
          if (!(Vectors.norm(second) <= ROUNDING * size)) {
            return false;
          }
          passed++;
        }
      }
      return passed == PROBES;
    }
  }
}
