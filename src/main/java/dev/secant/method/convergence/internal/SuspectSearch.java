package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.convergence.internal.LocalModel.Kind;
import dev.secant.method.convergence.internal.LocalModel.Suspect;
import dev.secant.problem.Problem;
import dev.secant.run.Halt;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Searches the directions in which a model's curvature does not show a minimum. */
record SuspectSearch(Problem problem, double[] start, Searches searches, boolean hasKinks) {
  /**
   * What the search found; at a minimum, neither a point nor a failure.
   *
   * @param failure the outcome of a run that ends here
   */
  record Finding(double @Nullable [] lower, boolean negativeCurvature, @Nullable Halt failure) {}

  Finding at(Point at, LocalModel model) {
    Halt failure = null;
    double constantVariables = 0;
    for (Suspect suspect : model.suspects()) {
      List<Searches.Side> sides = search(at, model, suspect);
      Halt plateau = Diagnoses.plateau(problem, largest(suspect.direction()), at.x());
      for (Searches.Side side : sides) {
        if (side.lower() != null) {
          return new Finding(side.lower(), suspect.kind() == Kind.NEGATIVE_CURVATURE, plateau);
        }
      }
      long rising = sides.stream().filter(Searches.Side::rises).count();
      if (suspect.kind() == Kind.FLAT_VARIABLE) {
        constantVariables +=
            rising == 0 ? Vectors.dot(suspect.direction(), suspect.direction()) : 0;
        boolean lost =
            rising == 0
                && !hasKinks
                && at.value() != 0
                && searches.hasLostSlope(start, at.x(), suspect.direction());
        if (lost
            || (rising == 1 && !isHinge(at, suspect, sides))
            || constantVariables == at.x().length) {
          failure = plateau;
        }
      } else if (suspect.kind() == Kind.NO_CURVATURE
          && hasRunOff(at.x(), largest(suspect.direction()))) {
        failure = plateau;
      } else if (suspect.kind() == Kind.LOST_RANK) {
        double[] scaled = new double[at.x().length];
        Vectors.multiply(model.scales(), suspect.direction(), scaled);
        failure = Diagnoses.notDetermined(problem, scaled);
      }
    }
    return new Finding(null, false, failure);
  }

  /** Curvature that vanishes this far from a start that was not 0 marks a limit at infinity. */
  private boolean hasRunOff(double[] x, int variable) {
    return start[variable] != 0 && Math.abs(x[variable]) > 1e12 * Math.abs(start[variable]);
  }

  /** Only max(0, x) and the like are truly level on one side; the rest is rounding or underflow. */
  private boolean isHinge(Point at, Suspect suspect, List<Searches.Side> sides) {
    double risen = sides.get(sides.get(0).rises() ? 0 : 1).last();
    return (hasKinks || at.value() == 0)
        && !searches.underflows(at.x(), suspect.direction(), risen);
  }

  private List<Searches.Side> search(Point at, LocalModel model, Suspect suspect) {
    boolean flat = suspect.kind() == Kind.FLAT_VARIABLE;
    double length =
        flat
            ? Math.abs(at.x()[largest(suspect.direction())])
            : Math.max(model.scaledSize(), Math.sqrt(Math.abs(at.value())));
    length = length > 0 ? length : 1;
    // Along a combination, rounding soon outgrows whatever the function does.
    double longest = (flat ? 1e15 : 1e3) * length;
    // Differences place a minimum only to about 1e-8, so a point that near to x tells nothing.
    double unresolved = suspect.kind() == Kind.DIFFERENCED ? 2e-8 * model.scaledSize() : 0;
    double noise = model.noise(at.value()) + unresolved * unresolved;
    double slopeNoise = flat ? 0 : Correction.ROUNDING * length;
    Searches.Side forward =
        searches.side(at, suspect.direction(), 1e-4 * length, longest, noise, slopeNoise);
    return forward.lower() != null
        ? List.of(forward)
        : List.of(
            forward,
            searches.side(at, suspect.direction(), -1e-4 * length, longest, noise, slopeNoise));
  }

  private static int largest(double[] direction) {
    double largest = Vectors.maxAbs(direction);
    return IntStream.range(0, direction.length)
        .filter(i -> Math.abs(direction[i]) == largest)
        .findFirst()
        .orElse(0);
  }
}
