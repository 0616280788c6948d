package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.newton.Newton;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Kinks;
import dev.secant.run.Iterate;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Examiner;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a minimum that lies on a kink of abs, min or max, where the gradient does not vanish and
 * methods stall. It follows the minima of smoothed problems, with |z| replaced by √(z² + μ²), as
 * the width μ shrinks.
 */
final class KinkSearch {
  /**
   * Widths are fractions of what a change of the variables by a tenth does to a kink's argument.
   */
  private static final double SPREAD = 0.1;

  /** The first widths: a wide one, and a narrow one in case that leads to a worse minimum. */
  private static final double[] FIRST_WIDTHS = {1e-2, 1e-6};

  /** The last width moves the variables by about 1e-9 of their sizes. */
  private static final double LAST_WIDTH = 1e-8;

  private static final int ITERATIONS_PER_WIDTH = 200;

  /** A method that needs this many iterations beside a kink is zigzagging across it. */
  private static final int SLOW = 64;

  /** The width within which a point counts as being at a kink. */
  private static final double NEAR = 1e-4;

  private final Run<?> run;
  private final LocalModels function;
  private final @Nullable Kinks kinks;
  private boolean searched;

  /** The minimum that the search found, and the test that holds there. */
  private double[] minimum = new double[0];

  private @Nullable Reading reading;

  /** A search for a problem's kinks, if it has any and they are {@code wanted}. */
  KinkSearch(Run<?> run, LocalModels function, boolean wanted) {
    this.run = run;
    this.function = function;
    kinks = wanted ? Kinks.of(run.problem()).orElse(null) : null;
  }

  boolean hasKinks() {
    return kinks != null;
  }

  boolean isSlow(Iterate at) {
    return kinks != null && at.iteration() >= SLOW && isNear(kinks, at.x());
  }

  /**
   * Whether x is at a kink, in any units. Smoothing changes the value there in proportion to the
   * width, and elsewhere to its square.
   */
  private boolean isNear(Kinks known, double[] x) {
    double[] values =
        DoubleStream.of(NEAR, NEAR / 10, NEAR / 100)
            .map(
                width -> known.smoothed(x, width).map(smooth -> smooth.value(x)).orElse(Double.NaN))
            .toArray();
    return Double.isNaN(values[0]) || values[0] == values[1]
        ? nearestTerm(x).isPresent()
        : Math.abs(values[0] - values[1]) < 90 * Math.abs(values[1] - values[2]);
  }

  /** The term on whose kink x lies. */
  Optional<String> termAt(double[] x) {
    return nearestTerm(x).filter(term -> kinks != null && isNear(kinks, x));
  }

  private Optional<String> nearestTerm(double[] x) {
    return Optional.ofNullable(kinks)
        .flatMap(known -> known.nearest(x))
        .filter(nearest -> nearest.distance() <= DefaultStops.TOLERANCE * Vectors.norm(x))
        .map(Kinks.Nearest::term);
  }

  /** Convergence, if x is the minimum that the search found. */
  Optional<Examiner.Verdict> verdict(double[] x) {
    if (reading == null || !Arrays.equals(x, minimum)) {
      return Optional.empty();
    }
    run.note(
        termAt(x)
                .map(term -> "The minimum lies on a kink of " + term + ", where")
                .orElse("At a kink")
            + " the gradient need not vanish. The test was made with the kinks smoothed over about"
            + " 1e-9 of the variables' sizes.");
    return Optional.of(new Examiner.Converged(reading));
  }

  /** Searches, once in a run: a lower point, convergence at this one, or nothing. */
  Optional<Examiner.Verdict> search(Point at) {
    if (kinks == null || searched || !(function.isSmall() || isNear(kinks, at.x()))) {
      return Optional.empty();
    }
    searched = true;
    double[] x = at.x();
    double[] spread = new double[x.length];
    Arrays.setAll(spread, i -> x[i] + SPREAD * ProbeWeights.weight(i) * (x[i] == 0 ? 1 : x[i]));
    double[] inside = run.bounds().map(box -> box.nearest(spread)).orElse(spread);
    double[] reference = Double.isFinite(function.value(inside)) ? inside : x;
    for (double first : FIRST_WIDTHS) {
      Result last = follow(kinks, reference, x, first).orElse(null);
      if (last == null) {
        return Optional.empty();
      }
      double value = function.value(last.x());
      // The smoothed value shows what the last width may cost.
      boolean level = value - at.value() <= 2 * Math.abs(last.value() - value);
      if (last.converged() && level) {
        reading = last.readings().get(0);
        minimum = value < at.value() ? last.x() : x.clone();
      }
      if (value < at.value()) {
        return Optional.of(new Examiner.MoveTo(last.x()));
      }
      if (reading != null) {
        return verdict(x);
      }
    }
    return Optional.empty();
  }

  private Optional<Result> follow(Kinks known, double[] reference, double[] x, double first) {
    double[] point = x;
    for (double width = first; ; width /= 10) {
      Objective smoothed = known.smoothed(reference, width).orElse(null);
      if (smoothed == null) {
        return Optional.empty();
      }
      boolean last = width < 2 * LAST_WIDTH;
      Stop test = last ? DefaultStops.smoothMinimum() : Rules.relativeGradient(1e-4);
      Settings settings =
          Settings.NONE
              .withRole(Settings.Role.BACKGROUND)
              .withStart(point)
              .withStops(List.of(test, Rules.iterations(ITERATIONS_PER_WIDTH)));
      Result result =
          Driver.run(
              smoothed, Newton.standard(), run.bounds().map(settings::withBounds).orElse(settings));
      run.count(Work.EVALUATIONS, result.evaluations());
      if (last) {
        return Optional.of(result);
      }
      point = result.x();
    }
  }
}
