package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Bounds;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Hessians of a run's objective: its own where it has them, and otherwise differences of
 * gradients that stay within the bounds.
 */
@FunctionalInterface
public interface Curvature {
  /** The Hessian at x, valid until the next call and while x and its gradient are unchanged. */
  LinearOperator at(double[] x, double[] gradient);

  /** By differences of gradients, whatever the objective has. */
  static Differences differenced(Run<Objective> run) {
    return new Differences(run, run.bounds().orElse(null));
  }

  static Curvature of(Run<Objective> run) {
    Optional<Hessian> own = run.problem().structure(Hessian.class);
    if (own.isEmpty()) {
      return differenced(run);
    }
    Hessian hessian = withinBounds(run).orElse(own.get());
    return (x, gradient) -> {
      run.count(Work.MATRICES, 1);
      return hessian.at(x);
    };
  }

  /** Differences of single elements that keep to the run's bounds. */
  static ElementDifferences elementDifferences(Run<Objective> run) {
    return run.bounds()
        .map(
            box ->
                new ElementDifferences(
                    IntStream.range(0, box.size()).mapToDouble(box::lower).toArray(),
                    IntStream.range(0, box.size()).mapToDouble(box::upper).toArray()))
        .orElse(ElementDifferences.UNBOUNDED);
  }

  /** Coded elements are differenced, which has to respect the bounds. */
  private static Optional<Hessian> withinBounds(Run<Objective> run) {
    return run.bounds()
        .flatMap(unused -> run.problem().structure(Partition.class))
        .filter(elements -> elements.groups().stream().anyMatch(group -> !group.kind().isExact()))
        .map(
            elements -> {
              var hessians = new ElementHessians(elements, elementDifferences(run));
              return x -> {
                hessians.moveTo(x);
                return hessians;
              };
            });
  }

  /** Hv ≈ (∇f(x + εv) − ∇f(x)) / ε. */
  final class Differences implements Curvature {
    /** The relative step for an exact gradient, and for one that is itself a difference. */
    private static final double STEP = 1e-7;

    private static final double NOISY_STEP = 1e-5;

    private final Run<Objective> run;
    private final @Nullable Bounds bounds;
    private final double relativeStep;
    private final double[] point;
    private final double[] behind;

    private Differences(Run<Objective> run, @Nullable Bounds bounds) {
      this.run = run;
      this.bounds = bounds;
      boolean noisy = run.problem().structure(DifferencedObjective.class).isPresent();
      relativeStep = noisy ? NOISY_STEP : STEP;
      run.reserve(2L * run.problem().size());
      point = new double[run.problem().size()];
      behind = new double[point.length];
    }

    @Override
    public LinearOperator at(double[] x, double[] gradient) {
      double largest = Vectors.maxAbs(x);
      double distance = relativeStep * (largest > 0 ? Math.max(largest, 1e-3) : 1);
      return LinearOperator.symmetric(
          x.length,
          (v, product) -> multiply(x, gradient, distance / Vectors.maxAbs(v), v, product));
    }

    /**
     * The same for variables in different units.
     *
     * @param units a size for each variable, in proportion to which they are moved
     */
    public LinearOperator at(double[] x, double[] gradient, double[] units) {
      double largest = largestIn(units, x);
      double distance = relativeStep * (largest > 0 ? largest : 1);
      return LinearOperator.symmetric(
          x.length,
          (v, product) -> multiply(x, gradient, distance / largestIn(units, v), v, product));
    }

    private static double largestIn(double[] units, double[] v) {
      return Parallel.max(
          v.length,
          (from, to) -> {
            double largest = 0;
            for (int i = from; i < to; i++) {
              double ratio = Math.abs(v[i]) / units[i];
              largest = ratio > largest ? ratio : largest;
            }
            return largest;
          });
    }

    private void multiply(double[] x, double[] gradient, double step, double[] v, double[] out) {
      if (Double.isInfinite(step)) {
        Arrays.fill(out, 0);
      } else if (!difference(x, gradient, step, v, out)) {
        difference(x, gradient, -step, v, out);
      }
    }

    /** A variable at a bound takes a backward difference; a fixed one does not move. */
    private boolean difference(
        double[] x, double[] gradient, double step, double[] v, double[] out) {
      boolean blocked = false;
      Vectors.combine(1, x, step, v, point);
      for (int i = 0; bounds != null && i < x.length; i++) {
        if (bounds.clamp(i, point[i]) != point[i]) {
          point[i] = x[i];
          blocked = true;
        }
      }
      double value = run.evaluate(run.problem(), point, out);
      if (blocked && bounds != null) {
        for (int i = 0; i < x.length; i++) {
          point[i] = point[i] == x[i] ? bounds.clamp(i, x[i] - step * v[i]) : x[i];
        }
        value += run.evaluate(run.problem(), point, behind);
      }
      Vectors.combine(1, out, -1, blocked ? behind : gradient, out);
      Vectors.scale(1 / step, out, out);
      return Double.isFinite(value);
    }
  }
}
