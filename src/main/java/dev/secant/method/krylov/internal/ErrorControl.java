package dev.secant.method.krylov.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.ErrorEstimate.Sample;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Rules;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An iterative method with the measure for its default test. The method runs until the backward
 * error is near rounding, and an {@link ErrorEstimate} then says whether x is right.
 *
 * @param onlyAtEnd whether to estimate the error of the last iterate only, and never end the run
 */
public record ErrorControl(LinearSolver method, boolean onlyAtEnd) implements LinearSolver {
  /**
   * The estimate can be too low, so its tolerance is tighter than that of a direct solve's bound.
   */
  public static final Stop DEFAULT_TEST = Rules.recorded("errorEstimate", 1e-6);

  /**
   * The backward error to iterate to. The estimate can then miss only the error along singular
   * values so small that a direct solve would call the matrix singular.
   */
  private static final double TARGET_BACKWARD_ERROR = 1e-14;

  /** The backward error that is accepted from a method that cannot make further progress. */
  static final double ACCEPTABLE_BACKWARD_ERROR = 1e-12;

  /** Measurements begin once the method's own norm has fallen by this factor. */
  private static final double FIRST_MEASUREMENT = 1e-6;

  /** They follow after each factor of 10, or after this many steps. */
  private static final int MAX_STEPS_BETWEEN = 100;

  private static final String SAVED = "amplification";

  /** The outcomes of a method that cannot make further progress. */
  public static final Set<Status> EXHAUSTED =
      EnumSet.of(Status.ROUNDING_LIMIT, Status.STALLED, Status.BREAKDOWN);

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    return new Controlled(run, method.start(run), onlyAtEnd);
  }

  @Override
  public String toString() {
    return method.toString();
  }

  private static final class Controlled implements Stepper {
    private final Run<LinearSystem> run;
    private final Stepper inner;
    private final boolean onlyAtEnd;
    private final boolean square;
    private final double rightNorm;
    private @Nullable ErrorEstimate estimate;
    private @Nullable Sample best;

    /** The point that is returned in place of the method's own, if that has become worse. */
    private @Nullable Sample returned;

    private double nextNorm;
    private int stepsSinceMeasurement;
    private boolean methodEnded;
    private @Nullable Halt end;

    Controlled(Run<LinearSystem> run, Stepper inner, boolean onlyAtEnd) {
      this.run = run;
      this.inner = inner;
      this.onlyAtEnd = onlyAtEnd;
      square = run.problem().isSquare();
      rightNorm = Vectors.norm(run.problem().rightHandSide());
      if (square && !onlyAtEnd && rightNorm > 0) {
        run.measureAgainst(rightNorm);
      }
      run.record(DEFAULT_TEST.name(), Double.NaN);
      nextNorm = FIRST_MEASUREMENT * norm();
      if (!onlyAtEnd && (norm() == 0 || Vectors.maxAbs(inner.x()) > 0)) {
        measure();
      }
    }

    private double norm() {
      return square ? inner.value() : inner.gradient().map(Vectors::norm).orElse(inner.value());
    }

    @Override
    public void step() {
      if (end != null) {
        throw end;
      }
      if (!onlyAtEnd) {
        run.record(DEFAULT_TEST.name(), Double.NaN);
      }
      try {
        inner.step();
      } catch (Halt halt) {
        methodEnded = EXHAUSTED.contains(halt.status());
        throw methodEnded && !onlyAtEnd ? explained(halt) : halt;
      }
      if (norm() <= nextNorm || (best != null && ++stepsSinceMeasurement >= MAX_STEPS_BETWEEN)) {
        try {
          measure();
        } catch (Halt halt) {
          end = halt; // The step has been taken, and must be counted.
        }
      }
    }

    private void measure() {
      if (estimate == null) {
        estimate = new ErrorEstimate(run.problem(), () -> run.count(Work.PRODUCTS, 1));
      }
      Sample sample = estimate.measure(inner.x(), methodEnded);
      boolean progress = best == null || sample.backwardError() < best.backwardError() / 2;
      if (best == null || sample.backwardError() < best.backwardError()) {
        best = sample;
      }
      if (!onlyAtEnd && !progress && !methodEnded) {
        inner.confirm(); // Its recurrences may have drifted from the true residual.
      }
      nextNorm = norm() > 0 ? norm() / 10 : -1;
      stepsSinceMeasurement = 0;
      if (!onlyAtEnd && sample.backwardError() <= TARGET_BACKWARD_ERROR) {
        run.record(DEFAULT_TEST.name(), estimate.error(sample));
        if (estimate.leastError(sample) > DEFAULT_TEST.limit()) {
          end = illConditioned(estimate.error(sample));
        }
      }
    }

    private Halt explained(Halt halt) {
      if (estimate != null || halt.status() != Status.BREAKDOWN) {
        measure();
      }
      if (estimate != null && best != null && best.backwardError() <= ACCEPTABLE_BACKWARD_ERROR) {
        return illConditioned(estimate.error(best));
      }
      if (halt.status() != Status.ROUNDING_LIMIT) {
        return halt;
      }
      return square
              && inner.gradient().isPresent()
              && inner.value() > LinearStepper.INCONSISTENT_RESIDUAL * rightNorm
          ? KrylovHalts.inconsistentSystem()
          : new Halt(
              Status.ROUNDING_LIMIT,
              "The residual no longer falls, but is too large to show that x is accurate: the"
                  + " products are inexact, or the rows differ in scale. Use direct(), give a"
                  + " preconditioner, or accept a residual with until(relativeResidual(1e-8)).");
    }

    private static Halt illConditioned(double error) {
      return KrylovHalts.illConditioned(error, "Use direct(), or scale the rows and columns.");
    }

    @Override
    public void confirm() {
      inner.confirm();
    }

    @Override
    public void finish() {
      inner.finish();
      if (estimate == null && !methodEnded) {
        return;
      }
      methodEnded = true;
      if (onlyAtEnd) {
        best = null;
      }
      measure();
      if (estimate != null && best != null) {
        returned = onlyAtEnd || best.backwardError() > FIRST_MEASUREMENT ? null : best;
        double error =
            best.backwardError() <= ACCEPTABLE_BACKWARD_ERROR ? estimate.error(best) : Double.NaN;
        run.record(DEFAULT_TEST.name(), error);
      }
    }

    @Override
    public double[] x() {
      return returned == null ? inner.x() : returned.x();
    }

    @Override
    public double value() {
      return returned == null ? inner.value() : Vectors.norm(returned.residual());
    }

    @Override
    public Optional<double[]> gradient() {
      if (square && !onlyAtEnd) {
        return Optional.empty();
      }
      return returned == null ? inner.gradient() : Optional.of(returned.gradient());
    }

    @Override
    public OptionalDouble residualNorm() {
      return OptionalDouble.of(value());
    }

    @Override
    public Map<String, double[]> save() {
      return estimate == null ? Map.of() : Map.of(SAVED, estimate.amplification);
    }

    @Override
    public void restore(Map<String, double[]> saved) {
      double[] earlier = saved.get(SAVED);
      if (earlier != null && estimate != null) {
        System.arraycopy(earlier, 0, estimate.amplification, 0, estimate.amplification.length);
        measure();
      }
    }
  }
}
