package dev.secant.method.quasinewton;

import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import dev.secant.run.internal.Copyable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that the methods here share. */
final class Choices extends Copyable<Choices> {
  String label = "";

  /** The settings that the label stands for; a name spells out only the others. */
  List<String> labelled = List.of();

  int memory = 10;
  InitialMatrix initialMatrix = InitialMatrix.scalar();
  LineSearch lineSearch = Wolfe.standard();
  @Nullable LineSearch firstLineSearch;
  FirstStep firstStep = FirstStep.length(1);
  boolean singlePrecision;
}
