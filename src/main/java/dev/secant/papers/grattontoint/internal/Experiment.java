package dev.secant.papers.grattontoint.internal;

import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.run.internal.Rules;
import dev.secant.study.Setting;
import dev.secant.study.Sweep;
import dev.secant.study.Sweeping;
import dev.secant.study.internal.SweepFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** The sweep behind the paper's tables. The recorded file holds its factors, methods and stops. */
public final class Experiment {
  private static final int MOST_ITERATIONS = 20_000;

  private Experiment() {}

  public static Sweeping runs(List<Case> cases) {
    Sweeping problems =
        Sweeping.of(Experiment::caseOf)
            .until(setting -> List.of(caseOf(setting).stop(), Rules.iterations(MOST_ITERATIONS)));
    return problems
        .over("problem", cases)
        .with(setting -> caseOf(setting).lbfgs())
        .and(
            problems
                .over("equation", List.of(Equation.values()))
                .over("problem", cases)
                .over("pairs", List.of(Selection.values()))
                .over("order", List.of(Order.values()))
                .over("tau", 1.0, 0.999)
                .with(Experiment::variant));
  }

  private static Case caseOf(Setting setting) {
    return setting.get("problem", Case.class);
  }

  private static MultiSecant variant(Setting setting) {
    return caseOf(setting)
        .method()
        .equation(setting.get("equation", Equation.class))
        .selection(setting.get("pairs", Selection.class))
        .order(setting.get("order", Order.class))
        .collinearity(setting.number("tau"))
        .named("multi-secant");
  }

  public static Sweep recorded(String file) {
    try (InputStream stream = Experiment.class.getResourceAsStream(file)) {
      return SweepFile.sweep(Objects.requireNonNull(stream).readAllBytes(), file);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
