package dev.secant.method.equations;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.internal.AdjointBroydenAlgorithm;
import dev.secant.method.equations.internal.Attempt;
import dev.secant.method.equations.internal.BroydenOptions;
import dev.secant.method.equations.internal.EquationAlgorithm;
import dev.secant.method.equations.internal.EquationStepper;
import dev.secant.method.equations.internal.Position;
import dev.secant.method.krylov.internal.PreconditionerOption;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.run.EquationSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;
import java.util.function.Consumer;

/**
 * The adjoint Broyden method for equations. It steps along −A⁻¹F, and then corrects A by A ← A −
 * vvᵀ(A − J), so that Aᵀv = Jᵀv for a unit vector v. On an affine system its iterates are those of
 * GMRES with an exact search, and those of FOM with full steps.
 *
 * <p>A. Griewank, S. Schlenkrich and A. Walther, <i>Adjoint Broyden a la GMRES</i>, 2007.
 */
public final class AdjointBroyden implements EquationSolver {
  /** The direction v of an update, after a step αs (Definition 1). */
  public enum Update {
    /** Along −F, which makes the gradient of ‖F‖² exact. */
    RESIDUAL,
    /** Along (A − J)s, which costs one more tangent product. */
    TANGENT,
    /** Along As − ΔF/α, or as the tangent option where α or ΔF vanishes. */
    SECANT
  }

  /** How A is held after k updates (Section 4). */
  public enum Storage {
    /** An updated LU factorisation in n² numbers. It takes no singular steps. Needs an adjoint. */
    FULL,
    /** Variant 0: the directions and their adjoint products, 2nk numbers. Needs an adjoint. */
    ADJOINTS,
    /** Variant 1: the directions alone, nk numbers. Needs an adjoint, and uses a tangent. */
    MINIMAL,
    /** Variant 2: the directions and their tangent products. The weakest, but needs no adjoint. */
    FORWARD
  }

  /** The ι of the first matrix ιI, from v = F/‖F‖ at the start. */
  public enum Scaling {
    /** The number given to {@link AdjointBroyden#scale}, or else 1. */
    FIXED,
    /** vᵀJv, the paper's P2; where that is 0, as {@link #NORM}. */
    RAYLEIGH,
    /** sign(vᵀJv)‖Jv‖, as in Algorithm 3. */
    NORM
  }

  /** How the multiplier α of a step is found. */
  public enum Search {
    /** Accepts 1 if ‖F‖ falls, and otherwise interpolates F. It may reverse the step. */
    INTERPOLATING,
    /** Always interpolates once, which makes ‖F‖ least along the step if F is affine. */
    EXACT,
    /** Takes 1 wherever F is finite. */
    FULL_STEP
  }

  private final BroydenOptions options;

  private AdjointBroyden(BroydenOptions options) {
    this.options = options;
  }

  /**
   * Secant updates with the safeguards and a limited memory, in the storage that suits the
   * equations' derivatives. A missing tangent is replaced by differences.
   */
  public static AdjointBroyden standard() {
    return new AdjointBroyden(new BroydenOptions());
  }

  /** Sets the direction of the updates; by default {@link Update#SECANT}. */
  public AdjointBroyden update(Update update) {
    return with(changed -> changed.update = update);
  }

  /**
   * Sets how the matrix is held; by default {@link Storage#MINIMAL} with a tangent and an adjoint,
   * {@link Storage#ADJOINTS} with an adjoint alone, and otherwise {@link Storage#FORWARD}.
   */
  public AdjointBroyden storage(Storage storage) {
    return with(
        changed -> {
          changed.storage = storage;
          changed.hessenberg = false;
        });
  }

  /**
   * Holds the matrix as {@link Storage#FORWARD} does, but takes the projected Jacobian VᵀJV to be
   * upper Hessenberg, as it is on an affine system (Section 4). That needs no adjoint and only nk
   * numbers, but on nonlinear equations it seldom converges without the safeguards. It keeps every
   * direction, so a run refuses {@link #memory}. Of this call and {@link #storage}, the later
   * counts.
   */
  public AdjointBroyden hessenberg() {
    return storage(Storage.FORWARD).with(changed -> changed.hessenberg = true);
  }

  /**
   * Keeps the first direction and the last {@code directions}; by default 40, fewer for large n.
   */
  public AdjointBroyden memory(int directions) {
    Points.requirePositive("directions", directions);
    return with(changed -> changed.memory = directions);
  }

  /** Keeps every direction, so the memory grows with each iteration. */
  public AdjointBroyden unlimitedMemory() {
    return memory(BroydenOptions.UNLIMITED);
  }

  /** Sets the rule for the first matrix ιI; by default {@link Scaling#NORM}. */
  public AdjointBroyden scaling(Scaling scaling) {
    return with(changed -> changed.scaling = scaling);
  }

  /** Starts from the matrix ιI. */
  public AdjointBroyden scale(double iota) {
    if (iota == 0 || !Double.isFinite(iota)) {
      throw new IllegalArgumentException(
          "The scale is " + iota + "; give a finite number other than 0.");
    }
    return scaling(Scaling.FIXED).with(changed -> changed.scale = iota);
  }

  /** Sets a right preconditioner M ≈ J⁻¹. Adjoint products need its transpose. */
  public AdjointBroyden preconditioner(LinearOperator inverse) {
    return with(
        changed -> {
          changed.preconditioner = PreconditionerOption.of(inverse);
          changed.byJacobian = false;
        });
  }

  /** Factorises the Jacobian at the start and preconditions with it, the paper's P1. */
  public AdjointBroyden firstJacobian() {
    return with(
        changed -> {
          changed.preconditioner = PreconditionerOption.NONE;
          changed.byJacobian = true;
        });
  }

  /** Sets the line search; by default {@link Search#INTERPOLATING}. */
  public AdjointBroyden search(Search search) {
    return with(changed -> changed.search = search);
  }

  /**
   * Keeps the line search's multipliers α at or above a magnitude. By default there is no such
   * bound, and the search divides α by 10 after a trial at which ‖F‖ has grown a thousandfold. The
   * bound replaces that rule. A run refuses it unless the search is {@link Search#INTERPOLATING}.
   *
   * @param magnitude the least |α|, above 0 and below 1
   * @throws IllegalArgumentException if it is out of that range
   */
  public AdjointBroyden smallestMultiplier(double magnitude) {
    if (!(magnitude > 0 && magnitude < 1)) {
      throw new IllegalArgumentException(
          "The smallest multiplier is " + magnitude + "; give a number above 0 and below 1.");
    }
    return with(changed -> changed.smallestMultiplier = magnitude);
  }

  /**
   * Switches two additions to the paper on or off: compact storage takes a new ι after each full
   * step, and a failed line search drops all directions. By default they are on.
   */
  public AdjointBroyden safeguards(boolean on) {
    return with(changed -> changed.safeguarded = on);
  }

  /** Sets the name that tables and plots show. */
  public AdjointBroyden named(String label) {
    return with(changed -> changed.name = label);
  }

  private AdjointBroyden with(Consumer<BroydenOptions> change) {
    return new AdjointBroyden(options.with(change));
  }

  @Override
  public String name() {
    return options.name;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    VectorFunction equations = run.problem();
    int size = equations.size();
    Storage storage = options.storageFor(equations);
    if (storage != Storage.FORWARD && !equations.hasAdjoint()) {
      throw new IllegalArgumentException(
          "storage("
              + storage
              + ") needs an adjoint, and "
              + equations.name()
              + " has none. Give it .adjoint((x, w, out) -> ...), or leave out storage(...).");
    }
    int memory = options.memoryFor(size);
    boolean limited = memory != BroydenOptions.UNLIMITED;
    if (storage == Storage.FULL && limited && options.memory != BroydenOptions.AUTOMATIC) {
      throw new IllegalArgumentException(
          "storage(FULL) cannot honour memory(" + memory + "). Choose a compact storage.");
    }
    if (options.hessenberg && limited) {
      throw new IllegalArgumentException(
          "hessenberg() cannot honour memory("
              + memory
              + "), since dropping a direction destroys the Hessenberg form. Leave out one of them.");
    }
    if (options.smallestMultiplier > 0 && options.search != Search.INTERPOLATING) {
      throw new IllegalArgumentException(
          "search("
              + options.search
              + ") cannot honour smallestMultiplier(...). Leave out one of them.");
    }
    options.preconditioner.requireSize(size);
    long vectors = limited ? (storage == Storage.MINIMAL ? 1 : 2) * (memory + 1L) : 0;
    run.reserve((12 + (storage == Storage.FULL ? size : vectors)) * size);
    // Without safeguards the residual may stagnate for n steps, as that of GMRES may.
    int maxIdleSteps = options.safeguarded ? 200 : 500 + Math.min(size, 2000);
    return new EquationStepper(
        run,
        List.of(
            Attempt.alone(name(), at -> algorithm(at, Double.POSITIVE_INFINITY), maxIdleSteps)));
  }

  /** A factorisation that needs more than {@code maxFlops} is refused. */
  EquationAlgorithm algorithm(Position at, double maxFlops) {
    return new AdjointBroydenAlgorithm(at, options, maxFlops);
  }

  @Override
  public String toString() {
    return "adjointBroyden()" + options;
  }
}
