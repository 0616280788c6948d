package dev.secant.run.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Bounds;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.Points;
import dev.secant.run.Result;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a run begins.
 *
 * @param firstStart the start of the run that this one continues, or else its own
 * @param continued the result that the sentence goes on from, where its budgets begin
 * @param saved what the checkpoint file held
 */
record Origin(
    double[] x,
    double[] firstStart,
    @Nullable Progress continued,
    @Nullable Checkpoint checkpoint,
    @Nullable Progress saved) {

  static Origin of(Problem problem, Settings settings) {
    double[] start = start(problem, settings);
    Progress continued = continued(problem, settings.previous(), start);
    Path file = settings.checkpoint();
    Checkpoint checkpoint =
        file == null ? null : new Checkpoint(file, problem, start, settings.bounds());
    Progress saved = checkpoint == null ? null : checkpoint.load().orElse(null);
    return new Origin(
        saved == null ? start : saved.x(),
        continued == null ? start : continued.firstStart(),
        continued,
        checkpoint,
        saved);
  }

  /** What an earlier run spent of a budget before this sentence's budgets began. */
  double spent(String column) {
    return continued == null ? 0 : continued.last(column);
  }

  private static double[] start(Problem problem, Settings settings) {
    double[] start = settings.start();
    Result previous = settings.previous();
    if (previous != null) {
      start = previous.x();
    } else if (start == null) {
      Heap.reserve(problem.name(), problem.size());
      start = problem.start().orElseGet(() -> new double[problem.size()]);
    }
    Points.requireLength(problem, "start", start, problem.size());
    Bounds bounds = settings.bounds();
    return bounds == null ? start : bounds.nearest(start);
  }

  private static @Nullable Progress continued(
      Problem problem, @Nullable Result previous, double[] start) {
    if (previous == null || !previous.problem().equals(problem)) {
      return null;
    }
    Progress progress = PlainResult.progress(previous);
    // A run that began at an exact solution, or never began, has no scale to hand on.
    boolean hasScale = progress.referenceNorm() > 0 && Double.isFinite(progress.referenceNorm());
    return hasScale && Arrays.equals(progress.x(), start) ? progress : null;
  }
}
