package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.PairStorage;
import dev.secant.method.quasinewton.InitialMatrix;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.SafeguardedCubic;
import dev.secant.method.step.Wolfe;
import dev.secant.run.internal.Copyable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that the methods here share. */
public final class LineSearchOptions extends Copyable<LineSearchOptions> {
  public String label = "";

  /** The settings that the label stands for; a name spells out only the others. */
  public List<String> labelled = List.of();

  public int memory = 10;
  public InitialMatrix initialMatrix = InitialMatrix.scalar();
  public LineSearch lineSearch = Wolfe.standard();
  public @Nullable LineSearch firstLineSearch;
  public FirstStep firstStep = FirstStep.length(1);
  public boolean singlePrecision;

  // For L-BFGS alone.
  public boolean singlePrecisionPairs;

  // For variable-storage conjugate gradients alone.
  public LineSearch conjugateLineSearch = SafeguardedCubic.standard().forcedInterpolation();
  public boolean extraPair;
  public boolean againstOldGradient;

  /** The doubles that a full memory of pairs takes. */
  public long pairDoubles(int size) {
    return 2L * memory * PairStorage.columnLength(size, singlePrecisionPairs);
  }
}
