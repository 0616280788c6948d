package dev.secant.grid.internal;

import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.multigrid.NearNullSpace;

/** A prolongation between two meshes, which also knows their boundary values. */
public interface MeshTransfer extends StoredOperator {
  /** A point of the coarse level, interpolated with its boundary values. */
  double[] refine(double[] coarse);

  /** The values of a point of the fine level at the coarse nodes. */
  double[] coarsen(double[] fine);

  /** The default start of the fine level. */
  double[] fineStart();

  /** The vectors of low energy on the coarse level. */
  NearNullSpace coarseNearNullSpace();
}
