package dev.secant.problem.internal.assembly;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.Partition;
import java.util.List;
import java.util.Optional;

/** The sum of the elements' Hessians: exact for formulas, by differences for code. */
public record PartitionHessian(Partition partition) implements HessianAssembly.Source {
  @Override
  public LinearOperator at(double[] x) {
    if (x.length != partition.size()) {
      throw new IllegalArgumentException(
          "The point has " + x.length + " entries; it needs " + partition.size() + ".");
    }
    ElementHessians hessians = new ElementHessians(partition, ElementDifferences.UNBOUNDED);
    Heap.reserve("The Hessian of the elements", hessians.storage());
    hessians.moveTo(x);
    return hessians;
  }

  @Override
  public Optional<HessianAssembly> assembly(ElementDifferences differences) {
    return ElementAssembly.of(List.of(partition), differences).map(HessianAssembly.class::cast);
  }
}
