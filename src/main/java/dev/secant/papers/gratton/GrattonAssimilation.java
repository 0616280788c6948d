package dev.secant.papers.gratton;

import dev.secant.dsl.LinearSolving;
import dev.secant.io.internal.TableFiles;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Recycling;
import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.papers.gratton.internal.TwinModels;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Dynamics;
import dev.secant.problem.LinearSystem;
import dev.secant.run.internal.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import tech.tablesaw.api.Table;

/**
 * The first half of Gratton, "Optimization methods for variational data assimilation" (slides,
 * Leuven, 2006): stops in the energy norm and second-level preconditioners for incremental 4D-Var.
 * The slides define the {@link NoisyFit}s; every other problem here is a stand-in of ours.
 */
public final class GrattonAssimilation {
  /**
   * Incremental 4D-Var with full steps, as on the slides, and with reorthogonalised inner solves.
   */
  public static final GaussNewton INCREMENTAL =
      GaussNewton.standard().reorthogonalized().fullSteps().named("4D-Var");

  /** With the spectral preconditioner from all Ritz pairs, converged or not. */
  public static final GaussNewton SPECTRAL =
      INCREMENTAL.recycling(Recycling.spectral()).named("4D-Var, spectral");

  /** With the L-BFGS preconditioner from all inner steps. */
  public static final GaussNewton LBFGS =
      INCREMENTAL.recycling(Recycling.lbfgs()).named("4D-Var, L-BFGS");

  /** With deflation of all Ritz vectors. */
  public static final GaussNewton DEFLATION =
      INCREMENTAL.recycling(Recycling.deflation()).named("4D-Var, deflation");

  /** The slides' ranking, from the worst to the best. */
  public static final List<GaussNewton> RANKING = List.of(SPECTRAL, INCREMENTAL, LBFGS, DEFLATION);

  private GrattonAssimilation() {}

  /**
   * The slides' twelve values of δ², with the columns "case", "iteration" and
   * "energy_norm_squared".
   */
  public static Table published() {
    return TableFiles.resource(GrattonAssimilation.class, "energy-norm.csv");
  }

  /** The published δ² of a fit at an iteration, or NaN where we have none. */
  public static double published(NoisyFit fit, int iteration) {
    String name = fit == NoisyFit.SINES ? "well-conditioned" : "ill-conditioned";
    return published().stream()
        .filter(
            row -> row.getString("case").equals(name) && row.getDouble("iteration") == iteration)
        .mapToDouble(row -> row.getDouble("energy_norm_squared"))
        .findFirst()
        .orElse(Double.NaN);
  }

  /** The exact δ² at iterations 0 to 6 of reorthogonalised CGLS on some data. */
  public static double[] squaredErrors(NoisyFit fit, double[] data) {
    List<Double> errors = new ArrayList<>();
    LinearSolving.of(LinearSystem.of(fit.matrix(), data))
        .with(ConjugateGradient.cgls().reorthogonalized())
        .until(Rules.iterations(6))
        .observe(at -> errors.add(fit.squaredError(data, at.x())))
        .run();
    return errors.stream().mapToDouble(error -> error).toArray();
  }

  /**
   * A random 100 × 20 matrix whose singular values are spaced evenly in logarithm from 1 to 1e6.
   */
  public static DMatrixRMaj gradedMatrix(long seed) {
    double[] values = IntStream.range(0, 20).mapToDouble(i -> Math.pow(1e6, i / 19.0)).toArray();
    return RandomMatrices_DDRM.singular(
        100, 20, new Random(new SplittableRandom(seed).nextLong()), values);
  }

  /**
   * A diagonal matrix of size 48 with a few large, well separated eigenvalues, on which conjugate
   * gradients soon lose orthogonality: 0.1 + 999.9 (i/47) 0.9^(47 − i).
   */
  public static LinearOperator separatedSpectrum() {
    return LinearOperator.diagonal(
        IntStream.range(0, 48)
            .mapToDouble(i -> 0.1 + 999.9 * i / 47 * Math.pow(0.9, 47 - i))
            .toArray());
  }

  /** The Lorenz-96 ring dxᵢ/dt = (xᵢ₊₁ − xᵢ₋₂)xᵢ₋₁ − xᵢ + 8, in steps of 0.025. */
  public static Dynamics lorenz96(int size) {
    return TwinModels.lorenz96(size);
  }

  /**
   * A twin experiment on 40 Lorenz-96 variables, with a background error of this deviation. Every
   * second variable is observed to 0.1 at every second step of 16.
   */
  public static AssimilationProblem lorenz96Twin(double deviation, long seed) {
    return TwinModels.lorenz96Twin(deviation, seed);
  }

  /**
   * Shallow water over a ridge, on a ring of 200 cells: 200 velocities and then 200 geopotentials.
   * It has staggered differences and Runge-Kutta steps, and stands in for the slides' system of
   * Lawless and Nichols, which they do not describe.
   */
  public static Dynamics shallowWater() {
    return TwinModels.shallowWater();
  }

  /**
   * A twin experiment on shallow water, observed at every tenth cell and every tenth step of 50.
   */
  public static AssimilationProblem shallowWaterTwin(long seed) {
    return TwinModels.shallowWaterTwin(seed);
  }
}
