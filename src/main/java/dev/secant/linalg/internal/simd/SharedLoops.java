package dev.secant.linalg.internal.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The vector loops that do not depend on a formula, but for those of the rarely used {@link
 * Singles}.
 */
public final class SharedLoops {
  private SharedLoops() {}

  /**
   * Gets every loop compiled and switched, on this thread. It asks {@code stop} every few
   * milliseconds and returns once that is true; a later call goes on from there. Call it before
   * warming the code around the loops, which the JVM compiles again after each switch.
   *
   * @return whether all the loops have their vector form, as they never will without C2
   */
  public static boolean compile(BooleanSupplier stop) {
    if (!(Kernels.BEST instanceof VectorKernels kernels)) {
      return false;
    }
    List<VectorLoop> loops = new ArrayList<>(Segments.loops());
    loops.add(ProductSum.LOOP);
    loops.addAll(kernels.loops());
    loops.addAll(List.of(DiagonalKernels.BEST.sums, DiagonalKernels.BEST.update, Tiles.LOOP));
    loops.addAll(List.of(Exponentials.EXP, Exponentials.LOG));
    for (VectorLoop loop : loops) {
      loop.compile(stop);
      if (!loop.isReady()) {
        return false;
      }
    }
    return true;
  }
}
