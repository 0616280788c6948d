package dev.secant.papers.griewankschlenkrichwalther.internal;

import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.CodedVectorFunction;
import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Square systems with coded derivatives. */
interface Equations extends Serializable {
  void value(double[] x, double[] f);

  void tangent(double[] x, double[] v, double[] out);

  void adjoint(double[] x, double[] w, double[] out);

  default VectorFunction build(String name, int size, IntToDoubleFunction start) {
    return new CodedVectorFunction(name, size, size, this::value)
        .tangent(this::tangent)
        .adjoint(this::adjoint)
        .startingAt(IntStream.range(0, size).mapToDouble(start).toArray());
  }
}
