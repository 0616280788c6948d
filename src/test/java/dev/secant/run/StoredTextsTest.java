package dev.secant.run;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.quasinewton.DiagonalUpdate;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.method.step.FirstStep;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal;
import dev.secant.papers.grattontoint.GrattonToint;
import org.junit.jupiter.api.Test;

/**
 * Checkpoints and sweep files know methods and stops by these texts. If one changes, users' stored
 * runs lose their memory or are computed again. A new setting must print nothing at its default.
 */
class StoredTextsTest {
  private static void pin(Object thing, String text) {
    assertEquals(text, thing.toString());
  }

  @Test
  void methodsAndTheirParts() {
    pin(lbfgs(), "lbfgs(m = 10, standard, wolfe(1.0E-4, 0.9), first length 1)");
    pin(bfgs(), "bfgs(scalar, wolfe(1.0E-4, 0.9), first length 1)");
    pin(nonlinearCg(), "nonlinearCg(identity, wolfe(1.0E-4, 0.1, strong), first length 1)");
    pin(
        variableStorageCg(),
        "variableStorageCg(m = 10, scalar, conjugate search cubic(1e-4, 0.9, safeguard 0.1,"
            + " forced), wolfe(1.0E-4, 0.9), first length 1)");
    pin(
        multiSecant(),
        "multiSecant(memory r + 4, coarseLevels all, local, fine-first, secant, collinearity"
            + " 1.0, curvature 1.0E-6, restrictionScale 1.0, wolfe(1.0E-4, 0.9))");
    pin(partitionedBfgs(), "partitionedBfgs()");
    pin(newton(), "newton()");
    pin(multilevel(), "multilevel()");
    pin(recursiveTrustRegion(), "recursiveTrustRegion().sweeps(2).recursionTest(0.1)");
    pin(
        meshRefinement(lbfgs()),
        "meshRefinement(lbfgs(m = 10, standard, wolfe(1.0E-4, 0.9), first length"
            + " 1)).eachLevelUntil(relativeGradient(0.01))");
    pin(cascade(), "cascade()");
    pin(adjointBroyden(), "adjointBroyden()");
    pin(newtonGmres(), "newtonGmres()");
    pin(doglegNewton(), "doglegNewton()");
    pin(dampedNewton(), "dampedNewton()");
    pin(levenbergMarquardt(), "levenbergMarquardt()");
    pin(gaussNewton(), "gaussNewton()");
    pin(conjugateGradient(), "conjugateGradient()");
    pin(cgls(), "cgls()");
    pin(lsqr(), "lsqr()");
    pin(gmres(), "gmres()");
    pin(fom(), "fom()");
    pin(wolfe(), "wolfe(1.0E-4, 0.9)");
    pin(safeguardedCubic(), "cubic(1e-4, 0.9, safeguard 0.1)");
    pin(steihaugToint(), "steihaugToint()");
    pin(moreSorensen(), "moreSorensen()");
    pin(gaussSeidel(), "gaussSeidel()");
  }

  @Test
  void stops() {
    pin(gradientNorm(1e-6), "gradientNorm(1e-6)");
    pin(maxGradient(0.001), "maxGradient(0.001)");
    pin(relativeGradient(1e-8), "relativeGradient(1e-8)");
    pin(targetValue(-2.5), "targetValue(-2.5)");
    pin(residualNorm(1e-6), "residualNorm(1e-6)");
    pin(relativeResidual(1e-6), "relativeResidual(1e-6)");
    pin(scaledResidual(1e-6), "scaledResidual(1e-6)");
    pin(stationarity(1e-6), "stationarity(1e-6)");
    pin(energyError(1e-6), "energyError(1e-6)");
    pin(relativeEnergyError(1e-6), "relativeEnergyError(1e-6)");
    pin(noiseLevel(0.95), "noiseLevel(0.95)");
    pin(iterations(500), "iterations(500)");
    pin(evaluations(20000000), "evaluations(2e7)");
    pin(seconds(1.5), "seconds(1.5)");
  }

  @Test
  void settings() {
    pin(
        lbfgs().memory(3).preconditioner(LinearOperator.diagonal(1, 2)),
        "lbfgs(m = 3, preconditioner #8eb6bf, wolfe(1.0E-4, 0.9), first length 1)");
    pin(
        lbfgs().lineSearch(wolfe().strong().quadratic().doubling()).firstStep(FirstStep.whole()),
        "lbfgs(m = 10, standard, wolfe(1.0E-4, 0.9, strong, quadratic, doubling), first step"
            + " whole)");
    pin(
        lbfgs().initialMatrix(InitialMatrix.diagonalFromFirstPair(DiagonalUpdate.DIRECT_BFGS)),
        "lbfgs(m = 10, diagonal DIRECT_BFGS from the first pair, wolfe(1.0E-4, 0.9), first"
            + " length 1)");
    pin(
        GilbertLemarechal.M1GC3.singlePrecision(),
        "variableStorageCg(m = 5, scalar, conjugate search cubic(0.001, 0.9, safeguard 0.01"
            + " widening by 3, forced), extra pair, restart against the old gradient, cubic(0.001,"
            + " 0.9, safeguard 0.01 widening by 3), first decrease 0.1 |f|, first search"
            + " cubic(0.001, 0.9, safeguard 0.01 widening by 3, forced), single precision)");
    pin(
        GrattonToint.DN.method(),
        "multiSecant(memory 10, coarseLevels 7, local, coarse-first, secant, collinearity"
            + " 1.0, curvature 1.0E-6, restrictionScale 1.4142135623730951, wolfe(1.0E-4, 0.9,"
            + " quadratic, doubling), plainFirstStep)");
    pin(
        multiSecant().firstStep(FirstStep.expectedDecrease(2)),
        "multiSecant(memory r + 4, coarseLevels all, local, fine-first, secant, collinearity"
            + " 1.0, curvature 1.0E-6, restrictionScale 1.0, wolfe(1.0E-4, 0.9), first decrease 2)");
  }
}
