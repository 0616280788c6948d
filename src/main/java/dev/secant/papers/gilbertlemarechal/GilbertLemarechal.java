package dev.secant.papers.gilbertlemarechal;

import dev.secant.cluster.internal.Task;
import dev.secant.linalg.InnerProduct;
import dev.secant.method.quasinewton.Bfgs;
import dev.secant.method.quasinewton.DiagonalUpdate;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.method.quasinewton.NonlinearCg;
import dev.secant.method.quasinewton.VariableStorageCg;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.SafeguardedCubic;
import dev.secant.papers.gilbertlemarechal.internal.Crystal;
import dev.secant.papers.gilbertlemarechal.internal.ProblemDefinition;
import dev.secant.papers.gilbertlemarechal.internal.Quadratic;
import dev.secant.papers.gilbertlemarechal.internal.SimulationComparison;
import dev.secant.papers.gilbertlemarechal.internal.Transonic;
import dev.secant.papers.gilbertlemarechal.internal.Weather;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import dev.secant.view.Plot;
import java.util.List;
import java.util.Optional;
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
  public static final Case EDEVB_1 = new Case("EDEVB.1", 1e-5, () -> new Quadratic(i -> i, i -> 0));

  /** ½ Σ i(xᵢ - 1)², from xᵢ = 1 + (100/i)⁴, where δ′ is too large. */
  public static final Case EDEVB_2 =
      new Case("EDEVB.2", 1e-5, () -> new Quadratic(i -> i, i -> 1 + Math.pow(100.0 / i, 4)));

  /** ½ Σ (xᵢ - 1)²/i in 500 variables, from 0, where δ′ is too small. */
  public static final Case EDEVH_1 =
      new Case("EDEVH.1", 1e-10, () -> new Quadratic(i -> 1.0 / i, i -> 0));

  /** ½ Σ (xᵢ - 1)²/i, from xᵢ = 1 + (i/100)⁴, where δ′ is too large. */
  public static final Case EDEVH_2 =
      new Case(
          "EDEVH.2", 1e-10, () -> new Quadratic(i -> 1.0 / i, i -> 1 + Math.pow(i / 100.0, 4)));

  /** The four problems that the paper defines in full. */
  public static final List<Case> QUADRATICS = List.of(EDEVB_1, EDEVB_2, EDEVH_1, EDEVH_2);

  /** A stand-in for the transonic flow: 403 variables, a Sobolev inner product, and U₀ = 0.8. */
  public static final Case U1TS0_1 = standIn("U1TS0.1", 1e-12, () -> new Transonic(0.8));

  /** The same stand-in with U₀ = 0.9, where the flow is partly supersonic. */
  public static final Case U1TS0_2 = standIn("U1TS0.2", 1e-12, () -> new Transonic(0.9));

  /** The same stand-in with U₀ = 0.95, to a loose target. */
  public static final Case U1TS0_3 = standIn("U1TS0.3", 1e-5, () -> new Transonic(0.95));

  /** The same stand-in with U₀ = 0.95, to a tight target. */
  public static final Case U1TS0_4 = standIn("U1TS0.4", 1e-12, () -> new Transonic(0.95));

  /** A stand-in for the analysis of wind and pressure, in 1875 variables. */
  public static final Case U1MT1 = standIn("U1MT1", 25.821, Weather::new);

  /** A stand-in for the phase problem of crystallography, in 34 variables. */
  public static final Case U1CR1_1 = standIn("U1CR1.1", 0.18918, () -> new Crystal(34));

  /** The same stand-in in 455 variables. */
  public static final Case U1CR1_2 = standIn("U1CR1.2", 0.19, () -> new Crystal(455));

  /** The same stand-in in 1559 variables. */
  public static final Case U1CR1_3 = standIn("U1CR1.3", 0.1965, () -> new Crystal(1559));

  /**
   * Problems of our own, on the equations and at the sizes of the paper's eight applications, whose
   * data it does not give. Compare their trends with the paper, never their counts.
   */
  public static final List<Case> STAND_INS =
      List.of(U1TS0_1, U1TS0_2, U1TS0_3, U1TS0_4, U1MT1, U1CR1_1, U1CR1_2, U1CR1_3);

  private GilbertLemarechal() {}

  /** One of the printed Tables 1 to 6, with a row for each of its cells. */
  public static Table published(int table) {
    return SimulationComparison.TABLES.table(table);
  }

  /**
   * Sets runs beside one of Tables 2 to 6. In Tables 2 to 5 a run meets the cell with the same
   * problem, method and memory; one with no such cell, or on a stand-in, is shown but not graded.
   *
   * <p>Table 6 has the total simulations of each method and memory, as a ratio to the total of
   * {@link #BFGS} on the same problems. It is not graded, since the paper's totals are over
   * problems whose data it does not give.
   */
  public static Agreement besidePublished(int table, List<? extends Result> runs) {
    return table == 6
        ? SimulationComparison.totals(runs)
        : SimulationComparison.counts(table, runs);
  }

  /** Sets the size, first value, target and first scale δ′ of problems beside Table 1. */
  public static Agreement besidePublished(List<Case> problems) {
    return SimulationComparison.problems(problems);
  }

  private static Case standIn(String name, double target, Task<ProblemDefinition> definition) {
    return new Case(name + SimulationComparison.STAND_IN, target, definition);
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
    private final Task<ProblemDefinition> definition;
    private transient @Nullable Built built;

    private record Built(ProblemDefinition model, Objective objective) {}

    private Case(String name, double target, Task<ProblemDefinition> definition) {
      this.name = name;
      this.target = target;
      this.definition = definition;
    }

    /** The value to reach, for {@code until(targetValue(...))}. */
    public double target() {
      return target;
    }

    /** Whether this is a problem of our own in place of one whose data the paper does not give. */
    public boolean isStandIn() {
      return name.endsWith(SimulationComparison.STAND_IN);
    }

    /** Pictures a point: the speed along the wall, the pressure, the density, or the entries. */
    public Plot plot(double[] x) {
      Points.requireLength(this, "point", x, size());
      return built().model().plot(x).title(name);
    }

    /** Meshes and transforms are made on first use, so that naming a method costs nothing. */
    private synchronized Built built() {
      if (built == null) {
        ProblemDefinition model = definition.get();
        built = new Built(model, new CodedObjective(model.start().length, model::evaluate));
      }
      return built;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public int size() {
      return built().objective().size();
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      return built().objective().evaluate(x, gradient);
    }

    @Override
    public Optional<double[]> start() {
      return Optional.of(built().model().start());
    }

    @Override
    public Optional<InnerProduct> innerProduct() {
      return built().model().innerProduct();
    }

    @Override
    public String toString() {
      return name + " (" + size() + " variables)";
    }
  }
}
