package dev.secant.method.quasinewton;

import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings that the methods here share. Only {@link #with} changes them, on a fresh copy. */
final class Choices implements Serializable {
  String label = "";

  /** The settings that the label stands for; a name spells out only the others. */
  List<String> labelled = List.of();

  int memory = 10;
  InitialMatrix initialMatrix = InitialMatrix.scalar();
  LineSearch lineSearch = Wolfe.standard();
  @Nullable LineSearch firstLineSearch;
  FirstStep firstStep = FirstStep.length(1);
  boolean singlePrecision;

  Choices with(Consumer<Choices> change) {
    Choices copy = new Choices();
    copy.label = label;
    copy.labelled = labelled;
    copy.memory = memory;
    copy.initialMatrix = initialMatrix;
    copy.lineSearch = lineSearch;
    copy.firstLineSearch = firstLineSearch;
    copy.firstStep = firstStep;
    copy.singlePrecision = singlePrecision;
    change.accept(copy);
    return copy;
  }
}
