package dev.secant.problem.internal.assembly;

import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ElementDifferences;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/**
 * An objective's Hessian as a sparse matrix with sorted indices, both triangles and the whole
 * diagonal. It is exactly symmetric, and has the same bits for any number of threads.
 *
 * <p>An assembly belongs to one run. It allocates its matrix when first asked for it, so a caller
 * can look at {@link #entries()} and {@link #bytes()} and decline.
 */
public interface HessianAssembly {
  /** A Hessian that knows its own pattern. */
  interface Source extends Hessian {
    /** A new assembly, or empty if even finding the pattern would not fit in memory. */
    Optional<HessianAssembly> assembly(ElementDifferences differences);
  }

  /**
   * The assembly of an objective's Hessian; empty if it has none, or only products with it.
   *
   * @param x a point of the domain, at which a user's Hessian is called to see if it is a matrix
   * @param differences how coded elements are differenced, which carries the bounds
   */
  static Optional<HessianAssembly> of(
      Objective objective, double[] x, ElementDifferences differences) {
    return objective
        .structure(Hessian.class)
        .flatMap(
            hessian ->
                hessian instanceof Source source
                    ? source.assembly(differences)
                    : UserMatrixAssembly.of(hessian, x));
  }

  /** The number of stored entries, in both triangles. */
  long entries();

  /** The memory that the first call of {@link #matrix()} or {@link #assemble} takes. */
  long bytes();

  /**
   * The kept matrix, with the values of the last assembly, if there was one. Callers may overwrite
   * its values, but not its indices.
   *
   * @throws IllegalArgumentException if it does not fit in memory
   */
  DMatrixSparseCSC matrix();

  /**
   * Overwrites the kept matrix with the Hessian at x, and returns it. Only a user's own matrix can
   * outgrow the pattern; the result is then another object, and needs a new analysis.
   */
  DMatrixSparseCSC assemble(double[] x);

  /** The gradients of single elements that one assembly spends on differences. */
  default long elementGradients() {
    return 0;
  }

  /**
   * The fields and nodes of the unknowns; empty if there is one field, or no more can be found.
   *
   * @param x a point of the domain, at which sample elements are examined
   */
  default Optional<NodalFields> fields(double[] x) {
    return Optional.empty();
  }
}
