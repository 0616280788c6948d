package dev.secant.method.newton.internal;

import dev.secant.method.partitioned.internal.ElementModel;
import dev.secant.method.partitioned.internal.ElementSamples;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import java.util.List;
import java.util.stream.IntStream;

/** B as the sum of the elements' Hessians, exact or by differences. */
public final class ElementHessianModel extends ElementModel {
  private final ElementHessians hessians;
  private boolean current;

  private ElementHessianModel(
      Run<Objective> run, Partition partition, ElementSamples samples, ElementHessians hessians) {
    super(run, partition, samples);
    this.hessians = hessians;
  }

  /** With {@code differences}, formulas are differenced like code, along all their variables. */
  public static HessianModel of(
      Run<Objective> run, Partition partition, boolean differences, boolean earlyExit) {
    var hessians = new ElementHessians(partition, Curvature.elementDifferences(run), differences);
    run.reserve(2 * hessians.storage() + ModelStepper.ALL_VECTORS * partition.size());
    boolean anyDifferenced =
        IntStream.range(0, partition.groups().size())
            .anyMatch(group -> hessians.gradientsForMatrix(group) > 0);
    ElementSamples samples =
        anyDifferenced
            ? ElementSamples.ofGradients(run, partition, earlyExit)
            : new ElementSamples(run, partition, List.of(), false, earlyExit);
    return new ElementHessianModel(run, partition, samples, hessians);
  }

  @Override
  public boolean isHessian() {
    return true;
  }

  @Override
  public void acceptPoint() {
    super.acceptPoint();
    current = false;
  }

  @Override
  public void prepare(double[] x, double[] gradient) {
    if (!current) {
      move(hessians, x);
      current = true;
    }
  }

  @Override
  public void prepareNear(double[] point) {
    hessians.moveTo(point);
  }

  @Override
  public void apply(double[] vector, double[] product) {
    countDifferences(hessians::gradientsForProduct);
    hessians.apply(vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    countDifferences(hessians::gradientsForProduct);
    hessians.diagonal(diagonal);
  }
}
