package dev.secant.method.partitioned.internal;

import dev.secant.problem.internal.element.ChunkMatrices;
import java.util.List;

/** The quasi-Newton matrices of one chunk. */
public interface SecantBlock extends ChunkMatrices {
  /** Updates each use's matrix with its pair, which may be spoilt. */
  void update(Pairs pairs);

  /** Multiplies every matrix by a positive number. */
  void scale(double factor);

  /** The arrays that hold everything learnt. */
  List<double[]> state();
}
