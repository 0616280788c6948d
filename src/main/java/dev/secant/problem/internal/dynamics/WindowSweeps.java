package dev.secant.problem.internal.dynamics;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Dynamics;
import dev.secant.problem.internal.Linearization;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The residuals of an assimilation and their derivatives, with the trajectory that they share. */
public final class WindowSweeps implements Linearization {
  /** Observations, where their misfits go, and their work vector. */
  private record Placed(Observed observed, int offset, double[] work) {}

  private final Map<Integer, List<Placed>> byStep = new HashMap<>();
  private final Trajectory trajectory;
  private final LinearOperator root;
  private final LinearOperator rootTransposed;
  private final double[] background;
  private final double[] swept;
  private final double[] spare;
  private final int outputs;

  public WindowSweeps(
      Dynamics model,
      double[] background,
      LinearOperator root,
      List<Observed> parts,
      Trajectory trajectory) {
    this.trajectory = trajectory;
    this.background = background;
    this.root = root;
    rootTransposed = root.transposed();
    swept = new double[background.length];
    spare = new double[background.length];
    Map<Integer, double[]> workByLength = new HashMap<>();
    int offset = root.columns();
    for (Observed part : parts) {
      double[] work = workByLength.computeIfAbsent(part.workspace(), double[]::new);
      byStep
          .computeIfAbsent(model.steps(part.time()), step -> new ArrayList<>())
          .add(new Placed(part, offset, work));
      offset += part.count();
    }
    outputs = offset;
  }

  private List<Placed> at(int step) {
    return byStep.getOrDefault(step, List.of());
  }

  @Override
  public void evaluate(double[] control, double[] residuals) {
    System.arraycopy(control, 0, residuals, 0, control.length);
    root.apply(control, swept);
    Vectors.addScaled(1, background, swept);
    trajectory.run(
        swept,
        (step, state, same) ->
            at(step).forEach(p -> p.observed().misfits(state, p.work(), residuals, p.offset())));
  }

  @Override
  public LinearOperator jacobian(double[] control, double[] residuals) {
    return LinearOperator.of(outputs, root.columns(), this::tangent, this::adjoint);
  }

  public void tangent(double[] vector, double[] product) {
    System.arraycopy(vector, 0, product, 0, vector.length);
    root.apply(vector, swept);
    trajectory.tangent(
        swept,
        (step, state, change) -> {
          for (Placed p : at(step)) {
            p.observed().tangent(state, change, p.work(), product, p.offset());
          }
        });
  }

  public void adjoint(double[] weights, double[] product) {
    Arrays.fill(swept, 0);
    trajectory.adjoint(
        swept,
        (step, state, sum) -> {
          for (Placed p : at(step)) {
            p.observed().adjoint(state, weights, p.offset(), p.work(), spare, sum);
          }
        });
    rootTransposed.apply(swept, product);
    for (int i = 0; i < product.length; i++) {
      product[i] += weights[i];
    }
  }
}
