package dev.secant.method.constrained.internal.verdict;

import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.internal.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** The ways in which a constrained method fails, each with its cause and remedy. */
public final class Outcomes {
  private static final int MOST_NAMED = 6;

  private Outcomes() {}

  /**
   * Names the constraints that are violated at a point of least violation, and the bounds that keep
   * the violation from falling.
   */
  public static Halt infeasible(Objective problem, LiftedModel model, KktError test, double[] z) {
    Constraints all = Constraints.of(problem);
    double[] excess = new double[model.rows];
    double worst =
        IntStream.range(0, model.constraints).mapToDouble(test::relativeViolation).max().orElse(0);
    List<Integer> violated = new ArrayList<>();
    for (int i = 0; i < model.constraints; i++) {
      if (test.relativeViolation(i) > Math.max(KktError.TOLERANCE, 1e-4 * worst)) {
        violated.add(i);
        excess[i] = model.values[i] > model.upperSides[i] ? 1 : -1;
      }
    }
    violated.sort(Comparator.comparingDouble(i -> -test.relativeViolation(i)));
    List<Integer> blocked = new ArrayList<>();
    DMatrixSparseCSC jacobian = model.jacobian;
    for (int j = 0; j < model.variables; j++) {
      boolean involved = false;
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        involved |= excess[jacobian.nz_rows[k]] * jacobian.nz_values[k] != 0;
      }
      double room = Math.min(z[j] - model.lower[j], model.upper[j] - z[j]);
      if (involved && room <= KktError.TOLERANCE * (1 + Math.abs(z[j]))) {
        blocked.add(j);
      }
    }
    return new Halt(
        Status.INFEASIBLE,
        "No point near this one meets the constraints; it violates them least, by %s. In conflict: %s%s. Relax one of them%s."
            .formatted(
                Figures.rounded(all.violation(model.values), 3),
                list(violated, i -> "\"" + all.name(i) + "\""),
                blocked.isEmpty()
                    ? ""
                    : ", with the bounds of " + list(blocked, j -> Points.label(problem, j)),
                model.hasLinearConstraints() ? "" : ", or try another start"));
  }

  private static String list(List<Integer> items, Function<Integer, String> name) {
    return items.stream().limit(MOST_NAMED).map(name).collect(Collectors.joining(", "))
        + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
  }

  public static Halt unbounded() {
    return new Halt(
        Status.UNBOUNDED,
        "The value improves without limit at points that meet the constraints. Check the signs, or"
            + " add a constraint or a bound.");
  }

  public static Halt diverges(Problem problem, int variable) {
    return new Halt(
        Status.STALLED,
        "The iterates diverge: %s grows without limit, and no optimum is attained on the way. Give it bounds with within(...)."
            .formatted(Points.label(problem, variable)));
  }

  public static Halt undefinedStart(Problem problem, double[] x) {
    return new Halt(
        Status.NOT_FINITE,
        "A value or derivative is not finite at the start or near it. "
            + problem.diagnose(x).map(cause -> cause + " ").orElse("")
            + "Start where the objective and the constraints are defined and smooth.");
  }

  public static Halt stalled() {
    return new Halt(
        Status.STALLED,
        "No step makes progress, and the KKT conditions do not hold. The functions may not be smooth"
            + " here, a coded derivative may be wrong, or the active constraints may have dependent"
            + " gradients. Try another start, or state the constraints in another way.");
  }

  public static Halt saddle() {
    return new Halt(
        Status.STALLED,
        "The method returns to a stationary point that is no optimum, since better ones lie beside"
            + " it. Try another start.");
  }
}
