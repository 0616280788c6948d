package dev.secant.grid.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import java.util.List;
import java.util.Optional;

/** A Hessian that can be assembled as a stencil, into the same storage again and again. */
public interface StencilHessian extends HessianAssembly.Source {
  /** The grid's geometry. */
  Box box();

  /** The offsets at which the Hessian may be nonzero, up to mirror images. */
  List<Stencil.Offset> offsets();

  /**
   * Overwrites a stencil on {@link Box#free} that has room for the offsets with the Hessian at x.
   */
  void assemble(double[] x, Stencil matrix);

  /**
   * Adds the product with any term of low rank that the last assembly has left out of the stencil.
   * Only the multigrid system uses it.
   */
  default void addRemainder(double[] vector, double[] product) {}

  @Override
  default Optional<HessianAssembly> assembly(ElementDifferences differences) {
    HessianAssembly assembly = new StencilAssembly(this);
    return Optional.of(assembly).filter(any -> any.entries() <= Heap.LONGEST_ARRAY);
  }

  @Override
  default LinearOperator at(double[] x) {
    if (x.length != box().size()) {
      throw new IllegalArgumentException(
          "The point has " + x.length + " entries; it needs " + box().size() + ".");
    }
    if (!box().isUniform()) {
      return LinearOperator.of(new StencilAssembly(this).assemble(x));
    }
    Stencil matrix = new Stencil(box().free(), offsets());
    assemble(x, matrix);
    return matrix;
  }
}
