package dev.secant.method.partitioned;

import dev.secant.problem.Objective;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * How a partitioned method climbs a hierarchy (Griewank and Toint 1982, Section 5). It solves each
 * coarse level in turn, and hands the next one the interpolated solution and the element matrices.
 * All that is the run's first iteration, and {@link Report} tells of it.
 */
public final class ElementRefinement implements Serializable {
  /** Makes the test that ends a level, from that level's problem. */
  @FunctionalInterface
  public interface LevelStop extends Function<Objective, Stop>, Serializable {}

  private static final ElementRefinement STANDARD =
      new ElementRefinement(
          false, true, "relativeGradient 0.01", level -> Rules.relativeGradient(0.01));

  /**
   * The work on one coarse level.
   *
   * @param size its unknowns
   * @param iterations its iterations
   * @param evaluations its evaluations, which the run's own count leaves out
   * @param elementEvaluations its evaluations of single elements, which the run's count includes
   * @param value the value at its end
   */
  public record Level(
      int size, int iterations, long evaluations, long elementEvaluations, double value) {}

  /** The coarse levels of a run, from the coarsest: {@code result.detail(Report.class)}. */
  public record Report(List<Level> levels) {
    /** Copies the list. */
    public Report {
      levels = List.copyOf(levels);
    }

    /** The iterations on all coarse levels. */
    public int iterations() {
      return levels.stream().mapToInt(Level::iterations).sum();
    }
  }

  final boolean linear;
  final boolean carriesMatrices;
  final LevelStop stop;
  private final String stopName;

  private ElementRefinement(
      boolean linear, boolean carriesMatrices, String stopName, LevelStop stop) {
    this.linear = linear;
    this.carriesMatrices = carriesMatrices;
    this.stopName = stopName;
    this.stop = stop;
  }

  /** Cubic interpolation, inherited matrices, and a hundredth of the gradient on each level. */
  public static ElementRefinement standard() {
    return STANDARD;
  }

  /** Interpolates solutions linearly. */
  public ElementRefinement linear() {
    return new ElementRefinement(true, carriesMatrices, stopName, stop);
  }

  /** Starts each level from the method's initial matrices. */
  public ElementRefinement freshMatrices() {
    return new ElementRefinement(linear, false, stopName, stop);
  }

  /** Ends each coarse level at a test made for its problem, or after 200 iterations. */
  public ElementRefinement until(String name, LevelStop test) {
    return new ElementRefinement(linear, carriesMatrices, name, test);
  }

  @Override
  public String toString() {
    return "refinement(%s, %s matrices, until %s)"
        .formatted(linear ? "linear" : "cubic", carriesMatrices ? "inherited" : "fresh", stopName);
  }
}
