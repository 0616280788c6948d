package dev.secant.view.internal;

import dev.secant.problem.Sparsity;
import java.util.Map;

/** A sparsity pattern shows as its plot. */
final class SparsityDisplay implements Display<Sparsity> {
  @Override
  public Class<Sparsity> type() {
    return Sparsity.class;
  }

  @Override
  public Map<String, String> show(Sparsity sparsity) {
    return Displays.picture(Plots.of(sparsity));
  }
}
