package dev.secant.problem.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Hessian;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partitions;
import java.util.Optional;
import java.util.stream.IntStream;

/** The Hessian of one formula, which is assembled as a single element on all the variables. */
public record FormulaHessian(FormulaSet formulas, Hessian products)
    implements HessianAssembly.Source {
  @Override
  public LinearOperator at(double[] x) {
    return products.at(x);
  }

  @Override
  public Optional<HessianAssembly> assembly(ElementDifferences differences) {
    int size = formulas.size();
    ElementSum sum =
        ElementSum.of(size).add(formulas.element(), IntStream.range(0, size).toArray());
    return new PartitionHessian(Partitions.require(sum, "A Hessian")).assembly(differences);
  }
}
