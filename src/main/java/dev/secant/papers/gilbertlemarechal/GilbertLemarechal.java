package dev.secant.papers.gilbertlemarechal;

import dev.secant.linalg.InnerProduct;
import dev.secant.method.quasinewton.Bfgs;
import dev.secant.method.quasinewton.DiagonalUpdate;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.quasinewton.NonlinearCg;
import dev.secant.method.quasinewton.VariableStorageCg;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.SafeguardedCubic;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * J. C. Gilbert and C. Lemaréchal, <i>Some numerical experiments with variable-storage quasi-Newton
 * algorithms</i>, Mathematical Programming 45 (1989), 407-435.
 *
 * <p>The methods work on any objective, in double precision and with m = 5 unless told otherwise.
 * The paper ran in single precision: add {@code singlePrecision()} to come closest to its counts.
 * Settings called inferred are not in the text, or differ from it, and were found by matching the
 * printed tables.
 */
public final class GilbertLemarechal {
  /** The line search as Section 2.6 prints it, which Table 2 matches. */
  public static final SafeguardedCubic PRINTED_SEARCH =
      SafeguardedCubic.standard().decrease(0.001).curvature(0.9).safeguard(0.01, 3);

  /** The line search that Tables 3 to 5 match (inferred): its safeguard is a fixed tenth. */
  public static final SafeguardedCubic FIXED_SEARCH = PRINTED_SEARCH.safeguard(0.1);

  /** The first trial expects to lower f by a tenth (inferred). */
  public static final FirstStep FIRST_STEP = FirstStep.relativeDecrease(0.1);

  /** Full BFGS from δ′I of the first pair (Section 2.5). Its first search is forced (inferred). */
  public static final Bfgs BFGS =
      Bfgs.standard()
          .lineSearch(PRINTED_SEARCH)
          .firstLineSearch(PRINTED_SEARCH.forcedInterpolation())
          .firstStep(FIRST_STEP)
          .named("BFGS");

  /** Shanno's method (Section 2.2), which is Section 2.3 as printed with m = 2. */
  public static final VariableStorageCg CONMIN =
      VariableStorageCg.standard()
          .memory(2)
          .lineSearch(PRINTED_SEARCH)
          .firstLineSearch(PRINTED_SEARCH.forcedInterpolation())
          .conjugateLineSearch(PRINTED_SEARCH.forcedInterpolation())
          .firstStep(FIRST_STEP)
          .named("CONMIN");

  /** Buckley and LeNir's method (Section 2.3), with the inferred pair count and restart test. */
  public static final VariableStorageCg M1GC3 =
      CONMIN.memory(5).extraPair().restartAgainstOldGradient().named("M1GC3");

  /**
   * Conjugate gradients with Beale-Powell restarts. It stands for the code VA14A of Section 3.5,
   * whose line search the paper does not describe.
   */
  public static final NonlinearCg CG = NonlinearCg.standard().firstStep(FIRST_STEP).named("CG");

  /** Nocedal's method from δ′I of the newest pair. */
  public static final Lbfgs M1QN2_A = nocedal("M1QN2.A", InitialMatrix.scalar());

  /** Nocedal's method from δ′I of the oldest stored pair. */
  public static final Lbfgs M1QN2_B = nocedal("M1QN2.B", InitialMatrix.oldestScalar());

  /** Nocedal's method from δ″I of the newest pair; Section 4.1 misprints it as δ′. */
  public static final Lbfgs M1QN2_C = nocedal("M1QN2.C", InitialMatrix.largeScalar());

  /** Nocedal's method from the diagonal (4.6). */
  public static final Lbfgs M1QN3_A = nocedal("M1QN3.A", DiagonalUpdate.INVERSE_BFGS);

  /** Nocedal's method from the diagonal (4.7). */
  public static final Lbfgs M1QN3_B = nocedal("M1QN3.B", DiagonalUpdate.DIRECT_BFGS);

  /** Nocedal's method from the diagonal (4.8). */
  public static final Lbfgs M1QN3_C = nocedal("M1QN3.C", DiagonalUpdate.INVERSE_DFP);

  /** Nocedal's method from the scaled diagonal (4.9), the paper's best. */
  public static final Lbfgs M1QN3_B2 = nocedal("M1QN3.B2", DiagonalUpdate.SCALED_DIRECT_BFGS);

  /** Nocedal's method from the scaled diagonal (4.10). */
  public static final Lbfgs M1QN3_C2 = nocedal("M1QN3.C2", DiagonalUpdate.SCALED_INVERSE_DFP);

  /** ½ Σ i(xᵢ - 1)² in 500 variables, from 0, where δ′ is too small. */
  public static final Case EDEVB_1 = new Case("EDEVB.1", 1e-5, () -> Quadratic.of(i -> i, i -> 0));

  /** ½ Σ i(xᵢ - 1)², from xᵢ = 1 + (100/i)⁴, where δ′ is too large. */
  public static final Case EDEVB_2 =
      new Case("EDEVB.2", 1e-5, () -> Quadratic.of(i -> i, i -> 1 + Math.pow(100.0 / i, 4)));

  /** ½ Σ (xᵢ - 1)²/i in 500 variables, from 0, where δ′ is too small. */
  public static final Case EDEVH_1 =
      new Case("EDEVH.1", 1e-10, () -> Quadratic.of(i -> 1.0 / i, i -> 0));

  /** ½ Σ (xᵢ - 1)²/i, from xᵢ = 1 + (i/100)⁴, where δ′ is too large. */
  public static final Case EDEVH_2 =
      new Case("EDEVH.2", 1e-10, () -> Quadratic.of(i -> 1.0 / i, i -> 1 + Math.pow(i / 100.0, 4)));

  /** The four problems that the paper defines in full. */
  public static final List<Case> QUADRATICS = List.of(EDEVB_1, EDEVB_2, EDEVH_1, EDEVH_2);

  private GilbertLemarechal() {}

  /** One of the printed Tables 1 to 6, with a row for each of its cells. */
  public static Table published(int table) {
    return Published.table(table);
  }

  /**
   * Sets runs beside the cells of Tables 2 to 5 that have the same problem, method and memory. A
   * run with no such cell, or on a stand-in, is shown but not graded.
   */
  public static Agreement besidePublished(String title, List<? extends Result> runs) {
    return Published.counts(title, runs);
  }

  private static Lbfgs nocedal(String name, DiagonalUpdate update) {
    return nocedal(name, InitialMatrix.diagonal(update));
  }

  private static Lbfgs nocedal(String name, InitialMatrix matrix) {
    return Lbfgs.standard()
        .memory(5)
        .initialMatrix(matrix)
        .lineSearch(FIXED_SEARCH)
        .firstStep(FIRST_STEP)
        .named(name);
  }

  /** A test problem, with its start and the value at which the paper stops. */
  public static final class Case implements Objective {
    private final String name;
    private final double target;
    private final Supplier<Objective> recipe;
    private @Nullable Objective built;

    private Case(String name, double target, Supplier<Objective> recipe) {
      this.name = name;
      this.target = target;
      this.recipe = recipe;
    }

    /** The value to reach, for {@code until(targetValue(...))}. */
    public double target() {
      return target;
    }

    /** Whether this is a problem of our own in place of one whose data the paper does not give. */
    public boolean isStandIn() {
      return name.endsWith(Published.STAND_IN);
    }

    private synchronized Objective objective() {
      if (built == null) {
        built = recipe.get();
      }
      return built;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public int size() {
      return objective().size();
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      return objective().evaluate(x, gradient);
    }

    @Override
    public Optional<double[]> start() {
      return objective().start();
    }

    @Override
    public Optional<InnerProduct> innerProduct() {
      return objective().innerProduct();
    }

    @Override
    public <S extends Structure> Optional<S> structure(Class<S> kind) {
      return objective().structure(kind);
    }

    @Override
    public String toString() {
      return name + " (" + size() + " variables)";
    }
  }
}
