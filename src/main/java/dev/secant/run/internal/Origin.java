package dev.secant.run.internal;

import dev.secant.problem.Problem;
import dev.secant.run.Method;
import dev.secant.run.Result;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a run begins.
 *
 * @param progress what it takes over from an earlier run on the same problem
 */
record Origin(double[] x, @Nullable Progress progress) {
  static Origin of(Problem problem, Method<?> method, Settings settings, double[] start) {
    Result previous = settings.previous();
    if (previous != null && previous.problem().equals(problem)) {
      Progress progress = PlainResult.progress(previous);
      if (Arrays.equals(progress.x(), start) && Double.isFinite(progress.referenceNorm())) {
        return new Origin(start, progress);
      }
    }
    return new Origin(start, null);
  }
}
