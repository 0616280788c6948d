package dev.secant.method.partitioned;

import dev.secant.method.partitioned.Partitioned.Initial;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of a method. Only {@link #with} changes them, on a copy. */
final class Options implements Serializable {
  /** The accuracy that follows the progress of the run. */
  static final double ADAPTIVE = 0;

  String name = "partitioned BFGS";
  boolean newton;
  boolean differences;
  ElementUpdate update = ElementUpdate.BFGS_OR_SR1;
  Initial initial = Initial.PROJECTOR;
  boolean scaled = true;
  boolean trustRegion = true;
  LineSearch search = Wolfe.standard().strong();
  double accuracy = ADAPTIVE;
  boolean multilevel = true;
  boolean earlyExit;
  @Nullable ElementRefinement refinement;

  Options with(Consumer<Options> change) {
    Options next = new Options();
    next.name = name;
    next.newton = newton;
    next.differences = differences;
    next.update = update;
    next.initial = initial;
    next.scaled = scaled;
    next.trustRegion = trustRegion;
    next.search = search;
    next.accuracy = accuracy;
    next.multilevel = multilevel;
    next.earlyExit = earlyExit;
    next.refinement = refinement;
    change.accept(next);
    return next;
  }

  Options withAccuracy(double factor) {
    if (!(factor > 1 && Double.isFinite(factor))) {
      throw new IllegalArgumentException(
          "The accuracy is " + factor + "; give a factor above 1 for the residual, such as 100.");
    }
    return with(next -> next.accuracy = factor);
  }

  /** The settings of the step, in words. */
  String stepText() {
    return (trustRegion ? "trust region, " : "")
        + search
        + ", accuracy "
        + (accuracy == ADAPTIVE ? "adaptive" : Double.toString(accuracy))
        + (multilevel ? ", multilevel" : ", diagonal")
        + (earlyExit ? ", early exit" : "")
        + (refinement == null ? "" : ", " + refinement);
  }
}
