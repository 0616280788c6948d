package dev.secant.run.internal;

import dev.secant.problem.Bounds;
import dev.secant.problem.Problem;
import dev.secant.run.Iterate;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The checkpoint of one run: whether a file belongs to it, and when to write. */
final class Checkpoint {
  private static final long LEAST_NANOS_BETWEEN_WRITES = 1_000_000_000;

  /** The pause after a write, as a multiple of the time that the write took. */
  private static final int PAUSE_PER_WRITE = 20;

  /** How far, relatively, a value and a norm computed again may differ from the saved ones. */
  private static final double VALUE_TOLERANCE = 1e-9;

  private static final double NORM_TOLERANCE = 1e-6;

  private final Path path;
  private final Problem problem;
  private final int fingerprint;
  private boolean written;
  private long nextWrite = System.nanoTime();

  Checkpoint(Path path, Problem problem, double[] start, @Nullable Bounds bounds) {
    this.path = path;
    this.problem = problem;
    int hash = Arrays.hashCode(start);
    for (int i = 0; bounds != null && i < start.length; i++) {
      hash = 31 * (31 * hash + Double.hashCode(bounds.lower(i))) + Double.hashCode(bounds.upper(i));
    }
    fingerprint = hash;
  }

  /** The saved run, if the file exists. An empty file, as createTempFile leaves, holds none. */
  Optional<Progress> load() {
    if (!Files.isRegularFile(path) || path.toFile().length() == 0) {
      return Optional.empty();
    }
    CheckpointFile file = CheckpointFile.read(path);
    int size = file.progress().x().length;
    if (size != problem.size()) {
      throw anotherProblem(file.problem() + " with " + size + " variables");
    }
    if (file.fingerprint() != fingerprint) {
      throw CheckpointFile.refusal(
          path, "is from a run on " + file.problem() + " with another start or other bounds");
    }
    return Optional.of(file.progress());
  }

  /**
   * Code cannot be identified across processes, so a problem is recognised by its values at the
   * saved point. The slack is for another machine's rounding, and for residuals from recurrences.
   */
  void requireSameProblem(Progress saved, Iterate fresh) {
    boolean residual = Double.isNaN(fresh.gradientNorm());
    double norm = saved.last(residual ? "residualNorm" : "gradientNorm");
    double normError = Math.abs((residual ? fresh.residualNorm() : fresh.gradientNorm()) - norm);
    double value = saved.last("value");
    double valueSlack =
        VALUE_TOLERANCE * Math.abs(value) + 1e-14 * Math.abs(saved.history().column("value")[0]);
    // The gradient of a Lagrangian depends on multipliers that are not restored yet.
    double violation = fresh.recorded(ConstraintMeasurer.VIOLATION);
    boolean sameNorm =
        Double.isNaN(violation)
            ? normError <= NORM_TOLERANCE * norm + (residual ? 1e-9 : 1e-12) * saved.referenceNorm()
            : saved.history().columns().contains(ConstraintMeasurer.VIOLATION)
                && Math.abs(violation - saved.last(ConstraintMeasurer.VIOLATION))
                    <= NORM_TOLERANCE * violation + 1e-12;
    boolean same = sameNorm && (residual || Math.abs(fresh.value() - value) <= valueSlack);
    if (!same) {
      throw anotherProblem("one with other values or derivatives at the saved point");
    }
  }

  /** Writes if it is time, so that writing takes at most about a twentieth of the run. */
  void saveIfDue(Supplier<Progress> progress, Consumer<String> warn) {
    if (System.nanoTime() - nextWrite >= 0) {
      save(progress.get(), warn);
    }
  }

  /** A first write that fails is an error. A later one must not cost the run, so it only warns. */
  void save(Progress progress, Consumer<String> warn) {
    long began = System.nanoTime();
    try {
      new CheckpointFile(problem.name(), fingerprint, progress).write(path);
      written = true;
    } catch (UncheckedIOException | IllegalArgumentException failure) {
      if (!written) {
        throw failure;
      }
      warn.accept("The checkpoint " + path + " could not always be written, and may be behind.");
    }
    long ended = System.nanoTime();
    nextWrite = ended + Math.max(LEAST_NANOS_BETWEEN_WRITES, PAUSE_PER_WRITE * (ended - began));
  }

  private IllegalArgumentException anotherProblem(String which) {
    return CheckpointFile.refusal(
        path,
        "is from another problem ("
            + which
            + ") than "
            + problem.name()
            + " with "
            + problem.size()
            + " variables");
  }
}
