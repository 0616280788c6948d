package dev.secant.papers.griewankschlenkrichwalther.internal;

import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.FSOLVE_STAND_IN;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.FULL;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.VARIANT_0;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.VARIANT_1;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.VARIANT_2;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.cubeRoot;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.more;

import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.Experiment;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import java.util.Arrays;

/** An experiment in the words of the files that hold the printed tables. */
public record TableExperiment(
    int table,
    String problem,
    int size,
    double factor,
    String preconditioner,
    String column,
    double tolerance)
    implements Experiment {

  /** The problem with a multiple of its standard start. */
  public static VectorFunction scaledStart(double factor, VectorFunction problem) {
    return problem.startingAt(
        Arrays.stream(problem.start().orElseThrow()).map(entry -> factor * entry).toArray());
  }

  @Override
  public VectorFunction equations() {
    return scaledStart(
        factor,
        problem.startsWith("mgh")
            ? more(Integer.parseInt(problem.substring("mgh".length())), size)
            : cubeRoot(size));
  }

  @Override
  public EquationSolver method() {
    return switch (column) {
      case "full" -> preconditioned(FULL);
      case "variant0" -> preconditioned(VARIANT_0);
      case "variant1" -> preconditioned(VARIANT_1);
      case "variant2" -> preconditioned(VARIANT_2);
      default -> FSOLVE_STAND_IN;
    };
  }

  @Override
  public AdjointBroyden preconditioned(AdjointBroyden method) {
    return switch (preconditioner) {
      case "P1" -> method.firstJacobian();
      case "P2" -> method.scaling(Scaling.RAYLEIGH);
      default -> method;
    };
  }
}
