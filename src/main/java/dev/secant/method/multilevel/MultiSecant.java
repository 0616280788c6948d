package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.multilevel.internal.Levels;
import dev.secant.method.multilevel.internal.multisecant.LevelSpace;
import dev.secant.method.multilevel.internal.multisecant.MultiSecantOptions;
import dev.secant.method.multilevel.internal.multisecant.MultiSecantStepper;
import dev.secant.method.multilevel.internal.multisecant.Subspaces;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.globalization.Descent;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Multi-secant L-BFGS (Gratton and Toint, "Approximate invariant subspaces and quasi-Newton
 * optimization methods", 2009). If Sᵢ nearly commutes with the Hessian, each pair (s, y) gives
 * another, (Sᵢs, Sᵢy), for no further evaluation. By default Sᵢ restricts to level i of the
 * problem's {@link Hierarchy} and prolongs back. The history column "pairs" counts those in use.
 */
public final class MultiSecant implements Minimizer {
  /** Which pairs stay in memory. */
  public enum Selection {
    /** The newest pairs, exact or approximate. */
    FULL,
    /** This iteration's pairs, and older exact ones in the remaining slots. */
    LOCAL,
    /** This iteration's pairs alone. */
    MEMORYLESS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The order in which an iteration's approximate pairs update the matrix. */
  public enum Order {
    /** From the coarsest level up; your own operators in the order given. */
    COARSE_FIRST,
    /** From the finest level down; your own operators in reverse. */
    FINE_FIRST;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * The equation that an approximate pair imposes, with a = Sᵢs and b = Sᵢy. An eigenvalue
   * equation, numbered as in the paper, uses the pair (a, λa) and stores a alone.
   */
  public enum Equation {
    /** The pair (a, b). */
    SECANT("secant"),
    /** λ = aᵀy / aᵀa. */
    EIGENVALUE_6_1("(6.1)"),
    /** λ = aᵀb / aᵀa. */
    EIGENVALUE_5_4("(5.4)"),
    /** λ = bᵀb / aᵀy. */
    EIGENVALUE_6_2("(6.2)"),
    /** λ = bᵀb / aᵀb. */
    EIGENVALUE_5_5("(5.5)");

    private final String label;

    Equation(String label) {
      this.label = label;
    }

    /** Returns λ from the products aᵀa, aᵀb, aᵀy and bᵀb; NaN for {@link #SECANT}. */
    public double eigenvalue(double aa, double ab, double ay, double bb) {
      return switch (this) {
        case SECANT -> Double.NaN;
        case EIGENVALUE_6_1 -> ay / aa;
        case EIGENVALUE_5_4 -> ab / aa;
        case EIGENVALUE_6_2 -> bb / ay;
        case EIGENVALUE_5_5 -> bb / ab;
      };
    }

    @Override
    public String toString() {
      return label;
    }
  }

  /** By default the memory has room for one pair from each subspace and this many exact ones. */
  private static final int EXACT_PAIRS = 4;

  private static final MultiSecant STANDARD = new MultiSecant(new MultiSecantOptions());

  private final MultiSecantOptions options;

  private MultiSecant(MultiSecantOptions options) {
    this.options = options;
  }

  /** All levels, local selection, fine-first secant pairs, and room for three older exact pairs. */
  public static MultiSecant standard() {
    return STANDARD;
  }

  /**
   * Sets m, the number of pairs of both kinds; by default r + 4. If one iteration makes more, its
   * last m are kept, so that {@link Order#COARSE_FIRST} loses the coarsest.
   *
   * @param pairs at least 1
   * @throws IllegalArgumentException if it is less
   */
  public MultiSecant memory(int pairs) {
    return with(changed -> changed.memory = Points.requirePositive("pairs", pairs));
  }

  /**
   * Sets r, the number of levels below the problem's own; by default all. 0 is plain L-BFGS.
   *
   * @param count 0 or more; a run refuses more than its hierarchy has
   * @throws IllegalArgumentException if the count is negative
   */
  public MultiSecant coarseLevels(int count) {
    require(count >= 0, "coarseLevels", count, "0 or more");
    return with(changed -> changed.coarseLevels = count);
  }

  /**
   * Uses your own square operators Sᵢ in place of a hierarchy. They need no transposes.
   *
   * @param operators of the problem's size, listed from coarse to fine
   * @throws IllegalArgumentException if there are none, or one is not square
   */
  public MultiSecant operators(LinearOperator... operators) {
    require(operators.length > 0, "operators", "none", "at least one");
    for (LinearOperator operator : operators) {
      String shape = "an operator of " + operator.rows() + " × " + operator.columns();
      require(operator.rows() == operator.columns(), "operators", shape, "square ones");
    }
    // Sweeps and checkpoints tell methods apart by their text, so it must depend on the operators.
    String marks =
        Arrays.stream(operators)
            .map(operator -> Arrays.hashCode(operator.apply(Subspaces.probe(operator.columns()))))
            .map(Integer::toHexString)
            .collect(Collectors.joining(" "));
    return with(
        changed -> {
          changed.operators = List.of(operators);
          changed.operatorMarks = marks;
        });
  }

  /** Sets which pairs stay in memory; by default {@link Selection#LOCAL}. */
  public MultiSecant selection(Selection selection) {
    return with(changed -> changed.selection = selection);
  }

  /**
   * Sets the order of the approximate pairs, by default fine-first. The exact pair is always
   * applied last.
   */
  public MultiSecant order(Order order) {
    return with(changed -> changed.order = order);
  }

  /** Sets the equation that the approximate pairs impose; by default {@link Equation#SECANT}. */
  public MultiSecant equation(Equation equation) {
    return with(changed -> changed.equation = equation);
  }

  /**
   * Sets τ: an approximate pair is dropped if the cosine between its step and the exact step, or
   * one kept before it in this iteration, exceeds τ in magnitude. The default, 1, drops none.
   *
   * @param cosine above 0 and at most 1
   * @throws IllegalArgumentException if it is out of that range
   */
  public MultiSecant collinearity(double cosine) {
    require(cosine > 0 && cosine <= 1, "collinearity", cosine, "a cosine above 0 and at most 1");
    return with(changed -> changed.collinearity = cosine);
  }

  /**
   * Sets μ, by default 1e-6: an approximate pair is kept only if the cosine between its two vectors
   * exceeds μ.
   *
   * @param cosine from 0 to below 1
   * @throws IllegalArgumentException if it is out of that range
   */
  public MultiSecant curvature(double cosine) {
    require(cosine >= 0 && cosine < 1, "curvature", cosine, "a cosine from 0 to below 1");
    return with(changed -> changed.curvature = cosine);
  }

  /**
   * Multiplies each restriction of the hierarchy, by default by 1. Only (6.1) and (6.2) depend on
   * the factor.
   *
   * @param factor positive and finite
   * @throws IllegalArgumentException if it is not
   */
  public MultiSecant restrictionScale(double factor) {
    require(factor > 0 && Double.isFinite(factor), "restrictionScale", factor, "a positive number");
    return with(changed -> changed.restrictionScale = factor);
  }

  /** Sets the first trial along the steepest descent. By default it has length 1. */
  public MultiSecant firstStep(FirstStep rule) {
    return with(changed -> changed.firstStep = rule);
  }

  /** Sets the line search; by default {@code wolfe()}. */
  public MultiSecant lineSearch(LineSearch search) {
    return with(changed -> changed.lineSearch = search);
  }

  /** Sets the name that tables and plots show. */
  public MultiSecant named(String label) {
    return with(changed -> changed.name = label);
  }

  @Override
  public String name() {
    if (options.name != null) {
      return options.name;
    }
    MultiSecantOptions usual = STANDARD.options;
    return "multi-secant"
        + (options.selection == usual.selection ? "" : ", " + options.selection)
        + (options.order == usual.order ? "" : ", " + options.order)
        + (options.equation == usual.equation ? "" : ", " + options.equation)
        + (options.collinearity == usual.collinearity ? "" : ", τ = " + options.collinearity)
        + (options.coarseLevels == null ? "" : ", r = " + options.coarseLevels)
        + (options.memory == null ? "" : " (m = " + options.memory + ")");
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Objective objective = run.problem();
    Subspaces subspaces =
        options.operators.isEmpty() ? fromHierarchy(objective) : fromOperators(objective);
    int count = subspaces.count();
    int capacity = options.memory == null ? count + EXACT_PAIRS : options.memory;
    long exact =
        switch (options.selection) {
          case FULL -> capacity;
          case LOCAL -> Math.max(1, capacity - count);
          case MEMORYLESS -> 1;
        };
    LevelSpace space = subspaces.space();
    run.reserve(
        (2 * exact + Descent.VECTORS + 1) * space.footprint(space.finest())
            + (options.equation == Equation.SECANT ? 2 : 1) * subspaces.footprint());
    if (objective.innerProduct().isPresent()) {
      run.note("Multi-secant steps use the dot product; the problem's only measures the gradient.");
    }
    return new MultiSecantStepper(run, options, subspaces, capacity);
  }

  private Subspaces fromOperators(Objective objective) {
    if (options.coarseLevels != null || options.restrictionScale != 1) {
      throw new IllegalArgumentException(
          "coarseLevels(...) and restrictionScale(...) are for a hierarchy, which operators(...)"
              + " replaces. Leave out one or the other.");
    }
    for (LinearOperator operator : options.operators) {
      String needed = "size " + objective.size() + ", as " + objective.name() + " has";
      require(operator.rows() == objective.size(), "operators", "size " + operator.rows(), needed);
    }
    return Subspaces.of(objective.size(), options.operators);
  }

  private Subspaces fromHierarchy(Objective objective) {
    Hierarchy hierarchy = Levels.require(objective, "multiSecant() without operators(...)");
    int available = hierarchy.levels() - 1;
    int count = options.coarseLevels == null ? available : options.coarseLevels;
    require(count <= available, "coarseLevels", count, "at most this hierarchy's " + available);
    return Subspaces.of(hierarchy.finest(count + 1), options.restrictionScale);
  }

  private MultiSecant with(Consumer<MultiSecantOptions> change) {
    return new MultiSecant(options.with(change));
  }

  private static void require(boolean holds, String option, Object given, String needed) {
    if (!holds) {
      throw new IllegalArgumentException(
          option + " was given " + given + "; give it " + needed + ".");
    }
  }

  @Override
  public String toString() {
    return "multiSecant("
        + String.join(
            ", ",
            "memory " + (options.memory == null ? "r + " + EXACT_PAIRS : options.memory),
            "coarseLevels " + (options.coarseLevels == null ? "all" : options.coarseLevels),
            options.selection.toString(),
            options.order.toString(),
            options.equation.toString(),
            "collinearity " + options.collinearity,
            "curvature " + options.curvature,
            "restrictionScale " + options.restrictionScale,
            options.lineSearch.toString())
        + (options.operators.isEmpty() ? "" : ", operators " + options.operatorMarks)
        + firstStepText()
        + ")";
  }

  /** Stored sweeps and checkpoints hold these spellings. */
  private String firstStepText() {
    String rule = options.firstStep.toString();
    if (rule.equals(FirstStep.whole().toString())) {
      return ", plainFirstStep";
    }
    return rule.equals(STANDARD.options.firstStep.toString()) ? "" : ", " + rule;
  }
}
