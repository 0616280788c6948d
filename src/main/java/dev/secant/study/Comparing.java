package dev.secant.study;

import dev.secant.dsl.Sentence;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;

/** The sentence that {@code compare(objective)} begins: several methods, one start and one end. */
public final class Comparing extends Sentence<Comparing> {
  private final Objective objective;
  private final List<Minimizer> methods;

  private Comparing(Objective objective, List<Minimizer> methods, Settings settings) {
    super(objective, settings);
    this.objective = objective;
    this.methods = methods;
  }

  /** Begins the sentence. */
  public static Comparing of(Objective objective) {
    return new Comparing(objective, List.of(), Settings.NONE.withRole(Settings.Role.COMPARED));
  }

  /** Names the methods to compare. */
  public Comparing with(Minimizer... minimizers) {
    return new Comparing(objective, List.of(minimizers), settings());
  }

  /** Runs the methods one after another, so that their times are comparable. */
  public Comparison run() {
    if (methods.isEmpty()) {
      throw new IllegalArgumentException("Name the methods to compare: add .with(lbfgs(), ...).");
    }
    if (settings().checkpoint() != null) {
      throw new IllegalArgumentException(
          "A comparison cannot honour checkpoint(...). A sweep saves each finished run.");
    }
    List<Result> results = new ArrayList<>();
    for (Minimizer method : methods) {
      Result result = Minimizers.run(objective, method, settings());
      results.add(result);
      if (result.status() == Status.INTERRUPTED) {
        break;
      }
    }
    return new Comparison(results);
  }

  @Override
  protected Comparing saying(Settings changed) {
    return new Comparing(objective, methods, changed);
  }
}
