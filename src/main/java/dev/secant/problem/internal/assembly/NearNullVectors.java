package dev.secant.problem.internal.assembly;

import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.problem.Structure;

/** A problem's own knowledge of its vectors of low energy, for algebraic multigrid. */
public interface NearNullVectors extends Structure {
  NearNullSpace nearNullSpace();
}
