package dev.secant.method.multilevel.internal.recursive;

import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.run.internal.Copyable;
import org.jspecify.annotations.Nullable;

/** The settings of {@link RecursiveTrustRegion}, with their defaults. */
public final class RecursiveOptions extends Copyable<RecursiveOptions> {
  public boolean firstOrder;
  public int recursions = 1;
  public int sweeps = 2;
  public boolean lines;
  public boolean cubic;
  public double kappa = 0.1;
  public boolean refines = true;
  public @Nullable String name;
}
