package dev.secant.method.krylov.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import org.jspecify.annotations.Nullable;

/** Conjugate gradients on a symmetric system or on the normal equations, and CGLS. */
public final class ConjugateGradientStepper extends LinearStepper {
  private final KrylovOptions options;
  private final @Nullable NormalEquations normal;
  private final SymmetricProduct products;
  private @Nullable Preconditioner preconditioner;
  private @Nullable ConjugateBasis deflation;
  private ConjugateGradientLoop loop = new ConjugateGradientLoop(0);
  private int starts;

  private ConjugateGradientStepper(
      Run<LinearSystem> run, KrylovOptions options, @Nullable NormalEquations normal) {
    super(run, normal != null, options.delay());
    this.options = options;
    this.normal = normal;
    products = normal == null ? SymmetricProduct.of(matrix) : normal;
    preconditioner = options.preconditioner();
  }

  /**
   * Starts CGLS, or else conjugate gradients, which use the normal equations unless A is square.
   */
  public static Stepper start(Run<LinearSystem> run, KrylovOptions options, boolean cgls) {
    LinearSystem system = run.problem();
    options.requireSize(system.size());
    boolean leastSquares = cgls || !system.isSquare();
    run.reserve(
        (7L + 2L * options.deflated().length) * system.size()
            + (leastSquares ? 3L : 1L) * system.matrix().rows());
    if (!leastSquares && !system.isSymmetric()) {
      throw new IllegalArgumentException(
          "Conjugate gradients need a symmetric matrix, and this one is not. Leave out with(...) to"
              + " get a method that suits it.");
    }
    return new ConjugateGradientStepper(
        run, options, leastSquares ? new NormalEquations(system.matrix(), cgls) : null);
  }

  @Override
  void restart() {
    if (deflation == null && options.deflated().length > 0) {
      SymmetricProduct counted =
          (p, q) -> {
            countProducts();
            double[] image = matrix.apply(p);
            Vectors.copy(normal == null ? image : matrix.transposed().apply(image), q);
            return Vectors.dot(p, q);
          };
      deflation = ConjugateBasis.of(counted, options.deflated());
      preconditioner = Preconditioners.of(deflation.balance(x.length, preconditioner));
    }
    double[] r = residual;
    if (normal != null) {
      r = new double[x.length];
      Vectors.scale(-1, gradient, r);
    }
    if (deflation != null) {
      energy.addToTotal(Math.sqrt(deflation.project(x, r)));
      if (normal != null) {
        run.count(Work.PRODUCTS, 1);
        run.problem().residual(x, residual);
      }
    }
    if (normal != null) {
      normal.restart(residual);
    }
    // The user gets the first Krylov space, so a restart must not write over its vectors.
    attachSpace();
    starts++;
    loop =
        new ConjugateGradientLoop(x.length)
            .precondition(preconditioner)
            .reorthogonalize(options.reorthogonalized())
            .poll(this::countProducts)
            .resume(products, r, x);
  }

  @Override
  void advance() {
    if (options.reorthogonalized()) {
      run.reserve(2L * x.length);
    }
    int before = loop.iterations();
    State state = loop.step();
    if (loop.iterations() == before && state != State.SOLVED) {
      throw failure(state);
    }
    if (loop.iterations() > before) {
      energy.add(loop.sqrtEnergyDecrease(before));
    }
    needsRestart = state == State.SOLVED;
    if (normal == null) {
      residualNorm = loop.residualNorm();
    } else {
      residualNorm = normal.misfitNorm();
      loop.residual(gradient);
      Vectors.scale(-1, gradient, gradient);
      needsRestart |= normal.isRoundingError(loop);
    }
    if (needsRestart) {
      energy.markSolved();
    }
  }

  private Halt failure(State state) {
    return switch (state) {
      case NOT_FINITE -> KrylovHalts.notFinite();
      case INDEFINITE_PRECONDITIONER -> KrylovHalts.indefinitePreconditioner();
      default ->
          new Halt(
              Status.BREAKDOWN,
              normal == null
                  ? "The matrix is not positive definite: pᵀAp ≤ 0 for a direction p. Leave out"
                      + " with(...) to get a method that suits it."
                  : "The normal equations are singular to working accuracy. Use lsqr().");
    };
  }

  @Override
  public void confirm() {
    super.confirm();
    attachSpace();
  }

  private void attachSpace() {
    if (options.reorthogonalized() && starts <= 1) {
      LanczosSpace space = LanczosSpace.of(loop, x.length, preconditioner);
      run.attach(space);
      run.attach(space.ritzPairs());
    }
  }
}
