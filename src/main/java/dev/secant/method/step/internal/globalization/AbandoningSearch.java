package dev.secant.method.step.internal.globalization;

import dev.secant.method.step.LineSearch;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * A search along a line whose trials may be abandoned. Such a trial has no slope, and its value is
 * a lower bound above φ(0). The search gets the slope of the parabola through φ(0), φ′(0) and that
 * bound, so it about halves a step that was barely too long, and cuts a far worse one by more.
 */
record AbandoningSearch(LineSearch inner) implements LineSearch {
  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    Set<Double> abandoned = new HashSet<>();
    Line completed =
        new Line() {
          @Override
          public Trial origin() {
            return origin;
          }

          @Override
          public double longestStep() {
            return line.longestStep();
          }

          @Override
          public Trial at(double step) {
            Trial trial = line.at(step);
            if (!(Double.isNaN(trial.slope()) && trial.value() > origin.value())) {
              return trial;
            }
            abandoned.add(step);
            double chord = (trial.value() - origin.value()) / step;
            return new Trial(step, trial.value(), 2 * chord - origin.slope());
          }
        };
    return inner.search(completed, firstStep).filter(trial -> !abandoned.contains(trial.step()));
  }
}
