package dev.secant.method.partitioned.internal;

import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.function.IntUnaryOperator;

/** A model that is built from the elements' own gradients, which it sees at every evaluation. */
public abstract class ElementModel implements HessianModel {
  protected final Run<Objective> run;
  protected final Partition partition;
  protected final ElementSamples samples;

  protected ElementModel(Run<Objective> run, Partition partition, ElementSamples samples) {
    this.run = run;
    this.partition = partition;
    this.samples = samples;
  }

  @Override
  public final Objective objective() {
    return samples;
  }

  @Override
  public void acceptPoint() {
    samples.acceptPoint();
  }

  /** Refuses, in the name of an option or a method, elements too wide for a dense matrix. */
  protected final void requireNarrow(String name, String remedy) {
    for (Partition.Group group : partition.groups()) {
      ElementKind kind = group.kind();
      if (kind.arity() > ElementKind.WIDEST_MATRIX) {
        throw new IllegalArgumentException(
            "%s takes elements of at most %s variables, and %s has %s. Use %s."
                .formatted(name, ElementKind.WIDEST_MATRIX, kind.name(), kind.arity(), remedy));
      }
    }
  }

  /** The Hessians at the current point x, by differences along all variables. */
  protected final ElementHessians differencedAt(double[] x) {
    var hessians = new ElementHessians(partition, Curvature.elementDifferences(run), true);
    move(hessians, x);
    return hessians;
  }

  /** Moves Hessians to the current point x, and counts the work. */
  protected final void move(ElementHessians hessians, double[] x) {
    run.count(Work.MATRICES, 1);
    countDifferences(hessians::gradientsForMatrix);
    hessians.moveTo(x, samples::loadGradients);
  }

  /** Counts as many evaluations as the uses of any one group spend gradients. */
  protected final void countDifferences(IntUnaryOperator gradients) {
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
