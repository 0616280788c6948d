package dev.secant.method.partitioned.internal;

import dev.secant.method.step.internal.Curvature;
import dev.secant.method.step.internal.Model;
import dev.secant.method.step.internal.ModelStepper;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.ElementHessians;
import dev.secant.problem.internal.InternalVariables;
import dev.secant.problem.internal.Partition;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** B as the sum of the elements' Hessians, exact or by differences. */
public final class NewtonModel implements Model {
  private final Run<Objective> run;
  private final Partition partition;
  private final ElementHessians hessians;
  private final ElementSamples samples;
  private boolean current;

  /** With {@code differences}, formulas are differenced like code, along all their variables. */
  public NewtonModel(
      Run<Objective> run, Partition partition, boolean differences, boolean earlyExit) {
    this.run = run;
    this.partition = partition;
    hessians = new ElementHessians(partition, Curvature.elementDifferences(run), differences);
    run.reserve(2 * hessians.storage() + ModelStepper.ALL_VECTORS * partition.size());
    boolean differenced =
        IntStream.range(0, partition.groups().size())
            .anyMatch(group -> hessians.gradientsForMatrix(group) > 0);
    samples = gradientSamples(run, partition, differenced, earlyExit);
  }

  /** Samples that keep, if asked, the whole gradients that differences start from. */
  public static ElementSamples gradientSamples(
      Run<Objective> run, Partition partition, boolean keep, boolean earlyExit) {
    List<InternalVariables> none =
        partition.groups().stream()
            .map(group -> InternalVariables.curvedAlong(group.kind().arity(), new double[0][]))
            .toList();
    return new ElementSamples(run, partition, keep ? none : List.of(), true, earlyExit);
  }

  /** The Hessians at the samples' current point x, by counted differences along all variables. */
  public static ElementHessians differenced(
      Run<Objective> run, Partition partition, ElementSamples samples, double[] x) {
    ElementHessians hessians =
        new ElementHessians(partition, Curvature.elementDifferences(run), true);
    run.count(Work.MATRICES, 1);
    count(run, partition, hessians::gradientsForMatrix);
    hessians.moveTo(x, samples::loadGradients);
    return hessians;
  }

  @Override
  public Objective objective() {
    return samples;
  }

  @Override
  public void settle() {
    samples.settle();
    current = false;
  }

  @Override
  public boolean isHessian() {
    return true;
  }

  @Override
  public void prepare(double[] x, double[] gradient) {
    if (!current) {
      run.count(Work.MATRICES, 1);
      count(run, partition, hessians::gradientsForMatrix);
      hessians.moveTo(x, samples::loadGradients);
      current = true;
    }
  }

  @Override
  public void apply(double[] vector, double[] product) {
    count(run, partition, hessians::gradientsForProduct);
    hessians.apply(vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    count(run, partition, hessians::gradientsForProduct);
    hessians.diagonal(diagonal);
  }

  /** Differences count as the most gradients that any one use spends on them. */
  private static void count(Run<Objective> run, Partition partition, IntUnaryOperator gradients) {
    int most = 0;
    long all = 0;
    for (int group = 0; group < partition.groups().size(); group++) {
      most = Math.max(most, gradients.applyAsInt(group));
      all += (long) gradients.applyAsInt(group) * partition.groups().get(group).uses();
    }
    if (most > 0) {
      run.count(Work.EVALUATIONS, most);
      run.count(Work.ELEMENT_EVALUATIONS, all);
    }
  }
}
