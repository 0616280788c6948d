package dev.secant.method.quasinewton;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.quasinewton.internal.LineSearchOptions;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.run.Minimizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The settings of every method that learns a direction from gradients and searches along it. When a
 * search fails, the method forgets what it has learnt and starts again with the steepest descent.
 *
 * @param <M> the method's own type
 */
public abstract class LineSearchMethod<M extends LineSearchMethod<M>> implements Minimizer {
  static final String MEMORY = "m = ";

  final LineSearchOptions options;
  private final String kind;

  LineSearchMethod(String kind, LineSearchOptions options) {
    this.kind = kind;
    this.options = options;
  }

  abstract M withOptions(LineSearchOptions changed);

  /** The settings that not all methods have, as words. */
  abstract List<String> ownSettings();

  final M with(Consumer<LineSearchOptions> change) {
    return withOptions(options.with(change));
  }

  /**
   * Uses your own symmetric positive definite M, which approximates the inverse Hessian up to a
   * factor. The initial matrix becomes M times sᵀy/yᵀMy, in place of any other and of the problem's
   * inner product.
   */
  public final M preconditioner(LinearOperator inverseHessian) {
    return with(next -> next.initialMatrix = InitialMatrix.preconditioner(inverseHessian));
  }

  /**
   * Sets the line search; by default {@code wolfe()}, and a more exact one for conjugate gradients.
   */
  public final M lineSearch(LineSearch search) {
    return with(next -> next.lineSearch = search);
  }

  /** Sets another line search for steps along the steepest descent, such as the first. */
  public final M firstLineSearch(LineSearch search) {
    return with(next -> next.firstLineSearch = search);
  }

  /** Sets the first trial along the steepest descent. By default it has length 1. */
  public final M firstStep(FirstStep rule) {
    return with(next -> next.firstStep = rule);
  }

  /**
   * Rounds every trial point to {@code float}, to imitate a program in single precision. It saves
   * neither time nor memory, and limits the accuracy to about seven digits.
   */
  public final M singlePrecision() {
    return with(next -> next.singlePrecision = true);
  }

  /** Sets the name that tables and plots show. The memory and later changes are added to it. */
  public final M named(String label) {
    List<String> settings = settings();
    return with(
        next -> {
          next.label = label;
          next.labelled = settings;
        });
  }

  @Override
  public final String name() {
    List<String> shown =
        settings().stream()
            .filter(setting -> setting.startsWith(MEMORY) || !options.labelled.contains(setting))
            .toList();
    return options.label + (shown.isEmpty() ? "" : " (" + String.join(", ", shown) + ")");
  }

  final List<String> settings() {
    List<String> settings = new ArrayList<>(ownSettings());
    settings.add(options.lineSearch.toString());
    settings.add(options.firstStep.toString());
    if (options.firstLineSearch != null) {
      settings.add("first search " + options.firstLineSearch);
    }
    if (options.singlePrecision) {
      settings.add("single precision");
    }
    return List.copyOf(settings);
  }

  @Override
  public final String toString() {
    return kind + "(" + String.join(", ", settings()) + ")";
  }
}
